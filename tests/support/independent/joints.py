"""How each fitting holds its two parts, from EN 12811-1 10.2.3 and annex C, and from the catalogue."""

import numpy as np

from . import sections
from .frame import UP, Link, Unmodelled, axes_along
from .resistances import MATERIAL_FACTOR

RIGID = 1e6  # kN/m
FIXED = 1e4  # kNm/rad
FREE = 1e-3
# What stops a tube from spinning about its own axis where no value is given. It carries no moment that matters.
NO_SPIN = 0.5
HELD = (RIGID, RIGID, RIGID)
SLIDING = 2e3  # kN/m, of a putlog coupler until it slips (assumed)


def _giving_way(resistance, stiffness):
    """Elastic up to the design resistance, and then all but level."""
    design = resistance / MATERIAL_FACTOR
    return ((design / stiffness, design), (1.0, 1.01 * design))


ROTATIONAL = _giving_way(0.13, 7.5)  # Table C.3. The coupler then turns on its tube


def _ends(frame, coupler):
    places = np.array(coupler.start), np.array(coupler.end)
    lines = [frame.line_at(name, place) for name, place in zip(coupler.joins, places, strict=True)]
    return lines, tuple(line.node_at(place) for line, place in zip(lines, places, strict=True))


def crossing(frame, coupler, parts):
    """A right-angle, swivel or putlog coupler. Each half turns about the centre of the tube that it grips."""
    (first, second), nodes = _ends(frame, coupler)
    gap = np.subtract(coupler.end, coupler.start)
    axes, length = axes_along(gap, first.direction), float(np.linalg.norm(gap))
    item = coupler.item
    cruciform, about_first, about_second = FREE, FREE, NO_SPIN
    if item.type == "right-angle" and item.curve:
        aluminium = any(getattr(parts[name].item, "material", "aluminium") == "aluminium" for name in coupler.joins)
        cruciform = item.curve_on_aluminium if aluminium and item.curve_on_aluminium else item.curve
        about_first = about_second = ROTATIONAL
    if abs(first.direction @ second.direction) < 0.02:
        # A board transom that ties two ledgers together slides in its putlog couplers, and the frame does without it.
        held = (RIGID, RIGID, _giving_way(item.slip, SLIDING)) if item.type == "putlog" else HELD
        return [Link(coupler, nodes, axes, (*held, cruciform, about_first, about_second), length, (1.0, 0.0))]
    # The tubes are skew, so each half needs axes of its own.
    body = frame.add_node(coupler.end)
    second_axes = axes_along(gap, second.direction)
    return [
        Link(coupler, (nodes[0], body), axes, (*HELD, cruciform, about_first, FIXED), length, (1.0, 0.0)),
        Link(coupler, (body, nodes[1]), second_axes, (*HELD, FIXED, about_second, FIXED), checked=False),
    ]


def splice(frame, coupler, parts):
    """A sleeve or a spigot: continuous if the catalogue gives it a moment, and otherwise a hinge (10.2.3.1)."""
    first, second = (frame.lines[name][0] for name in coupler.joins)
    nodes = first.node_at(np.array(coupler.centre)), second.node_at(np.array(coupler.centre))
    onward = second.at(second.length / 2) - first.at(first.length / 2)
    bending = FIXED if coupler.item.moment else FREE
    return [Link(coupler, nodes, axes_along(onward), (*HELD, FIXED, bending, bending))]


def ring(frame, coupler, parts):
    """The catalogue's curve at the ledger's end. It gives nothing in plan, where the joint is a hinge."""
    _, nodes = _ends(frame, coupler)
    gap = np.subtract(coupler.end, coupler.start)
    laws = (*HELD, NO_SPIN, FREE, coupler.item.curve or FREE)
    return [Link(coupler, nodes, axes_along(gap), laws, float(np.linalg.norm(gap)), (1.0, 0.0))]


def of_coupler(frame, coupler, parts):
    makers = {
        "right-angle": crossing,
        "swivel": crossing,
        "putlog": crossing,
        "sleeve": splice,
        "spigot": splice,
        "ring": ring,
    }
    if coupler.item.type not in makers:
        raise Unmodelled(f"{coupler.id} is a {coupler.item.type} coupler")
    return makers[coupler.item.type](frame, coupler, parts)


def overlap(frame, jack):
    """The shaft inside the standard bends as a span with a moment at one end (10.2.3.2)."""
    collar, shaft = np.array(jack.end), sections.of_jack(jack.item)
    bending = 3 * shaft.modulus * shaft.about_z / (jack.item.length - jack.length)
    nodes = frame.node_at(jack.id, collar), frame.node_at(jack.joins[0], collar)
    return Link(jack, nodes, axes_along(UP), (*HELD, FIXED, bending, bending), checked=False)


def seat(frame, beam, support, point):
    """A timber beam on a forkhead, which is a hinge, or on another beam, which holds it upright."""
    below, above = frame.line_at(support.id, point), frame.line_at(beam.id, point)
    nodes = below.node_at(point), above.node_at(point)
    rise = float(frame.points[nodes[1]][2] - frame.points[nodes[0]][2])
    turning = (NO_SPIN, FREE, FREE) if support.kind == "head-jack" else (NO_SPIN, FIXED, FIXED)
    return Link(beam, nodes, axes_along(UP, above.direction), (*HELD, *turning), rise, (0.0, 0.0))
