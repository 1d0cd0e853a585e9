"""How near each part is to its design resistance. Every ratio is 1 at the resistance."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from kentledge.model.catalogue import Beam, FormworkBeam, Jack

from .frame import UP

MATERIAL_FACTOR = 1.1
CLASS_B2 = 1.15  # EN 12812 equation 10
SAFE_TO_DESIGN = 1.5
ANCHOR_INTERACTION = 1.2  # the usual limit on the sum of an anchor's two ratios (assumed)


@dataclass(frozen=True)
class Ratio:
    value: float
    check: str
    component: str


def _values(parts, name):
    return np.array([getattr(part.item, name) or np.inf for part in parts])


def _tension(forces):
    return np.maximum(forces[:, 0], 0)


def _right_angle(parts, forces):
    """Annex C, and equation 10 as the UK foreword corrects it."""
    slips = np.abs(forces[:, 1:3]).T / _values(parts, "slip")
    pull, moment = _tension(forces) / _values(parts, "pull_apart"), np.abs(forces[:, 3]) / _values(parts, "moment")
    return np.max([*slips, moment, slips.sum(axis=0) / 2 + pull + moment / 2], axis=0)


def _slipping(parts, forces):
    return np.hypot(forces[:, 1], forces[:, 2]) / _values(parts, "slip")


def _putlog(parts, forces):
    """Along the ledger, where nothing else holds the transom."""
    return np.abs(forces[:, 1]) / _values(parts, "slip")


def _sleeve(parts, forces):
    """Equation 11. The tubes' ends bear on each other, so only tension makes it slip."""
    slip = _tension(forces) / _values(parts, "slip")
    return np.maximum(slip, slip / 2 + np.hypot(forces[:, 4], forces[:, 5]) / _values(parts, "moment"))


def _ring(parts, forces):
    """The catalogue gives no interaction, so the ratios are added."""
    axial, shear = np.abs(forces[:, 0]), np.hypot(forces[:, 1], forces[:, 2])
    moment = np.abs(forces[:, 5]) / _values(parts, "moment")
    return axial / _values(parts, "pull_apart") + shear / _values(parts, "slip") + moment


COUPLERS = {
    "right-angle": ("right-angle coupler", _right_angle),
    "swivel": ("swivel coupler", _slipping),
    "putlog": ("putlog coupler", _putlog),
    "sleeve": ("sleeve", _sleeve),
    "spigot": ("spigot", _sleeve),
    "ring": ("ring joint", _ring),
}


class Resistances:
    def __init__(self, frame, structure, extra_factor=1.0):
        self.frame, self.structure, self.extra = frame, structure, extra_factor
        self.factor = MATERIAL_FACTOR * extra_factor
        points, ends = np.array(frame.points), np.array([bar.nodes for bar in frame.bars])
        self.lengths = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)
        self.plastic = np.array([(bar.section.squash, bar.section.moment, bar.section.shear) for bar in frame.bars])
        self.bars, self.links = defaultdict(list), defaultdict(list)
        for index, bar in enumerate(frame.bars):
            families = {Beam: "lattice", FormworkBeam: "timber", Jack: "jack"}
            self.bars[families.get(type(bar.part.item), "tube" if bar.section.about_z else "diagonal")].append(index)
        for index, link in enumerate(frame.links):
            if link.checked:
                self.links[link.part.item.type if link.part.kind == "coupler" else "seat"].append(index)

    def _parts(self, family):
        return [self.frame.bars[index].part for index in self.bars[family]]

    def _sections(self, forces):
        """Equation 9, written so that it rises from 0. Over a third of V_pl, the shear takes its share of the yield."""
        moment = np.maximum(np.hypot(forces[:, 1], forces[:, 3]), np.hypot(forces[:, 2], forces[:, 4]))
        shear = np.hypot(forces[:, 1] + forces[:, 2], forces[:, 3] + forces[:, 4]) / self.lengths
        n, m, v = self.factor * np.array([np.abs(forces[:, 0]), moment, shear]) / self.plastic.T
        left = np.where(v > 1 / 3, np.sqrt(np.maximum(1 - v**2, 1e-6)), 1.0)
        return np.max([n, v, m / left + 1 - np.cos(np.pi / 2 * np.minimum(n / left, 1))], axis=0)

    def _lattice(self, forces):
        """A chord's force against the rated moment, and the force in a diagonal against the rated shear."""
        parts, index = self._parts("lattice"), self.bars["lattice"]
        rise = np.abs([self.frame.bars[each].axes[0] @ UP for each in index])
        bending = (_values(parts, "depth") - _values(parts, "width")) / _values(parts, "moment")
        shear = np.where(rise < 0.999, rise, 0) / _values(parts, "shear")
        return self.factor * np.abs(forces[index, 0]) * np.where(rise < 0.1, bending, shear)

    def _timber(self, forces):
        parts, index = self._parts("timber"), self.bars["timber"]
        moment = np.abs(forces[index, 1:3]).max(axis=1) / _values(parts, "moment")
        shear = np.abs(forces[index, 1:3].sum(axis=1)) / self.lengths[index] / _values(parts, "shear")
        return self.extra * _values(parts, "material_factor") * np.maximum(moment, shear)

    def _ties(self, forces):
        outward = np.array([anchor.outward for anchor in self.frame.anchors])
        pull = np.abs(np.sum(forces * outward, axis=1)) / self.structure.tie_capacity
        shear = np.abs(np.cross(forces, outward)[:, 2]) / (
            self.structure.tie_shear_capacity or self.structure.tie_capacity
        )
        return np.max([pull, shear, (pull + shear) / ANCHOR_INTERACTION], axis=0) / SAFE_TO_DESIGN

    def _each(self, forces):
        sections = self._sections(forces.bars)
        for family, check in (("tube", "tube"), ("jack", "jack"), ("lattice", "lattice tube")):
            yield check, self._parts(family), sections[self.bars[family]]
        if self.bars["lattice"]:
            yield "lattice beam", self._parts("lattice"), self._lattice(forces.bars)
        if self.bars["timber"]:
            yield "timber beam", self._parts("timber"), self._timber(forces.bars)
        parts = self._parts("diagonal")
        axial = np.abs(forces.bars[self.bars["diagonal"], 0])
        yield "ring diagonal", parts, self.factor * axial / _values(parts, "axial_resistance")
        for family, index in self.links.items():
            parts = [self.frame.links[each].part for each in index]
            if family == "seat":
                bearing = _values(parts, "bearing") / _values(parts, "material_factor") / self.extra
                yield "timber bearing", parts, -forces.links[index, 0] / bearing
            else:
                check, ratios = COUPLERS[family]
                yield check, parts, self.factor * ratios(parts, forces.links[index])
        if self.frame.anchors:
            yield "tie", [anchor.part for anchor in self.frame.anchors], self._ties(forces.anchors)

    def ratios(self, forces):
        """The highest of each check, highest first."""
        found = [
            Ratio(float(values.max()), check, parts[values.argmax()].id)
            for check, parts, values in self._each(forces)
            if parts
        ]
        return sorted(found, key=lambda ratio: -ratio.value)
