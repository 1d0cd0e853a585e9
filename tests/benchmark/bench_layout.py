"""Laying out and measuring a façade, which the editor does at every change: its growth with length, and with edits."""

import argparse
import time

from kentledge.model import build
from kentledge.model.rules import survey
from kentledge.model.systems import tube_line
from kentledge.model.systems.loose import boarding
from random_facades import scheme_of

EDITS = [
    *(
        {"action": "add-tube", "structure": "F", "start": [x, -1.35, 1.88], "end": [x + 2, -1.35, 3.88]}
        for x in (4, 6, 8)
    ),
    *({"action": "add-tie", "structure": "F", "at": [x, -0.18, 5.88]} for x in (2, 6, 10)),
]


def _scheme(length, edits=()):
    return scheme_of({"name": "F", "wall": [[0, 0], [length, 0]], "lifts": [2.0] * 8, "solidity": 1.0}, edit=edits)


def _afresh(scheme):
    tube_line._lengths.cache_clear()
    boarding.joints_between.cache_clear()
    return build(scheme)


def main(arguments):
    parser = argparse.ArgumentParser(prog="benchmark layout", description=__doc__)
    parser.add_argument("--repeats", type=int, default=7, help="the best of these is kept")
    repeats = range(parser.parse_args(arguments).repeats)
    short, long, edited = _scheme(20), _scheme(200), _scheme(20, EDITS)
    assembly = build(short)
    jobs = {
        "Build, 20 m by 16 m": lambda: _afresh(short),
        "Its geometry rules": lambda: survey(assembly.structures[0], assembly.rules),
        f"Build with {len(EDITS)} added tubes and ties": lambda: _afresh(edited),
        "Build, 200 m by 16 m": lambda: _afresh(long),
    }
    times = {name: [] for name in jobs}
    for _ in repeats:
        for name, job in jobs.items():
            start = time.process_time()
            job()
            times[name].append(time.process_time() - start)
    first = min(next(iter(times.values())))
    for name, seconds in times.items():
        print(f"{name}: {1000 * min(seconds):.0f} ms of processor time, {min(seconds) / first:.1f} times the first")
