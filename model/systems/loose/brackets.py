"""Cantilever brackets under the inside boards: a runner below the transoms' ends, on a strut at each frame."""

import math

from ...errors import InputError
from ...layout.sizes import COUPLER_OFFSET, RUNNER_INSET, STRUT_DROP
from .braces import brace_end
from .decks import LooseDeck
from .diagonals import Brace, BraceEnd

# A transom that is nearer than this to a strut only rests on the runner.
_BESIDE_A_STRUT = 0.105


def fix_brackets(boards: LooseDeck) -> None:
    job, deck, axes, level = boards.job, boards.deck, boards.axes, boards.deck.level
    frames = [index for index in boards.at_frames if boards.frames[index][0].name in deck.brackets]
    if not deck.inside or len(frames) < max(len(set(deck.brackets)), 2):
        raise InputError(
            "its 'brackets' need inside boards, and two standards or more of its first side with transoms."
        )
    offset = boards.edges[0] + RUNNER_INSET
    reach, drop = -offset, max(-offset, STRUT_DROP)
    start, end = (axes.point(station, offset, level) for station in (0, 1))
    runner = job.assembler.member("ledger", f"bracket/{deck.label}", start, end, boards.lift, spare=(), system=start)
    at_frames = {boards.at_frames[index][1]: boards.cuts[index] for index in frames}
    stations = [cut.station for cut in at_frames.values()]
    for cut, transom in boards.transoms:
        clear = all(abs(cut.at(offset) - station) > _BESIDE_A_STRUT for station in stations)
        if transom in at_frames or (clear and stations[0] < cut.at(offset) < stations[-1]):
            # A load between the standards lifts the transom off the runner, which a putlog coupler could not resist.
            node = axes.on(at_frames.get(transom, cut), offset, level)
            job.assembler.fix("right-angle", runner, transom, "bracket", node)
    for index, station in zip(frames, stations, strict=True):
        # The strut is on the other side of its frame from the transom, and passes under the runner.
        side = math.copysign(1, station - boards.at_frames[index][0].station)
        runner.supports[station] = boards.lift
        foot = brace_end(job, boards.frames[index][0], level, (side * axes.along[0], side * axes.along[1]), -1)
        foot.shift = drop
        back, down = (COUPLER_OFFSET * each / math.hypot(reach, drop) for each in (drop, reach))
        beside = axes.point(station + side * COUPLER_OFFSET, offset - back, level - down)
        head = BraceEnd(runner, "bracket", axes.point(station, offset, level), beside, 0, 0.0, "right-angle")
        job.braces.append(
            Brace(f"bracket/{deck.bay_label(index)}/{deck.name}", boards.lift, deck.run - 1, foot, head, False)
        )
