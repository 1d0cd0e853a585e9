"""From scheme to assembly: what a scaffolder would erect."""

from collections.abc import Container
from dataclasses import replace

from .assembly import Assembly
from .edits.applying import apply_edits
from .edits.neighbours import overlaps
from .edits.points import stray_findings
from .errors import InputError
from .findings import Finding
from .rule_set import rule_set
from .scheme import Scheme
from .scheme.catalogues import catalogue_for
from .scheme.edits import AddTie, AddTube, MoveTie
from .scheme.references import unread_findings
from .scheme.scheme import CATALOGUES
from .structure_builder import StructureBuilder


def build(scheme: Scheme) -> Assembly:
    """Place every component. Raises InputError if the scheme cannot be built."""
    try:
        assembly = _with_room_for_edits(scheme)
    except InputError as error:
        if not scheme.lacks(CATALOGUES):
            raise
        # The missing catalogue may hold what is lacking, and the scheme must open for its path to be corrected.
        unbuilt = Finding("layout", "Scheme", "not-checked", "", f"Nothing could be laid out: {error}")
        return Assembly((), rule_set(scheme.project.rules), (*unread_findings(scheme), unbuilt))
    assembly = replace(assembly, findings=(*assembly.findings, *stray_findings(scheme, assembly)))
    if not scheme.unread:
        return assembly
    return replace(assembly, findings=(*unread_findings(scheme, tuple(assembly.by_id)), *assembly.findings))


def _with_room_for_edits(scheme: Scheme) -> Assembly:
    """Swivels that slide up to their nodes may take the room that a saved edit needs. The edit then comes first."""
    assembly = _erect(scheme, ())
    if not assembly.findings:
        return assembly
    names = {edit.structure for edit in scheme.edit if isinstance(edit, AddTube | AddTie)}
    names |= {edit.component.partition("/")[0] for edit in scheme.edit if isinstance(edit, MoveTie)}
    unslid: list[str] = []
    for name in (each.name for each in assembly.structures if each.name in names):
        other = _erect(scheme, (*unslid, name))
        if other.by_id.keys() - assembly.by_id.keys() or len(other.findings) < len(assembly.findings):
            assembly, unslid = other, [*unslid, name]
    message = "To leave room for a tube that an edit adds, the braces' swivels were not slid up to their nodes."
    advice = "Those over 160 mm from a node bend their standards. If that fails them, move or delete the added tube."
    notes = (Finding("swivel-places", "EN 12812 9.4.2.3.1", "warning", name, message, advice=advice) for name in unslid)
    return replace(assembly, findings=(*assembly.findings, *notes))


def _erect(scheme: Scheme, unslid: Container[str]) -> Assembly:
    """`unslid` names the structures whose swivels stay where they are first put."""
    catalogue = catalogue_for(scheme)
    builders = [StructureBuilder(keys, catalogue, scheme.conditions) for keys in scheme.structures]
    structures = tuple(builder.erect(slides_swivels=builder.keys.name not in unslid) for builder in builders)
    findings = (*(finding for builder in builders for finding in builder.findings), *overlaps(structures))
    assembly = Assembly(structures, rule_set(scheme.project.rules), findings)
    return apply_edits(assembly, scheme, catalogue)
