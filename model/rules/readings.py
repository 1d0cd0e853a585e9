"""Single measurements, and how like ones become one finding."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..findings import Finding, Marker, Status


def mm(length: float) -> str:
    return f"{round(length * 1000, 1) + 0:g} mm"


@dataclass(frozen=True)
class Rule:
    check: str
    clause: str
    advice: str
    unit: str = "m"

    def at_least(
        self, size: float, least: float, what: str, components: Iterable[str], *detail: str | Marker
    ) -> "Reading":
        """`what` starts the message: "Lift 2: the toeboard's height". `detail` is the working and the markers."""
        size, least = round(size, 5), round(least, 5)
        message = f"{what} is {self._shown(size)}; it must be at least {self._shown(least)}."
        comparison = f"{self._shown(size)} {'≥' if size >= least else '<'} {self._shown(least)}"
        status = "pass" if size >= least else "fail"
        return Reading(self, status, message, tuple(components), (*detail, comparison), least, size)

    def at_most(
        self, size: float, most: float, what: str, components: Iterable[str], *detail: str | Marker
    ) -> "Reading":
        size, most = round(size, 5), round(most, 5)
        message = f"{what} is {self._shown(size)}; it may be at most {self._shown(most)}."
        comparison = f"{self._shown(size)} {'≤' if size <= most else '>'} {self._shown(most)}"
        status = "pass" if size <= most else "fail"
        return Reading(self, status, message, tuple(components), (*detail, comparison), size, most)

    def says(self, status: Status, message: str, components: Iterable[str], *detail: str | Marker) -> "Reading":
        """A result that has no number."""
        return Reading(self, status, message, tuple(components), detail)

    def _shown(self, value: float) -> str:
        return mm(value) if self.unit == "m" else f"{value:.4g}{'' if self.unit == '°' else ' '}{self.unit}".strip()


@dataclass(frozen=True)
class Reading:
    rule: Rule
    status: Status
    message: str
    components: tuple[str, ...]
    detail: tuple[str | Marker, ...]
    demand: float | None = None
    limit: float | None = None

    @property
    def utilisation(self) -> float | None:
        return self.demand / self.limit if self.demand is not None and self.limit and self.limit > 0 else None

    @property
    def rank(self) -> float:
        """What is missing altogether is worse than what is too small."""
        if self.utilisation is None:
            return 0.0 if self.status == "pass" else math.inf
        return self.utilisation


def _finding(alike: Sequence[Reading], structure: str, source: str) -> Finding:
    worst = alike[0]
    others = list(dict.fromkeys(each.message for each in alike[1:]))
    message = worst.message
    working = [line for line in worst.detail if isinstance(line, str)]
    if len(alike) > 1:
        message += f" This is one of {len(alike)} places."
        others = [other for other in others if other != worst.message]
        working += [f"Also: {other}" for other in others[:5]]
    return Finding(
        check=worst.rule.check,
        clause=f"{source} {worst.rule.clause}",
        status=worst.status,
        structure=structure,
        message=message,
        components=tuple(dict.fromkeys(name for each in alike for name in each.components)),
        demand=worst.demand,
        limit=worst.limit,
        unit=None if worst.demand is None else worst.rule.unit or None,
        utilisation=worst.utilisation,
        working=tuple(working),
        advice="" if worst.status == "pass" else worst.rule.advice,
        markers=tuple(marker for each in alike for marker in each.detail if isinstance(marker, Marker)),
    )


def summarise(readings: Iterable[Reading], structure: str, source: str = "EN 12811-1") -> tuple[Finding, ...]:
    """One finding for each way in which a rule is not met, or the governing reading of a check that is."""
    groups: dict[tuple[str, Status, Rule | None], list[Reading]] = defaultdict(list)
    for reading in readings:
        groups[reading.rule.check, reading.status, None if reading.status == "pass" else reading.rule].append(reading)
    unmet = {check for check, status, _ in groups if status != "pass"}
    findings = []
    for (check, status, _), alike in groups.items():
        alike.sort(key=lambda reading: -reading.rank)
        if status != "pass":
            findings.append(_finding(alike, structure, source))
        elif check not in unmet:
            findings.append(_finding(alike[:1], structure, source))
    return tuple(findings)
