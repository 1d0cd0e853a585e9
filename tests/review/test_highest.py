"""The one highest figure."""

import pytest
from kentledge.model.findings import Finding
from kentledge.solver.highest import highest


def found(check, status, utilisation, combination=None):
    return Finding(check, "", status, "Front", "", utilisation=utilisation, combination=combination)


BOARD, WALL = found("board-bending", "pass", 0.66, "F1"), found("tube-wall", "pass", 1.0)


@pytest.mark.parametrize(
    ("other", "told"),
    [
        (found("headroom", "pass", 0.97), "0.66 (board bending)"),
        (found("tie-spacing", "warning", 1.2), "0.66 (board bending)"),
        (found("overturning", "pass", 0.8, "Wind"), "0.80 (overturning)"),
        (found("headroom", "fail", 1.1), "1.10 (headroom)"),
        (found("tie", "fail", 1.001, "Wind"), "1.01 (tie)"),
        (found("guardrail", "fail", None), "at least 0.66 (board bending)"),
        (found("tie", "not-checked", 0.9, "Wind"), "at least 0.66 (board bending)"),
    ],
)
def test_what_counts(other, told):
    assert highest([WALL, BOARD, other]).sentence == f"Highest utilisation {told}"


def test_sizes_alone_give_no_figure():
    assert highest([WALL]) is None
