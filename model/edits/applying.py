"""The user's single edits, applied on top of the generated layout."""

from collections.abc import Sequence
from dataclasses import replace

from ..assembly import Assembly, Component, Point, Structure
from ..catalogue import Catalogue, Coupler, Part, Tube
from ..errors import InputError, suggest
from ..findings import Finding
from ..scheme import Scheme
from ..scheme.edits import AddLoad, AddTie, AddTube, ChangeItem, Edit, MoveTie, Remove
from ..systems.erector import Erector
from . import CannotApply
from .adding import add_tie, add_tube, label_of
from .changing import with_item
from .loads import with_load
from .neighbours import together, with_visitors
from .places import point_at


def _without(structure: Structure, target: str) -> Structure:
    fittings = ("coupler", "anchor", "base", "sole-board", "head-jack")
    kept = (c for c in structure.components if c.id != target and not (c.kind in fittings and target in c.joins))
    return replace(structure, components=tuple(kept))


def _erector(structure: Structure, scheme: Scheme, catalogue: Catalogue) -> Erector:
    """One that uses the structure's own loose tube and class of coupler."""
    parameters = next(each for each in scheme.structures if each.name == structure.name)
    coupled = (
        structure.by_id[part.joins[1]].item
        for part in structure.of_kind("coupler")
        if isinstance(part.item, Coupler) and part.item.type == "right-angle"
    )
    tube = next((item for item in coupled if isinstance(item, Tube)), None) or catalogue.get(Tube, "steel-4.0")
    return Erector(structure.name, catalogue, tube, parameters.coupler_class)


def _with_tie_moved(erector: Erector, structure: Structure, part: Component, at: Point) -> Structure:
    tie = structure.by_id[part.joins[0]] if part.kind == "anchor" else part
    if tie.kind != "tie" or not isinstance(tie.item, Tube):
        raise CannotApply(f"{part.id} is not a tie", "Point the edit at a tie.")
    anchors = [each.item for each in structure.of_kind("anchor") if tie.id in each.joins]
    anchor = erector.catalogue.get(Part, anchors[0].code if anchors else "anchor")
    erector.tube_item = tie.item
    moved = add_tie(erector, _without(structure, tie.id), at, tie.id.split("/", 2)[2], anchor)
    shift = [new - old for new, old in zip(moved.by_id[tie.id].start, tie.start, strict=True)]
    loads = tuple(
        replace(load, at=(load.at[0] + shift[0], load.at[1] + shift[1], load.at[2] + shift[2]))
        if load.component == tie.id
        else load
        for load in moved.loads
    )
    return replace(moved, loads=loads)


def _target(structures: dict[str, Structure], edit: Edit) -> Structure:
    if isinstance(edit, AddTube | AddTie):
        if edit.structure not in structures:
            raise CannotApply(f"there is no structure '{edit.structure}'", suggest(edit.structure, structures))
        return structures[edit.structure]
    structure = structures.get(edit.component.split("/")[0])
    if structure is None or edit.component not in structure.by_id:
        advice = "Point the edit at a component that exists, or delete it."
        raise CannotApply(f"there is no component '{edit.component}'", advice)
    return structure


def _edited(
    structure: Structure, others: Sequence[Structure], edit: Edit, number: int, scheme: Scheme, catalogue: Catalogue
) -> Structure:
    match edit:
        case Remove() if structure.by_id[edit.component].kind == "kentledge":
            raise CannotApply("a standard stands on that block", "Change the tower's 'kentledge' instead.")
        case Remove():
            return _without(structure, edit.component)
        case AddTube():
            return add_tube(_erector(structure, scheme, catalogue), structure, others, edit)
        case AddTie():
            anchor = catalogue.get(Part, "anchor")
            at = point_at(edit.at, structure, others)
            return add_tie(_erector(structure, scheme, catalogue), structure, at, label_of(edit), anchor)
        case MoveTie():
            erector = _erector(structure, scheme, catalogue)
            return _with_tie_moved(
                erector, structure, structure.by_id[edit.component], point_at(edit.at, structure, others)
            )
        case ChangeItem():
            if edit.item not in catalogue.items:
                raise CannotApply(f"the catalogue has no item '{edit.item}'", suggest(edit.item, catalogue.items))
            changed = with_item(
                together(structure, others), structure.by_id[edit.component], catalogue.items[edit.item]
            )
            return replace(
                structure, components=tuple(changed if c.id == changed.id else c for c in structure.components)
            )
        case AddLoad():
            part = structure.by_id[edit.component]
            at = point_at(edit.at, structure, others) if edit.at else part.centre
            return with_load(structure, part, f"Edit {number}", at, edit.force, edit.permanent)


def _others(structures: dict[str, Structure], name: str) -> list[Structure]:
    return [each for each in structures.values() if each.name != name]


def title_of(number: int, edit: Edit) -> str:
    return f"Edit {number} ({edit.action})"


def _unapplied(what: str, reason: str, advice: str) -> Finding:
    return Finding("edit", "Scheme", "not-checked", "", f"{what} was not applied: {reason}.", advice=advice)


def apply_edits(assembly: Assembly, scheme: Scheme, catalogue: Catalogue) -> Assembly:
    """An edit that cannot be made changes nothing, and leaves a finding that keeps the scheme from passing."""
    structures = {structure.name: structure for structure in assembly.structures}
    findings = list(assembly.findings)
    for number, edit in enumerate(scheme.edit, 1):
        what = title_of(number, edit)
        try:
            structure = _target(structures, edit)
            others = _others(structures, structure.name)
            structures[structure.name] = _edited(structure, others, edit, number, scheme, catalogue)
            if isinstance(edit, Remove | MoveTie):
                # Their couplers on the tube go with it.
                part = structure.by_id[edit.component]
                gone = part.joins[0] if isinstance(edit, MoveTie) and part.kind == "anchor" else part.id
                structures |= {other.name: _without(other, gone) for other in others}
        except CannotApply as refusal:
            findings.append(_unapplied(what, refusal.reason, refusal.advice))
        except InputError as error:
            findings.append(_unapplied(what, str(error).split(". ")[0], "Use a shorter piece, or another item."))
    for name, structure in structures.items():
        for load in (lost := [load for load in structure.loads if load.component not in structure.by_id]):
            reason = f"a later edit removes '{load.component}'"
            findings.append(
                _unapplied(f"{load.name} (add-load)", reason, "Put the load on another tube, or delete it.")
            )
        if lost:
            structures[name] = replace(structure, loads=tuple(load for load in structure.loads if load not in lost))
    edited = tuple(with_visitors(each, _others(structures, name)) for name, each in structures.items())
    return replace(assembly, structures=edited, findings=tuple(findings))
