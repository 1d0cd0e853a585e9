import json

import ezdxf
import pypdfium2
import pytest
from kentledge.app.cli import cli
from kentledge.app.commands.studying import print_summary
from kentledge.model import InputError, load, save
from kentledge.solver import check
from kentledge.solver.studies import Summary, erection_stages, repair, with_studies
from studied_schemes import scheme
from typer.testing import CliRunner


@pytest.fixture
def run(tmp_path):
    def command(name, given, *options):
        save(given, path := tmp_path / "given.scaffold")
        path.write_text("# typed by hand\n" + path.read_text(encoding="utf-8"), encoding="utf-8")
        alone = () if name == "export" else ("--workers", "1")
        return CliRunner().invoke(cli, [name, str(path), *alone, *map(str, options)], catch_exceptions=False)

    return command


def test_fix_writes_a_scheme_that_passes_and_keeps_its_comments(run, tmp_path):
    done = run("fix", scheme(boards=2, lifts=[2.0]), "--out", out := tmp_path / "new" / "fixed.scaffold")
    assert done.exit_code == 0 and "Make the deck 3" in done.stdout
    assert check(load(out)).verdict == "pass" and out.read_text(encoding="utf-8").startswith("# typed by hand")


def test_fix_writes_the_repair_that_is_chosen(run, tmp_path):
    done = run(
        "fix", scheme(guardrails=[1.0], lifts=[2.0]), "--out", out := tmp_path / "o.scaffold", "--choose", 2, "--json"
    )
    offers = json.loads(done.stdout)["offers"]
    assert offers[0]["added_mass"] < offers[1]["added_mass"] and load(out).facade[0].guardrails == (0.5, 1.0)


def test_fix_writes_nothing_when_there_is_no_repair(run, tmp_path):
    done = run("fix", scheme(lifts=[1.85, 1.85]), "--out", out := tmp_path / "fixed.scaffold")
    assert done.exit_code == 1 and "1.85 m apart" in done.stdout and not out.exists()


def test_fix_writes_a_sound_scheme_unchanged(run, tmp_path):
    done = run("fix", scheme(lifts=[2.0]), "--out", out := tmp_path / "fixed.scaffold")
    assert done.exit_code == 0 and out.read_bytes() == (tmp_path / "given.scaffold").read_bytes()


def test_a_bad_lock_is_unusable_input(run):
    done = run("lighten", scheme(locked=["tise"]))
    assert done.exit_code == 2 and "given.scaffold" in done.stderr and "'ties'" in done.stderr


def test_the_studies_exit_with_their_verdict(run):
    stages, ties = run("stages", scheme(wind=0, lifts=[2.0]), "--json"), run("ties", scheme(boards=2), "--json")
    assert (stages.exit_code, json.loads(stages.stdout)["stages"][0]["erecting"]["passes"]) == (0, True)
    assert (ties.exit_code, json.loads(ties.stdout)["ties"]) == (1, [])
    limits = run("limits", scheme(boards=2, lifts=[2.0], wind=0, load_class=1), "--json")
    assert (limits.exit_code, [each["greatest"] for each in json.loads(limits.stdout)["limits"]]) == (1, [None] * 3)


def text_of(path):
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)).split())


def test_an_export_marks_the_critical_ties_and_gives_each_study_a_chapter(run, tmp_path):
    # Either of only two ties leaves the other end free.
    given = scheme(solidity=None, wind=0.7, lifts=[2.0])
    names = "drawings.pdf,drawings.dxf,calculations.pdf"
    done = run("export", given, "--out", tmp_path, "--only", names, "--study", "ties,stages")
    assert "2 of 2 ties are critical" in done.stdout
    calculations, drawings = text_of(tmp_path / "calculations.pdf"), text_of(tmp_path / "drawings.pdf")
    assert "S/tie/1/L1 Critical" in calculations and "Erection stages (EN 12811-1 6.1.1)" in calculations
    assert "Critical tie: never take out" in drawings and "marked as critical (2 of the 2)" in drawings
    assert "CRITICAL-TIE" in ezdxf.readfile(tmp_path / "drawings.dxf").blocks


def test_a_study_goes_only_with_its_own_scheme_or_its_repair():
    given = scheme(boards=2, lifts=[2.0], wind=0)
    found = repair(given)
    fixed = check(found.offers[0].scheme)
    assert with_studies(fixed, [found]).studies == (found,)
    with pytest.raises(InputError, match="another scheme"):
        with_studies(fixed, [erection_stages(given)])


def test_a_reason_with_no_room_in_its_table_is_printed_whole_under_it(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    reason = "The anchor is pulled with half as much again as it can take, in wind from the left."
    row = ("Front elevation/tie/A3/L2", "Critical", reason)
    print_summary(Summary("Ties", "", False, "One is critical.", ("Tie", "Without it", "What fails"), (row,)))
    assert f"{row[0]}: {reason}" in capsys.readouterr().out.splitlines()


@pytest.mark.parametrize("boards", [2, 5])
def test_check_names_fix_only_for_a_scheme_that_fails(tmp_path, boards):
    save(scheme(boards=boards, lifts=[2.0], wind=0), path := tmp_path / "my job.scaffold")
    done = CliRunner().invoke(cli, ["check", str(path)])
    assert (f'kentledge fix "{path}"' in done.stdout) == (boards == 2) == bool(done.exit_code)
