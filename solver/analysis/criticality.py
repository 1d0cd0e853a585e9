"""Buckling factors for many combinations from few eigenvalue problems.

More compression can only lower a buckling factor. So the factor of a family's envelope of axial forces is a lower
bound for each of its combinations, and only the lowest bound needs to be made exact.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from ..frame import Mode
from ..frame.model import Floats
from ..frame.modes import ModeFinder

# The lowest factor may be a bound that is this near to an exact one.
CLOSE = 0.02


@dataclass(frozen=True, eq=False)
class Criticality:
    mode: Mode
    axial: Floats  # the forces that its factor multiplies
    exact: bool  # else they are an envelope, and the factor is a lower bound


def criticalities(finder: ModeFinder, axial: Floats, families: Sequence[Hashable]) -> list[Criticality]:
    """One for each row of `axial`. Rows of one family should load the frame alike."""
    found: dict[int, Criticality] = {}

    def bound(groups: list[list[int]]) -> None:
        for rows in groups:
            envelope = axial[rows].min(axis=0)
            found.update(dict.fromkeys(rows, Criticality(finder.lowest(envelope), envelope, len(rows) == 1)))

    grouped: dict[Hashable, list[int]] = defaultdict(list)
    for row, family in enumerate(families):
        grouped[family].append(row)
    bound(list(grouped.values()))
    while True:
        lowest = min(found.values(), key=lambda each: each.mode.factor)
        if any(each.exact and each.mode.factor <= (1 + CLOSE) * lowest.mode.factor for each in found.values()):
            return [found[row] for row in range(len(axial))]
        rows = [row for row, each in found.items() if each is lowest]
        # The share of the envelope's force that each row has where the mode does its work.
        likeness = axial[rows] / np.minimum(lowest.axial, -1e-9) @ lowest.mode.work
        rows = [rows[index] for index in np.argsort(-likeness.round(6), kind="stable")]
        if any(each.exact and families[row] == families[rows[0]] for row, each in found.items()):
            # Its likeliest did not settle it, so the envelope is of unlike rows. Halves part them in few steps.
            bound([rows[: len(rows) // 2], rows[len(rows) // 2 :]])
            continue
        bound([rows[:1]])
        if found[rows[0]].mode.factor > (1 + CLOSE) * lowest.mode.factor:
            bound([rows[1:]])
