"""The shape in which the frame is built: a lean, the play in its jacks, and bows that follow a buckling mode."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from kentledge.model.catalogue import Jack, Tube
from scipy.optimize import brentq

from .frame import Forces
from .resistances import MATERIAL_FACTOR

LEAN = 0.01
BRACE_BOW = 1 / 200  # EN 1993-1-1 Table 5.1, curve c
MODES = 8
# The checks that a bow adds to.
BENDING = ("tube", "jack", "lattice tube", "sleeve", "spigot", "right-angle coupler", "ring joint")


def _side_by_side(count):
    """EN 12811-1 equation 7, and EN 12812 equation 17."""
    return math.sqrt(0.5 + 1 / count) if count > 2 else 1.0


def _in_a_row(frame, direction):
    """How many standards stand in the longest row in a direction."""
    across = np.array([frame.points[foot.node] for foot in frame.feet]) @ (-direction[1], direction[0], 0)
    return int((np.abs(across[:, None] - across) < 0.1).sum(axis=1).max())


def lean(frame, structure, direction, eccentricity):
    """Each node's movement. Towards the horizontal load: EN 12811-1 10.2.2.2, or EN 12812 9.3.2, 9.3.4.2 and 9.3.6."""
    heights = np.array(frame.points)[:, 2]
    heights -= heights.min()
    reduction = _side_by_side(_in_a_row(frame, direction))
    if structure.is_shoring:
        angle = LEAN * min(1.0, math.sqrt(10 / heights.max()))
    elif any(part.item.type == "ring" for part in structure.of_kind("coupler")):
        angle = LEAN
    else:
        angle = LEAN * reduction
    sway = angle * heights
    for jack in structure.components:
        if isinstance(jack.item, Jack):
            tube, line = structure.by_id[jack.joins[0]].item, frame.lines[jack.id][0]
            play = (tube.diameter - 2 * tube.wall - jack.item.thread_diameter) / (jack.item.length - jack.length)
            play = 1.25 * play * reduction if structure.is_shoring else max(play, LEAN)
            # The collar stays with the standard, and the plate or the forkhead moves.
            sway[line.nodes] -= play * (line.length - line.stations) * line.direction[2]
            if jack.kind == "head-jack":
                sway[line.nodes[0]] += eccentricity
    return sway[:, None] * direction


def brace_bows(frame, structure):
    """A tube between two swivels bows away from the line of their thrust, whether or not it moves in the mode."""
    couplers, bows = defaultdict(list), np.zeros((len(frame.points), 3))
    for coupler in structure.of_kind("coupler"):
        couplers[coupler.joins[-1]].append(coupler)
    for name, (first, *others) in couplers.items():
        item = structure.by_id[name].item
        if isinstance(item, Tube) and [each.item.type for each in (first, *others)] == ["swivel", "swivel"]:
            line = frame.lines[name][0]
            ends = sorted(line.station_of(np.array(each.end)) for each in (first, *others))
            wave = np.sin(np.pi * np.interp(line.stations, ends, (0, 1))) * (len(line.nodes) > 2)
            away = np.subtract(first.end, first.start) / first.length
            bows[line.nodes] += BRACE_BOW * (ends[1] - ends[0]) * wave[:, None] * away
    return bows


def strut_bow(section, critical_load):
    """EN 1993-1-1 equation 5.10: the bow that puts a pinned strut on its buckling curve."""
    alpha, plateau = section.curve
    slenderness = math.sqrt(section.squash / critical_load)
    imperfection = alpha * max(slenderness - plateau, 0.0)
    phi = (1 + imperfection + slenderness**2) / 2
    share = slenderness**2 / (phi + math.sqrt(phi**2 - slenderness**2))
    return imperfection * section.moment / section.squash * (1 - share / MATERIAL_FACTOR) / (1 - share)


@dataclass(frozen=True)
class Bow:
    shape: np.ndarray  # (nodes, 3)
    mode: int  # from 1
    component: str  # whose bending sets its size
    effective_length: float  # of that component
    factor: float  # at which the mode buckles
    estimate: float  # of the load factor at the first resistance, by linear theory


def _sized(elastic, shape, compression, factor):
    """EN 1993-1-1 equation 5.9: the mode bends the bar that it tries hardest as a strut's bow would."""
    bars, forces = elastic.frame.bars, elastic.forces(shape).bars
    moments = np.maximum(np.hypot(forces[:, 1], forces[:, 3]), np.hypot(forces[:, 2], forces[:, 4]))
    index = np.argmax(moments * compression / [bar.section.moment * bar.section.squash for bar in bars])
    section, critical_load = bars[index].section, factor * compression[index]
    bow = strut_bow(section, critical_load)
    # A mode that is mostly joints turning bends nothing much. No strut's mode is over twice its bow from side to side.
    size = min(bow * critical_load / moments[index], 2 * bow / np.linalg.norm(shape[:, :3], axis=1).max())
    return size, bars[index].part.id, math.pi * math.sqrt(section.modulus * section.about_z / critical_load)


def _estimate(resistances, first, modal, factor, own, added):
    """The load factor at which a resistance is reached, if one mode alone is amplified."""

    def excess(load):
        grown = (own * load + added) * load / (factor - load)
        bars, links = load * first.bars + grown * modal.bars, load * first.links + grown * modal.links
        ratios = resistances.ratios(Forces(bars, links, first.anchors))
        return max(ratio.value for ratio in ratios if ratio.check in BENDING) - 1

    highest = 0.999 * factor
    return brentq(excess, 0, highest, rtol=2e-3) if excess(highest) > 0 else highest


def bows(elastic, resistances, loads, leaning, direction=None):
    """The lowest critical factor, and the lowest modes as bows in both senses, with the most harmful first.

    With a direction, they are the modes that buckle that way. These may not be the lowest until the joints soften.
    """
    compression = -elastic.forces(elastic.movements(loads)).bars[:, 0]
    softening = elastic.softening(compression)
    from_lean = softening @ np.hstack((leaning, np.zeros_like(leaning))).ravel()
    movements = elastic.movements(loads + from_lean.reshape(-1, 6))
    first, modes, found = elastic.forces(movements), elastic.modes(softening, MODES), []
    critical = modes[0][0]
    if direction is not None:
        softening = elastic.softening(compression, direction)
        modes = elastic.modes(softening, MODES)
    for number, (factor, shape) in enumerate(modes, 1):
        size, component, length = _sized(elastic, shape, compression, factor)
        pushed = softening @ shape.ravel()
        own, modal = (pushed @ movements.ravel()) / (pushed @ shape.ravel()), elastic.forces(shape)
        for signed in (size, -size):
            estimate = _estimate(resistances, first, modal, factor, own, signed)
            found.append(Bow(signed * shape[:, :3], number, component, length, factor, estimate))
    return critical, sorted(found, key=lambda bow: bow.estimate)
