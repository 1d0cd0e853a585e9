"""Seeded properties: any valid scheme survives saving, and no damaged file gives a traceback.

Set KENTLEDGE_TRIALS to a number above 1 to run that many times as many."""

import json
import os
import random
import tomllib
from importlib.resources import files
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
import tomlkit
from kentledge.app.cli import cli
from kentledge.model import InputError, build, load, save
from kentledge.model.messages import nested
from kentledge.model.scheme import Scheme, parse, to_table
from pydantic import TypeAdapter, ValidationError
from random_schemes import every_key, random_table, with_a_wrong_value, with_wrong_bytes
from typer.testing import CliRunner

TRIALS = int(os.environ.get("KENTLEDGE_TRIALS", "1"))
TESTS = Path(__file__).parents[1]
SMALL = sorted((TESTS / "formats" / "1").glob("*.scaffold"))


def test_any_valid_scheme_survives_saving_afresh_and_over_another(tmp_path):
    used, reused = set(), tmp_path / "reused.scaffold"
    reused.write_text("# Typed at the top\n\nformat = 1\n")
    for seed in range(25 * TRIALS):
        scheme = parse({"format": 1} | random_table(random.Random(seed)))
        used |= scheme.model_fields_set
        for path in (tmp_path / f"{seed}.scaffold", reused):
            save(scheme, path)
            assert (load(path), to_table(load(path))) == (scheme, to_table(scheme)), seed
        assert reused.read_text(encoding="utf-8").startswith("# Typed at the top\n"), seed
    assert used >= {path[0] for path, _, _ in every_key()} - {"catalogue", "catalogue_files", "stock_lengths"}


def test_every_choice_is_taken_in_any_letter_case_and_no_number_is_true():
    for path, table, field in every_key():
        adapter = TypeAdapter(field.rebuild_annotation())
        kinds = [] if issubclass(table, Scheme) or path[-1] in ("action", "type") else list(nested(field.annotation))
        if tuple in map(get_origin, kinds):
            continue
        for choice in (word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind)):
            assert not isinstance(choice, str) or adapter.validate_python(choice.swapcase()) == choice, path
        if {int, float} & {kind for kind in kinds if isinstance(kind, type)} and bool not in kinds:
            with pytest.raises(ValidationError):
                adapter.validate_python(True)


def damaged(seed, content, loads, dumps):
    rng = random.Random(seed)
    return with_wrong_bytes(rng, content) if seed % 3 == 0 else dumps(with_a_wrong_value(rng, loads(content))).encode()


def damaged_toml(seed, path):
    return damaged(seed, path.read_bytes(), lambda content: tomllib.loads(content.decode()), tomlkit.dumps)


def builds(path):
    try:
        build(load(path))
    except InputError:
        return False
    return True


def status_of(*arguments):
    done = CliRunner().invoke(cli, [str(each) for each in arguments], catch_exceptions=False)
    assert done.exit_code in (0, 1) or str(arguments[1]) in done.stderr
    if done.exit_code in (0, 1):
        json.loads(done.stdout, parse_constant=lambda word: pytest.fail(f"{arguments[1]} gives {word}"))
    return done.exit_code


@pytest.mark.parametrize("sample", SMALL, ids=lambda path: path.stem)
def test_a_damaged_scheme_is_built_or_refused(tmp_path, sample):
    built = []
    for seed in range(60 * TRIALS):
        (path := tmp_path / f"{seed}.scaffold").write_bytes(damaged_toml(seed, sample))
        built += [path] * builds(path)
    assert 0 < len(built) < 60 * TRIALS
    # An analysis is slow, so only the lightest go on to one.
    built.sort(key=lambda path: sum(each.mass for each in build(load(path)).structures))
    for path in built[:TRIALS]:
        status_of("check", path, "--json")


def test_a_damaged_catalogue_is_built_with_or_refused(tmp_path):
    shipped = files("kentledge.resources") / "catalogue" / "tube-and-coupler.toml"
    scheme = "format = 1\ncatalogue_files = ['yard.toml']\n[[facade]]\nwall = [[0, 0], [4, 0]]\nlifts = [2]\n"
    (tmp_path / "job.scaffold").write_text(scheme)
    outcomes = set()
    for seed in range(40 * TRIALS):
        (tmp_path / "yard.toml").write_bytes(damaged_toml(seed, shipped))
        outcomes.add(builds(tmp_path / "job.scaffold"))
    assert outcomes == {True, False}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # numbers such as 1e300 overflow
@pytest.mark.parametrize("name", ["cantilever", "hinged-spans", "strut-one-ledger"])
def test_a_damaged_frame_file_is_solved_or_refused(tmp_path, name):
    content, statuses = (TESTS / "frame" / "data" / f"{name}.json").read_bytes(), set()
    for seed in range(60 * TRIALS):
        (path := tmp_path / f"{seed}.json").write_bytes(damaged(seed, content, json.loads, json.dumps))
        statuses.add(status_of("solve", path, "--buckling"))
    assert {0, 2} <= statuses <= {0, 1, 2}
