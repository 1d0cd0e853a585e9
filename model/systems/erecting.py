"""Erects any layout in any system, in the order in which a scaffold goes up."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from ..assembly import Component, Point, Run, Structure
from ..catalogue import Part, Tube
from ..errors import InputError
from ..layout.elements import Base, Deck, Forkhead, Guardrail, Member, PlanBrace, Stair, Tie
from ..layout.layout import Layout
from ..layout.naming import describe
from ..layout.places import Places
from ..layout.slab import concrete_of, storage_of
from .assembler import Assembler
from .erection import Erection
from .formwork import Bearers
from .loose.braces import PlanBracer, plan_diagonal
from .loose.brackets import fix_brackets
from .loose.decks import LooseDeck
from .loose.diagonals import fix_braces
from .loose.doubling import double
from .loose.members import fix_tie, lay_beam, lay_tube
from .materials import Materials
from .modular.decks import ModularDeck
from .modular.members import ModularMembers
from .modular.standards import as_stocked, set_joints
from .side_protection import fix_guardrails, fix_handrails, fix_toeboards, hang_sheet
from .standards import check_feet, fit_forkheads, found, stand

AnElement = TypeVar("AnElement")
# Levels of ledgers this near each other, as at a corner, are one node.
_ONE_NODE = 0.2


def _is_diagonal(member: Member) -> bool:
    return member.kind == "brace" and member.end_level is not None


def _in_its_run(runs: Sequence[Run], part: Component) -> Component:
    """A part that was laid out with one run may lie along a later one that is in line with it."""
    run, (x, y, _) = part.run, part.centre
    while run + 1 < len(runs) and (onward := runs[run + 1]).rows == runs[run].rows and onward.along == runs[run].along:
        if (x - onward.origin[0]) * onward.along[0] + (y - onward.origin[1]) * onward.along[1] < 1e-4:
            break
        run += 1
    return part if run == part.run else replace(part, run=run)


class LayoutErector:
    """Until `finish`, the tubes are not cut from stock and the loose diagonals are not fixed. That much is a trial."""

    def __init__(self, layout: Layout, materials: Materials, slides_swivels: bool = True) -> None:
        keys, self._layout = materials.keys, layout
        self._assembler = Assembler(
            keys.name,
            materials.catalogue,
            materials.loose_tube,
            keys.coupler_class,
            walls=layout.walls,
            slides_swivels=slides_swivels,
        )
        self.job = job = Erection(layout, materials, self._assembler, Places(layout.standards))
        self._system = ModularMembers(job) if job.sizes.is_modular else None
        self._each(layout.standards, stand)
        self._erect_framing()
        self._lay_decks()
        self._each(layout.guardrails, self._guard)
        self._each(layout.toeboards, fix_toeboards)
        self._each(layout.sheets, hang_sheet)
        self._each([member for member in layout.members if member.last and not _is_diagonal(member)], lay_tube)
        self._each(layout.stairs, _hang_stair)
        self._each(layout.supports_of(Base), found)
        self._bracer = PlanBracer(job)
        self._each(layout.plan_braces, self._brace_in_plan)
        self._each(filter(_is_diagonal, layout.members), self._brace)

    def _each(self, elements: Iterable[AnElement], erect: Callable[[Erection, AnElement], Any]) -> None:
        for element in elements:
            self._assembler.run = getattr(element, "run", 1) - 1
            try:
                erect(self.job, element)
            except InputError as error:
                raise InputError(f"{self._assembler.structure}: {describe(element)}: {error}") from None

    def _erect_framing(self) -> None:
        members = [member for member in self._layout.members if not (member.last or _is_diagonal(member))]
        tubes = [member for member in members if member.kind in ("ledger", "transom", "brace")]
        if system := self._system:
            system.choose_standards()
            rest: dict[int, list[Member]] = {}
            transoms_first = sorted(tubes, key=lambda member: member.kind != "transom")
            self._each(transoms_first, lambda _, member: rest.update({id(member): system.lay(member)}))
            tubes = [each for member in tubes for each in rest[id(member)]]
        # Tubes that choose their own places come after those that are given them, and ledgers come first.
        tubes.sort(key=lambda member: 0 if member.rise is not None else 1 if member.kind == "ledger" else 2)
        self._each([member for member in members if member.kind == "beam"], lay_beam)
        while tubes:
            waiting = {member.reference for member in tubes}
            ready = [member for member in tubes if waiting.isdisjoint(member.on)] or tubes
            self._each(ready, lay_tube)
            tubes = [member for member in tubes if member.reference not in self.job.holders]
        self._each(self._layout.supports_of(Tie), fix_tie)

    def _lay_decks(self) -> None:
        boarded: dict[int, LooseDeck] = {}

        def lay_transoms(job: Erection, deck: Deck) -> None:
            if not job.in_the_system(deck):
                boarded[id(deck)] = LooseDeck(job, deck)
                boarded[id(deck)].lay_transoms()

        def lay_boards(job: Erection, deck: Deck) -> None:
            if job.in_the_system(deck):
                ModularDeck(job, deck).lay_decks()
                return
            boarded[id(deck)].lay_boards()
            if deck.brackets:
                fix_brackets(boarded[id(deck)])

        self._each(self._layout.decks, lay_transoms)
        self._each(self._layout.doubled, double)
        self._each(self._layout.decks, lay_boards)

    def _guard(self, job: Erection, guard: Guardrail) -> None:
        if guard.end_level is not None:
            fix_handrails(job, guard)
        elif not (self._system and self._system.guard(guard)):
            fix_guardrails(job, guard)

    def _brace_in_plan(self, _: Erection, brace: PlanBrace) -> None:
        if not (self._system and self._system.brace_in_plan(brace, self._bracer)):
            self._bracer.fix(brace)

    def _brace(self, job: Erection, member: Member) -> None:
        if not (self._system and self._system.brace(member)):
            plan_diagonal(job, member)

    def add_system_braces(self, braces: Sequence[Member]) -> None:
        self._each(braces, self._brace)

    def tubes(self, run: int) -> list[tuple[Point, Point, float]]:
        lines = (line for line in self._assembler.members if line.run == run and line.low < line.high)
        parts = (part for part in self._assembler.components if part.run == run and isinstance(part.item, Tube))
        ends = [(line.point(line.low), line.point(line.high), line.item.diameter) for line in lines]
        return ends + [(part.start, part.end, part.width) for part in parts]

    def mass(self, run: int) -> float:
        """Each coupler is taken as 1 kg, half on each of its tubes."""
        lines = (line for line in self._assembler.members if line.run == run and line.taken)
        tubes = sum(line.item.mass_of(line.high - line.low, 0) + len(line.taken) / 2 for line in lines)
        return tubes + sum(part.mass for part in self._assembler.components if part.run == run)

    def _nodes(self) -> dict[str, Point]:
        """A half landing counts with the lift above it, which has the node."""
        nodes: dict[str, Point] = {}
        for name, line in self.job.standards.items():
            for level, lift in sorted(line.supports.items()):
                if (node := f"{name}/L{lift}") not in nodes or level > nodes[node][2] + _ONE_NODE:
                    nodes[node] = line.point(level)
        return nodes

    def finish(self, kind: str) -> Structure:
        job, layout, name = self.job, self._layout, self._assembler.structure
        if bare := [each for each, line in job.standards.items() if not line.low < line.high]:
            raise InputError(f"{name}: standard '{bare[0]}': nothing is fixed to it. Give it a member, or delete it.")
        try:
            job.left_out += [f"brace/{brace.label}" for brace in fix_braces(self._assembler, job.braces)]
            check_feet(job)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        self._each(layout.supports_of(Forkhead), fit_forkheads)
        for layer in ("primary", "secondary"):
            if beams := [member for member in layout.members if member.kind == layer]:
                self._each(beams, Bearers(job, layer).lay)
        try:
            set_joints(job)
            parts = self._assembler.finish()
            concrete, storage = concrete_of(layout.brief), storage_of(layout.brief)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        parts = tuple(_in_its_run(layout.runs, part) for part in (as_stocked(job, parts) if self._system else parts))
        if len(ids := Counter(part.id for part in parts)) < len(parts):
            raise InputError(
                f"{name}: two parts would be called '{ids.most_common(1)[0][0]}'. Give each its own 'name'."
            )
        return Structure(
            name=name,
            kind=kind,
            components=parts,
            runs=tuple(layout.runs),
            bays=tuple(layout.bays),
            walls=tuple(layout.walls),
            nodes=self._nodes(),
            load_class=layout.load_class,
            loaded_lifts=layout.loaded_lifts,
            tie_capacity=layout.tie_capacity,
            tie_shear_capacity=layout.tie_shear_capacity,
            concrete=concrete,
            storage=storage,
            brief=layout.brief,
        )


def _hang_stair(job: Erection, stair: Stair) -> None:
    item, bearers = job.assembler.catalogue.get(Part, "stair"), [job.holder(each).part for each in stair.on]
    if stair.head[2] - stair.foot[2] < 0.1 or math.dist(stair.head[:2], stair.foot[:2]) < 0.1:
        raise InputError("its 'head' must be above its 'foot', and to one side of it.")
    line, size = (stair.foot, stair.head), (stair.width, item.thickness)
    job.assembler.hang(bearers, "stair", stair.name, item, line, size, stair.lift or 0)
