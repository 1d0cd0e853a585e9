"""The part of a report that concerns its load-bearing towers."""

from dataclasses import replace

from ..model.briefs import TowerBrief
from ..model.findings import Finding
from .codes.en12813.tower import LOAD
from .report import Report


def rated_only(report: Report) -> Report:
    """The report of its towers alone. One that is given no load is only rated, so it needs neither load nor wind."""
    briefs = {each.name: each.brief for each in report.assembly.structures if isinstance(each.brief, TowerBrief)}

    def kept(finding: Finding) -> bool:
        brief = briefs.get(finding.structure)
        if brief is None:
            return not finding.structure
        return bool(brief.vertical) or finding.check not in (LOAD.check, "wind")

    return Report(
        report.scheme,
        replace(report.assembly, structures=tuple(each for each in report.assembly.structures if each.name in briefs)),
        tuple(each for each in report.structures if each.name in briefs),
        tuple(filter(kept, report.findings)),
        tuple(each for each in report.verifications if each.structure in briefs),
    )
