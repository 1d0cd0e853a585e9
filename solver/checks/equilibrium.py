"""Overturning, sliding and uplift of a whole structure as a rigid body (EN 12812 9.2.2.3, EN 12811-1 10.4).

Each action is taken on its own. One that upsets the structure has its factor. One that holds it counts at 0.9 of its
least value if it is sure to be there, and otherwise not at all. Free loads take their worst pattern for each edge.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ...model.design_values import FRICTION_FACTOR, STABILISING_FACTOR
from ...model.findings import Finding
from ...model.weights import GRAVITY
from ..actions.combination import Action, Combination
from ..actions.free_loads import Pattern
from ..analysis.problem import Problem
from ..frame.model import Floats
from ..idealise.model import Model

# Sliding is tried in this many directions. The force is then taken as the resultant.
_BEARINGS = 24
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class Balance:
    acting: float
    resisting: float
    combination: str
    free_loads: str = ""  # those that go with it, in words

    @property
    def utilisation(self) -> float:
        return self.acting / max(self.resisting, 1e-3)

    def finding(self, model: Model, check: str, clause: str, unit: str, words: tuple[str, str], advice: str) -> Finding:
        """`words` are what acts and what resists. It is the bases that lift or slide, so only they are named."""
        use = self.utilisation
        resisting = max(self.resisting, 1e-3)
        working = [f"The service and added loads that do most harm: {self.free_loads}"] if self.free_loads else []
        return Finding(
            check,
            clause,
            "pass" if use <= 1 else "fail",
            model.structure.name,
            f"{words[0]} is {self.acting:.1f} {unit}, and {words[1]} resists {resisting:.1f} {unit}.",
            tuple(base.id for base in model.bases),
            self.acting,
            resisting,
            unit,
            use,
            self.combination,
            (*working, f"Acting/resisting = {self.acting:.2f}/{resisting:.2f} = {use:.2f}"),
            advice if use > 1 else "",
        )


def worst_of(balances: Sequence[Balance]) -> Balance:
    return max(balances, key=lambda each: round(each.utilisation, 9))


def friction_words(model: Model) -> str:
    footing = model.weakest_footing
    return f"friction (μ = {footing.friction:g} for {footing.plane}, over {FRICTION_FACTOR:g})"


def stands_free(model: Model) -> bool:
    loose = any(not model.group.owners[base.id].anchored for base in model.bases)
    return loose and not (model.anchors or model.hangers)


@dataclass(frozen=True)
class Equilibrium:
    overturning: Balance
    sliding: Balance
    uplift: Balance
    # The mass at its centre, in kg, that would just stop it overturning, and sliding. Negative if it has some to spare.
    lacks_to_stand: float
    lacks_to_stay: float


def _tipping_edges(feet: Floats) -> tuple[Floats, Floats, Floats]:
    """For each edge of the feet's hull: its outward normal, its distance that way, and the centre's from it."""
    hull = shapely.MultiPoint(feet[:, :2]).convex_hull.buffer(1e-6, join_style="mitre").simplify(1e-4)
    corners = shapely.get_coordinates(shapely.orient_polygons(hull))
    edges = np.diff(corners, axis=0)
    outward = np.stack([edges[:, 1], -edges[:, 0]], axis=1) / np.linalg.norm(edges, axis=1)[:, None]
    distances = (corners[:-1] * outward).sum(axis=1)
    return outward, distances, distances - outward @ hull.centroid.coords[0]


class _Body:
    """A resultant is the three forces, then the moment about each edge."""

    def __init__(self, problem: Problem, lean: float, weight_factor: float) -> None:
        model = problem.model
        loading = problem.loading
        self.weight_factor = weight_factor
        feet = model.frame.nodes[model.frame.supports.nodes[: len(model.bases)]]
        origin = np.array([*feet[0, :2], feet[:, 2].min()])
        outward, distances, self.inside = _tipping_edges(feet - origin)
        points = loading.places.points - origin
        beyond = points[:, :2] @ outward.T - distances + lean * points[:, 2:]
        moments = np.concatenate([points[:, 2, None, None] * outward.T, -beyond[:, None]], axis=1)
        totals = np.broadcast_to(np.eye(3), (len(points), 3, 3))
        self._weights = np.concatenate([totals, moments], axis=2).reshape(3 * len(points), -1)
        self.free = loading.free
        self._units = self.free.matrix.T @ self._weights
        self._actions: dict[Action, Floats] = {}
        self._worst: dict[tuple[bytes, Pattern], tuple[Floats, str]] = {}

    def _resultants(self, action: Action) -> Floats:
        """Of its characteristic value and of its least."""
        if action not in self._actions:
            least = np.zeros_like(action.forces) if action.least is None else action.least
            self._actions[action] = np.array([action.forces.ravel(), least.ravel()]) @ self._weights
        return self._actions[action]

    def _free_terms(self, pattern: Pattern) -> tuple[Floats, str]:
        return self.free.factors(pattern)[:, None] * self._units, self.free.describe(pattern)

    def terms(self, combination: Combination, harm: Floats) -> tuple[Floats, str]:
        """The design resultant of each action, when `harm` weighs its figures, and the free loads in words."""
        rows = []
        words = ""
        for action, factor in combination.factors.items():
            whole, least = self._resultants(action)
            upsetting = (factor if action.least is None else min(factor, self.weight_factor)) * whole
            rows.append(max(STABILISING_FACTOR * least, upsetting, key=lambda each: each @ harm))
        if (pattern := combination.pattern) and self.free.choices:
            key = (harm.tobytes(), pattern.situation)
            if combination.variant and key not in self._worst:
                self._worst[key] = self._free_terms(self.free.worst(self._units @ harm, pattern.situation))
            free, words = self._worst[key] if combination.variant else self._free_terms(pattern)
            return np.vstack([*rows, free]), words
        return np.array(rows), words


def equilibrium(
    problem: Problem, lean: float, weight_factor: float = math.inf, base_shears: Mapping[str, float] | None = None
) -> Equilibrium:
    """`weight_factor` is the most for a weight that upsets it. With a held top, the frame gives `base_shears`."""
    body = _Body(problem, lean, weight_factor)
    grip = problem.model.weakest_footing.grip
    count = len(body.inside)
    x, y, _ = problem.loading.wind.directions[0].vector
    angles = math.atan2(y, x) + np.linspace(0, 2 * math.pi, _BEARINGS, endpoint=False)
    slides = np.pad(np.column_stack([np.cos(angles), np.sin(angles), np.full(_BEARINGS, grip)]), ((0, 0), (0, count)))
    tipping = []
    sliding = []
    lifting = []
    to_stand = -math.inf
    for combination in problem.combinations:
        name = combination.name
        for harm, inside in zip(np.eye(3 + count)[3:], body.inside, strict=True):
            terms, words = body.terms(combination, harm)
            moments = terms @ harm
            tipping.append(Balance(float(moments.clip(0).sum()), float(-moments.clip(None, 0).sum()), name, words))
            to_stand = max(to_stand, float(moments.sum() / inside))
        terms, words = max((body.terms(combination, harm) for harm in slides), key=lambda each: _excess(each[0], grip))
        push = float(np.hypot(*terms[:, :2].sum(axis=0)))
        sliding.append(Balance((base_shears or {}).get(name, push), float(-grip * terms[:, 2].sum()), name, words))
        terms, words = body.terms(combination, np.pad(_UP, (0, count)))
        lifting.append(Balance(float(terms[:, 2].clip(0).sum()), float(-terms[:, 2].clip(None, 0).sum()), name, words))
    to_stay = max(each.acting - each.resisting for each in sliding) / grip
    masses = (weight / STABILISING_FACTOR / GRAVITY for weight in (to_stand, to_stay))
    return Equilibrium(worst_of(tipping), worst_of(sliding), worst_of(lifting), *masses)


def _excess(terms: Floats, grip: float) -> float:
    x, y, z = terms[:, :3].sum(axis=0).tolist()
    return math.hypot(x, y) + grip * z
