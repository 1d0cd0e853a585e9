"""Why no repair was found, and what was tried."""

from collections import Counter

from ...model.catalogue import Board
from ...model.rules.headroom import BETWEEN_DECKS
from ...model.scheme.catalogues import catalogue_for
from ...model.structures import kind_of
from ...model.structures.variables import Candidate, materials_only
from ...model.wording import counted, listed
from .critical_ties import CHECK
from .design_space import DesignSpace
from .practice import PREFIX
from .trial import Reached, Trial

# What could not be checked for want of something in the brief.
_OF_THE_BRIEF = ("wind", "cladding", "tower-load")


def beyond_repair(space: DesignSpace, trial: Trial) -> list[str]:
    """The reasons, if a trial shows that only a change to the brief can make the structure pass."""
    reasons = [
        f"{fault.message} No change of layout makes up for that. {fault.advice}"
        for fault in trial.faults
        if fault.check in _OF_THE_BRIEF and fault.status == "not-checked"
    ]
    if any(fault.check == "headroom" for fault in trial.faults):
        reasons += _decks_too_close(space)
    return reasons


def _decks_too_close(space: DesignSpace) -> list[str]:
    boards = (item for item in catalogue_for(space.scheme).items.values() if isinstance(item, Board))
    thinnest = min(board.thickness for board in boards)
    for lower, upper, rise in kind_of(space.keys).variables.fixed_decks(space.keys, space.system):
        if rise - thinnest < BETWEEN_DECKS - 1e-6:
            return [
                f"The decks of lifts {lower} and {upper} are {rise:.3g} m apart, so no layout can give the "
                f"{BETWEEN_DECKS:g} m of headroom that EN 12811-1 5.3 needs between them. The decked levels are "
                "part of the brief: make the lifts taller, or leave some undecked."
            ]
    return []


def _objection(trial: Trial) -> str:
    """Why a layout is not offered, if no check that it was given has failed."""
    if not trial.faults or not all(each.check == CHECK or each.check.startswith(PREFIX) for each in trial.faults):
        return ""
    fault = trial.faults[0]
    if fault.check == CHECK:
        return f"That has a new critical tie. {fault.message} To accept such ties, give --allow-critical-ties."
    return f"That departs from good practice. {fault.message}"


def reasons(space: DesignSpace, nearest: Candidate, trial: Trial) -> list[str]:
    """`nearest` is the layout that came nearest to passing."""
    if not (found := beyond_repair(space, trial)):
        found = ["No layout that was tried, within the brief, passes."]
        if nearest:
            found.append(f"This came nearest. {' '.join(space.describe(nearest))}")
        if nearest and (objection := _objection(trial)):
            found[0] = "No layout that was tried passes without a new critical tie or a new good-practice warning."
            found.append(objection)
        if locked := space.locks.entries:
            found.append(f"These locks were kept: {', '.join(locked)}.")
    return [f"{space.name}: {reason}" for reason in found]


def without_variables(space: DesignSpace) -> list[str]:
    """Says how little a search can do, if the structure's kind offers nothing of its own."""
    if kind_of(space.keys).variables.design is not materials_only:
        return []
    return [
        f"{space.name}: this kind of structure has no bays, lifts or bracing that a search can vary, "
        "so its members stay where they are."
    ]


def tried(name: str, trials: dict[Candidate, Trial]) -> str:
    candidates = [candidate for candidate, trial in trials.items() if candidate and trial.reached != Reached.HEAVY]
    if not candidates:
        return f"{name}: no other layout was tried."
    kinds = Counter(
        kind.replace("-", " ") for candidate in candidates for kind in sorted({each.kind for each in candidate})
    )
    changes = listed(f"{kind} ({count})" for kind, count in kinds.most_common())
    return f"{name}: tried {counted(len(candidates), 'layout')}, with changes to {changes}."
