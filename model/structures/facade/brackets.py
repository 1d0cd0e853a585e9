"""Cantilever brackets under the inside boards: a runner below the transoms' ends, on a strut at each frame."""

import math
from collections.abc import Iterator

from ...systems.assembler import Assembler
from ...systems.diagonals import Brace, BraceEnd
from ...systems.erector import COUPLER_OFFSET
from .bracing import brace_end
from .decks import Deck
from .grid import INNER, Grid

# From the edge of the inside boards to the runner.
RUNNER_INSET = 0.11
# From the ledger down to a strut's node on the standard, which then bends under its thrust.
STRUT_DROP = 0.32
_OVER_A_JACK, _BESIDE_A_STRUT = 0.42, 0.105


def fix_brackets(assembler: Assembler, grid: Grid, deck: Deck) -> Iterator[Brace]:
    """Fixes the runner, and gives the struts."""
    tier, leg = deck.tier, deck.tier.leg
    offset = deck.edges[0] + RUNNER_INSET
    reach = leg.offsets[INNER] - offset
    drop = max(reach, STRUT_DROP)
    frames = [
        index
        for index in range(deck.first, deck.last + 1)
        if not leg.turns_at(index) and tier.level - drop > leg.frames[index].posts[INNER].ground + _OVER_A_JACK
    ]
    if len(frames) < 2:
        return
    assembler.run = leg.run
    start, end = (leg.point(station, offset, tier.level) for station in (0, 1))
    runner = assembler.member("ledger", f"bracket/{deck.label}", start, end, tier.lift, spare=(), system=start)
    low, high = (leg.frames[index].cut.station for index in (frames[0], frames[-1]))
    at_frames = {tier.transoms[index]: leg.frames[index].cut for index in frames}
    for cut, transom in tier.bearers:
        # One that is right beside a strut only rests on the runner.
        clear = all(abs(cut.at(offset) - each.station) > _BESIDE_A_STRUT for each in at_frames.values())
        if transom in at_frames or (clear and low < cut.at(offset) < high):
            # A load between the standards lifts the transom off the runner, which a putlog coupler could not resist.
            node = leg.on(at_frames.get(transom, cut), offset, tier.level)
            assembler.fix("right-angle", runner, transom, "bracket", node)
    for index in frames:
        frame, side = leg.frames[index], -tier.side(index)
        runner.supports[frame.cut.station] = tier.lift
        foot = brace_end(grid, frame.posts[INNER], tier.level, (side * leg.along[0], side * leg.along[1]), -1)
        foot.shift = drop
        # The strut passes under the runner.
        back, down = (COUPLER_OFFSET * each / math.hypot(reach, drop) for each in (drop, reach))
        beside = leg.point(frame.cut.station + side * COUPLER_OFFSET, offset - back, tier.level - down)
        node = leg.point(frame.cut.station, offset, tier.level)
        head = BraceEnd(runner, "bracket", node, beside, 0, 0.0, "right-angle")
        yield Brace(f"bracket/{leg.label(index)}/{tier.storey}", tier.lift, leg.run, foot, head, False)
