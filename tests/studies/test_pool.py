import math
import multiprocessing

import pytest
from kentledge.model import InputError, build
from kentledge.solver.frame import Cancelled
from kentledge.solver.studies import Crew, WorkerPool, erection_stages, lighten, limits, repair, tie_removal
from kentledge.solver.studies.trial import Goal, Reached, attempt
from studied_schemes import scheme


@pytest.fixture(autouse=True)
def sharing_at_once(monkeypatch):
    monkeypatch.setattr("kentledge.solver.studies.pool.WORTH_SHARING", 0.0)
    monkeypatch.setattr("kentledge.solver.studies.search.LEAST_SIZE", 0)


def test_processes_change_no_result():
    failing, sound = scheme(wall=[[0, 0], [6, 0]], max_bay=3.0, load_class=5, lifts=[2.0], wind=0), scheme()
    with WorkerPool(2) as pool:
        shared = repair(failing, pool), tie_removal(sound, pool)
        assert len(multiprocessing.active_children()) >= 2
    assert shared == (repair(failing), tie_removal(sound)) and shared[0].offers


def test_cancelling_ends_the_processes():
    others, steps = set(multiprocessing.active_children()), []

    def started():
        return bool(set(multiprocessing.active_children()) - others)

    with pytest.raises(Cancelled), WorkerPool(2, lambda *step: steps.append(step), started) as pool:
        erection_stages(scheme(), pool)
    assert steps and not started()


@pytest.mark.parametrize("study", [repair, limits, tie_removal, erection_stages, lambda s, pool: lighten(s, 0.9, pool)])
def test_every_study_can_be_cancelled(study):
    with pytest.raises(Cancelled):
        study(scheme(), WorkerPool(cancelled=lambda: True))


def test_a_fault_in_a_worker_is_raised_and_a_refusal_is_not():
    refused = scheme(tube="ring-ledger")
    with WorkerPool(2) as pool:
        trials = pool.run(attempt, [(refused, Goal(), None, math.inf) for _ in range(2)])
        assert [trial.reached for trial in trials] == [Reached.UNBUILT, Reached.UNBUILT]
        with pytest.raises(ZeroDivisionError) as raised:
            pool.run(attempt, [(scheme(lifts=[2.0]), Goal(limit=0.0), None, math.inf) for _ in range(2)])
    assert "in faults_in" in str(raised.value.__cause__)  # the traceback from the other process


@pytest.mark.parametrize("error", [KeyError, ValueError, AssertionError, InputError])
def test_only_a_refusal_lets_a_search_go_on(monkeypatch, error):
    given = scheme(guardrails=[1.0], lifts=[2.0])

    def build_all_but_brick_guards(candidate):
        if candidate.facade[0].brick_guards:
            raise error("brick guards")
        return build(candidate)

    monkeypatch.setattr("kentledge.solver.studies.trial.build", build_all_but_brick_guards)
    if error is InputError:
        assert [offer.changes for offer in repair(given).offers] == [("Fix guardrails at 0.5 and 1.0 m.",)]
    else:
        with pytest.raises(error, match="brick guards"):
            repair(given)


def test_the_released_names_still_work():
    assert repair(scheme(lifts=[2.0]), crew=Crew(workers=1)).passes


def test_progress_rises_to_one():
    shares = []
    repair(scheme(boards=2, lifts=[2.0]), WorkerPool(progress=lambda share, _: shares.append(share)))
    assert len(shares) > 2 and shares == sorted(shares) and shares[-1] == 1
