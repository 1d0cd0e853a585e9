"""The stiffness and the design resistances of whatever becomes a beam in the frame."""

import math
from dataclasses import dataclass

from ...model.catalogue import Beam, Jack, Tube
from ...model.design_values import MATERIAL_FACTOR

# E/G for steel and for aluminium.
_MODULAR_RATIO = 2.6


@dataclass(frozen=True)
class Section:
    elastic_modulus: float
    shear_modulus: float
    area: float
    second_moment: float  # for bending in the upright plane
    lateral_second_moment: float
    torsion_constant: float
    squash_load: float  # N_pl,d
    plastic_moment: float  # M_pl,d
    plastic_shear: float  # V_pl,d
    imperfection: float = 0.49  # the buckling curve; c unless the item says otherwise
    plateau: float = 0.2

    @property
    def rigidity(self) -> float:
        return self.elastic_modulus * self.second_moment


def _round(
    moduli: tuple[float, float],
    area: float,
    second_moment: float,
    section_modulus: float,
    strength: float,
    *curve: float,
) -> Section:
    design = strength / MATERIAL_FACTOR
    shear = 2 / math.pi * area * design / math.sqrt(3)  # B.12
    stiffness = (area, second_moment, second_moment, 2 * second_moment)
    return Section(*moduli, *stiffness, area * design, section_modulus * design, shear, *curve)


def _jack(jack: Jack) -> Section:
    """Equations B.1 to B.11."""
    core = jack.core_diameter
    bore = jack.bore
    thread = jack.thread_diameter - jack.core_diameter
    area_share = 0.011 * jack.thread_fill / core
    for_area, for_bending = core + area_share * thread, core + (area_share + 0.22 * jack.thread_fill) * thread
    area = math.pi / 4 * (for_area**2 - bore**2)
    elastic = math.pi * (for_bending**4 - bore**4) / (32 * for_bending)
    plastic = (for_bending**3 - bore**3) / 6  # B.3 is misprinted with π
    moduli = (jack.elastic_modulus, jack.elastic_modulus / _MODULAR_RATIO)
    return _round(
        moduli, area, 0.95 * area / 16 * (core**2 + bore**2), min(plastic, 1.25 * elastic), jack.yield_strength
    )


def section_of(item: Tube | Jack | Beam) -> Section:
    if isinstance(item, Jack):
        return _jack(item)
    if isinstance(item, Beam):
        moment = item.moment / MATERIAL_FACTOR
        return Section(
            item.elastic_modulus,
            item.elastic_modulus / _MODULAR_RATIO,
            item.area,
            item.second_moment,
            item.lateral_second_moment,
            2 * item.lateral_second_moment,
            # Two chords, each with the force that the beam's moment gives it.
            2 * moment / item.depth,
            moment,
            item.shear / MATERIAL_FACTOR,
        )
    moduli = (item.elastic_modulus, item.shear_modulus)
    curve = (item.imperfection, item.plateau)
    return _round(moduli, item.area, item.second_moment, item.plastic_section_modulus, item.yield_strength, *curve)
