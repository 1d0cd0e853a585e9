"""Each force that a check looks at, as a linear function of the solver's results, over a rough resistance.

They rank the patterns of load. They pass nothing: the checks are made on the combinations that they choose.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ...model.assembly import Point
from ...model.design_values import LOAD_FACTOR, MATERIAL_FACTOR
from ..frame.beams import local_axes
from ..frame.model import Flags, Floats, Indices
from ..idealise.lines import coupler_item
from ..idealise.model import Model
from .problem import in_support_axes

# A tube's moment is looked at in these directions, so its resultant is never more than 8 % above the nearest.
_ROUND = [eighth * math.pi / 4 for eighth in range(8)]
_SENSES = (1.0, -1.0)
# A base that is pushed this many kN beyond its grip counts as fully used.
_SLIPPING_FORCE = 5.0
_GRIP_SHARES, _SLIDING_CHECKS = (1.0, 0.3, 0.0), (196, 197, 198)


@dataclass(frozen=True, eq=False)
class Effects:
    operator: csr_array  # from `flattened` results
    owners: Indices  # those of one owner are one check of one component
    checks: Indices
    supports: slice  # (sense, support, axis)
    support_scales: Floats  # (supports, 3), in kN

    @property
    def rated(self) -> Flags:
        """Which are rough utilisations. Those of sliding as a whole are forces in kN."""
        return ~np.isin(self.checks, _SLIDING_CHECKS)


def flattened(model: Model, end_forces: Floats, joint_forces: Floats, reactions: Floats) -> NDArray[np.float32]:
    """From arrays whose first index is the case, to a column for each case."""
    parts = (end_forces, joint_forces, in_support_axes(model, reactions))
    return np.vstack([each.reshape(len(each), -1).T for each in parts], dtype=np.float32)


class _Builder:
    def __init__(self) -> None:
        self.entries: list[tuple[Indices, Indices, Floats]] = []
        self.owners: list[np.ndarray] = []
        self.checks: list[np.ndarray] = []
        self.count = 0

    def add(self, owners: np.ndarray, checks: np.ndarray, terms: Sequence[tuple[Indices, Floats]]) -> None:
        """An effect for each owner: the sum of these results times these weights."""
        rows = np.arange(self.count, self.count + len(owners))
        self.entries += [(rows, columns, weights) for columns, weights in terms]
        self.owners.append(owners)
        self.checks.append(checks)
        self.count += len(owners)


def _phases(axes: Floats, along: Point) -> Floats:
    """The axes of a plumb tube follow the map. Its directions turn with the structure, so they start `along` it."""
    plumb = np.hypot(axes[:, 0, 0], axes[:, 0, 1]) < 1e-6
    return np.where(plumb, np.arctan2(axes[:, 2] @ along, axes[:, 1] @ along), 0.0)


def _of_beams(builder: _Builder, model: Model, buckling: Floats, along: Point) -> None:
    beams = np.flatnonzero(model.roles != "")
    ends = model.frame.nodes[model.frame.beams[beams]]
    phases = _phases(local_axes(ends[:, 1] - ends[:, 0], None), along)
    directions = [(np.cos(angle + phases), np.sin(angle + phases)) for angle in _ROUND]
    owners = 3 * np.repeat(np.arange(len(model.members)), [len(each.beams) for each in model.members.values()])
    checks = 3 * np.unique(model.roles[beams], return_inverse=True)[1]
    moment, shear = (model.section_values(name)[beams] for name in ("plastic_moment", "plastic_shear"))
    for end, sense in enumerate(_SENSES):
        first = 12 * beams + 6 * end
        compression = (first, sense / buckling[beams])
        for number, (cos, sin) in enumerate(directions):
            bending = [(first + 4, cos / moment), (first + 5, sin / moment)]
            builder.add(owners, checks, [*bending, compression])
            if number % 2 == 0:
                builder.add(owners, checks, bending)
        builder.add(owners + 1, checks + 1, [compression])
    for cos, sin in directions[::2]:
        builder.add(owners + 2, checks + 2, [(12 * beams + 1, 3 * cos / shear), (12 * beams + 2, 3 * sin / shear)])


def _of_couplers(builder: _Builder, model: Model, along: Point) -> None:
    items = [coupler_item(part) for part in model.couplers.parts]
    first = 12 * len(model.frame.beams) + 6 * np.arange(len(items))
    owners = 3 * len(model.members) + np.arange(len(items))
    checks = 100 + np.unique(model.couplers.types, return_inverse=True)[1].astype(np.intp)
    slip, moment = np.reshape([(item.slip or 1.0, item.moment or 1.0) for item in items], (-1, 2)).T / MATERIAL_FACTOR
    for sense in _SENSES:
        for axis in range(3):
            # Only tension slips a splice.
            counted = ~model.couplers.spliced | (axis == 0 and sense > 0)
            builder.add(owners, checks, [(first + axis, counted * sense / slip)])
    assert model.frame.joints.axes is not None
    phases = _phases(model.frame.joints.axes[: len(items)], along) * model.couplers.spliced
    for chosen, angles in ((model.couplers.spliced, _ROUND), (~model.couplers.spliced, _ROUND[2::4])):
        at = np.flatnonzero(chosen & model.couplers.stiff)
        for angle in angles:
            cos, sin = np.cos(angle + phases[at]), np.sin(angle + phases[at])
            builder.add(owners[at], checks[at], [(first[at] + 4, cos / moment[at]), (first[at] + 5, sin / moment[at])])


def _of_friction(builder: _Builder, model: Model, first: int) -> None:
    """How far each base is pushed beyond its grip. `first` is the number of the first support's first result."""
    loose = model.loose_bases
    grip = np.array([model.footings[row].grip for row in loose.tolist()])
    owners, at = 3 * len(model.members) + len(model.couplers.parts) + loose, first + 3 * loose
    for angle in _ROUND[::2]:
        sideways = np.outer((math.cos(angle), math.sin(angle)), np.ones(len(loose)))
        weights = np.vstack([sideways, -grip]) / _SLIPPING_FORCE
        builder.add(owners, np.full(len(loose), 199), list(zip((at, at + 1, at + 2), weights, strict=True)))


def _of_sliding(builder: _Builder, model: Model, first: int, along: Point) -> None:
    """The same for all the bases together. Under a held top only the frame knows what reaches the ground.

    The check of sliding counts less weight than a loaded frame has, so the pattern is sought with less of the grip too.
    """
    assert model.frame.supports.axes is not None
    loose = model.loose_bases
    owner = 3 * len(model.members) + len(model.couplers.parts) + len(model.bases)
    grip = np.array([model.footings[row].grip for row in loose.tolist()])
    columns = (first + 3 * loose[:, None] + np.arange(3)).reshape(-1, 1)
    for (number, share), angle in product(enumerate(_GRIP_SHARES), np.add(_ROUND, math.atan2(along[1], along[0]))):
        weights = model.frame.supports.axes[loose] @ (math.cos(angle), math.sin(angle), 0.0)
        weights[:, 2] -= share * grip
        terms = list(zip(columns, weights.reshape(-1, 1), strict=True))
        builder.add(np.array([owner + number]), np.array([_SLIDING_CHECKS[number]]), terms)


def effects_of(model: Model, buckling: Floats, heaviest_leg: float, along: Point) -> Effects:
    """`buckling` is each beam's resistance to compression, and `along` is the direction of the main face."""
    builder = _Builder()
    count = len(model.frame.supports.nodes)
    _of_beams(builder, model, buckling, along)
    _of_couplers(builder, model, along)
    # Nothing limits a leg's load but the checks of its standard, so the heaviest counts as half used.
    scales = np.full((count, 3), 2 * max(heaviest_leg, 1.0))
    kinds = np.zeros(count, np.intp)
    for row, anchor in enumerate(model.anchors, model.anchor_rows.start):
        scales[row] = LOAD_FACTOR * model.group.owners[anchor.id].tie_capacity
        kinds[row] = 1
    first = 12 * len(model.frame.beams) + 6 * len(model.frame.joints.nodes)
    _of_friction(builder, model, first)
    if model.is_held_at_top and len(model.loose_bases):
        _of_sliding(builder, model, first, along)
    start = builder.count
    places = np.arange(3 * count)
    for number, sense in enumerate(_SENSES):
        checks = 200 + 2 * (3 * np.repeat(kinds, 3) + places % 3) + number
        builder.add(-1 - 2 * places - number, checks, [(first + places, sense / scales.ravel())])
    rows, columns, weights = map(np.concatenate, zip(*builder.entries, strict=True))
    operator = csr_array((weights.astype(np.float32), (rows, columns)), shape=(builder.count, first + 3 * count))
    operator.data[np.abs(operator.data) < 1e-12] = 0
    operator.eliminate_zeros()
    owners = np.unique(np.concatenate(builder.owners), return_inverse=True)[1]
    return Effects(operator, owners, np.concatenate(builder.checks), slice(start, None), scales)
