"""The kind of structure and the system that the architecture page adds both work."""

import json
import os
import shutil
import subprocess
import sys
import tomllib

import pytest
from kentledge.model import InputError, load
from kentledge.solver import check
from manual import ROOT, blocks
from soundness import faults

PAGE = "docs/architecture.md"


def test_a_kind_is_one_folder_and_one_line(tmp_path):
    for folder in ("app", "model", "render", "resources", "solver"):
        shutil.copytree(ROOT / folder, tmp_path / "kentledge" / folder)
    structures = tmp_path / "kentledge" / "model" / "structures"
    (structures / "platform").mkdir()
    (structures / "platform" / "__init__.py").write_text(blocks(PAGE, "python")[0], encoding="utf-8")
    register = (structures / "__init__.py").read_text(encoding="utf-8")
    line = '    "platform",\n'
    assert line.strip() in [block.strip() for block in blocks(PAGE, "text")]
    (structures / "__init__.py").write_text(register.replace('    "custom",\n', f'{line}    "custom",\n'), "utf-8")
    (tmp_path / "job.scaffold").write_text(
        'format = 1\nwind.pressure = 0\n[[platform]]\n[[platform]]\nname = "Ring"\nsystem = "ring"\nside = 1.57\n'
        "origin = [5, 0]\nrotation = 30\n"
    )

    def run(*arguments):
        command, environment = [sys.executable, "-m", "kentledge.app", *arguments], {"PYTHONPATH": str(tmp_path)}
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | environment, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    report = json.loads(run("check", "job.scaffold", "--json"))
    assert report["verdict"] == "pass"
    for name in ("Platform", "Ring"):
        kinds = {part["kind"] for part in report["components"] if part["id"].startswith(f"{name}/")}
        assert kinds >= {"board", "guardrail", "toeboard", "trapdoor", "ladder", "coupler", "brace", "base"}
    run("export", "job.scaffold", "--out", "issue", "--only", "drawings.pdf")
    run("explode", "job.scaffold", "--out", "exploded.scaffold")
    assert len(tomllib.loads((tmp_path / "exploded.scaffold").read_text("utf-8"))["custom"]) == 2


@pytest.mark.parametrize(
    "structure",
    [
        "[[facade]]\nwall = [[0, 0], [5.5, 0]]\nlifts = [2.0, 1.98]\nsolidity = 1.0\ntie_every_lifts = 1\n",
        "[[tower]]\nlength = 2.44\nwidth = 1.27\nlifts = [2.0, 1.98]\ntie_every_lifts = 1\n",
    ],
    ids=["facade", "tower"],
)
def test_a_system_is_one_catalogue_file(tmp_path, structure):
    (tmp_path / "wedge.toml").write_text(blocks(PAGE, "toml")[0], encoding="utf-8")
    text = f'format = 1\ncatalogue_files = ["wedge.toml"]\nwind.pressure = 0.4\n{structure}system = "wedge"\n'
    (tmp_path / "job.scaffold").write_text(text)
    report = check(load(tmp_path / "job.scaffold"))
    (built,) = report.assembly.structures
    assert (report.verdict, report.assembly.findings, faults(built)) == ("pass", (), [])
    assert {part.item.code for part in built.of_kind("standard")} == {"wedge-standard"}
    assert {part.item.code for part in built.of_kind("ledger", "transom", "guardrail")} == {"wedge-ledger"}
    assert {part.item.code for part in built.of_kind("brace")} == {"steel-4.0"}


def test_a_joint_that_the_catalogue_lacks_is_named_as_it_was_typed(tmp_path):
    system = blocks(PAGE, "toml")[0].replace('joint = "wedge"', 'joint = "wege"')
    (tmp_path / "wedge.toml").write_text(system, encoding="utf-8")
    text = 'format = 1\ncatalogue_files = ["wedge.toml"]\n[[tower]]\nlength = 2.44\nwidth = 1.27\nlifts = [2.0]\n'
    (tmp_path / "job.scaffold").write_text(text + 'system = "wedge"\n')
    with pytest.raises(InputError, match=r"no coupler 'wege'\. Did you mean 'wedge'"):
        check(load(tmp_path / "job.scaffold"))
