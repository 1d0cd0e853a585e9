"""Tries an installed bundle as a user would, with no Python on the path.

python installers/try_installed.py PROGRAM [PICTURE.xwd]

PROGRAM is the installed `kentledge`. Each command is run. On Linux the window is also opened under Xvfb, checks a
scheme and exports it; that needs Xvfb and xdotool. PICTURE keeps what the screen then showed.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import system_libraries

USUAL = ("drawings.pdf", "drawings.dxf", "calculations.pdf", "gear.csv", "gear.xlsx")
OTHERS = (
    "gear.pdf",
    "site-pack.pdf",
    "review.html",
    "blank-prices.csv",
    "model.ifc",
    "model.glb",
    "frame.json",
    "opensees.py",
)
SCHEME = "format = 1\nproject.rules = 'uk'\nwind.pressure = 0.5\n[[facade]]\nwall = [[0, 0], [6, 0]]\nlifts = [2, 2]\n"
TESTS = "test,ultimate [kNm],q_e\n" + "".join(f"{number},1.{number}0,8\n" for number in range(1, 6))
PATIENCE = 120  # seconds
Found = TypeVar("Found")


def expect(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)


def wait_for(look: Callable[[], Found], what: str) -> Found:
    end = time.monotonic() + PATIENCE
    while not (found := look()) and time.monotonic() < end:
        time.sleep(0.5)
    expect(found, what)
    return found


def bare_environment(home: Path) -> dict[str, str]:
    kept = {name: os.environ[name] for name in ("SYSTEMROOT", "TEMP", "TMP") if name in os.environ}
    return kept | {"PATH": str(home / "empty"), "HOME": str(home), "USERPROFILE": str(home), "LANG": "C.UTF-8"}


def has(folder: Path, names: tuple[str, ...]) -> bool:
    return all((folder / name).is_file() and (folder / name).stat().st_size for name in names)


def try_commands(program: Path, scheme: Path) -> None:
    home = scheme.parent

    def run(*arguments: str | Path, statuses: tuple[int, ...] = (0,)) -> str:
        command, environment = [program, *arguments], bare_environment(home)
        done = subprocess.run(command, cwd=home, env=environment, capture_output=True, encoding="utf-8")
        if done.returncode not in statuses:
            print(done.stdout, done.stderr, sep="\n")
        expect(done.returncode in statuses, f"kentledge {arguments[0]} exits with {done.returncode}")
        return done.stdout

    run("--help")
    run("examples", "examples")
    expect(json.loads(run("check", scheme, "--json"))["verdict"] == "pass", "the scheme passes")
    run("export", scheme, "--out", "issued", "--also", ",".join(OTHERS))
    expect(has(home / "issued", USUAL + OTHERS), "every kind of file is exported")
    run("solve", "issued/frame.json")
    run("tower", "examples/shoring-tower.scaffold", "--out", "issued")
    (home / "tests.csv").write_text(TESTS, encoding="utf-8")
    run("evaluate", "tests.csv", "--report", "issued/tests.pdf", statuses=(0, 1))
    expect(has(home / "issued", ("data-sheet.pdf", "tests.pdf")), "the data sheet and the test report are written")
    (home / "weak.scaffold").write_text(SCHEME + "tie_every_bays = 0\n", encoding="utf-8")
    run("check", "weak.scaffold", statuses=(1,))
    run("fix", "weak.scaffold", "--out", "mended.scaffold")
    run("check", "tests.csv", statuses=(2,))
    lists = list(program.parents[1 if sys.platform == "darwin" else 0].rglob("third-party-licences.txt"))
    expect(lists and "PySide6" in lists[0].read_text(encoding="utf-8"), "the third-party licences are listed")


def try_window(program: Path, scheme: Path, display: str) -> None:
    home, issued = scheme.parent, scheme.parent / "from-the-window"
    issued.mkdir()

    def hand(*arguments: str) -> str:
        environment = os.environ | {"DISPLAY": display, "LC_ALL": "C.UTF-8"}
        return subprocess.run(["xdotool", *arguments], env=environment, capture_output=True, text=True).stdout.strip()

    def focus(title: str, what: str) -> None:
        found = wait_for(lambda: hand("search", "--onlyvisible", "--name", title), what)
        hand("windowfocus", "--sync", found.split()[0])
        time.sleep(1)

    def photograph() -> None:
        if sys.argv[2:]:
            shutil.copyfile(home / "Xvfb_screen0", sys.argv[2])

    command = [program.with_name("kentledge-window"), scheme]
    window = subprocess.Popen(command, env=bare_environment(home) | {"DISPLAY": display})
    try:
        focus("scaffold.*Kentledge", "the window opens on the scheme")
        hand("key", "ctrl+e")
        focus("^Export", "it asks where to export")
        hand("type", str(issued))
        hand("key", "Return")
        wait_for(lambda: has(issued, USUAL), "it exports")
        expect("PASS" in (issued / "gear.csv").read_text(encoding="utf-8").upper(), "its check has passed the scheme")
        mapped = {line.split()[-1] for line in Path(f"/proc/{window.pid}/maps").read_text("utf-8").splitlines()}
        pythons = [name for name in mapped if "python" in name]
        expect(pythons and all(name.startswith(str(program.parent)) for name in pythons), "it uses its own Python")
        focus("scaffold.*Kentledge", "the window is still open")
        photograph()
        hand("key", "ctrl+q")
        expect(window.wait(PATIENCE) == 0, "it closes")
    finally:
        if window.poll() is None:
            photograph()
        window.kill()
        logged = "".join(log.read_text(encoding="utf-8") for log in home.rglob("*.log"))
        print(logged, end="")
    expect(not logged, "its log is empty")


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    program = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory(prefix="kentledge trial ") as folder:
        scheme = Path(folder, "façade avant.scaffold")
        scheme.write_text(SCHEME, encoding="utf-8")
        try_commands(program, scheme)
        if sys.platform != "linux":
            return
        system_libraries.install(system_libraries.TRIAL)
        screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
        with subprocess.Popen(
            [*screen, "-fbdir", folder], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as server:
            try:
                try_window(program, scheme, f":{server.stdout and server.stdout.readline().strip()}")
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
