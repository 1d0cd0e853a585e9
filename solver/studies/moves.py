"""From one candidate to the next: forwards from its faults, and back from a pass."""

import re
from collections.abc import Iterable, Iterator

from ...model.structures.variables import Candidate, Change, DesignVariable
from .design_space import DesignSpace
from .suggestions import FEW
from .trial import Reached, Trial, overload

# The changes that add most mass, and so are the first to be taken back.
_HEAVY = ("bays", "standards", "decks", "kentledge", "transoms")
# Over this utilisation, one variable alone is unlikely to do.
GROSS = 2.5
# So many of a trial's suggestions come before most of the variables.
LIKELIEST = 6
# Up to this many harmful edits are also undone one at a time.
UNDONE_SINGLY = 3


def _with_changes(candidate: Candidate, changes: Iterable[Change]) -> Candidate:
    by_variable = {each.variable: each for each in (*candidate, *changes)}
    return frozenset(by_variable.values())


def _stronger_by(variable: DesignVariable, index: int, gain: float) -> int:
    """The index of the first value that promises to be `gain` times as strong, or else of the last."""
    strengths = [each.strength if each else 1.0 for each in variable.values]
    higher = range(index + 1, len(strengths))
    return next((each for each in higher if strengths[each] >= gain * strengths[index] - 1e-9), higher[-1])


def moves(space: DesignSpace, candidate: Candidate, trial: Trial, desperate: bool, blind: bool) -> list[Candidate]:
    """Candidates that may cure a trial's faults, the likeliest first.

    If `desperate`, the last resorts too, and if also `blind`, variables that are not known to help."""
    modest: list[Candidate] = []
    further: list[Candidate] = []
    together = candidate  # with every leading variable raised
    gross = False
    for variable in space.variables:
        worst = max((overload(fault) for fault in trial.faults if variable.helps(fault.check)), default=0.0)
        index = variable.index_in(candidate) if variable.covers(candidate) else variable.given
        if variable.last_resort and index == variable.given and not (desperate and worst):
            continue
        if not worst and not (desperate and blind and trial.reached <= Reached.LOCAL):
            continue
        if not variable.graded:
            modest += [variable.set_to(candidate, each) for each in range(1, len(variable.values))]
        elif index + 1 < len(variable.values):
            # Most faults fall with the second or the first power of a spacing.
            near, far = (_stronger_by(variable, index, max(worst, 1.0) ** power) for power in (0.5, 1.0))
            modest.append(variable.set_to(candidate, near))
            further.append(variable.set_to(candidate, far))
            if variable.leads and not (space.untied and variable.kind == "ties" and index == variable.given):
                together = variable.set_to(together, near)
            gross = gross or worst > GROSS
        if desperate and variable.graded and index:
            further.append(variable.set_to(candidate, index - 1))
    placed = [
        _with_changes(candidate, move)
        for move in trial.suggestions
        if all(space.locks.allow(each) and (desperate or not each.last_resort) for each in move)
    ]
    found = list(_undone(space, candidate, trial))
    if gross:
        found.append(together)
    found += [*modest[:2], *placed[:LIKELIEST], *modest[2:], *further, together, *placed[LIKELIEST:]]
    return [each for each in dict.fromkeys(found) if each != candidate]


def _undone(space: DesignSpace, candidate: Candidate, trial: Trial) -> Iterator[Candidate]:
    """Without the user's edits that could not be made, or that may have done the harm."""
    undone = {each.undoes for each in candidate}
    standing = [place for place in space.own_edits if place not in undone]
    numbers = (re.match(r"Edit (\d+)", fault.message) for fault in trial.faults if fault.check == "edit")
    if stale := [standing[int(match[1]) - 1] for match in numbers if match and int(match[1]) <= len(standing)]:
        groups = [stale]
    else:
        added = [place for place in standing if space.scheme.edit[place].action.startswith("add-")]
        harmful = [place for place in standing if place not in added]
        groups = [[place] for place in harmful] if len(harmful) <= UNDONE_SINGLY else []
        groups.append(harmful)
        if any("/added-" in name for fault in trial.faults for name in fault.components[:FEW]):
            groups.append(added)
    for group in groups:
        if changes := [space.undoings[place] for place in group if place in space.undoings]:
            yield _with_changes(candidate, changes)


def steps_back(space: DesignSpace, candidate: Candidate, below: bool) -> list[Candidate]:
    """Candidates with one change less or milder. They are weaker than the given one only if `below`, or in ties."""
    variables = [each for each in space.variables if each.covers(candidate)]
    variables.sort(key=lambda each: each.kind not in _HEAVY)
    patterns = [each for each in variables if each.kind == "ties" and each.graded]
    closer_patterns = [each for each in patterns if each.index_in(candidate) > each.given]
    found = []
    for variable in variables:
        index = variable.index_in(candidate)
        # Ties may be moved: fewer along the wall, if there are more up it.
        traded = variable in patterns and any(each is not variable for each in closer_patterns)
        lowest = 0 if below or traded else variable.given
        indices = [variable.given, (index + lowest) // 2, index - 1] if variable.graded else [variable.given]
        found += [variable.set_to(candidate, each) for each in indices if lowest <= each < index]
    of_variables = {each for variable in space.variables for each in variable.values}
    singles = [each for each in space.ordered(candidate) if each not in of_variables]
    half = len(singles) // 2
    groups = [singles, singles[:half], singles[half:], singles[::2], singles[1::2]] if half > 1 else []
    found += [candidate.difference(group) for group in (*groups, *([each] for each in singles))]
    if len(ties := [each for each in singles if each.kind == "ties"]) > 1:
        # A closer pattern may be the very same ties, in fewer words.
        for pattern in patterns:
            if (closer := pattern.index_in(candidate) + 1) < len(pattern.values):
                found.append(pattern.set_to(candidate.difference(ties), closer))
    return list(dict.fromkeys(found))
