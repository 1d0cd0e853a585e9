"""Files that are too large, and files that name what must not be opened."""

import os
import subprocess
import sys

import pytest
from checked_schemes import SCHEMES, small
from kentledge.model import InputError, load
from oversized_schemes import OVERSIZED


@pytest.mark.parametrize("name", OVERSIZED)
def test_a_file_past_a_limit_is_refused_on_loading(tmp_path, name):
    text, words = OVERSIZED[name]
    (tmp_path / "large.scaffold").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=words) as refusal:
        load(tmp_path / "large.scaffold")
    assert len(str(refusal.value)) < 10_000


def test_a_very_large_real_job_is_within_the_limits():
    block = [[0, 0], [150, 0], [150, 100], [0, 100], [0, 0]]
    assert len(small(wall=block, lifts=[2.0] * 50).facade[0].lifts) == 50


def naming(key, name):
    return small({"catalogue_files": [name]} if key == "catalogue_files" else {"project": {"logo": name}})


@pytest.mark.parametrize("key", ["catalogue_files", "project.logo"])
@pytest.mark.parametrize(
    "name",
    [
        r"\\localhost\share\a",
        "//localhost/share/a",
        r"/\localhost\share\a",
        r"\\?\UNC\localhost\share\a",
        r"\??\UNC\localhost\share\a",
        r"\\.\pipe\a",
        "file://localhost/a",
    ],
)
def test_the_system_never_hears_of_a_path_on_a_strange_server(monkeypatch, key, name):
    asked = []
    for call in ("stat", "lstat"):
        real = getattr(os, call)
        monkeypatch.setattr(os, call, lambda path, real=real, **more: asked.append(str(path)) or real(path, **more))
    assert [(file.key, file.name) for file in naming(key, name).unread] == [(key, name)]
    assert asked and not [path for path in asked if "localhost" in path or "pipe" in path]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Windows has no pipes among its files")
def test_a_pipe_is_refused_and_not_waited_for(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    for attempt in (
        lambda: load(pipe),
        lambda: naming("catalogue_files", str(pipe)),
        lambda: naming("logo", str(pipe)),
    ):
        with pytest.raises(InputError, match="a device or a pipe"):
            attempt()


def test_a_windows_path_to_a_catalogue_opens_on_any_system(tmp_path):
    (tmp_path / "our yard").mkdir()
    (tmp_path / "our yard" / "tubes é.toml").write_text("[tube.'steel-4.0']\nmass_per_metre = 4.4\n")
    (tmp_path / "job.scaffold").write_text("format = 1\ncatalogue_files = ['our yard\\tubes é.toml']", encoding="utf-8")
    assert load(tmp_path / "job.scaffold").included == ({"tube": {"steel-4.0": {"mass_per_metre": 4.4}}},)
    with pytest.raises(InputError, match=r"control character\. In quotation marks, write /"):
        naming("catalogue_files", "our yard\tubes.toml")


def test_opening_a_file_runs_no_code_and_opens_no_socket():
    watch = """
import sys
from kentledge.model import build, load
events = set()
sys.addaudithook(lambda event, _: events.add(event))
build(load(sys.argv[1]))
print(*events)
"""
    command = [sys.executable, "-c", watch, SCHEMES / "house-front.scaffold"]
    events = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "open" in events
    assert not [each for each in events if each.startswith(("socket", "subprocess", "os.system", "os.exec", "pickle"))]
