"""What every page says about where it came from, who has signed it and whether it may be built."""

from dataclasses import dataclass
from importlib.metadata import version

from ..model.findings import Verdict
from ..model.fingerprint import fingerprint
from ..model.signing import Standing, standings
from ..solver.highest import Highest, highest
from ..solver.report import Report
from .palette import STATUS_COLOURS, VERDICT_COLOURS

_WORDS: dict[Verdict, str] = {
    "pass": "PASS: every check that applies is met",
    "incomplete": "INCOMPLETE: not fully checked. Not for construction",
    "fail": "FAIL: the design fails its checks. Not for construction",
}
_LAPSED = "SIGNATURE LAPSED: the design has changed"


@dataclass(frozen=True)
class Stamp:
    verdict: Verdict
    words: str
    colour: str
    fingerprint: str
    status: str  # the project's own, while nothing speaks against it
    highest: Highest | None
    standings: tuple[Standing, ...]

    @property
    def origin(self) -> str:
        return f"Kentledge {version('kentledge')}, scheme {self.fingerprint}"

    @property
    def lapsed(self) -> tuple[Standing, ...]:
        return tuple(each for each in self.standings if each.state == "lapsed")

    @property
    def banners(self) -> list[tuple[str, str]]:
        """The words and the colour of the verdict, and then of any lapse."""
        lapse = [(_LAPSED, STATUS_COLOURS["warning"])] if self.lapsed else []
        return [(self.words, self.colour), *lapse]

    @property
    def warnings(self) -> list[tuple[str, str]]:
        """The banners, without that of a pass."""
        return self.banners[1:] if self.verdict == "pass" else self.banners


def stamp(report: Report) -> Stamp:
    verdict = report.verdict
    design = fingerprint(report.scheme, report.assembly)
    signed = standings(report.scheme, design)
    in_order = verdict == "pass" and all(each.state != "lapsed" for each in signed)
    return Stamp(
        verdict,
        _WORDS[verdict],
        VERDICT_COLOURS[verdict],
        design,
        report.scheme.project.status if in_order else "Not for construction",
        highest(report.findings),
        signed,
    )
