"""Cross-sections, worked out from the catalogue's dimensions. Resistances are characteristic."""

import math
from dataclasses import dataclass

STEEL_SHEAR_MODULUS = 81e6
CURVE_C = (0.49, 0.2)  # α, and the slenderness at which the curve starts to fall
ALUMINIUM_CLASS_A = (0.2, 0.1)
CHORD_PROOF_STRESS = 255e3  # the catalogue's aluminium tube; it gives none for a lattice beam
TIMBER_MODULUS = 11e6  # only splits a formwork beam's EI, to give it an axial stiffness
TIMBER_TWISTING = 0.01  # GJ/EI of an open timber section (assumed)


@dataclass(frozen=True)
class Section:
    modulus: float
    area: float
    about_z: float  # second moments; 0 for a bar with pinned ends
    about_y: float
    twisting: float  # GJ
    squash: float = math.inf
    moment: float = math.inf
    shear: float = math.inf
    curve: tuple[float, float] = CURVE_C


def _hollow(outside, bore, modulus, shear_modulus, strength, curve):
    area = math.pi * (outside**2 - bore**2) / 4
    inertia = math.pi * (outside**4 - bore**4) / 64
    moment = (outside**3 - bore**3) / 6 * strength
    shear = 2 / math.pi * area * strength / math.sqrt(3)
    return Section(modulus, area, inertia, inertia, 2 * inertia * shear_modulus, area * strength, moment, shear, curve)


def of_tube(tube):
    outside, bore = tube.diameter - 2 * tube.wall * tube.wall_loss, tube.diameter - 2 * tube.wall
    curve = (tube.imperfection, tube.plateau)
    return _hollow(outside, bore, tube.elastic_modulus, tube.shear_modulus, tube.yield_strength, curve)


def of_chord(beam):
    bore = math.sqrt(beam.width**2 - 2 * beam.area / math.pi)
    modulus = beam.elastic_modulus
    return _hollow(beam.width, bore, modulus, modulus / 2.6, CHORD_PROOF_STRESS, ALUMINIUM_CLASS_A)


def of_diagonal(tube, length):
    """A ring diagonal with its heads, whose stiffness the catalogue gives from rosette to rosette."""
    return Section(tube.elastic_modulus, tube.axial_stiffness * length / tube.elastic_modulus, 0.0, 0.0, 0.0)


def of_jack(jack):
    """EN 12811-1 B.3 and B.4."""
    core, bore, thread = jack.core_diameter, jack.bore, jack.thread_diameter - jack.core_diameter
    psi_area = 0.011 * jack.thread_fill / core
    for_area = core + psi_area * thread
    for_bending = core + (psi_area + 0.22 * jack.thread_fill) * thread
    area = math.pi * (for_area**2 - bore**2) / 4
    inertia = 0.95 * area / 16 * (core**2 + bore**2)
    elastic = math.pi * (for_bending**4 - bore**4) / (32 * for_bending)
    plastic = min(1.25 * elastic, (for_bending**3 - bore**3) / 6)
    squash = area * jack.yield_strength
    shear = 2 / math.pi * squash / math.sqrt(3)
    twisting = 2 * inertia * STEEL_SHEAR_MODULUS
    return Section(jack.elastic_modulus, area, inertia, inertia, twisting, squash, plastic * jack.yield_strength, shear)


def of_timber(beam):
    upright = beam.bending_stiffness / TIMBER_MODULUS
    sideways = upright * (beam.width / beam.depth) ** 2
    area = 12 * upright / beam.depth**2
    return Section(TIMBER_MODULUS, area, upright, sideways, TIMBER_TWISTING * beam.bending_stiffness)
