import multiprocessing

import pytest
from kentledge.solver.frame import Cancelled
from kentledge.solver.studies import Crew, erection_stages, lighten, limits, repair, tie_removal
from studied_schemes import scheme


@pytest.fixture(autouse=True)
def sharing_at_once(monkeypatch):
    monkeypatch.setattr("kentledge.solver.studies.crew.WORTH_SHARING", 0.0)
    monkeypatch.setattr("kentledge.solver.studies.search.LEAST_SIZE", 0)


def test_processes_change_no_result():
    failing, sound = scheme(wall=[[0, 0], [6, 0]], max_bay=3.0, load_class=5, lifts=[2.0], wind=0), scheme()
    with Crew(2) as crew:
        shared = repair(failing, crew), tie_removal(sound, crew)
        assert len(multiprocessing.active_children()) >= 2
    assert shared == (repair(failing), tie_removal(sound)) and shared[0].offers


def test_cancelling_ends_the_processes():
    others, steps = set(multiprocessing.active_children()), []

    def started():
        return bool(set(multiprocessing.active_children()) - others)

    with pytest.raises(Cancelled), Crew(2, lambda *step: steps.append(step), started) as crew:
        erection_stages(scheme(), crew)
    assert steps and not started()


@pytest.mark.parametrize("study", [repair, limits, tie_removal, erection_stages, lambda s, crew: lighten(s, 0.9, crew)])
def test_every_study_can_be_cancelled(study):
    with pytest.raises(Cancelled):
        study(scheme(), Crew(cancelled=lambda: True))


def test_progress_rises_to_one():
    shares = []
    repair(scheme(boards=2, lifts=[2.0]), Crew(progress=lambda share, _: shares.append(share)))
    assert len(shares) > 2 and shares == sorted(shares) and shares[-1] == 1
