import errno
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import tomlkit
from exported import csv_rows, facade, unanalysed
from kentledge.app.cli import cli
from kentledge.model import InputError, build, files, load
from kentledge.render import export
from kentledge.render.delivery import RECORD
from kentledge.render.estimate import documents
from typer.testing import CliRunner

LISTS = ["gear.csv", "gear-by-lift.csv", "gear.xlsx"]


@pytest.fixture
def earlier(tmp_path):
    """A folder with the lists of another scheme."""
    export(unanalysed(facade(wall=[[0, 0], [2, 0]], lifts=[2])), tmp_path, only=["gear.csv", "gear.xlsx"])
    return tmp_path


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(files, "time", SimpleNamespace(sleep=taken.append))
    return taken


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def test_a_full_disk_leaves_the_earlier_files(sound, earlier, monkeypatch):
    def fill_up(path, *_):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    before = contents(earlier)
    monkeypatch.setattr(documents, "write_xlsx", fill_up)
    with pytest.raises(InputError, match=r"gear\.xlsx.*No space left"):
        export(sound, earlier, only=LISTS)
    assert contents(earlier) == before


def test_a_file_that_windows_holds_open_undoes_the_others(sound, earlier, monkeypatch):
    before, replace = contents(earlier), Path.replace

    def refuse(source, target):
        if source == earlier / "gear.xlsx":
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match=r"gear\.xlsx.*open in another program"):
        export(sound, earlier, only=LISTS)
    assert contents(earlier) == before


@pytest.mark.parametrize("lock", ["~$gear.xlsx", ".~lock.gear.xlsx#"])
def test_a_workbook_open_in_a_spreadsheet_is_not_replaced(sound, earlier, lock):
    (earlier / lock).touch()
    before = contents(earlier)
    with pytest.raises(InputError, match="open in another program"):
        export(sound, earlier, only=LISTS)
    assert contents(earlier) == before


def test_a_folder_in_a_files_place_is_kept(sound, tmp_path):
    (tmp_path / "gear.csv").mkdir()
    with pytest.raises(InputError, match="is a folder"):
        export(sound, tmp_path, only=LISTS)
    assert contents(tmp_path) == {"gear.csv": False}


def test_success_replaces_the_files_and_leaves_nothing_else(sound, earlier):
    before = contents(earlier)
    assert export(sound, earlier, only=LISTS) == tuple(earlier / name for name in LISTS)
    assert set(contents(earlier)) == {*LISTS, RECORD}
    assert not set(before.values()) & set(contents(earlier).values())


@pytest.mark.parametrize("call", ["replace", "read_bytes"])
def test_a_file_that_is_held_for_a_moment_is_waited_for(sound, earlier, monkeypatch, pauses, call):
    before, real = contents(earlier), getattr(Path, call)

    def held(path, *others):
        if path.name == "gear.xlsx" and len(pauses) < 2:
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return real(path, *others)

    monkeypatch.setattr(Path, call, held)
    export(sound, earlier, only=LISTS)
    assert len(pauses) == 2
    assert contents(earlier)["gear.xlsx"] != before["gear.xlsx"]


def add_a_note(path):
    """Its time stays the same, so that only what it holds tells of the change."""
    status = path.stat()
    path.write_bytes(path.read_bytes() + b"ask about the ladder")
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    return path.read_bytes()


def test_changed_files_and_strangers_stop_the_export_and_are_all_named(sound, earlier):
    add_a_note(earlier / "gear.csv")
    (earlier / "gear-by-lift.csv").write_text("our own list")
    before = contents(earlier)
    with pytest.raises(InputError, match=r"gear\.csv: has been changed.*\n.*gear-by-lift\.csv: .*Rename or delete"):
        export(sound, earlier, only=LISTS)
    assert contents(earlier) == before


def test_a_change_is_remembered_across_an_export_of_other_files(sound, earlier):
    add_a_note(earlier / "gear.csv")
    export(sound, earlier, only=["gear.xlsx"])
    with pytest.raises(InputError, match="has been changed"):
        export(sound, earlier, only=["gear.csv"])


def test_a_change_made_while_the_export_is_written_is_kept(sound, earlier, monkeypatch):
    noted = []
    monkeypatch.setattr(
        documents, "write_xlsx", lambda path, *_: path.touch() or noted.append(add_a_note(earlier / "gear.csv"))
    )
    with pytest.raises(InputError, match="has been changed"):
        export(sound, earlier, only=LISTS)
    assert [(earlier / "gear.csv").read_bytes()] == noted


@pytest.mark.parametrize("record", [None, "[1", "[]"], ids=["an earlier version's", "damaged", "of another shape"])
def test_our_files_with_no_record_are_set_aside_and_not_lost(sound, earlier, record):
    (earlier / RECORD).unlink()
    add_a_note(earlier / "gear.csv")
    before, told = contents(earlier), []
    if record:
        (earlier / RECORD).write_text(record)
    export(sound, earlier, only=LISTS, tell=told.append)
    (aside,) = earlier.glob("set aside*")
    assert contents(aside) == before
    assert str(aside) in told[0]


def test_a_filled_in_price_list_stays_where_it_is(tmp_path):
    arguments = ["export", scheme_file(tmp_path), "--out", str(tmp_path), "--only", "blank-prices.csv,gear.csv"]
    CliRunner().invoke(cli, arguments)
    prices = tmp_path / "blank-prices.csv"
    blank = prices.read_bytes()
    prices.write_bytes(filled := blank.replace(b",,,", b",12.50,0.04,"))
    assert filled != blank
    for _ in range(2):
        done = CliRunner().invoke(cli, arguments)
        assert (done.exit_code, "is kept. The blank one is blank-prices (2).csv" in done.output) == (0, True)
    assert {path.name: path.read_bytes() for path in tmp_path.glob("blank*")} == {
        "blank-prices.csv": filled,
        "blank-prices (2).csv": blank,
    }


def scheme_file(folder, name="job.scaffold", **keys):
    (folder / name).write_text(tomlkit.dumps(facade(wall=[[0, 0], [4, 0]], lifts=[2], **keys)), encoding="utf-8")
    return str(folder / name)


def test_the_command_writes_five_files_with_no_display_and_no_qt(tmp_path):
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['PySide6', 'vtk', 'vtkmodules', 'pyvista']));"
        "from kentledge.app.cli import main; main()"
    )
    blind = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-c", code, "export", scheme_file(tmp_path), "--out", str(tmp_path / "new" / "out")]
    done = subprocess.run(command, env=blind, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    written = set(contents(tmp_path / "new" / "out"))
    assert written == {"drawings.pdf", "calculations.pdf", "gear.csv", "gear.xlsx", "drawings.dxf", RECORD}


def test_a_failing_scheme_is_written_and_exits_1(tmp_path):
    arguments = [scheme_file(tmp_path, guardrails=[1.0]), "--out", str(tmp_path), "--only", "changes.csv"]
    done = CliRunner().invoke(cli, ["export", *arguments, "--since", scheme_file(tmp_path, "old.scaffold")])
    assert done.exit_code == 1
    # The middle rail had a coupler at each outer standard, and two at each end.
    frames = len(build(load(tmp_path / "old.scaffold")).structures[0].runs[0].frames)
    changes = {row["code"]: int(row["change"]) for row in csv_rows(tmp_path / "changes.csv")}
    assert changes["right-angle-B"] == -(frames + 4)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--only", "gear.cvs"], "Did you mean 'gear.csv'"),
        (["--also", "quote.pdf"], "--prices"),
        (["--only", "gear.csv", "--paper", "A9"], "'A9'"),
        (["--prices", "nowhere.csv"], "nowhere.csv"),
    ],
)
def test_bad_options_exit_2(tmp_path, options, said):
    done = CliRunner().invoke(cli, ["export", scheme_file(tmp_path), "--out", str(tmp_path / "out"), *options])
    assert (done.exit_code, said in done.output, (tmp_path / "out").exists()) == (2, True, False)
