"""The searches that are made of one structure: first for a repair with something to spare, then for any that passes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ...model.assembly import Assembly
from ...model.scheme import Scheme
from ...model.structures.variables import Candidate
from ..frame.tolerance import HASTY
from ..highest import is_structural
from ..pipeline import check_assembly
from ..report import Report
from .design_space import DesignSpace
from .pool import WorkerPool
from .practice import TIE_SPACING, allowed_by
from .ranking import Rank
from .schemes import alone, built
from .search import Search, Stage
from .trial import Goal, Trial, faults_in

AIM = 0.9
# A strength that was sound as given may be used this much further by a repair of something else.
_DRIFT = 0.02
# Lightening rearranges the gear that the user chose, and leaves the working area as it is.
_NOT_LIGHTENED = ("tube", "decks", "side-protection", "brick-guards", "edits")

_ORDINARY = frozenset({Rank.REGULAR, Rank.SPECIAL})
# A margin is not worth a last resort, another tube or a change of the brief.
_FOR_A_MARGIN = (Stage(frozenset({Rank.REGULAR}), 14.0), Stage(_ORDINARY, 6.0))
_FOR_A_PASS = (
    Stage(_ORDINARY | {Rank.LAST_RESORT}, 30.0, blind=True),
    Stage(_ORDINARY | {Rank.LAST_RESORT, Rank.TUBE}, 10.0, blind=True),
    Stage(_ORDINARY | {Rank.FIRST_TIES}, 20.0),
    Stage(frozenset(Rank), 10.0, blind=True),
)


@dataclass(frozen=True)
class Found:
    search: Search  # the one whose candidates these are
    candidates: list[Candidate]  # to offer, the best first
    tried: dict[Candidate, Trial]  # by every search


def _goals_with_a_margin(given: Report, goal: Goal) -> list[Goal]:
    """Where strength needs repair, ties that are further apart than good practice are closed up too, if they can be."""
    if not any(map(is_structural, faults_in(given.findings, given.verifications, goal.limit))):
        used = (each.utilisation or 0.0 for each in given.findings if is_structural(each) and each.status == "pass")
        return [replace(goal, limit=min(max(AIM, max(used, default=0.0) + _DRIFT), goal.limit))]
    aimed = replace(goal, limit=min(AIM, goal.limit))
    closed_up = {check: most for check, most in goal.warnings.items() if check not in TIE_SPACING}
    return [replace(aimed, warnings=closed_up), aimed] if closed_up != goal.warnings else [aimed]


def search_structure(
    scheme: Scheme, assembly: Assembly, name: str, goal: Goal, pool: WorkerPool, tell: Callable[[float, str], None]
) -> Found:
    tell(0.0, f"{name}: As it stands.")
    own = alone(scheme, name)
    given = check_assembly(built(own), own, cancelled=pool.cancelled, tolerance=HASTY)
    goal = replace(goal, warnings=allowed_by(given.findings))
    tried: dict[Candidate, Trial] = {}

    def searched(goal: Goal, stages: Sequence[Stage]) -> Found:
        space = DesignSpace(scheme, assembly, name, goal, _NOT_LIGHTENED if goal.lightening else ())
        search = Search(space, given, pool, tell)
        candidates = search.run(stages)
        tried.update(search.trials)
        return Found(search, candidates, tried)

    def first_of(goals: Iterable[Goal], stages: Sequence[Stage]) -> Found | None:
        return next((found for each in goals if (found := searched(each, stages)).candidates), None)

    if goal.lightening or not faults_in(given.findings, given.verifications, goal.limit):
        return searched(goal, _FOR_A_PASS)
    aims = [each for each in _goals_with_a_margin(given, goal) if each != goal]
    if found := first_of(aims, _FOR_A_MARGIN):
        return found
    found = searched(goal, _FOR_A_PASS)
    if not (found.candidates and aims):
        return found
    # What it takes to pass at all may be taken further, for the margin.
    best = found.candidates[0]
    needed = _ORDINARY | found.search.space.ranks_in(best)
    if needed == _ORDINARY or (found.search.trials[best].utilisation or 0.0) <= aims[-1].limit:
        return found
    return first_of(aims[-1:], [replace(_FOR_A_MARGIN[0], ranks=needed)]) or found
