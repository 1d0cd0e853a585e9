"""Limits: the greatest height, wind and load class at which a layout passes, each with the others as they are given."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ...model.assembly import Assembly, Structure
from ...model.errors import InputError
from ...model.scheme import Scheme
from ...model.site.wind import peak_pressure
from ...model.structures.birdcage.keys import Birdcage
from ...model.structures.facade.keys import Facade
from ...model.structures.falsework.keys import Falsework
from ...model.structures.tower.keys import Tower
from ..pipeline import check_assembly
from .crew import Crew
from .stages import with_load_class
from .summary import Summary
from .trial import Cancel, faults_in, reason_for
from .workshop import alone, built, with_parameters

Quantity = Literal["height", "wind", "load class"]
# Each quantity is tried in whole steps.
PRESSURE_STEP, SPEED_STEP, SOFFIT_STEP = 0.01, 0.5, 0.25


@dataclass(frozen=True)
class Limit:
    structure: str
    quantity: Quantity
    unit: str
    given: float | None
    greatest: float | None  # it passed the full check at this. None if it passed at nothing that was tried
    detail: str  # the same in other terms, such as the number of lifts
    beyond: str  # what fails at the next step


@dataclass(frozen=True)
class Limits:
    scheme: Scheme
    passes: bool  # as it is given
    limits: tuple[Limit, ...]

    @property
    def summary(self) -> Summary:
        def shown(value: float | None, unit: str) -> str:
            return "none" if value is None else f"{value:.4g} {unit}".strip()

        rows = tuple(
            (
                *(each.structure, each.quantity.capitalize(), shown(each.given, each.unit)),
                *(shown(each.greatest, each.unit) + f" ({each.detail})" * bool(each.detail), each.beyond),
            )
            for each in self.limits
        )
        short = (each.greatest is None or each.greatest < (each.given or 0) - 1e-6 for each in self.limits)
        return Summary(
            "Limits",
            "",
            self.passes,
            "It passes as given, and up to these limits." if self.passes else "It does not pass as given.",
            ("Structure", "Limit", "Given", "Greatest", "What fails at the next step"),
            rows,
            frozenset(place for place, is_short in enumerate(short) if is_short),
            (
                "Each limit holds with the others as given, and not together with another. It passed the full check, "
                "and the next step did not. Not every lower value was tried.",
                "For wind and load class the components stay as they are. For height, lifts like the top one are added "
                "and tied to the same pattern, and what the scheme leaves to the layout is chosen again.",
            ),
            "{0}, {1}, at the next step",
        )

    def to_json(self) -> dict[str, Any]:
        return {"passes": self.passes, "limits": [vars(each) for each in self.limits]}


@dataclass(frozen=True)
class _Outcome:
    reason: str  # empty if it passes
    load: float  # the highest utilisation of the frame, from which the next guess is made


@dataclass
class _Scale:
    """The search along one quantity of one structure, in whole steps from `least` to `most`."""

    scheme: Scheme
    quantity: Quantity
    least: int
    most: int
    start: int
    tried: dict[int, _Outcome] = field(default_factory=dict)

    @property
    def bracket(self) -> tuple[int, int]:
        """The greatest step that passes and the least above it that fails, or one beyond the ends."""
        low = max((step for step, each in self.tried.items() if not each.reason), default=self.least - 1)
        return low, min((step for step in self.tried if step > low), default=self.most + 1)

    def next_step(self) -> int | None:
        low, high = self.bracket
        if not self.tried:
            return self.start
        if high - low <= 1:
            return None
        if low not in self.tried:
            guess = (low + high) // 2
        elif high not in self.tried:
            guess = min(max(low / max(self.tried[low].load, 0.3), 1.25 * low), 2.0 * low) if low > 3 else low + 1
            guess = low + 1 if self.quantity == "load class" else guess
        else:
            below, above = self.tried[low].load, self.tried[high].load
            share = (1 - below) / (above - below) if below < 1 < above < 3 else 0.5
            guess = low + (high - low) * min(max(share, 0.25), 0.75)
        return min(max(round(guess), low + 1), high - 1)


def limits(scheme: Scheme, crew: Crew | None = None) -> Limits:
    crew, assembly = crew or Crew(), built(scheme)
    scales = [scale for structure in assembly.structures for scale in _scales(alone(scheme, structure.name), structure)]
    crew.tell(0.0, "Checking it as given")
    passes = check_assembly(assembly, scheme, cancelled=crew.cancelled).verdict == "pass"
    rounds = 0
    while asked := [(scale, step) for scale in scales if (step := scale.next_step()) is not None]:
        crew.tell(1 - 0.75**rounds, f"Trying {', '.join(dict.fromkeys(scale.quantity for scale, _ in asked))}")
        outcomes = crew.run(_at, [(scale.scheme, scale.quantity, step) for scale, step in asked])
        for (scale, step), outcome in zip(asked, outcomes, strict=True):
            scale.tried[step] = outcome
        rounds += 1
    crew.tell(1.0, "Done")
    return Limits(scheme, passes, tuple(_limit(scale) for scale in scales))


def _scales(scheme: Scheme, structure: Structure) -> Iterator[_Scale]:
    parameters, wind = scheme.structures[0], scheme.wind
    if isinstance(parameters, Falsework):
        # Steps are counted from the given soffit, so that it is one of them.
        start = round(parameters.soffit / SOFFIT_STEP)
        yield _Scale(
            scheme,
            "height",
            start - int((parameters.soffit - 1.5) / SOFFIT_STEP),
            start + int((40 - parameters.soffit) / SOFFIT_STEP),
            start,
        )
    else:
        most = 60 if isinstance(parameters, Facade) else 20 if structure.is_shoring else 30
        yield _Scale(scheme, "height", 1, most, len(parameters.lifts))
    if wind.speed is None:
        yield _Scale(
            scheme, "wind", 0, round(10 / PRESSURE_STEP), math.floor((wind.pressure or 0.5) / PRESSURE_STEP + 1e-6)
        )
    else:
        yield _Scale(
            scheme, "wind", round(10 / SPEED_STEP), round(70 / SPEED_STEP), math.floor(wind.speed / SPEED_STEP)
        )
    if not structure.is_shoring:
        yield _Scale(scheme, "load class", 1, 6, structure.load_class)


def _decked(decked: tuple[int, ...], count: int, new_count: int) -> list[int] | None:
    """Decks keep their distance from the top if the first lift has none. Otherwise only the top one moves."""
    if len(set(decked)) == count:
        return None
    moved = (lift + new_count - count if 1 not in decked or lift == count else lift for lift in decked)
    return sorted({lift for lift in moved if 1 <= lift <= new_count})


def _at_height(scheme: Scheme, step: int) -> Scheme:
    given = scheme.structures[0]
    if isinstance(given, Falsework):
        soffit = round(given.soffit + (step - round(given.soffit / SOFFIT_STEP)) * SOFFIT_STEP, 4)
        return with_parameters(scheme, given.name, [("soffit", soffit)])
    count = len(given.lifts)
    keys: dict[str, Any] = {"lifts": (*given.lifts, *given.lifts[-1:] * (step - count))[:step]}
    if isinstance(given, Facade) and given.decked is not None:
        keys["decked"] = _decked(given.decked, count, step)
    if isinstance(given, Facade):
        keys["run_lifts"] = [max(lifts + step - count, 1) for lifts in given.run_lifts] or None
        keys["undecked"] = [pair for pair in given.undecked if pair[1] <= step] or None
    elif isinstance(given, Tower):
        keys["decked"] = [lift for lift in given.decked if lift < step] or None
    elif not isinstance(given, Birdcage):
        keys["unbraced_lifts"] = [lift for lift in given.unbraced_lifts if lift <= step] or None
    return with_parameters(scheme, given.name, keys.items())


def _in_wind(scheme: Scheme, step: int) -> Scheme:
    update = {"pressure": round(step * PRESSURE_STEP, 4)} if scheme.wind.speed is None else {"speed": step * SPEED_STEP}
    return scheme.model_copy(update={"wind": scheme.wind.model_copy(update=update)})


def _varied(scheme: Scheme, quantity: Quantity, step: int) -> tuple[Assembly, Scheme]:
    if quantity == "height":
        return built(taller := _at_height(scheme, step)), taller
    assembly = built(scheme)
    if quantity == "wind":
        return assembly, _in_wind(scheme, step)
    return replace(assembly, structures=(with_load_class(assembly.structures[0], step),)), scheme


def _at(scheme: Scheme, quantity: Quantity, step: int, cancelled: Cancel) -> _Outcome:
    try:
        report = check_assembly(*_varied(scheme, quantity, step), cancelled=cancelled)
    except InputError as error:
        return _Outcome(f"It cannot be built: {error}", math.inf)
    names = {outcome.name for outcome in report.structures[0].outcomes}
    load = max((each.utilisation or 0.0 for each in report.findings if each.combination in names), default=0.0)
    faults = faults_in(report.findings, (), 1.0)
    return _Outcome(reason_for(faults), load)


def _value(scale: _Scale, step: int) -> tuple[float, str]:
    if scale.quantity == "load class":
        return step, ""
    if scale.quantity == "height":
        given = _at_height(scale.scheme, step).structures[0]
        if isinstance(given, Falsework):
            return given.soffit, ""
        return round(sum(given.lifts), 4), f"{step} lift{'s' * (step > 1)}"
    windy = _in_wind(scale.scheme, step)
    if windy.wind.speed is None:
        return windy.wind.pressure or 0.0, "indoors" * (not step)
    top = _value(replace(scale, quantity="height"), next(_scales(windy, built(windy).structures[0])).start)[0]
    return windy.wind.speed, f"{(peak_pressure(windy.conditions, top) or (0.0,))[0]:.2f} kN/m² at {top:g} m"


def _limit(scale: _Scale) -> Limit:
    (low, high), wind = scale.bracket, scale.scheme.wind
    greatest, detail = _value(scale, low) if low in scale.tried else (None, "")
    given = (wind.speed or wind.pressure) if scale.quantity == "wind" else _value(scale, scale.start)[0]
    unit = {"height": "m", "wind": "m/s" if wind.speed else "kN/m²", "load class": ""}[scale.quantity]
    beyond = scale.tried[high].reason if high in scale.tried else "A scheme can have no more."
    return Limit(scale.scheme.structures[0].name, scale.quantity, unit, given, greatest, detail, beyond)
