"""From records to a joint in the catalogue, and into a scaffold."""

import math
import shutil
import tomllib

import pytest
from kentledge.model import load
from kentledge.model.catalogue import Coupler
from kentledge.model.scheme.catalogues import catalogue_for
from kentledge.solver import check
from pytest import approx
from synthetic_records import NOMINAL, Law, write_series

SCHEME = """format = 1  # a remark that must survive
[project]
rules = "uk"
[[facade]]
system = "ring"
wall = [[0, 0], [2.57, 0]]
lifts = [2.0]
"""
ANNEX_UNITS = {"load_unit": "kNcm", "deformation_unit": "deg"}


@pytest.fixture
def scheme(tmp_path):
    (tmp_path / "job.scaffold").write_text(SCHEME)
    return tmp_path / "job.scaffold"


def coupler(scheme, code):
    return catalogue_for(load(scheme)).get(Coupler, code)


def test_a_ring_scaffold_buckles_sooner_on_a_looser_or_a_softer_joint(tmp_path, scheme, run):
    def factor(name, **law):
        records = write_series(tmp_path / name, Law(**law))
        assert run(*records, "--save-to", scheme, code="ring", **NOMINAL).exit_code == 0
        shutil.rmtree(tmp_path / name)  # the scheme carries all that it needs
        return check(load(scheme)).structures[0].critical_factor

    tight = factor("tight", looseness=0)
    assert factor("soft", looseness=0, stiffness=30, stiffness_negative=28) < 0.95 * tight
    assert factor("looser", looseness=0.004) < factor("loose", looseness=0.001) < 0.95 * tight
    assert "# a remark that must survive" in scheme.read_text()


def test_the_joint_is_in_kilonewtons_metres_and_radians_with_its_source(scheme, annex, run):
    given = {"cyclic_level": 40, "deformation_at_resistance": 0.88, "laboratory": "Łódź <lab>", "number": 17}
    before = coupler(scheme, "ring")
    assert run(annex, "--save-to", scheme, code="ring", **ANNEX_UNITS, **given).exit_code == 0
    joint = coupler(scheme, "ring")
    assert joint.moment == approx(0.663, abs=0.001)
    assert [value for point in joint.curve for value in point] == approx(
        [math.radians(40 / 138.9), 0.40, math.radians(0.88), 0.663], rel=0.001
    )
    assert all(words in joint.source for words in ("10 tests", "Łódź <lab>, report 17", "annex.csv", before.source))
    assert {"moment", "curve"} <= set(joint.assumed)  # failed one way only, and with no looseness given
    assert (joint.slip, joint.integral) == (before.slip, before.integral)


def test_the_moment_stops_where_the_curve_does(scheme, annex, run):
    run(annex, "--save-to", scheme, code="ring", cyclic_level=40, **ANNEX_UNITS)
    assert coupler(scheme, "ring").moment == approx(0.40)


def test_an_unsymmetrical_joint_takes_its_softer_direction(tmp_path, scheme, run):
    run(*write_series(tmp_path, Law(stiffness_negative=40)), "--save-to", scheme, code="ring", **NOMINAL)
    joint = coupler(scheme, "ring")
    assert joint.curve[1] == approx((0.008 + 0.7 / 40, 0.7), rel=0.02)
    assert "SYNTHETIC" in joint.source


def test_a_catalogue_file_gathers_a_moment_and_a_force(tmp_path, annex, run):
    path = tmp_path / "joints.toml"
    for settings in (ANNEX_UNITS, {"load_unit": "kN", "resists": "pull_apart"}, ANNEX_UNITS):
        assert run(annex, "--save-to", path, code="mine", based_on="right-angle-B", **settings).exit_code == 0
    mine = tomllib.loads(path.read_text(encoding="utf-8"))["coupler"]["mine"]
    assert (mine["pull_apart"], mine["slip"], mine["moment"]) == approx((66.3, 15.0, 0.663 / 1.65), rel=0.001)
    assert mine["source"].count("EN 12811-3") == 2


@pytest.mark.parametrize(
    ("settings", "status", "words"),
    [
        ({"code": "ring"}, 2, "known units"),
        (ANNEX_UNITS, 2, "'code'"),
        ({"code": "mine", **ANNEX_UNITS}, 2, "'based_on'"),
        ({"code": "swivel-B", **ANNEX_UNITS}, 2, "follows no curve"),
        ({"code": "ring", "load_unit": "kN"}, 2, "'resists'"),
        ({"code": "ring", "deviation": 0.2, **ANNEX_UNITS}, 1, "nothing was saved"),
        ({"code": "ring", "yield_strength": 400, **ANNEX_UNITS}, 1, "nothing was saved"),
    ],
)
def test_what_cannot_be_saved_leaves_the_scheme_alone(scheme, annex, run, settings, status, words):
    done = run(annex, "--save-to", scheme, **settings)
    assert (done.exit_code, scheme.read_text()) == (status, SCHEME) and words in done.stderr
