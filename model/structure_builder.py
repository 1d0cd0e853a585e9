"""One structure from its keys: its kind lays it out, and its system erects the layout."""

import math
from dataclasses import replace
from functools import cached_property

from .assembly import Structure
from .bearing import nearest_on
from .catalogue import Catalogue
from .edits import CannotApply
from .edits.loads import with_load
from .errors import InputError
from .findings import Finding
from .keys import TUBE_AND_COUPLER, StructureKeys
from .layout.completing import completed
from .layout.context import Context
from .layout.elements import Load
from .layout.layout import Layout
from .layout.moving import placed
from .site.conditions import SiteConditions
from .structures import kind_of
from .systems.erecting import LayoutErector
from .systems.materials import Materials

_MOST_NAMED = 4


def _named(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


class StructureBuilder:
    def __init__(self, keys: StructureKeys, catalogue: Catalogue, site: SiteConditions) -> None:
        self.keys, self._kind, self.materials = keys, kind_of(keys), Materials(keys, catalogue)
        self._context = Context(keys, self.materials.sizes, catalogue, site, self._trial, self._erect_in_full)
        self._erected: tuple[Layout, Structure, list[Finding]] | None = None  # the last that was erected in full
        self._notes: list[Finding] = []
        if self.materials.sizes.welded_frames and not self._kind.takes_frames:
            self._context.cannot_honour("system", "its frames do not make up a grid, so this is in tube and coupler")
            self.materials = Materials(keys.model_copy(update={"system": TUBE_AND_COUPLER}), catalogue)
            self._context.sizes = self.materials.sizes

    def for_another(self, keys: StructureKeys) -> "StructureBuilder":
        return StructureBuilder(keys, self._context.catalogue, self._context.site)

    @property
    def findings(self) -> list[Finding]:
        """What is not built as it was asked for."""
        return [*dict.fromkeys(self._context.findings), *self._notes]

    @cached_property
    def _laid_out(self) -> Layout:
        return self._kind.lay_out(self.keys, self._context)

    @cached_property
    def layout(self) -> Layout:
        """With nothing left unsaid, and where it stands on the site."""
        return self._completed(self._laid_out)

    def _completed(self, layout: Layout) -> Layout:
        try:
            layout = completed(layout, self._context.sizes, self._context.site.rules)
        except InputError as error:
            raise InputError(f"{self.keys.name}: {error}") from None
        name, several = self.keys.name, len(layout.runs) > 1
        layout.runs = [
            replace(run, name=f"{name}, run {number}" if several else name) for number, run in enumerate(layout.runs, 1)
        ]
        if layout.origin == (0.0, 0.0) and not layout.rotation:
            return layout
        return replace(placed(layout, layout.origin, layout.rotation), origin=(0.0, 0.0), rotation=0.0)

    def _trial(self, layout: Layout) -> LayoutErector:
        return LayoutErector(self._completed(layout), self.materials)

    def _erect_in_full(self, layout: Layout) -> Structure:
        self._erected = (layout, *self._finished(self._completed(layout), slides_swivels=True))
        return self._erected[1]

    def erect(self, slides_swivels: bool = True) -> Structure:
        """Raises InputError if it cannot be built."""
        laid_out = self._laid_out
        if slides_swivels and self._erected and self._erected[0] is laid_out:
            _, structure, self._notes = self._erected
        else:
            structure, self._notes = self._finished(self.layout, slides_swivels)
        return structure

    def _finished(self, layout: Layout, slides_swivels: bool) -> tuple[Structure, list[Finding]]:
        erector, name = LayoutErector(layout, self.materials, slides_swivels), self.keys.name
        structure = replace(erector.finish(self._kind.table.replace("_", "-")), indoors=not self._context.site.outdoors)
        for number, load in enumerate(layout.loads, 1):
            structure = _with_load(structure, load, number)
        notes = []
        if odd := self.materials.out_of_step:
            message = (
                f"A standard {odd[0]:g} m long would put the nodes of the one above it out of step with the ledgers."
            )
            advice = "Correct the standard's 'stock' or the system's 'node_spacing' in the catalogue."
            notes.append(Finding("system", "Scheme", "not-checked", name, message, advice=advice))
        if made_up := erector.job.made_up:
            message = f"{self.materials.system.name} has no parts for {_named(made_up)}, so loose tube is used there."
            advice = "Give the bays the system's lengths, and the lifts the spacing of its nodes."
            notes.append(Finding("system", "Scheme", "warning", name, message, advice=advice))
        if on_nodes := list(dict.fromkeys(erector.job.on_nodes)):
            message = f"{self.materials.system.name} joins {_named(on_nodes)} at its nodes, not where the keys say."
            advice = "Leave out 'side', 'rise', 'on' and 'coupler', or write 'loose = true' to use loose tube there."
            notes.append(Finding("system", "Scheme", "warning", name, message, advice=advice))
        if layout.is_prescribed and (left_out := erector.job.left_out):
            message = f"There is no room for {_named(left_out)}. The scaffold is drawn and checked without."
            notes.append(
                Finding("left-out", "Scheme", "warning", name, message, advice="Make that bay or lift larger.")
            )
        return structure, notes


def _with_load(structure: Structure, load: Load, number: int) -> Structure:
    parts = structure.of_kind(load.on) if load.on else structure.of_kind("standard", "ledger", "transom", "beam")
    try:
        if not parts:
            raise CannotApply(f"there is no {load.on}", "Leave 'on' out.")
        nearest = min(parts, key=lambda part: round(math.dist(load.at, nearest_on(part, load.at)), 5))
        return with_load(structure, nearest, f"Load {number}", load.at, load.force, load.permanent)
    except CannotApply as refusal:
        raise InputError(f"{structure.name}: loads[{number}]: {refusal.reason}. {refusal.advice}") from None
