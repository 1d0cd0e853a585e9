"""The quicker solutions that the studies use."""

import math

import numpy as np
import pytest
from frame_building import EI, FIXED, case, column
from frame_random import random_frame
from kentledge.solver.frame import Solved, solve
from kentledge.solver.frame.analysis import Solver
from kentledge.solver.frame.monitor import Monitor
from kentledge.solver.frame.tolerance import HASTY, ROUGH
from kentledge.solver.studies.ties import LEAST_FACTOR

LENGTH, PUSH = 2.0, 0.01
EULER = math.pi**2 * EI / (2 * LENGTH) ** 2


def cantilever(tolerance, shares):
    frame = column(LENGTH, FIXED)
    cases = [case(frame, {1: (PUSH, 0, -share * EULER)}) for share in shares]
    return Solver(frame, tolerance).solve(cases, True, Monitor(None, None))


@pytest.mark.parametrize("share", [0.1, 0.5, 1 / LEAST_FACTOR])
def test_a_rough_moment_is_near_the_closed_form(share):
    k = math.sqrt(share * EULER / EI)
    assert cantilever(ROUGH, [share])[0].moment[0] == pytest.approx(PUSH * math.tan(k * LENGTH) / k, rel=2e-3)


@pytest.mark.parametrize("tolerance", [HASTY, ROUGH])
def test_no_load_past_euler_is_solved_however_many_collapse(tolerance):
    shares = [0.5, 1.01, 1.2, 0.3, 3.0, 1.05]
    assert [isinstance(each, Solved) for each in cantilever(tolerance, shares)] == [share < 1 for share in shares]


def test_haste_changes_nothing_in_a_frame_that_stands():
    frame, loads = random_frame(0)
    (hasty,), (thorough,) = Solver(frame, HASTY).solve([loads], True, Monitor(None, None)), solve(frame, [loads])
    assert np.array_equal(hasty.end_forces, thorough.end_forces)
