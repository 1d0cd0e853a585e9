"""Jobs, logos and catalogues on shared drives. To POSIX, //tmp/x is /tmp/x, which stands in for a server 'tmp'."""

import json
import ntpath
import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
import tomlkit
from checked_schemes import small
from exported import facade, page_texts
from kentledge.app.cli import cli
from kentledge.model import InputError, build, load, save
from kentledge.model.fingerprint import fingerprint
from kentledge.model.scheme import references, servers
from kentledge.render import export
from kentledge.solver import check
from typer.testing import CliRunner

YARD = "[tube.'steel-4.0']\nmass_per_metre = 4.4\n"
READ = ({"tube": {"steel-4.0": {"mass_per_metre": 4.4}}},)
posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows would look for a real server")


@pytest.fixture(autouse=True)
def nothing_trusted(tmp_path, monkeypatch):
    monkeypatch.setattr(servers, "trusted_list", lambda: tmp_path / "settings" / "trusted-servers.txt")


def job(folder, catalogue, **keys):
    table = {"catalogue_files": [catalogue]} | facade(wall=[[0, 0], [2, 0]], lifts=[2]) | keys
    (folder / "job.scaffold").write_text(tomlkit.dumps(table), encoding="utf-8")
    return folder / "job.scaffold"


def test_a_scheme_saved_to_the_desktop_opens_and_exports_without_its_logo(tmp_path):
    report = check(load(Path(__file__).with_name("data") / "saved-to-desktop.scaffold"))
    (finding,) = (each for each in report.findings if each.check == "logo")
    assert (report.verdict, finding.status) == ("pass", "warning")
    assert "'//server/jobs/101/logo.png' was not read" in finding.message
    assert "trusted-servers.txt" in finding.advice
    assert "//server/jobs/101/logo.png" in page_texts(export(report, tmp_path, only=["drawings.pdf"])[0])[0]


def test_a_logo_that_is_out_of_reach_lapses_no_signature():
    with_logo, without = small({"project": {"logo": "gone.png"}}), small({"project": {}})
    assert with_logo.unread
    assert fingerprint(with_logo, build(with_logo)) == fingerprint(without, build(without))


@posix_only
def test_a_share_is_read_from_its_own_server_and_elsewhere_once_it_is_trusted(tmp_path):
    share, desktop = Path(f"/{tmp_path}"), tmp_path / "desktop.scaffold"
    (share / "yard.toml").write_text(YARD)
    original = job(share, str(share / "yard.toml").replace("/", "\\"))
    assert load(original).included == READ
    save(load(original), desktop, source=original)
    (unread,) = load(desktop).unread
    assert (unread.server, load(desktop).included) == (tmp_path.parts[1].lower(), ({},))
    servers.trust("another")
    assert load(desktop).unread
    servers.trust(unread.server.upper())
    assert (load(desktop).unread, load(desktop).included) == ((), READ)


@pytest.mark.parametrize(
    ("old", "new", "name", "saved"),
    [
        (r"Z:\101", r"C:\Desktop", "logo.png", "Z:/101/logo.png"),
        (r"Z:\101", r"C:\Desktop", r"..\office\logo.png", "Z:/office/logo.png"),
        (r"Z:\101", r"\\server\jobs\102", "logo.png", "../101/logo.png"),
        (r"\\server\jobs\101", r"C:\Desktop", "logo.png", "//server/jobs/101/logo.png"),
        (r"C:\Desktop", r"Z:\101", "logo.png", "C:/Desktop/logo.png"),
        (r"Z:\101", r"C:\Desktop", "file://server/logo.png", "file://server/logo.png"),
    ],
)
def test_save_as_on_windows_keeps_a_mapped_drives_letter(monkeypatch, old, new, name, saved):
    windows = SimpleNamespace(**vars(ntpath) | {"realpath": lambda path: path.replace("Z:", r"\\server\jobs")})
    scheme = small({"project": {"logo": name}})
    monkeypatch.setattr(references, "os", SimpleNamespace(path=windows))
    assert references.moved(scheme, old, new).project.logo == saved


def test_a_missing_catalogue_is_never_a_pass(tmp_path):
    path = job(tmp_path, "office/yard.toml")
    (tmp_path / "office").mkdir()
    (tmp_path / "office" / "yard.toml").write_text(YARD)
    assert check(load(path)).verdict == "pass"
    shutil.rmtree(tmp_path / "office")
    report = check(load(path))
    assert (report.verdict, set(report.status.values()), report.utilisation) == ("incomplete", {"not-checked"}, {})
    assert [(each.check, "'office/yard.toml'" in each.message) for each in report.findings] == [
        ("catalogue-file", True)
    ]
    for file in export(report, tmp_path, only=["drawings.pdf", "calculations.pdf"]):
        assert all("INCOMPLETE" in text for text in page_texts(file))


@pytest.mark.parametrize("command", ["fix", "lighten", "limits", "ties", "stages"])
def test_no_study_is_made_without_the_catalogue(tmp_path, command):
    done = CliRunner().invoke(cli, [command, str(job(tmp_path, "yard.toml")), "--workers", "1"])
    assert (done.exit_code, "'yard.toml' was not read" in done.output) == (2, True)


def test_a_scheme_opens_even_if_its_tube_was_in_the_missing_catalogue(tmp_path):
    path = job(tmp_path, "yard.toml", facade=facade(tube="our-tube")["facade"])
    done = CliRunner().invoke(cli, ["check", str(path), "--json"])
    found = json.loads(done.stdout)
    assert (done.exit_code, found["verdict"]) == (1, "incomplete")
    assert [each["check"] for each in found["findings"]] == ["catalogue-file", "layout"]
    with pytest.raises(InputError, match=r"'yard\.toml' was not read"):
        export(check(load(path)), tmp_path)


def test_what_would_not_open_again_is_not_saved(tmp_path):
    path = job(tmp_path, "yard.toml")
    before, scheme = path.read_bytes(), load(path)
    with pytest.raises(InputError, match=r"would not open again.\n.*snow"):
        save(scheme.model_copy(update={"site": scheme.site.model_copy(update={"snow": 99.0})}), path)
    assert path.read_bytes() == before
