"""The load levels of clause 7, for planning a series from an estimate of the resistance."""

from dataclasses import dataclass

from ...model.design_values import LOAD_FACTOR, MATERIAL_FACTOR


@dataclass(frozen=True)
class Level:
    key: str
    name: str
    clause: str
    positive: float
    negative: float
    extent: str


def service_level(resistance: float) -> float:
    return resistance / (MATERIAL_FACTOR * LOAD_FACTOR)


def plan(positive: float, negative: float | None = None) -> tuple[Level, ...]:
    """From R_k in each direction, both as positive numbers."""
    up, down = service_level(positive), -service_level(negative or positive)
    cycles = "3 cycles, then to failure with unloadings; at least 5 tests"
    shaking = "3000 cycles or more at 5 a second; at least 3 tests; no part may move"
    return (
        Level("full_cyclic", "Full cyclic loading", "7.2.2.1", up, down, cycles),
        Level("limited_cyclic", "Limited cyclic loading", "7.2.2.2", up / 10, down / 10, cycles),
        Level("vibration", "Vibration", "7.4", up / 10, down / 10, shaking),
    )
