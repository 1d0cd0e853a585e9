"""On Windows the program expands its own arguments."""

from types import SimpleNamespace

import pytest
from kentledge.app import cli as command_line
from kentledge.app.commands.common import expanded


@pytest.fixture(autouse=True)
def jobs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("job [1].scaffold", "job 1.scaffold", "rev [B]/a.scaffold", "rev B/b.scaffold", "$HOME.scaffold"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("job [1].scaffold", ["job [1].scaffold"]),
        ("job [12].scaffold", ["job [12].scaffold"]),
        ("rev [AB]", ["rev [AB]"]),
        ("$HOME.scaffold", ["$HOME.scaffold"]),
        ("job*.scaffold", ["job 1.scaffold", "job [1].scaffold"]),
        ("rev [B]/*.scaffold", ["rev [B]/a.scaffold"]),
        ("none*.scaffold", ["none*.scaffold"]),
    ],
)
def test_only_stars_and_question_marks_are_patterns(typed, meant):
    assert [name.replace("\\", "/") for name in expanded([typed])] == meant


def test_the_command_opens_the_file_that_was_named(monkeypatch, capsys):
    arguments = ["kentledge", "--", "check", "job [1].scaffold", "rev [B]/*.scaffold"]
    monkeypatch.setattr(
        command_line, "sys", SimpleNamespace(argv=arguments, platform="win32", stdout=None, stderr=None)
    )
    with pytest.raises(SystemExit):
        command_line.main()
    named = [line.partition(":")[0].replace("\\", "/") for line in capsys.readouterr().err.splitlines()]
    assert named == ["job [1].scaffold", "rev [B]/a.scaffold"]
