"""The whole check: build, measure, analyse, verify."""

from collections.abc import Callable

from ..model.assembly import Assembly
from ..model.findings import worst_first
from ..model.layout import build
from ..model.rules import survey
from ..model.scheme import Scheme
from .frame.care import THOROUGH, Care
from .report import Report, StructureReport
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
    care: Care = THOROUGH,
) -> Report:
    findings, reports, verifications = list(assembly.findings), [], []
    for number, structure in enumerate(assembly.structures):

        def tell(share: float, done: int = number, name: str = structure.name) -> None:
            if progress:
                progress((done + share) / len(assembly.structures), f"Analysing {name}")

        tell(0.0)
        measured = survey(structure, assembly.rules)
        outline = StructureReport(structure.name, structure.mass, measured.width_class, measured.headroom_class)
        # Imported here, so that the check of a scaffold does not wait for them.
        if structure.kind == "falsework":
            from .falsework.verify import verify_falsework

            verified = verify_falsework(structure, assembly, scheme, outline, tell, cancelled)
        elif structure.kind == "shoring-tower":
            from .towers.verify import verify_tower

            verified = verify_tower(structure, scheme, outline, tell, cancelled)
        else:
            verified = verify(structure, scheme, outline, tell, cancelled, care)
        findings += [*measured.findings, *verified.findings]
        reports.append(verified.report)
        verifications += verified.verifications
    return Report(scheme, assembly, tuple(reports), worst_first(findings), tuple(verifications))
