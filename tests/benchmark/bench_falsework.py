"""A whole `kentledge check` of a birdcage of 12 by 12 bays and 5 lifts, against OpenSeesPy on four bare cases."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from bench_frames import RUNNERS, best
from frame_families import birdcage
from kentledge.solver.frame import write_frame

LIMIT = 900  # s
SCHEME = """format = 1
wind.pressure = {wind}
[[falsework]]
bays_x = {bays}
bays_y = {bays}
soffit = 8.0
max_lift = 1.5
slab = 0.2
least_formwork = 0.5
top = "{top}"
"""
SITES = {"indoors, top free": (0, "free"), "in wind, top restrained": (0.5, "restrained")}


def main(arguments):
    parser = argparse.ArgumentParser(prog="benchmark falsework", description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="the best of these is kept")
    repeats = parser.parse_args(arguments).repeats
    with tempfile.TemporaryDirectory() as name:
        frame, scheme = Path(name, "frame.json"), Path(name, "slab.scaffold")
        frame.write_text(write_frame(*birdcage(12, 5)), encoding="utf-8")
        output = best([sys.executable, RUNNERS, "opensees", frame], repeats, LIMIT).output
        reference = json.loads(output.splitlines()[-1])["cpu"]
        print(f"OpenSeesPy, 4 bare cases, without its start: {reference:.2f} s")
        for site, (wind, top) in SITES.items():
            scheme.write_text(SCHEME.format(wind=wind, bays=[1.5] * 12, top=top), encoding="utf-8")
            if (done := best([sys.executable, "-m", "kentledge.app", "check", scheme], repeats, LIMIT)) is None:
                sys.exit(f"The birdcage did not pass {site}.")
            ratio = done.cpu / reference
            print(f"kentledge check, {site}: {done.cpu:.2f} s, {done.megabytes:.0f} MB. Over OpenSeesPy: {ratio:.1f}.")
