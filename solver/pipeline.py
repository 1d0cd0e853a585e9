"""The whole check: build, measure, analyse, verify."""

from collections.abc import Callable
from dataclasses import replace

from ..model.assembly import Assembly
from ..model.builder import build
from ..model.findings import worst_first
from ..model.rules import survey
from ..model.scheme import Scheme
from ..model.scheme.scheme import CATALOGUES
from .checks.coverage import check_seats
from .frame.tolerance import THOROUGH, Tolerance
from .idealise.groups import groups_of
from .report import Report
from .results import StructureReport
from .verify import verify


def check(
    scheme: Scheme,
    *,
    progress: Callable[[float, str], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Report:
    """Build and check a scheme. `progress` hears the share done and the step; if `cancelled`, raises Cancelled."""
    return check_assembly(build(scheme), scheme, progress=progress, cancelled=cancelled)


def check_assembly(
    assembly: Assembly,
    scheme: Scheme,
    *,
    progress: Callable[[float, str], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    tolerance: Tolerance = THOROUGH,
    load_factor: float = 1.0,
) -> Report:
    """`load_factor` multiplies every design load on the frames, to find the load at which one is fully used."""
    if scheme.lacks(CATALOGUES):
        # Results from our own values would pass for the designer's.
        outlines = tuple(StructureReport(each.name, each.mass, None, None) for each in assembly.structures)
        return Report(scheme, assembly, outlines, worst_first(assembly.findings))
    findings, verifications = [*assembly.findings, *check_seats(assembly.structures)], []
    site = scheme.conditions
    groups = groups_of(assembly.structures)
    reports = {}
    for number, group in enumerate(groups):

        def tell(share: float, done: int = number, name: str = group.whole.name) -> None:
            if progress:
                progress((done + share) / len(groups), f"Analysing {name}")

        tell(0.0)
        verified = verify(
            group,
            site,
            assembly.structures,
            progress=tell,
            cancelled=cancelled,
            tolerance=tolerance,
            load_factor=load_factor,
        )
        for structure, report in zip(group.structures, verified.reports, strict=True):
            measured = survey(structure, assembly.rules)
            findings += measured.findings
            reports[structure.name] = replace(
                report, width_class=measured.width_class, headroom_class=measured.headroom_class
            )
        findings += verified.findings
        verifications += verified.verifications
    in_order = tuple(reports[structure.name] for structure in assembly.structures)
    return Report(scheme, assembly, in_order, worst_first(findings), tuple(verifications))
