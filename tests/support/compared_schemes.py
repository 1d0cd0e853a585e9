"""The load at which Kentledge reaches 1.0, beside the load at which the independent model reaches a resistance."""

from contextlib import nullcontext
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path
from unittest.mock import patch

from independent.limit import Model, Trial
from kentledge.model import build, load
from kentledge.model.scheme import parse
from kentledge.solver.idealise import model as idealised
from kentledge.solver.pipeline import check_assembly

FOLDER = Path(__file__).parents[1] / "data" / "independent"
# For each scheme, the trials that came out lowest in `python tests/benchmark independent --search`.
GOVERNING = {
    "tall-facade": [Trial("lowest decks, push +y")],
    "low-facade": [Trial("lowest deck stored, storm +x+y"), Trial("lowest decks, push +y")],
    "ties-4m-apart": [Trial("lowest decks, push -y", True)],
    "ties-2m-apart": [Trial("lowest decks, push -y")],
    "bridge": [Trial("lowest decks, push -y")],
    "ring-facade": [Trial("highest decks, push -y")],
    "tower": [
        Trial(name) for name in ("lowest decks, working wind +x+y", "unloaded, storm +x+y", "unloaded, storm -x-y")
    ],
    "birdcage": [Trial("highest decks, patch at (1.6, 2.25), push -y")],
    "slab": [Trial("whole pour, heap in the middle, push -x", True)],
}
# The independent model has nothing to set beside these. Every other check counts.
LEFT_OUT = (
    *("board-*", "deck-*", "*-under-deck-loads", "guardrail-*", "toeboard-*", "fixing-slip", "*deflection"),
    *("overturning", "sliding", "*uplift", "base-slip", "ground-*", "sole-board*", "stacked-timbers"),
    "lattice-beam-restraint",
)
NO_EQUILIBRIUM = 2.0  # stands for the utilisation of a frame that has fallen


@dataclass(frozen=True)
class Reached:
    load_factor: float
    check: str
    component: str
    combination: str


def _loaded_on_top(tie_every_lifts):
    """The frame of TG20:08 table 23: bays and lifts of 2 m, no decks, and 10 kN on each standard."""
    facade = {"wall": [[0, 0], [12, 0]], "lifts": [2.0] * 6, "max_bay": 2.0, "decked": [], "ledger_bracing": True}
    ties = {"tie_every_bays": 2, "tie_every_lifts": tie_every_lifts}
    tables = {"format": 1, "wind": {"pressure": 0}, "facade": [facade | ties]}
    (structure,) = build(parse(tables)).structures
    level = max(ledger.start[2] for ledger in structure.of_kind("ledger"))
    edits = [
        {
            "action": "add-load",
            "component": top.id,
            "at": [*top.end[:2], level],
            "force": [0, 0, -10],
            "permanent": True,
        }
        for top in structure.of_kind("standard")
        if top.start[2] < level <= top.end[2]
    ]
    return parse(tables | {"edit": edits})


def scheme_named(name):
    tie_lines = {"ties-4m-apart": 2, "ties-2m-apart": 1}
    return _loaded_on_top(tie_lines[name]) if name in tie_lines else load(FOLDER / f"{name}.scaffold")


def independent_model(scheme, fineness=1):
    (structure,) = build(scheme).structures
    return Model(structure, scheme, fineness)


def independent_limit(name):
    model = independent_model(scheme_named(name))
    return min(map(model.limit, GOVERNING[name]), key=lambda limit: limit.load_factor)


def stiff_in_plan(counted=True):
    """Within this, Kentledge counts the couplers' stiffness in plan against buckling, as the independent model does."""
    whole_frame = property(lambda model: model.frame)
    return patch.object(idealised.Model, "buckling_frame", whole_frame) if counted else nullcontext()


def highest_utilisation(scheme, load_factor):
    """(utilisation, check, component, combination) among the checks of the frame's strength and stability."""
    report = check_assembly(build(scheme), scheme, load_factor=load_factor)
    counted = [each for each in report.verifications if not any(fnmatch(each.rule.check, out) for out in LEFT_OUT)]
    fallen = [each for each in report.findings if each.check in ("stability", "movement") and each.status == "fail"]
    if fallen:
        return NO_EQUILIBRIUM, fallen[0].check, "", fallen[0].combination
    worst = max(counted, key=lambda each: each.utilisation.max())
    place = worst.utilisation.argmax()
    return float(worst.utilisation[place]), worst.rule.check, worst.components[place], worst.combinations[place]


def kentledge_limit(scheme, guess):
    """By secant steps, which are kept between the highest load that passed and the lowest that failed."""
    passed, failed, last, trial = 0.0, float("inf"), (0.0, 0.0), guess
    for _ in range(20):
        utilisation, *where = highest_utilisation(scheme, trial)
        if utilisation > 1:
            failed, where_failed = trial, where
        else:
            passed = trial
        if abs(utilisation - 1) < 0.002:
            return Reached(trial, *where)
        if failed - passed < 0.002 * trial:
            return Reached(passed, *where_failed)
        slope = (utilisation - last[1]) / (trial - last[0])
        last, trial = (trial, utilisation), trial + (1 - utilisation) / max(slope, 0.1 / trial)
        if not passed < trial < failed:
            trial = (passed + failed) / 2
    raise AssertionError(f"Kentledge's limit was not found between {passed} and {failed}")
