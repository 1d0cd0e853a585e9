"""A system's ledgers, transoms, guardrails and diagonals. They meet the standards at nodes, on their centre lines."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ...assembly import Kind, Point
from ...layout.axes import Axes
from ...layout.elements import Guardrail, Member, PlanBrace, Standard
from ...layout.sizes import DIAGONAL_PLANE, DIAGONAL_SET_BACK
from ..erection import Erection, Span, span_of
from ..erector import toward
from ..loose.braces import PlanBracer
from ..side_protection import note_rail, standards_along
from .standards import has_node, set_nodes

# From a standard's centre to the end of a ledger, and from a ledger's centre to the end of a diagonal in plan.
LEDGER_HEAD, _LEDGER_CLEARANCE = 0.03, 0.05
# A guardrail goes to a node that is this near the height asked for.
_NEAR_A_NODE = 0.025

Pair = tuple[Standard, Standard]


class ModularMembers:
    def __init__(self, job: Erection) -> None:
        self._job, self._system, self._tubes = job, job.materials.system, job.materials.system_tubes
        self._partners: dict[str, str] = {}  # the other leg of each welded frame
        self._decked = set(self._spans_under_decks()) if job.sizes.welded_frames else set[Span]()

    def _spans_under_decks(self) -> Iterator[Span]:
        for deck in filter(self._job.in_the_system, self._job.layout.decks):
            for first, second in pairwise(self._job.places.frames(deck)):
                yield from (span_of(*pair, deck.level) for pair in zip(first, second, strict=True))

    def _may_be_modular(self, member: Member) -> bool:
        plain = member.kind in ("ledger", "transom") and member.end_level is None and not (member.item or member.last)
        return (
            plain and self._job.in_the_system(member) and isinstance(member.start, str) and isinstance(member.end, str)
        )

    def _pairs(self, member: Member) -> list[Pair]:
        return list(pairwise(self._job.places.between(member.start, member.end, member.level)))

    def _has_part(self, kind: str, pair: Pair) -> bool:
        length, sizes = math.dist(pair[0].at, pair[1].at), self._job.sizes
        if kind != "transom":
            return sizes.has_bay(length)
        names = [standard.name for standard in pair]
        alone = all(self._partners.get(name, other) == other for name, other in (names, names[::-1]))
        return sizes.has_width(length) and alone

    def choose_standards(self) -> None:
        """A standard is the system's if one of its ledgers reaches it, or if it is a leg of a welded frame."""
        job, frames = self._job, self._job.sizes.welded_frames
        for member in sorted(filter(self._may_be_modular, job.layout.members), key=lambda member: -member.level):
            for pair in self._pairs(member) if member.kind == "transom" or not frames else ():
                if not self._has_part(member.kind, pair):
                    continue
                for standard, other in (pair, pair[::-1]):
                    if standard.name not in job.datums:
                        set_nodes(job, standard.name, member.level)
                    if frames:
                        self._partners[standard.name] = other.name

    def _fits(self, kind: str, pair: Pair, level: float) -> bool:
        return self._has_part(kind, pair) and all(has_node(self._job, each.name, level) for each in pair)

    def _span(self, kind: Kind, name: str, pair: Pair, level: float, lift: int) -> None:
        """At a corner, one run's transom is already the other's ledger."""
        job, span = self._job, span_of(*pair, level)
        if span in job.spans or span in self._decked:
            return
        welded = kind == "transom" and job.sizes.welded_frames
        item, (start, end) = self._tubes["frame" if welded else "ledger"], (job.node(each, level) for each in pair)
        ends = (toward(start, end, LEDGER_HEAD), toward(end, start, LEDGER_HEAD))
        size, length = (item.diameter, item.diameter), math.dist(start, end) - 2 * LEDGER_HEAD
        job.spans[span] = tube = job.assembler.place(kind, name, item, ends, size, lift, cut_from=length)
        joint = self._system.weld if welded else self._system.joint or ""
        for standard, node, tip in zip(pair, (start, end), ends, strict=True):
            job.assembler.fix(joint, job.standards[standard.name], tube, standard.name, node, (node, tip))

    def lay(self, member: Member) -> list[Member]:
        """Returns the lengths of it that the system has no parts for. Later spans are named after their standards."""
        if not self._may_be_modular(member):
            return [member]
        job, pairs, rest = self._job, self._pairs(member), list[Member]()

        def name(pair: Pair) -> str:
            return member.name if pair is pairs[0] else f"{pair[0].name}/{member.name.partition('/')[2] or member.name}"

        for fits, group in groupby(pairs, lambda pair: self._fits(member.kind, pair, member.level)):
            own = list(group)
            if not fits:
                ends = {"name": name(own[0]), "start": own[0][0].name, "end": own[-1][1].name}
                rest.append(member.model_copy(update=ends | {"on": (), "rise": None}))
                job.made_up.append(rest[-1].reference)
                continue
            if member.side or member.rise or member.on or member.coupler:
                job.on_nodes.append(member.reference)
            for pair in own:
                self._span(member.kind, name(pair), pair, member.level, member.lift or 0)
                for standard in pair:
                    job.hold(standard, member.level, member.lift or 0)
        return rest

    def guard(self, guard: Guardrail) -> bool:
        """Whether the system has the rails for it."""
        job, spacing = self._job, self._job.sizes.node_spacing
        standards, heights = standards_along(job, guard), sorted(guard.heights)
        pairs, levels = (
            list(pairwise(standards)),
            [guard.level + spacing * round(height / spacing) for height in heights],
        )
        if (
            not job.in_the_system(guard)
            or any(guard.reach)
            or any(abs(math.remainder(height, spacing)) > _NEAR_A_NODE for height in heights)
            or not all(self._fits("guardrail", pair, level) for pair in pairs for level in levels)
        ):
            return False
        for pair in pairs:
            name = guard.name if pair is pairs[0] else f"{guard.name}/{pair[0].name}"
            for number, level in enumerate(levels, 1):
                self._span("guardrail", f"{name}/{number}", pair, level, guard.lift or 0)
                note_rail(job, list(pair), job.spans[span_of(*pair, level)])
        return True

    def _diagonal(
        self, element: Member | PlanBrace, pair: Pair, nodes: Sequence[Point], ends: tuple[Point, Point]
    ) -> None:
        assembler, lift = self._job.assembler, element.lift or 0
        brace = assembler.place_to_size("brace", element.name, self._tubes["diagonal"], ends, lift, math.dist(*nodes))
        for standard, node, tip in zip(pair, nodes, ends, strict=True):
            line = self._job.standards[standard.name]
            assembler.fix(self._system.diagonal_joint or "", line, brace, standard.name, node, (node, tip))

    def brace(self, member: Member) -> bool:
        """Whether the system has a diagonal for it."""
        job, nodes = self._job, self._job.places.ends(member)
        if not (self._system.diagonal and job.in_the_system(member)) or member.item or member.on:
            return False
        if not (isinstance(member.start, str) and isinstance(member.end, str)):
            return False
        pair = (job.places.standard(member.start), job.places.standard(member.end))
        on_nodes = all(has_node(job, each.name, node[2]) for each, node in zip(pair, nodes, strict=True))
        if not (on_nodes and self._has_part("brace", pair)):
            return False
        if member.rise or member.coupler:
            job.on_nodes.append(member.reference)
        axes = Axes.through(*nodes)
        side = -job.inward(axes) * DIAGONAL_PLANE if member.side is None else member.side
        start, end = (axes.point(axes.station(node), -side, node[2]) for node in nodes)
        first, second = member.set_back or (DIAGONAL_SET_BACK, DIAGONAL_SET_BACK)
        self._diagonal(member, pair, nodes, (toward(start, end, first), toward(end, start, second)))
        return True

    def brace_in_plan(self, brace: PlanBrace, bracer: PlanBracer) -> bool:
        """Whether the system has a diagonal for it that leaves the ladders clear. It is level with the ledgers."""
        job = self._job
        corners = [job.places.standard(name) for name in brace.corners]
        sides = [math.dist(corners[0].at, corner.at) for corner in corners[1::2]]
        if not (self._system.diagonal and job.in_the_system(brace) and all(map(job.sizes.has_bay, sides))):
            return False
        if not all(has_node(job, name, brace.level) for name in brace.corners):
            return False
        start, end = (job.node(corner, brace.level) for corner in corners[::2])
        if not (brace.on_ledgers or bracer.leaves_the_way(start, end)):
            return False
        head = _LEDGER_CLEARANCE * math.dist(start, end) / min(sides)
        first, second = brace.set_back or (head, head)
        self._diagonal(
            brace, (corners[0], corners[2]), (start, end), (toward(start, end, first), toward(end, start, second))
        )
        return True
