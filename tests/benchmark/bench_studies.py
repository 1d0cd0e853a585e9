"""The repair and the tie study of a 20 m by 16 m façade, in single checks of it. Times are of the processor."""

import argparse
import time

from kentledge.model.scheme import parse
from kentledge.solver import check
from kentledge.solver.studies import WorkerPool, every_core, repair, tie_removal

SOUND = {"wall": [[0, 0], [20, 0]], "solidity": 1.0, "max_bay": 2.0, "lifts": [2.0] * 8}
FAULTS = {
    "tie lines 8 m apart": {"tie_every_lifts": 4},
    "tie lines 10 m apart, so that it collapses": {"tie_every_lifts": 5},
    "no intermediate guardrail": {"guardrails": [1.0]},
    "class 4 on 2.9 m bays": {"max_bay": 3.0, "load_class": 4},
    "no ties": {"tie_every_lifts": 0},
    "netted, with too few ties": {"cladding": "netting", "solidity": 0.1, "tie_every_bays": 3, "tie_every_lifts": 2},
}
STRETCH = 2  # checks' worth of a study, between one timing of the check and the next


def facade(**keys):
    return parse({"format": 1, "project": {"rules": "uk"}, "wind": {"pressure": 0.5}, "facade": [SOUND | keys]})


def timed(work, clock=time.process_time):
    start = clock()
    work()
    return clock() - start


class Meter:
    """Counts work in checks of the sound façade.

    A shared machine's speed drifts twofold within a study. So the study is paused as it reports progress, and each
    stretch of it is measured against the checks just before and after.
    """

    def __init__(self):
        self.checks, self._single = 0.0, timed(lambda: check(facade()))
        self._since = time.process_time()

    def pause(self, *_, least=STRETCH):
        if (spent := time.process_time() - self._since) >= least * self._single:
            before, self._single = self._single, timed(lambda: check(facade()))
            self.checks += 2 * spent / (before + self._single)
            self._since = time.process_time()


def in_checks(study, scheme):
    meter = Meter()
    found = study(scheme, WorkerPool(progress=meter.pause))
    meter.pause(least=0)
    return found, meter.checks


def main(arguments):
    parser = argparse.ArgumentParser(prog="benchmark studies", description=__doc__)
    parser.add_argument("--faults", type=int, default=len(FAULTS), help="repair only the first so many")
    parser.add_argument("--cores", action="store_true", help="time the tie study on every core too, by the clock")
    options, sound = parser.parse_args(arguments), facade()
    print(f"One check of the sound façade: {min(timed(lambda: check(sound)) for _ in range(2)):.2f} s")
    study, checks = in_checks(tie_removal, sound)
    print(f"Tie study, {len(study.ties)} ties and the check with all in: {checks:.1f} checks (target 10)", flush=True)
    for name, keys in list(FAULTS.items())[: options.faults]:
        found, checks = in_checks(repair, facade(**keys))
        masses = ", ".join(f"{offer.added_mass:+.0f} kg" for offer in found.offers)
        print(f"Repair, {name}: {checks:.1f} checks (target 20); offers {masses or 'nothing'}", flush=True)
    if options.cores:
        before = timed(lambda: check(sound), time.perf_counter)
        with WorkerPool(every_core()) as pool:
            seconds = timed(lambda: tie_removal(sound, pool), time.perf_counter)
        single = (before + timed(lambda: check(sound), time.perf_counter)) / 2
        print(f"Tie study on {every_core()} cores, by the clock: {seconds / single:.1f} checks")
