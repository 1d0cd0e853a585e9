"""One check made on many components at once. The wording is filled in only for those that someone looks at."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..model.findings import Finding

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Rule:
    """What a check is called and how it is written out."""

    check: str
    clause: str
    subject: str  # what is compared, such as "The bending moment"
    unit: str | None  # None where the demand is a ratio
    working: tuple[str, ...]  # format strings over its values, `demand`, `limit` and `utilisation`
    advice: str

    def verify(
        self,
        structure: str,
        components: Sequence[str],
        combinations: Sequence[str],
        demand: ArrayLike,
        limit: ArrayLike,
        **values: ArrayLike,
    ) -> list["Verification"]:
        """Keep each component's worst place and combination. Empty if there is nothing to check.

        Arrays broadcast to (combinations, places), and `components` names the owner of each place.
        """
        if not len(components):
            return []
        shape = (len(combinations), len(components))
        ratio = np.nan_to_num(np.broadcast_to(np.divide(demand, limit), shape), nan=np.inf)
        rows = ratio.argmax(axis=0)
        owners, groups = np.unique(components, return_inverse=True)
        order = np.lexsort((-ratio.max(axis=0), groups))
        places = order[np.searchsorted(groups[order], np.arange(len(owners)))]

        def picked(array: ArrayLike) -> Floats:
            return np.broadcast_to(np.asarray(array, float), shape)[rows[places], places]

        governing = tuple(combinations[row] for row in map(int, rows[places]))
        numbers = {name: picked(array) for name, array in values.items()}
        return [
            Verification(self, structure, tuple(owners.tolist()), picked(demand), picked(limit), governing, numbers)
        ]


@dataclass(frozen=True)
class Verification:
    rule: Rule
    structure: str
    components: tuple[str, ...]
    demand: Floats
    limit: Floats
    combinations: tuple[str, ...]  # the governing one for each component
    values: Mapping[str, Floats]
    provisional: bool = False  # the forces are good enough to fail a component, but not to pass one

    @property
    def utilisation(self) -> Floats:
        return np.nan_to_num(self.demand / self.limit, nan=np.inf)

    def of(self, structure: str, components: Container[str]) -> list["Verification"]:
        """The part that concerns one structure of several. Empty if there is none."""
        rows = [row for row, name in enumerate(self.components) if name in components]
        names, combinations = (tuple(each[row] for row in rows) for each in (self.components, self.combinations))
        values = {name: column[rows] for name, column in self.values.items()}
        own = Verification(self.rule, structure, names, self.demand[rows], self.limit[rows], combinations, values)
        return [own] if rows else []

    def finding(self, index: int) -> Finding:
        demand, limit = float(self.demand[index]), float(self.limit[index])
        utilisation = demand / limit
        numbers = {name: float(column[index]) for name, column in self.values.items()}
        numbers |= {"demand": demand, "limit": limit, "utilisation": utilisation}
        name = self.components[index]
        passes = utilisation <= 1.0  # False for NaN
        unit = f" {self.rule.unit}" if self.rule.unit else ""
        return Finding(
            check=self.rule.check,
            clause=self.rule.clause,
            status="fail" if not passes else "not-checked" if self.provisional else "pass",
            structure=self.structure,
            message=f"{self.rule.subject} in {name} is {demand:.2f}{unit}, against {limit:.2f}{unit}.",
            components=(name,),
            demand=demand,
            limit=limit,
            unit=self.rule.unit,
            utilisation=utilisation,
            combination=self.combinations[index],
            working=tuple(line.format(**numbers) for line in self.rule.working),
            advice="" if passes else self.rule.advice,
        )

    def governing(self) -> Finding:
        """The worst component's finding. If it fails, it names all the others that do."""
        utilisation = self.utilisation
        order = np.argsort(-utilisation.round(9), kind="stable")
        failing = order[utilisation[order] > 1.0]
        finding = self.finding(int(failing[0] if len(failing) else order[0]))
        if len(failing) < 2:
            return finding
        return replace(
            finding,
            components=tuple(self.components[index] for index in failing),
            message=f"{finding.message} {len(failing)} components fail this check.",
        )


Checked = tuple[list[Finding], list[Verification]]
