"""A scheme that is turned into plain members checks the same."""

from importlib.resources import files

import pytest
from kentledge.app.cli import cli
from kentledge.model import InputError, build, load, save
from kentledge.model.explode import exploded
from kentledge.model.scheme import parse
from kentledge.solver import check
from random_facades import random_facade, scheme_of
from typer.testing import CliRunner

EXAMPLES = sorted((files("kentledge.resources") / "examples").iterdir(), key=str)
ONE_BAY = {"name": "F", "wall": [[0, 0], [4, 0]], "lifts": [2.0, 2.0]}


def stock(scheme):
    return {part.id: (part.item.code, part.stock_length) for part in build(scheme).components}


def support_loads(report):
    return {each.component: each.largest for one in report.structures for each in (*one.legs, *one.ties)}


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_passes_and_checks_the_same_when_exploded(path, tmp_path):
    done = CliRunner().invoke(cli, ["explode", str(path), "--out", str(tmp_path / "plain.scaffold")])
    assert done.exit_code == 0, done.output
    plain = load(tmp_path / "plain.scaffold")
    assert plain.structures == plain.custom
    before, after = check(load(path)), check(plain)
    assert after.verdict == before.verdict == "pass"
    assert after.assembly.mass == pytest.approx(before.assembly.mass, abs=0.01)
    assert support_loads(after) == pytest.approx(support_loads(before), rel=0.02, abs=0.005)
    assert dict(after.utilisation) == pytest.approx(dict(before.utilisation), rel=0.02, abs=0.002)
    assert dict(after.status) == dict(before.status)


@pytest.mark.parametrize("seed", range(9))
def test_any_facade_in_any_system_keeps_its_parts(seed):
    system = ("tube-and-coupler", "ring", "frame")[seed % 3]
    for attempt in range(100 * seed, 100 * seed + 100):
        try:
            parts = stock(scheme := scheme_of(random_facade(attempt) | {"system": system}))
        except InputError:
            continue
        assert stock(exploded(scheme)) == parts
        return
    raise AssertionError("a hundred façades in a row were refused")


def test_edits_and_comments_outlive_it(tmp_path):
    edits = [
        {"action": "remove", "component": "F/guardrail/B/L1/1/1"},
        {"action": "add-tie", "structure": "F", "at": "A2/L1"},
    ]
    save(scheme_of(ONE_BAY, edit=edits), tmp_path / "job.scaffold")
    text = (tmp_path / "job.scaffold").read_text()
    (tmp_path / "job.scaffold").write_text(f"# For the roofers\n{text}")
    scheme = load(tmp_path / "job.scaffold")
    save(exploded(scheme), tmp_path / "plain.scaffold", source=tmp_path / "job.scaffold")
    assert build(scheme).findings == build(load(tmp_path / "plain.scaffold")).findings == ()
    assert stock(load(tmp_path / "plain.scaffold")) == stock(scheme) != stock(scheme_of(ONE_BAY))
    written = (tmp_path / "plain.scaffold").read_text()
    assert written.startswith("# For the roofers\n")
    assert '\n  { kind = "ledger", name = "A/L1", start = "A1", end = "A' in written


def test_only_the_named_structure_is_exploded():
    tower = {"name": "T", "origin": [10, 0], "length": 2.0, "width": 1.4, "lifts": [2.0]}
    scheme = parse({"format": 1, "facade": [ONE_BAY], "tower": [tower]})
    plain = exploded(scheme, ["T"])
    assert (plain.facade, plain.tower, [each.name for each in plain.custom]) == (scheme.facade, (), ["T"])
    with pytest.raises(InputError, match="there is no structure 'G'"):
        exploded(scheme, ["G"])
