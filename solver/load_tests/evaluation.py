"""The whole of clause 10, from a series' files to its characteristic values."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Literal

from .adjustment import Reduction, for_dimensions, for_material
from .branches import Record, Unusable
from .design_curve import Direction, Points, mean_curve, points
from .energy import QUOTIENT_LIMIT
from .planning import service_level
from .reading import Data, Entry, Figures, read_data
from .record import Curves, evaluate_record
from .series import OneTest, Series, Specimen
from .statistics import LEAST_TESTS, Resistance, Stiffness, asymmetry

SIDES = {1: "positive", -1: "negative"}
SYMMETRY_LIMIT = 0.10


@dataclass(frozen=True, eq=False)
class Result:
    """Of one test."""

    name: str
    facts: OneTest
    record: Record | None
    curves: Curves | None
    figures: Figures | None
    fault: str  # why the record could not be evaluated
    dimensions: Reduction
    material: Reduction

    @property
    def resistance(self) -> float | None:
        """r_u,c"""
        return self.figures and self.figures.ultimate / self.dimensions.divisor / self.material.divisor


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The mappings are by direction, 1 or -1, and in the units of `data`."""

    series: Series
    data: Data
    tests: tuple[Result, ...]
    obstacles: tuple[str, ...]  # why there is no design value
    omissions: tuple[str, ...]  # why the values are provisional
    notes: tuple[str, ...]
    resistances: Mapping[int, Resistance]
    stiffnesses: Mapping[int, Stiffness]
    looseness: float | None  # the mean of d_0
    curves: Mapping[int, Points]

    @property
    def verdict(self) -> Literal["pass", "incomplete", "fail"]:
        return "fail" if self.obstacles else "incomplete" if self.omissions else "pass"

    @property
    def governing(self) -> Resistance | None:
        """The weaker direction, unless the standard allows no design value."""
        return None if self.obstacles else min(self.resistances.values(), key=lambda each: each.nominal)

    @property
    def symmetric(self) -> bool | None:
        if len(self.stiffnesses) < 2:
            return None
        return round(asymmetry(self.stiffnesses[1], self.stiffnesses[-1]), 9) <= SYMMETRY_LIMIT

    @property
    def common_stiffness(self) -> float | None:
        """The plain mean of the two directions, as in C.3."""
        usable = self.symmetric and not self.obstacles
        return fmean(each.characteristic for each in self.stiffnesses.values()) if usable else None


def _result(entry: Entry, series: Series) -> Result:
    layers = (series.specimen, entry.facts, series.test.get(entry.name, OneTest()))
    facts = OneTest(**{k: v for layer in layers for k, v in layer.model_dump(exclude_defaults=True).items()})
    record = None
    curves = None
    figures = None
    fault = ""
    if isinstance(entry.data, Record):
        record = entry.data
        try:
            curves = evaluate_record(record, series.readings.cyclic_level, facts.failure == "slip")
            figures = curves.figures
        except Unusable as error:
            fault = str(error)
    else:
        figures = entry.data
    dimensions = for_dimensions(facts)
    material = for_material(facts)
    if figures and figures.adjusted:
        # The laboratory has made each adjustment for which the engineer gives nothing.
        done = Reduction(1.0, "already adjusted")
        strengths = (getattr(facts, name) for name in Specimen.model_fields if name.endswith("strength"))
        dimensions = done if dimensions.missing else dimensions
        material = material if any(strengths) else done
    return Result(entry.name, facts, record, curves, figures, fault, dimensions, material)


def _grouped(remarks: Sequence[tuple[str, str]], count: int) -> list[str]:
    """One sentence for all the tests of which the same is said."""
    names: dict[str, list[str]] = defaultdict(list)
    for name, remark in remarks:
        names[remark].append(name)
    return [
        f"{'Every test' if len(who) == count > 1 else 'Test' + 's' * (len(who) > 1) + ' ' + ', '.join(who)}: {remark}"
        for remark, who in names.items()
    ]


def _too_few(count: int, what: str, clause: str) -> str:
    return (
        f"More tests are needed: {what} rests on {count}, and {clause} requires at least {LEAST_TESTS}. "
        f"Make {LEAST_TESTS - count} more."
    )


def _test_obstacles(used: Sequence[Result]) -> Iterator[str]:
    for test in used:
        if test.fault:
            yield f"Test {test.name} {test.fault}. Check its columns, repeat it, or exclude it with a reason."
    refusals = [(test.name, test.dimensions.refusal) for test in used if test.dimensions.refusal]
    for sentence in _grouped(refusals, len(used)):
        yield f"{sentence}. Tests with new components are required (10.6)."
    levels = [test.curves.loop.sides[:: test.curves.branches.direction][0].level
              for test in used if test.curves and test.curves.loop]  # fmt: skip
    if levels and max(levels) > 1.25 * min(levels):
        yield (
            f"The tests were cycled at different levels, from {min(levels):.3g} to {max(levels):.3g}, so they are "
            "not equal tests (7.2.2). Set 'cyclic_level', or evaluate them as separate series."
        )


def _deformation(curves: Curves) -> Callable[[float], float]:
    origin = curves.loop.origin if curves.loop else 0.0
    furthest, _ = curves.ultimate
    return lambda load: min(float(curves.loading.deformation_at(load)), furthest) - origin


def _direction(found: Evaluation, used: Sequence[Result], side: int, resistance: float) -> Direction:
    stiffness = found.stiffnesses[side]
    readings = found.series.readings
    cycled = [test.curves for test in used if test.curves and test.curves.loop]
    halves = [each.loop.sides[side != each.branches.direction] for each in cycled if each.loop]
    if halves:
        slack, level = fmean(half.slack for half in halves), fmean(half.level for half in halves)
        failed = [_deformation(each) for each in cycled if each.branches.direction == side]
        beyond = mean_curve(failed, level, resistance) if len(failed) >= LEAST_TESTS else ()
    else:
        slack, level = found.looseness or 0.0, readings.cyclic_level or service_level(resistance)
        end = readings.deformation_at_resistance
        beyond = ((end, resistance),) if end and side in found.resistances else ()
    return Direction(slack, level, stiffness.characteristic, stiffness.share, beyond)


def _design_curves(found: Evaluation, used: Sequence[Result]) -> dict[int, Points]:
    if not found.governing:
        return {}
    ends = {side: found.resistances.get(side, found.governing).nominal for side in found.stiffnesses}
    directions = {side: _direction(found, used, side, end) for side, end in ends.items()}
    if common := found.common_stiffness:
        slack = fmean(each.slack for each in directions.values())
        directions = {side: replace(each, stiffness=common, slack=slack) for side, each in directions.items()}
    return {side: points(direction, ends[side]) for side, direction in directions.items()}


def _series_notes(found: Evaluation, used: Sequence[Result]) -> Iterator[str]:
    if found.data.synthetic:
        yield "The files are marked as synthetic: they are not measurements, and nothing may be built on them."
    yield from found.data.notes
    yield from (f"Test {test.name} is excluded: {test.facts.exclude}" for test in found.tests if test.facts.exclude)
    remarks = [(test.name, note) for test in used if test.curves for note in test.curves.notes]
    for test in used:
        if test.figures and test.figures.quotient > QUOTIENT_LIMIT + 0.05:
            remarks.append((test.name, "q_e is over 11 and counts as 11. Check that the load is that at 11 (10.4)."))
        if test.material.working == "already adjusted":
            remarks.append((test.name, "the table's resistance is taken as already adjusted for material (10.7)."))
    yield from _grouped(remarks, len(used))
    if not found.governing:
        return
    if len(found.resistances) == 1:
        yield f"No test failed in the {SIDES[-next(iter(found.resistances))]} direction: its resistance is unknown."
    if found.stiffnesses and found.looseness is None:
        yield "The table gives no looseness, so the design curve has none (Figure 2)."
    if not found.stiffnesses:
        yield "The tests give no stiffness, so there is no design curve."
    elif max(curve[-1][1] for curve in found.curves.values()) < 0.999 * found.governing.nominal:
        yield "The design curve ends at the cyclic level. Set 'deformation_at_resistance' to carry it on to R_k,nom."


def evaluate(series: Series) -> Evaluation:
    """Raises InputError for files that cannot be read."""
    data = read_data(series)
    tests = tuple(_result(entry, series) for entry in data.entries)
    used = [test for test in tests if not test.facts.exclude]
    figures = [(test.figures, test.resistance or 0.0) for test in used if test.figures]
    obstacles = list(_test_obstacles(used))
    resistances, stiffnesses = {}, {}
    if not figures:
        obstacles.append(_too_few(0, "the resistance", "7.2.2"))
    for side, word in SIDES.items():
        failed = [(value, each.quotient) for each, value in figures if each.direction == side]
        if len(failed) >= LEAST_TESTS:
            resistances[side] = Resistance.of([value for value, _ in failed], [quotient for _, quotient in failed])
        elif failed:
            obstacles.append(_too_few(len(failed), f"the {word} resistance", "7.2.2"))
        values = [value for each, _ in figures if (value := each.stiffness[side < 0])]
        if len(values) >= LEAST_TESTS:
            stiffnesses[side] = stiffness = Stiffness.of(values)
            if not stiffness.share:
                obstacles.append(
                    f"The configuration must be redesigned: its {word} stiffness varies by {stiffness.variation:.2f}, "
                    "and 10.10 allows 0.40."
                )
        elif values and len(figures) >= LEAST_TESTS:
            obstacles.append(_too_few(len(values), f"the {word} stiffness", "7.2.2"))
    plays = [each.looseness for each, _ in figures if each.looseness is not None]
    if 0 < len(plays) < LEAST_TESTS and not obstacles:
        obstacles.append(_too_few(len(plays), "the looseness", "10.10"))
    gaps = [
        (test.name, f"the adjustment for {subject} was not made. Give {reduction.missing}.")
        for test in used
        for subject, reduction in (("dimensions (10.6)", test.dimensions), ("material (10.7)", test.material))
        if reduction.missing
    ]
    omissions = tuple(_grouped(gaps, len(used)))
    looseness = fmean(plays) if plays else None
    found = Evaluation(series, data, tests, tuple(obstacles), omissions, (), resistances, stiffnesses, looseness, {})
    found = replace(found, curves=_design_curves(found, used))
    return replace(found, notes=tuple(_series_notes(found, used)))
