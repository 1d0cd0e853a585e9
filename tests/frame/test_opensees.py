"""The exported script, run in OpenSeesPy, agrees with the solver within 1 %."""

from dataclasses import replace

import pytest
from frame_building import FIXED, case, column
from frame_comparing import differences, run_opensees
from frame_families import coupled_scaffold, scaffold_cases
from frame_random import random_frame
from kentledge.solver.frame import solve


def largest_difference(frame, cases, folder):
    pairs = zip(solve(frame, cases), run_opensees(frame, cases, folder), strict=True)
    return max(max(differences(result, reference).values()) for result, reference in pairs)


@pytest.mark.parametrize("seed", range(6))
def test_random_frames(seed, tmp_path):
    frame, loads = random_frame(seed, linear=seed == 0)
    assert largest_difference(frame, [loads], tmp_path) < 0.01


@pytest.mark.parametrize("foot_lift", [True, False])
def test_a_scaffold_whose_bases_lift_and_slide(foot_lift, tmp_path):
    frame, axes = coupled_scaffold(4, 2, foot_lift=foot_lift)
    assert largest_difference(frame, scaffold_cases(frame, axes, 3, wind=0.08)[::2], tmp_path) < 0.01


def test_a_name_cannot_break_out_of_the_script(tmp_path):
    frame, name = column(2.0, FIXED), 'façade """ \\ \n if __name__ == "__main__":'
    assert run_opensees(frame, [replace(case(frame, {1: (0.1,)}), name=name)], tmp_path)[0]["name"] == name
