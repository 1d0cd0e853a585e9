"""Everything that checking a scheme gives. It can be pickled, to cross between processes."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..model.assembly import Assembly
from ..model.findings import SEVERITY, Finding, Status, Verdict, verdict_of
from ..model.scheme import Scheme
from .results import StructureReport
from .verification import Verification


@dataclass(frozen=True)
class Report:
    scheme: Scheme
    assembly: Assembly
    structures: tuple[StructureReport, ...]
    # Every finding that does not pass and the governing one of each check that does, the worst first.
    findings: tuple[Finding, ...]
    verifications: tuple[Verification, ...] = field(default=(), repr=False)
    studies: tuple[Any, ...] = field(default=(), repr=False)  # to be issued with it; see `studies.with_studies`

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.findings)

    @cached_property
    def utilisation(self) -> Mapping[str, float]:
        """Each component's highest from the structural checks. One that no such check covers is absent."""
        highest: dict[str, float] = defaultdict(float)
        for verification in self.verifications:
            for component, value in zip(verification.components, verification.utilisation.tolist(), strict=True):
                highest[component] = max(highest[component], value)
        # A low figure must not stand for a component of a structure that has no equilibrium.
        unproved = {verification.structure for verification in self.verifications if verification.provisional}
        doubtful = {name for each in self.assembly.structures if each.name in unproved for name in each.by_id}
        return {name: value for name, value in highest.items() if value > 1 or name not in doubtful}

    @cached_property
    def status(self) -> Mapping[str, Status]:
        """For every component, the worst status of the findings that name it."""
        statuses: dict[str, Status] = dict.fromkeys(self.assembly.by_id, "pass")
        for finding in sorted(self.findings, key=lambda finding: SEVERITY[finding.status]):
            statuses.update((name, finding.status) for name in finding.components if name in statuses)
        return statuses

    @cached_property
    def _verified(self) -> Mapping[str, list[tuple[Verification, int]]]:
        places = defaultdict(list)
        for verification in self.verifications:
            for place, component in enumerate(verification.components):
                places[component].append((verification, place))
        return places

    @cached_property
    def _named(self) -> Mapping[str, list[Finding]]:
        naming = defaultdict(list)
        for finding in self.findings:
            for component in set(finding.components):
                naming[component].append(finding)
        return naming

    def findings_for(self, component: str) -> tuple[Finding, ...]:
        """Every check of one component, with its own numbers."""
        own = [verification.finding(place) for verification, place in self._verified.get(component, ())]
        checked = {(finding.check, finding.status) for finding in own}
        others = [f for f in self._named.get(component, ()) if (f.check, f.status) not in checked]
        return (*own, *others)

    def to_json(self) -> dict[str, Any]:
        """The object that `kentledge check --json` prints."""
        summary = "name mass width_class headroom_class critical_factor max_leg_load max_tie_load max_tie_shear"
        detail = (
            "check clause status structure components demand limit unit utilisation combination message working advice"
        )
        return {
            "verdict": self.verdict,
            "structures": [_picked(structure, summary) for structure in self.structures],
            "findings": [_picked(finding, detail) for finding in self.findings],
            "components": [
                {
                    "id": part.id,
                    "kind": part.kind,
                    "utilisation": _plain(self.utilisation.get(part.id)),
                    "status": self.status[part.id],
                }
                for part in self.assembly.components
            ],
        }


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return round(value, 6) if np.isfinite(value) else None
    return list(value) if isinstance(value, tuple) else value


def _picked(source: object, names: str) -> dict[str, Any]:
    return {name: _plain(getattr(source, name)) for name in names.split()}
