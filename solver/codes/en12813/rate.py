"""Rates a load-bearing tower: its resistances, its flexibility, and its agreement with a global test."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ....model.assembly import Structure
from ....model.design_values import MATERIAL_FACTOR
from ....model.findings import Finding, Status
from ....model.site.conditions import SiteConditions
from ...actions.combination import Action
from ...actions.loading import Loading
from ...frame import Solved, solve
from ...idealise.framing import idealise
from ...idealise.groups import Group
from ...rating import Comparison, Point, Rating
from .loads import LoadedTower
from .resistance import Trial

RETAINED = 0.9  # EN 12812 7.4
NEAR_A_NODE = 0.2  # EN 12813 3.6


def on_its_own(structure: Structure, site: SiteConditions, top: str, class_factor: float | None = None) -> LoadedTower:
    """With its top free or restrained, and nothing else coupled to it."""
    assert structure.brief is not None
    alone = replace(structure, brief=structure.brief.model_copy(update={"top": top}))
    model = idealise(Group((alone,)), site.friction)
    model = replace(model, class_factor=class_factor or model.class_factor)
    return LoadedTower(Loading(model, site), alone)


def is_triangulated(shoring: LoadedTower) -> bool:
    """Whether a diagonal crosses each panel of each face, from within 200 mm of its corners (3.6)."""
    members = shoring.model.members.values()
    origin = np.array(shoring.model.bases[0].start)
    ends = {
        kinds: np.array([(each.points[0], each.points[-1]) for each in members if each.role in kinds])
        for kinds in (("ledger", "transom"), ("brace",))
    }
    rails, braces = ((each.reshape(-1, 2, 3) - origin) for each in ends.values())
    sides: dict[tuple[float, ...], list[np.ndarray]] = {}
    for rail in sorted(rails, key=lambda rail: rail[0, 2]):
        sides.setdefault(tuple(rail[:, :2].round(2).ravel()), []).append(rail)

    def crossed(lower: np.ndarray, upper: np.ndarray) -> bool:
        diagonals = np.array([(lower[0], upper[1]), (lower[1], upper[0]), (upper[1], lower[0]), (upper[0], lower[1])])
        return bool((np.linalg.norm(braces[:, None] - diagonals, axis=3).max(axis=2) <= NEAR_A_NODE).any())

    levels = len({round(float(rail[0, 2]), 2) for rail in rails})
    whole = len(sides) == 4 and all(len(side) == levels for side in sides.values())
    return whole and all(crossed(side[lift - 1], side[lift]) for side in sides.values() for lift in range(1, levels))


def resistance(trial: Trial) -> tuple[float, float]:
    """The vertical resistance, rated down if that is needed to meet EN 12812 7.4, and R*_d/R_d before that."""
    normal = trial.vertical()
    strains = ("settlement", "movement") if trial.tower.structure.restrained else ("settlement",)
    strained = min(replace(trial, strain=strain).vertical() for strain in strains)
    return min(normal, strained / RETAINED), min(strained / normal, 1.0) if normal else 0.0


def _comparisons(shoring: LoadedTower) -> Iterator[Comparison]:
    along = shoring.directions[0]
    for reading in shoring.tower.readings:
        load = Action("", shoring.on_heads(Point(reading.horizontal, reading.vertical), along))
        combination = shoring.trial({shoring.dead_weight: 1.0, load: 1.0}, along, "leaning")
        (result,) = solve(shoring.model.frame, [shoring.loading.case(combination)])
        moved = None
        if isinstance(result, Solved):
            feet = shoring.model.frame.supports.nodes
            apart = result.displacements[shoring.head_nodes, :3].mean(axis=0) - result.displacements[feet, :3].mean(
                axis=0
            )
            moved = round(float(apart @ along.vector), 6)
        yield Comparison(reading.vertical, reading.horizontal, reading.displacement, moved)


def rate(structure: Structure, site: SiteConditions, cancelled: Callable[[], bool] | None) -> Rating:
    free, held = (Trial(on_its_own(structure, site, top), cancelled) for top in ("free", "restrained"))
    (free_load, free_share), (held_load, held_share) = resistance(free), resistance(held)
    triangulated = is_triangulated(free.tower)
    first_order = replace(free, first_order=True)
    settlement, movement = max(map(free.imposed, free.tower.directions))
    return Rating(
        free.tower.imperfections.height,
        triangulated,
        free_load,
        held_load,
        *free.curves(free_load),
        free.critical_load,
        first_order.curves(min(first_order.vertical(), free_load / min(free_share / RETAINED, 1.0)))[0]
        if triangulated and free_load
        else (),
        settlement,
        movement,
        (free_share, held_share),
        tuple(_comparisons(free.tower)),
    )


def _global_test(structure: Structure, site: SiteConditions, rating: Rating) -> tuple[Status, str]:
    """6.4.3: the calculation may be neither stiffer nor stronger than the test."""
    if not rating.comparisons:
        return "warning", (
            "EN 12813 also demands a global test of a tower like this, to show that the model is on the safe side. "
            "Obtain its report from the supplier, and give its 'readings' to have them compared."
        )
    for step in rating.comparisons:
        if step.calculated is not None and step.calculated < step.measured:
            return "fail", (
                f"At {step.vertical:g} kN the test moved {1000 * step.measured:.1f} mm and the calculation only "
                f"{1000 * step.calculated:.1f} mm. The model is too stiff, so its resistances cannot be used."
            )
    last = max(rating.comparisons, key=lambda step: step.vertical)
    trial = Trial(on_its_own(structure, site, "free", 1 / MATERIAL_FACTOR))
    # The search can miss a narrow range between tipping over and buckling, so the test's own load is tried too.
    carried = trial.use(Point(last.horizontal, last.vertical)) < 1
    calculated = max(trial.vertical(last.horizontal), last.vertical * carried)
    words = (
        f"With no partial factors the calculation gives {calculated:.1f} kN, and the test reached {last.vertical:g} kN"
    )
    if carried or calculated > last.vertical:
        return "fail", f"{words}. The model is too strong, so its resistances cannot be used."
    return "pass", f"{words}. At no step is the calculation stiffer than the test."


def findings_of(structure: Structure, site: SiteConditions, rating: Rating) -> list[Finding]:
    def finding(check: str, clause: str, status: Status, message: str) -> Finding:
        return Finding(check, clause, status, structure.name, message)

    shape = "is fully triangulated" if rating.triangulated else "is not fully triangulated, so annex A does not apply"
    resistance = (
        f"With no horizontal load its design resistance is {rating.free:.0f} kN with the top free and "
        f"{rating.restrained:.0f} kN with it restrained. It {shape}."
    )
    flexible = min(rating.retained) >= RETAINED
    free, held = (f"{int(1000 * share) / 10:g} %" for share in rating.retained)
    flexibility = (
        f"After a settlement of {1000 * rating.settlement:.1f} mm or a thermal movement of {1000 * rating.movement:.1f}"
        f" mm it keeps {free} of its resistance with the top free and {held} restrained."
    ) + ("" if flexible else " Its resistance has been rated down so that it keeps 90 %.")
    stands = rating.restrained if structure.restrained else rating.free
    return [
        finding("tower-resistance", "EN 12813 6.1", "pass" if stands else "fail", resistance),
        finding("tower-flexibility", "EN 12812 7.4", "pass" if flexible else "warning", flexibility),
        finding("global-test", "EN 12813 6.4.3", *_global_test(structure, site, rating)),
    ]
