"""The manual's commands and examples run. A file that one of them names and does not make is a small one of ours."""

import json
import re
import shlex
import tomllib
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest
from kentledge import solver
from kentledge.app.cli import cli
from kentledge.model import build, save
from kentledge.model.catalogue import HEADINGS
from kentledge.model.scheme import Scheme, parse, to_text
from kentledge.model.structures import KINDS
from kentledge.solver.load_tests.series import series_of
from manual import PAGES, ROOT, blocks, examples
from openpyxl import Workbook
from synthetic_records import write_series
from typer.testing import CliRunner

ONE_BAY = {"name": "Front", "wall": [[0, 0], [2.4, 0]], "lifts": [2.0], "load_class": 2}
SMALL = {"format": 1, "project": {"rules": "uk"}, "wind": {"pressure": 0.5}, "facade": [ONE_BAY]}
TOWER = {"format": 1, "shoring_tower": [{"length": 1.57, "width": 1.57, "lifts": [1.5]}]}
EXAMPLES = ROOT / "resources" / "examples"
SUMMARY = "test,resistance [kNm],q_e\n" + "".join(f"{number},1.2{number},8\n" for number in range(1, 6))
STRUCTURES = tuple(KINDS)


def toml_on(page, wanted):
    return next(code for code in blocks(page, "toml") if wanted(tomllib.loads(code)))


def is_a_catalogue(table):
    return table.keys() <= HEADINGS.keys()


def supply(name, command=""):
    path = Path(name)
    if path.exists() or path.suffix not in (".scaffold", ".json", ".toml", ".csv", ".xlsx"):
        return
    if path.suffix == ".scaffold":
        save(parse(TOWER if command == "tower" else SMALL), path)
    elif path.suffix == ".json":
        path.write_text(blocks("docs/frame-file.md", "json")[0], encoding="utf-8")
    elif name == "series.toml":
        path.write_text(toml_on("docs/load-tests.md", lambda table: "files" in table), encoding="utf-8")
        supply("T1.csv")
    elif path.suffix == ".toml":
        path.write_text(toml_on("docs/catalogue.md", is_a_catalogue), encoding="utf-8")
    elif re.fullmatch(r"T\d", path.stem):
        for number, record in enumerate(write_series(Path("records"), peaks=(1.0, 1.02, 0.99, 1.01, 0.98, 1.0)), 1):
            record.replace(f"T{number}.csv")
    elif path.suffix == ".xlsx":
        book = Workbook()
        for row in (("code", "per", "sale"), ("steel-4.0", "m", 5)):
            book.active.append(row)
        book.save(path)
    else:
        path.write_text("code,per,sale\nsteel-4.0,m,5\n" if "price" in name else SUMMARY, encoding="utf-8")


@cache
def checked_once(text, real=solver.check):
    return real(parse(tomllib.loads(text)))


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The same small scheme is in most commands, and one analysis of it is enough.
    monkeypatch.setattr(solver, "check", lambda scheme: checked_once(to_text(scheme)))
    monkeypatch.setattr("kentledge.app.window.probe.obstacle", lambda: "these tests open no window.")


def run(arguments):
    command = arguments[0] if arguments else "open"
    for before, name in pairwise(arguments):
        if before not in ("--out", "--only", "--also"):
            supply(name, command)
    # The examples are of real size, and are checked elsewhere. Here it is enough that the command finds them.
    for path in map(Path, arguments[1:]):
        if (EXAMPLES / path.name).is_file() and path.exists():
            path.unlink()
            supply(path, command)
    done = CliRunner().invoke(cli, arguments, catch_exceptions=False)
    if command == "open":
        assert "these tests open no window" in done.stderr
        return
    assert done.exit_code in (0, 1) and done.stdout, done.output
    for line in done.stdout.splitlines() if "--json" in arguments else ():
        assert isinstance(json.loads(line), dict)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")])
def test_commands_run(page):
    for line in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        words = shlex.split(line.partition(" > ")[0], comments=True)
        if words and Path(words[0]).name == "kentledge":
            run(words[1:])
        elif words[1:2] == ["tests/benchmark"]:
            assert (ROOT / "tests" / "benchmark" / f"bench_{words[2]}.py").exists()
        elif words:
            # These install, build or test. test_pages.py sees that the scripts they name exist.
            assert Path(words[0]).name in ("python", "python3", "py", "pip", "pytest", "bash", "sudo", "cd"), line


@pytest.mark.parametrize(("page", "code"), examples("python"))
def test_python_runs(page, code):
    for name in re.findall(r'load\("([^"]+)"', code):
        supply(name)
    exec(compile(code, page, "exec"), {"__name__": "__main__"})


@pytest.mark.parametrize(("page", "code"), examples("json"))
def test_json_is_well_formed(page, code):
    assert isinstance(json.loads(code), dict)


def completed(table, page):
    """A part of a scheme goes into the house front. Bare keys go into the first structure on their page."""
    house = tomllib.loads((EXAMPLES / "house-front.scaffold").read_text("utf-8"))
    if is_a_catalogue(table):
        return house | {"catalogue": table}
    if any(isinstance(table.get(name), list) for name in STRUCTURES):
        return {"format": 1} | table
    if table.keys() <= Scheme.model_fields.keys():
        return house | table
    first = tomllib.loads(toml_on(page, lambda each: each.keys() & STRUCTURES))
    kind = next(name for name in STRUCTURES if name in first)
    return {"format": 1} | first | {kind: [first[kind][0] | table]}


@pytest.mark.parametrize(("page", "code"), examples("toml"))
def test_toml_is_read_and_built(page, code):
    table = tomllib.loads(code)
    if "files" in table:
        supply("series.toml")
        assert series_of([Path("series.toml")]).files
        return
    for name in table.get("catalogue_files", ()):
        supply(name)
    assembly = build(parse(completed(table, page)))
    assert assembly.mass > 0
    # The reader's own logo is not here.
    assert {each.check for each in assembly.findings} <= {"logo"}
