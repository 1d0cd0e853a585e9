"""The one figure that sums up a check. Whatever speaks of the highest utilisation takes it from here."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model.findings import Finding, as_shown


@dataclass(frozen=True)
class Highest:
    utilisation: float
    finding: Finding
    at_least: bool  # something fails or was not checked, and has no figure

    @property
    def figure(self) -> str:
        shown = f"{as_shown(self.utilisation):.2f}".replace("inf", "∞")
        return f"at least {shown}" if self.at_least else shown

    @property
    def sentence(self) -> str:
        return f"Highest utilisation {self.figure} ({self.finding.title.lower()})"


def is_structural(finding: Finding) -> bool:
    """Whether it is a matter of strength or stability under some load, and not of size."""
    return finding.combination is not None


def highest(findings: Sequence[Finding]) -> Highest | None:
    """Of every check of strength or stability, and of any other that fails.

    A size that just meets its rule reads 1.00 on the soundest scaffold, so it does not count."""
    figures = [
        (each.utilisation, each)
        for each in findings
        if each.utilisation is not None and (each.status == "fail" or (each.status == "pass" and is_structural(each)))
    ]
    if not figures:
        return None
    utilisation, finding = max(figures, key=lambda figure: figure[0])
    unknown = any(
        each.status == "not-checked" or (each.status == "fail" and each.utilisation is None) for each in findings
    )
    return Highest(utilisation, finding, unknown)
