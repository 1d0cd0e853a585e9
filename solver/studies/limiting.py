"""Limits: the ranges of height, wind and load class in which a layout passes, each with the others as given."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ...model.assembly import Assembly, Structure
from ...model.errors import InputError
from ...model.scheme import Scheme
from ...model.site.wind import peak_pressure
from ...model.structures import kind_of
from ...model.structures.variables import Heights
from ..pipeline import check_assembly
from .pool import WorkerPool
from .schemes import alone, built, system_of, with_keys
from .stages import with_load_class
from .summary import Summary
from .trial import Cancel, faults_in, reason_for

Quantity = Literal["height", "wind", "load class"]
# The wind is tried in whole steps, over the range that a scheme can give.
PRESSURE_STEP = 0.01
FIRST_PRESSURE = 0.5  # where the search starts, if the scheme gives none
GREATEST_PRESSURE = 10
SPEED_STEP = 0.5
SPEEDS = (10, 70)


@dataclass(frozen=True)
class Limit:
    structure: str
    quantity: Quantity
    unit: str
    given: float | None
    greatest: float | None  # it passed the full check at this. None if it passed at nothing that was tried
    detail: str  # the same in other terms, such as the number of lifts
    beyond: str  # what fails at the next step
    least: float | None = None  # the other end of the range that was shown to pass
    below: str = ""  # what fails one step under that, if there is such a step


def _row(limit: Limit) -> tuple[str, ...]:
    def shown(value: float | None) -> str:
        return "none" if value is None else f"{value:.4g} {limit.unit}".strip()

    greatest = f"{shown(limit.greatest)} ({limit.detail})" if limit.detail else shown(limit.greatest)
    if limit.least is not None:
        greatest = f"only {greatest}" if limit.least == limit.greatest else f"{limit.least:.4g} to {greatest}"
    return (limit.structure, limit.quantity.capitalize(), shown(limit.given), greatest, limit.beyond)


@dataclass(frozen=True)
class Limits:
    scheme: Scheme
    passes: bool  # as it is given
    limits: tuple[Limit, ...]
    fixed_height: tuple[str, ...] = ()  # the names of the structures whose kind has no height that can be varied

    @property
    def summary(self) -> Summary:
        rows = tuple(_row(each) for each in self.limits)
        short = (each.greatest is None or each.greatest < (each.given or 0) - 1e-6 for each in self.limits)
        return Summary(
            "Limits",
            "",
            self.passes,
            "It passes as given, and within these ranges." if self.passes else "It does not pass as given.",
            ("Structure", "Limit", "Given", "Passes", "What fails at the next step"),
            rows,
            frozenset(place for place, is_short in enumerate(short) if is_short),
            (
                *(
                    f"{each.structure}, {each.quantity}, one step under the range: {each.below}"
                    for each in self.limits
                    if each.below
                ),
                "Each range holds with the others as given, and not together with another. Every step of height and "
                "every load class in it passed the full check, as did the wind at both its ends. A height between "
                "two steps was not tried.",
                "For wind and load class the components stay as they are. For height, lifts like the top one are added "
                "and tied to the same pattern, and what the scheme leaves to the layout is chosen again.",
                *(
                    f"{name}: its greatest height was not found, since it has no lifts that can be added."
                    for name in self.fixed_height
                ),
            ),
            "{0}, {1}, at the next step",
        )

    def to_json(self) -> dict[str, Any]:
        found = {"passes": self.passes, "limits": [vars(each) for each in self.limits]}
        return found | {"fixed_height": self.fixed_height}


@dataclass(frozen=True)
class _Result:
    reason: str  # empty if it passes
    load: float  # the highest utilisation of the frame, from which the next guess is made


@dataclass
class _Scale:
    """The search along one quantity of one structure, in whole steps from `least` to `most`.

    It leaves out no step, since a lower structure is laid out anew and may fail where a taller one passes."""

    scheme: Scheme
    quantity: Quantity
    least: int
    most: int
    start: int
    tried: dict[int, _Result] = field(default_factory=dict)

    @property
    def bracket(self) -> tuple[int, int]:
        """The greatest step that passes and the least above it that fails, or one beyond the ends."""
        low = max((step for step, each in self.tried.items() if not each.reason), default=self.least - 1)
        return low, min((step for step in self.tried if step > low), default=self.most + 1)

    @property
    def foot(self) -> int:
        """The least step that passes with no failure between it and the greatest."""
        top = self.bracket[0]
        failed = max((step for step, each in self.tried.items() if each.reason and step < top), default=-math.inf)
        return min((step for step in self.tried if step > failed), default=top)

    def next_steps(self) -> list[int]:
        if not self.tried:
            return [self.start]
        top = self.bracket[0]
        steps = (top + 1, self.foot - 1) if top in self.tried else (min(self.tried) - 1,)
        return [step for step in steps if self.least <= step <= self.most and step not in self.tried]


class _WindScale(_Scale):
    """The components stay as they are and the forces grow with the wind, so only the ends of the range are sought."""

    def next_steps(self) -> list[int]:
        low, high = self.bracket
        if not self.tried:
            return [self.start]
        if high - low <= 1:
            return [self.least] if low in self.tried and self.least not in self.tried else []
        if low not in self.tried:
            guess = (low + high) // 2
        elif high not in self.tried:
            guess = min(max(low / max(self.tried[low].load, 0.3), 1.25 * low), 2.0 * low) if low > 3 else low + 1
        else:
            below, above = self.tried[low].load, self.tried[high].load
            share = (1 - below) / (above - below) if below < 1 < above < 3 else 0.5
            guess = low + (high - low) * min(max(share, 0.25), 0.75)
        return [min(max(round(guess), low + 1), high - 1)]


def limits(scheme: Scheme, crew: WorkerPool | None = None) -> Limits:
    pool = crew or WorkerPool()
    assembly = built(scheme)
    scales = [scale for structure in assembly.structures for scale in _scales(alone(scheme, structure.name), structure)]
    pool.tell(0.0, "Checking it as given")
    passes = check_assembly(assembly, scheme, cancelled=pool.cancelled).verdict == "pass"
    rounds = 0
    while asked := [(scale, step) for scale in scales for step in scale.next_steps()]:
        pool.tell(1 - 0.85**rounds, f"Trying {', '.join(dict.fromkeys(scale.quantity for scale, _ in asked))}")
        results = pool.run(_at, [(scale.scheme, scale.quantity, step) for scale, step in asked])
        for (scale, step), result in zip(asked, results, strict=True):
            scale.tried[step] = result
        rounds += 1
    pool.tell(1.0, "Done")
    fixed_height = tuple(each.name for each in scheme.structures if not _heights(alone(scheme, each.name)))
    return Limits(scheme, passes, tuple(_limit(scale) for scale in scales), fixed_height)


def _heights(scheme: Scheme) -> Heights | None:
    """Of a scheme of one structure."""
    (keys,) = scheme.structures
    return kind_of(keys).variables.heights(keys, system_of(scheme, keys.name))


def _scales(scheme: Scheme, structure: Structure) -> Iterator[_Scale]:
    if heights := _heights(scheme):
        yield _Scale(scheme, "height", heights.least, heights.most, heights.given)
    wind = scheme.wind
    if wind.speed is None:
        start = math.floor((wind.pressure or FIRST_PRESSURE) / PRESSURE_STEP + 1e-6)
        yield _WindScale(scheme, "wind", 0, round(GREATEST_PRESSURE / PRESSURE_STEP), start)
    else:
        least, most = (round(speed / SPEED_STEP) for speed in SPEEDS)
        yield _WindScale(scheme, "wind", least, most, math.floor(wind.speed / SPEED_STEP))
    if not structure.is_shoring:
        yield _Scale(scheme, "load class", 1, 6, structure.load_class)


def _in_wind(scheme: Scheme, step: int) -> Scheme:
    update = {"pressure": round(step * PRESSURE_STEP, 4)} if scheme.wind.speed is None else {"speed": step * SPEED_STEP}
    return scheme.model_copy(update={"wind": scheme.wind.model_copy(update=update)})


def _varied(scheme: Scheme, quantity: Quantity, step: int) -> tuple[Assembly, Scheme]:
    if quantity == "height" and (heights := _heights(scheme)):
        taller = with_keys(scheme, scheme.structures[0].name, heights.keys_at(step).items())
        return built(taller), taller
    assembly = built(scheme)
    if quantity == "wind":
        return assembly, _in_wind(scheme, step)
    return replace(assembly, structures=(with_load_class(assembly.structures[0], step),)), scheme


def _at(scheme: Scheme, quantity: Quantity, step: int, cancelled: Cancel) -> _Result:
    try:
        report = check_assembly(*_varied(scheme, quantity, step), cancelled=cancelled)
    except InputError as error:
        return _Result(f"It cannot be built: {error}", math.inf)
    names = {outcome.name for outcome in report.structures[0].outcomes}
    load = max((each.utilisation or 0.0 for each in report.findings if each.combination in names), default=0.0)
    faults = faults_in(report.findings, (), 1.0)
    return _Result(reason_for(faults), load)


def _value(scale: _Scale, step: int) -> tuple[float, str]:
    heights = _heights(scale.scheme)
    if scale.quantity == "load class":
        return step, ""
    if scale.quantity == "height" and heights:
        return heights.height_at(step)
    windy = _in_wind(scale.scheme, step)
    if windy.wind.speed is None:
        return windy.wind.pressure or 0.0, "" if step else "indoors"
    if heights:
        top = heights.height_at(heights.given)[0]
    else:
        top = round(max((max(part.start[2], part.end[2]) for part in built(windy).components), default=0.0), 2)
    return windy.wind.speed, f"{(peak_pressure(windy.conditions, top) or (0.0,))[0]:.2f} kN/m² at {top:g} m"


def _limit(scale: _Scale) -> Limit:
    low, high = scale.bracket
    wind = scale.scheme.wind
    greatest, detail = _value(scale, low) if low in scale.tried else (None, "")
    given = (wind.speed or wind.pressure) if scale.quantity == "wind" else _value(scale, scale.start)[0]
    unit = {"height": "m", "wind": "m/s" if wind.speed else "kN/m²", "load class": ""}[scale.quantity]
    beyond = scale.tried[high].reason if high in scale.tried else "A scheme can have no more."
    limit = Limit(scale.scheme.structures[0].name, scale.quantity, unit, given, greatest, detail, beyond)
    if greatest is None:
        return limit
    under = scale.tried.get(scale.foot - 1)
    return replace(limit, least=_value(scale, scale.foot)[0], below=under.reason if under else "")
