"""Loose boards with their transoms, trapdoors and gap covers."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, product

from ...assembly import Component
from ...catalogue import Board, Coupler
from ...design_values import MATERIAL_FACTOR
from ...errors import InputError
from ...layout.axes import Cut
from ...layout.sizes import COUPLER_OFFSET, DOOR_BEARING, LONGEST_OVERHANG, OVERHANG, Lane
from ...layout.sizing import Platform
from ..decking import Decking, whole_width
from ..erection import Boarded, span_of
from ..tube_line import COUPLER_LENGTH, END, START, TubeLine
from .boarding import Lines, filled_across, joints_between
from .members import coupler_name

_LEAST_OVERHANG = 0.05
# No joint in the boards comes this near the end of the inside boards.
_SHORTEST_BOARD = 0.45
# By which a toeboard is longer than the boards at a corner.
_TOEBOARD_AT_A_CORNER = 0.04
# A transom stops this far short of the edge of the inside boards.
_SHORT_OF_THE_EDGE = 0.03
# A transom that is more askew than this needs swivels.
_SKEW = 0.02
# How far a transom may be moved to clear a coupler, in order of choice.
_SHIFTS = sorted((0.02 * step for step in range(-12, 13)), key=abs)
# The slope that is given to a frame whose transom is on swivels, though it is all but square.
_BARELY_SKEW = 1e-7


def _ripped(board: Board, width: float) -> Board:
    """A board sawn down to a width, and so much the weaker."""
    if width > board.width - 1e-6 or board.moment is None:
        return board
    size = round(width * 1000)
    sawn = {"code": f"{board.code}-{size}", "name": f"{board.name}, ripped to {size}", "width": width}
    return board.model_copy(update=sawn | {"moment": board.moment * width / board.width})


class LooseDeck(Decking):
    def __post_init__(self) -> None:
        super().__post_init__()
        job, deck, radius = self.job, self.deck, self.sizes.radius
        self.ledgers = [
            [self._ledger(bay, row) for row in range(len(self.rows))] for bay in range(len(self.frames) - 1)
        ]
        self.transom_level = self.ledgers[0][0].origin[2] + COUPLER_OFFSET
        self.top += self.transom_level - COUPLER_OFFSET - deck.level
        # The transom of each frame that has one under the boards.
        self.at_frames: dict[int, tuple[Cut, TubeLine]] = {}
        for index, frame in enumerate(self.frames):
            span, cut = span_of(frame[0], frame[1], deck.level), self.cuts[index]
            if span in job.on_swivels and not cut.slope:
                cut = self.cuts[index] = Cut(cut.station, _BARELY_SKEW)
            if isinstance(tube := job.spans.get(span), TubeLine) and abs(tube.origin[2] - self.transom_level) < 0.005:
                station = self.axes.station(tube.origin) - cut.slope * self.axes.offset(tube.origin)
                self.at_frames[index] = (Cut(station, cut.slope), tube)
        self._middles = [cut.at(self.rows[-1] / 2) for cut in self.cuts]
        self.transoms = list(self.at_frames.values())
        self.ends = [self._end(end, (deck.reach or (radius, radius))[end]) for end in (0, 1)]
        self.inside_ends = self.ends
        if deck.inside_reach:
            self.inside_ends = [self._end(end, deck.inside_reach[end]) for end in (0, 1)]
        # The offsets of its two edges.
        self.edges = (-(deck.inside + radius) if deck.inside else 0.0, self.rows[-1])
        self.joints: Sequence[float] = ()

    def _ledger(self, bay: int, row: int) -> TubeLine:
        first, second = self.frames[bay][row], self.frames[bay + 1][row]
        ledger = self.job.spans.get(span_of(first, second, self.deck.level))
        if not isinstance(ledger, TubeLine):
            raise InputError(
                f"there is no ledger of loose tube from {first.name} to {second.name} at its level. Add one."
            )
        return ledger

    def ledgers_at(self, station: float) -> list[TubeLine]:
        bay = bisect_left(self._middles, station) - 1
        return self.ledgers[min(max(bay, 0), len(self.ledgers) - 1)]

    def _end(self, end: int, reach: float) -> Cut:
        """Boards that reach no further than the standards' faces stop short if they would overhang too far."""
        index, sense = (len(self.cuts) - 1, 1) if end else (0, -1)
        wanted = self.cuts[index].aside(sense * reach)
        if reach > self.sizes.radius + 1e-4 or index not in self.at_frames:
            return wanted
        longest = Cut(self.at_frames[index][0].station + sense * LONGEST_OVERHANG, wanted.slope)
        return min(wanted, longest, key=lambda cut: sense * cut.station)

    def _extent(self, cut: Cut, margin: float = 0.0) -> tuple[float, float]:
        low, high = sorted(cut.at(offset) for offset in self.edges)
        return round(low - margin, 6), round(high + margin, 6)

    def _is_set_back(self, index: int) -> bool:
        """Whether a frame's transom stands off from it, to clear the ends of another run's ledgers."""
        cut, own = self.cuts[index], self.at_frames.get(index)
        return own is not None and abs(own[0].station - cut.station) > 2 * COUPLER_OFFSET * math.hypot(1, cut.slope)

    def _find_joints(self, span: float) -> tuple[float, ...]:
        start, end = (
            self._extent(self.ends[end], _TOEBOARD_AT_A_CORNER if self.deck.at_corners[end] else 0.0)[end]
            for end in (0, 1)
        )
        margin = self.job.layout.details.trapdoor_margin
        closed = [(low - margin, high + margin) for low, high in map(self.hatch, self.ladders)]
        closed += [self._extent(cut, _SHORTEST_BOARD) for cut in self.inside_ends if cut not in self.ends]
        # Transoms need room to fan out from a skew frame.
        fan = 0.1 + 0.1 * (self.edges[1] - self.edges[0]) / span
        frames = tuple(
            self._extent(cut, fan * abs(cut.slope) if self._is_set_back(index) else 0.0)
            for index, cut in enumerate(self.cuts)
        )
        joints = joints_between(self.sizes.board.stock, (start, end), frames, tuple(closed), span)
        if joints is None:
            raise InputError("no stock board is long enough for it. Use fewer boards or shorter bays.")
        return joints

    def _clear_of_couplers(self, cut: Cut, lines: Lines) -> Cut:
        """Transoms that fan out from a corner come close to the standard on its short side."""
        room = COUPLER_LENGTH * math.hypot(1, max(abs(cut.slope), lines.steepest)) + (0.04 if cut.slope else 0.0)
        axes, others = self.axes, lines.near(cut.station, room + max(_SHIFTS) + 0.01)

        def moved(ledger: TubeLine, offset: float) -> float:
            wanted = cut.at(offset)
            low = max((each.at(offset) for each in others if each.at(offset) < wanted), default=-math.inf)
            high = min((each.at(offset) for each in others if each.at(offset) >= wanted), default=math.inf)
            between = (shift for shift in _SHIFTS if low + room < wanted + shift < high - room)
            return next(
                (each for each in between if ledger.is_free(ledger.station(axes.point(wanted + each, offset, 0)))), 0.0
            )

        ledgers = self.ledgers_at(cut.at(self.rows[-1] / 2))
        inner, outer = axes.offset(ledgers[0].origin), axes.offset(ledgers[-1].origin)
        first, second = moved(ledgers[0], inner), moved(ledgers[-1], outer)
        turn = (second - first) / (outer - inner)
        return Cut(cut.station + first - turn * inner, cut.slope + turn)

    def _needed_transoms(self, span: float) -> list[Cut]:
        """Beside those of the frames: where boards end, and then enough between."""
        fixed, middle = [cut for cut, _ in self.at_frames.values()], self.rows[-1] / 2
        inner = [cut for index, (cut, _) in self.at_frames.items() if 0 < index < len(self.cuts) - 1]
        hatches = list(map(self.hatch, self.ladders))
        added = [Cut(station) for low, high in hatches for station in (low + DOOR_BEARING, high - DOOR_BEARING)]
        # The next run's ledgers end along a skew frame, so a transom on each side keeps the fan away from them.
        added += [
            Cut(2 * self.cuts[index].station - cut.station, cut.slope)
            for index, (cut, _) in self.at_frames.items()
            if cut in inner and cut.slope and self._is_set_back(index)
        ]
        # Each place where boards end, the way that they run from it, and the transoms that cannot carry them there.
        outer, lines = [cut for cut in fixed if cut not in inner], Lines(fixed + added, self.edges)
        ends = [(cut, -1 if end else 1, []) for pair in (self.ends, self.inside_ends) for end, cut in enumerate(pair)]
        ends += [(Cut(joint), sense, outer) for joint in self.joints for sense in (-1, 1)]
        ends += [(Cut(hatch[end]), 1 if end else -1, outer) for hatch in hatches for end in (0, 1)]
        for cut, sense, barred in ends:
            near = (each for each in lines.near(cut.station, 2 * LONGEST_OVERHANG) if each not in barred)
            overhangs = (sense * (each.station - cut.station) for each in near if each.slope == cut.slope)
            if not any(_LEAST_OVERHANG < overhang < LONGEST_OVERHANG + 1e-6 for overhang in overhangs):
                added.append(cut.moved(sense * OVERHANG))
                lines.add(added[-1])
        for cut in filled_across(fixed + added, self.edges, span):
            if not any(low < cut.at(middle) < high for low, high in hatches):
                added.append(self._clear_of_couplers(cut, lines))
                lines.add(added[-1])
        return sorted(added, key=lambda cut: cut.at(middle))

    def _lay_transom(self, label: str, cut: Cut, coupler: str) -> None:
        """It is jointed, and runs on, as the frames' transoms do."""
        assembler, axes, level = self.job.assembler, self.axes, self.deck.level
        like = next((tube for _, tube in self.at_frames.values()), None)
        jointed = like.system is not None if like else len(self.rows) > 2
        ends = [axes.on(cut, offset, self.transom_level) for offset in (0.0, self.rows[-1])]
        system, spare = axes.on(cut, 0.0, level) if jointed else None, like.spare if like else (START, END)
        transom = assembler.member("transom", label, ends[0], ends[1], self.lift, spare=spare, system=system)
        ledgers = self.ledgers_at(cut.at(self.rows[-1] / 2))
        names = [coupler_name(ledger.label) for ledger in ledgers]
        for ledger, offset, name in zip(ledgers, self.rows, names, strict=True):
            node, where = axes.on(cut, offset, level), name if names.count(name) == 1 else ledger.label
            assembler.fix("swivel" if abs(cut.slope) > _SKEW else coupler, ledger, transom, where, node)
            transom.supports[transom.station(node)] = self.lift
        for end in ends if (reach := self.job.layout.details.transom_reach) else ():
            transom.reach(transom.station(end), reach)
        self.transoms.append((cut, transom))

    def lay_transoms(self) -> None:
        job, deck, middle = self.job, self.deck, self.rows[-1] / 2
        widest = max(second - first for first, second in pairwise(self.rows))
        platform = Platform(self.sizes.tube, self.load_class, widest, -self.edges[0])
        span = platform.transom_spacing(self.sizes.board, job.layout.transom_spacing)
        holds_down = (job.assembler.catalogue.get(Coupler, "putlog").slip or 0.0) / MATERIAL_FACTOR
        coupler = "putlog" if platform.uplift(span) <= holds_down else "right-angle"
        self.joints = self._find_joints(span)
        in_bay = Counter[int]()
        for cut in self._needed_transoms(span):
            bay = bisect_left(self._middles, cut.at(middle)) - 1
            in_bay[bay] += 1
            self._lay_transom(f"{deck.bay_label(bay)}.{in_bay[bay]}/{deck.name}", cut, coupler)
        edge = self.edges[0]
        for cut, transom in self.transoms if deck.inside else ():
            if self.inside_ends[0].at(edge) < cut.at(edge) < self.inside_ends[1].at(edge):
                transom.reach(transom.station(self.axes.on(cut, edge + _SHORT_OF_THE_EDGE, deck.level)))
        boarded = Boarded(
            self.axes, self.joints, dict(self.transoms), Lines((cut for cut, _ in self.transoms), self.edges)
        )
        for (first, second), row in product(pairwise(self.frames), (0, -1)):
            job.boarded[span_of(first[row], second[row], deck.level)] = boarded

    def _lay_lane(self, name: str, lane: Lane, ends: list[Cut], hatches: list[tuple[float, float]]) -> list[Component]:
        start, end = (cut.at(lane.offset) for cut in ends)
        stations = sorted(
            each for each in (*self.joints, *(s for hatch in hatches for s in hatch)) if start < each < end
        )
        cuts = pairwise([ends[0], *map(Cut, stations), ends[1]])
        pieces = [pair for pair in cuts if (pair[0].station, pair[1].station) not in hatches]
        board, label = _ripped(self.sizes.board, lane.width), f"{self.deck.label}/{name}"
        return [
            self.lay("board", f"{label}/{number}", board, pair, lane, board.thickness)
            for number, pair in enumerate(pieces, 1)
        ]

    def _inside_lanes(self) -> list[Lane]:
        """Whole boards if they fill the width, and otherwise boards that are all ripped alike."""
        count = math.ceil(self.deck.inside / self.sizes.board.width - 1e-4)
        width = self.deck.inside / count
        return [Lane(-self.sizes.radius - (index + 0.5) * width, width) for index in range(count)]

    def lay_boards(self) -> None:
        deck, sizes = self.deck, self.sizes
        lanes = sizes.lanes(self.rows[-1], deck.gap)
        hatches = [(ladder, self.hatch_lanes(ladder, lanes)) for ladder in self.ladders]
        boards = [
            self._lay_lane(str(index + 1), lane, self.ends, [self.hatch(each) for each, own in hatches if index in own])
            for index, lane in enumerate(lanes)
        ]
        inside = [
            self._lay_lane(f"inside-{number}", lane, self.inside_ends, [])
            for number, lane in enumerate(self._inside_lanes() if deck.inside else (), 1)
        ]
        for ladder, own in hatches:
            lane, (low, high) = whole_width(lanes, own), self.hatch(ladder)
            self.lay("trapdoor", ladder.name, self.trapdoor, (Cut(low), Cut(high)), lane, sizes.board.thickness)
            head = low + DOOR_BEARING if ladder.backward else high - DOOR_BEARING
            _, rest = min(self.transoms, key=lambda each: abs(each[0].at(lane.offset) - head))
            self.stand_ladder(ladder, lane.offset, rest)
        for bay, row in product(range(len(self.frames) - 1), (0, -1)):
            self.meet_neighbours(bay, row, boards[row])
        if inside:
            standards = [frame[0] for frame in self.frames]
            twins = (self.job.twins[each.name] for each in standards if each.name in self.job.twins)
            standards += [twin for twin in twins if (twin.top or 0.0) > self.top]
            stations = [self.axes.station(standard.at) for standard in standards]
            self.cover_slot(deck.label, Lane(0.0, 2 * sizes.radius), self.inside_ends, stations, (boards[0], inside[0]))
