"""A whole `kentledge check` of each released example, against the same by the release, taken from the git history."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from zipfile import ZipFile

from bench_check import LIMIT, SCHEME
from bench_frames import run

ROOT = Path(__file__).resolve().parents[2]
RELEASE = "7620004"
START = "import sys; sys.path[:0] = {path}; from kentledge.app.cli import main; main()"


def _unpack_release(folder):
    archive = folder / "release.zip"
    subprocess.run(["git", "archive", "--prefix=kentledge/", f"--output={archive}", RELEASE], cwd=ROOT, check=True)
    with ZipFile(archive) as packed:
        packed.extractall(folder)


def _time(scheme, path):
    done = run([sys.executable, "-c", START.format(path=path), "check", scheme], LIMIT)
    return done.cpu if done else sys.exit(f"{scheme.name} did not pass.")


def main(arguments):
    parser = argparse.ArgumentParser(prog="benchmark release", description=__doc__)
    parser.add_argument("--repeats", type=int, default=5, help="pairs of runs, of which the median is kept")
    repeats = parser.parse_args(arguments).repeats
    with tempfile.TemporaryDirectory() as name:
        _unpack_release(Path(name))
        facade = Path(name, "facade-20-by-16.scaffold")
        facade.write_text(SCHEME.format(length=20), encoding="utf-8")
        print("| Scheme | Release, s | Now, s | Ratio |\n| --- | --- | --- | --- |")
        for released in (facade, *sorted(Path(name, "kentledge", "resources", "examples").glob("*.scaffold"))):
            # The release has its own copy of each of its examples. The first pair of runs compiles the modules.
            scheme = ROOT / "resources" / "examples" / released.name if released != facade else facade
            pairs = [(_time(released, [name]), _time(scheme, [])) for _ in range(repeats + 1)][1:]
            then, now = map(median, zip(*pairs, strict=True))
            ratio = median(now / then for then, now in pairs)
            print(f"| `{scheme.stem}` | {then:.1f} | {now:.1f} | {ratio:.2f} |", flush=True)
