"""Tries every combination of some changes, with nothing but `build` and `check`."""

from itertools import product

from kentledge.model import InputError, build
from kentledge.solver import check
from kentledge.solver.highest import highest
from kentledge.solver.studies.ranking import effort
from studied_schemes import scheme


def added_effort(given, changed):
    return effort(build(changed), None, changed.estimate) - effort(build(given), None, given.estimate)


def least_repair(given, choices, under):
    """The least added effort of a scheme that passes at 0.9, with its changes, if that is `under` this many kg.

    A scheme with fewer ties than the given one is not a repair, nor is one that passes without one of its changes."""
    before = scheme(**given)
    anchors = sum(part.kind == "anchor" for part in build(before).components)

    def passes(keys):
        report = check(scheme(**given | keys))
        return report.verdict == "pass" and highest(report.findings).utilisation <= 0.9

    candidates = {}
    for values in product(*([None, *options] for options in choices.values())):
        keys = {key: value for key, value in zip(choices, values, strict=True) if value is not None}
        try:
            built = build(changed := scheme(**given | keys))
        except InputError:
            continue
        keeps_ties = sum(part.kind == "anchor" for part in built.components) >= anchors
        if keeps_ties and not built.findings and (added := added_effort(before, changed)) < under:
            shape = frozenset((part.item.code, part.start, part.end) for part in built.components)
            candidates.setdefault(shape, (added, keys))
    for added, keys in sorted(candidates.values(), key=lambda each: each[0]):
        fewer = ({key: value for key, value in keys.items() if key != left_out} for left_out in keys)
        if passes(keys) and not any(map(passes, fewer)):
            return added, keys
    return None
