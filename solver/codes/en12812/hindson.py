"""Hindson's hand method for system falsework (Aston, 1978). It shares no code with the frame solver.

Any consistent units will do. Section numbers are those of his thesis.
"""

import math
from collections.abc import Sequence

import numpy as np

# t of his Figure 7.3: a ledger on both sides of the standard, bent in single curvature. On one side it is 1/2.
BOTH_SIDES = 1 / 4
# Measured on his swivel coupler (5.4), in kN and m.
COUPLER_STIFFNESS, COUPLER_ECCENTRICITY = 715.0, 0.07


def stiffness_ratio(
    length: float, second_moment: float, ledger_length: float, ledger_second_moment: float, t: float = BOTH_SIDES
) -> float:
    """T of equation 7.2: the ledgers' flexibility against the standard's."""
    return t * second_moment / ledger_second_moment * ledger_length / length


def _determinant(k: float, ledgers: Sequence[float], ratios: Sequence[float], jack: float, weakness: float) -> float:
    """Of the equations for a strut of unit length and rigidity, pinned at both ends. It is zero at buckling.

    With moments M at the ledgers and V = k², y = A φ(x) + Σ M [x − h(x − a)(1 − cos k(x − a))]/k², where φ is the
    sine wave that starts in the jack and goes on in the tube. Then y(1) = 0, and each ledger turns with the standard.
    """
    inner = k * math.sqrt(weakness)
    rise = math.sin(inner * jack) / inner
    slope = math.cos(inner * jack)
    at = np.array(ledgers)
    wave = rise * math.cos(k * (1 - jack)) + slope * math.sin(k * (1 - jack)) / k
    wave_slopes = slope * np.cos(k * (at - jack)) - rise * k * np.sin(k * (at - jack))
    turns = (1 - k * np.sin(k * np.maximum(at[:, None] - at, 0))) / k**2 + np.diag(ratios)
    return float(
        np.linalg.det(np.vstack([[wave, *np.cos(k * (1 - at)) / k**2], np.column_stack([wave_slopes, turns])]))
    )


def effective_length(
    length: float,
    ledgers: Sequence[float] = (),
    ratio: float | Sequence[float] = 0.2,
    jack: float = 0.0,
    jack_weakness: float = 1.0,
) -> float:
    """Of a standard between pins (7.1), in terms of the tube's own second moment.

    `ledgers` are measured from the end that has the jack, and `length` includes the jack. `ratio` is T, and
    `jack_weakness` the tube's second moment over the jack's. One or two ledgers, with or without a jack, are his
    four cases. The ledgers resist turning but do not hold the standard in place, which is on the safe side (7.1.5).
    """
    if not (0 <= jack < length and all(jack <= at <= length for at in ledgers)):
        raise ValueError("The ledgers must lie on the tube, between the jack and the far end.")
    ratios = np.broadcast_to(ratio, len(ledgers)).tolist()
    arguments = ([at / length for at in ledgers], ratios, jack / length, jack_weakness)
    # No strut is weaker than one that is all jack.
    k = 0.99 * math.pi / math.sqrt(max(jack_weakness, 1.0))
    sign = math.copysign(1, _determinant(k, *arguments))
    while sign * _determinant(k * 1.01, *arguments) > 0:
        k *= 1.01
    # The root is within 1 %, so false position finds it in a few steps, and sooner than scipy.optimize is imported.
    beyond = 1.01 * k
    there = _determinant(1.01 * k, *arguments)
    for _ in range(6):
        if here := _determinant(k, *arguments):
            k += (beyond - k) * here / (here - there)
    return length * math.pi / k


def _failure_stress(slenderness: float, yield_strength: float, elastic_modulus: float, eta: float) -> float:
    """Equation 7.12."""
    euler = math.pi**2 * elastic_modulus / slenderness**2
    mean = (yield_strength + (1 + eta) * euler) / 2
    return mean - math.sqrt(max(mean**2 - yield_strength * euler, 0.0))


def eccentricity_term(eccentricity: float, diameter: float, radius_of_gyration: float) -> float:
    """What an eccentric load adds to η (7.2.2)."""
    return math.pi**2 / 8 * diameter / 2 * eccentricity / radius_of_gyration**2


def perry_robertson(
    slenderness: float, yield_strength: float, elastic_modulus: float, eccentric: float = 0.0, mean: bool = False
) -> float:
    """The stress at failure on the lower bound curve, or on the mean one (7.2.1). `slenderness` is L_e/r."""
    eta = 0.001 * slenderness if mean else 0.3 * (slenderness / 100) ** 2
    return _failure_stress(slenderness, yield_strength, elastic_modulus, eta + eccentric)


def european_curve(slenderness: float, yield_strength: float, elastic_modulus: float, eccentric: float = 0.0) -> float:
    """The same on the European curve for tubes. He gives it no eccentricity; Robertson's term is added alike."""
    eta = 0.002 * max(slenderness - 0.2 * math.pi * math.sqrt(elastic_modulus / yield_strength), 0.0)
    return _failure_stress(slenderness, yield_strength, elastic_modulus, eta + eccentric)


def force_from_eccentricity(load: float, eccentricity: float, lever: float) -> float:
    """On the ledger of a top standard (6.1.1). `lever` is from its spigot to the ledger, or between its two ledgers."""
    return load * eccentricity / lever


def force_from_lean(load: float, lean: float, length: float, lever: float) -> float:
    """The same from a standard whose tangent to the vertical is `lean` (6.1.2)."""
    return load * lean * length / lever


def ledger_forces(count: int, length: float, lever: float, leaning: bool) -> list[float]:
    """At each of `count` like standards from the top, as shares of the top one's (Figures 6.3 and 6.8).

    They grow on the way down if the ledger is below the middle of its standard.
    """
    forces = [1.0]
    shear = 1.0
    for _ in range(count - 1):
        forces.append(length / lever * (leaning * lever / length - shear))
        shear += forces[-1]
    return forces


def coupler_sway(
    panel_shears: Sequence[float],
    load: float,
    diameter: float,
    eccentricity: float = COUPLER_ECCENTRICITY,
    stiffness: float = COUPLER_STIFFNESS,
) -> float:
    """The sway under `load` from couplers that turn about their standards: equation 5.5, with two to each brace."""
    return 2 * eccentricity**2 / diameter * sum(2 * shear / stiffness * shear / load for shear in panel_shears)


def axial_sway(forces: Sequence[float], lengths: Sequence[float], load: float, rigidity: float) -> float:
    """The other term of equation 5.5, from members whose EA is `rigidity`."""
    return sum(force**2 * length for force, length in zip(forces, lengths, strict=True)) / rigidity / load


def brace_force(horizontal: float, slope: float, vertical: float = 0.0, sway: float = 0.0) -> float:
    """In a brace at `slope` to the horizontal, once the standards that carry `vertical` lean by `sway` (6.2.1)."""
    return (horizontal + vertical * math.tan(sway)) / math.cos(slope)
