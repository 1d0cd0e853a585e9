"""From the assembly to the frame. Every tube is a member where it really is, guardrails and board transoms too."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np
from kentledge.model.catalogue import Beam, FormworkBeam, Jack, Tube

from . import joints, sections
from .frame import UP, Anchor, Bar, Foot, Frame, Line, Unmodelled, axes_along, unit

# The longest bars. A corotational bar is straight, so those in compression need to be short.
UPRIGHT_BAR = 0.3
OTHER_BAR = 0.7
TIMBER_BAR = 0.3
LATTICE_PANEL = 0.4
SHORT_OVERHANG = 0.6  # a free end up to this long is a load on the last node
SAME_PLACE = 0.004
# EN 12812 Table B.1, over the factor of its equation 15.
STEEL_ON_WOOD, STEEL_ON_CONCRETE, FRICTION_FACTOR = 0.5, 0.3, 1.3
PLATE_STIFFNESS = 20.0  # kNm/rad (EN 12811-1 Figure 9)


def is_ring_diagonal(part):
    return isinstance(part.item, Tube) and part.item.axial_stiffness is not None


def _lines_of(part):
    if isinstance(part.item, Beam):
        rise = UP * (part.item.depth - part.item.width) / 2
        return [Line.between(part.start + side * rise, part.end + side * rise) for side in (1, -1)]
    return [Line.between(part.start, part.end)]


def _section_of(part):
    makers = {
        Tube: sections.of_tube,
        Jack: sections.of_jack,
        Beam: sections.of_chord,
        FormworkBeam: sections.of_timber,
    }
    return makers[type(part.item)](part.item)


def _seats(frame, parts):
    """Each timber beam, what it rests on, and where."""
    for beam in parts.values():
        if isinstance(beam.item, FormworkBeam):
            own = frame.lines[beam.id][0]
            for name in beam.joins:
                if parts[name].kind == "head-jack":
                    yield beam, parts[name], np.array(parts[name].start)
                else:
                    below = frame.lines[name][0]
                    yield beam, parts[name], below.nearest(own.nearest(below.start))


def _held_places(frame, parts):
    """For each member, the points at which something is fixed to it."""
    places = defaultdict(list)
    for part in parts.values():
        if part.kind == "coupler" and part.item.type != "clip":
            spliced = part.item.type in ("sleeve", "spigot")
            for name, point in zip(part.joins, (part.start, part.end), strict=True):
                places[name].append(part.centre if spliced else point)
        elif isinstance(part.item, Jack):
            places[part.id] += [part.start, part.end]
            places[part.joins[0]].append(part.end)
        elif part.kind == "base":
            places[part.joins[0]].append(frame.lines[part.joins[0]][0].nearest(np.array(part.centre)))
        elif part.kind == "anchor":
            places[part.joins[0]].append(part.start)
    for beam, support, point in _seats(frame, parts):
        places[beam.id].append(point)
        places[support.id].append(point)
    return places


def _longest_bar(part, line):
    if isinstance(part.item, Beam):
        return LATTICE_PANEL
    if isinstance(part.item, FormworkBeam):
        return TIMBER_BAR
    if isinstance(part.item, Jack):
        return UPRIGHT_BAR / 2
    return UPRIGHT_BAR if abs(line.direction[2]) > 0.99 else OTHER_BAR


def _stations(part, line, places, fineness):
    if not places:
        raise Unmodelled(f"nothing holds {part.id}")
    held = sorted(line.station_of(np.array(place)) for place in places)
    if held[0] > SHORT_OVERHANG:
        held.insert(0, 0.0)
    if line.length - held[-1] > SHORT_OVERHANG:
        held.append(line.length)
    stations = held[:1]
    for station in held[1:]:
        if (gap := station - stations[-1]) > SAME_PLACE:
            count = math.ceil(gap * fineness / _longest_bar(part, line) - 1e-6)
            stations += np.linspace(stations[-1], station, count + 1)[1:].tolist()
    return np.array(stations)


def _add_member(frame, part, places, fineness):
    lines, section = frame.lines[part.id], _section_of(part)
    stations = _stations(part, lines[0], places, fineness)
    for line in lines:
        line.stations, line.nodes = stations, [frame.add_node(line.at(station)) for station in stations]
        axes = axes_along(line.direction)
        frame.bars += [Bar(part, ends, section, axes) for ends in pairwise(line.nodes)]
    if isinstance(part.item, Beam):
        # The catalogue does not describe the web. It is taken as welded posts and diagonals of the chords' tube.
        top, bottom = (line.nodes for line in lines)
        middle = len(top) // 2
        diagonals = [
            (top[at], bottom[at + 1]) if at < middle else (bottom[at], top[at + 1]) for at in range(len(top) - 1)
        ]
        for ends in (*zip(bottom, top, strict=True), *diagonals):
            frame.bars.append(Bar(part, ends, section, axes_along(frame.points[ends[1]] - frame.points[ends[0]])))


def _add_diagonal(frame, part, heads):
    nodes = [frame.node_at(head.joins[0], np.array(head.start)) for head in heads]
    line = Line.between(*(frame.points[node] for node in nodes))
    line.stations, line.nodes = np.array([0.0, line.length]), nodes
    frame.lines[part.id] = [line]
    section = sections.of_diagonal(part.item, line.length)
    frame.bars.append(Bar(part, tuple(nodes), section, axes_along(line.direction)))


def _foot(frame, base, parts, site):
    on_wood = any(part.kind == "sole-board" and part.joins == base.joins for part in parts.values())
    friction = (site.friction or (STEEL_ON_WOOD if on_wood else STEEL_ON_CONCRETE)) / FRICTION_FACTOR
    if isinstance(base.item, Jack):
        # Equation 8: the load can move to the edge of the shaft.
        return Foot(base, frame.lines[base.id][0].nodes[0], friction, base.item.thread_diameter / 2, PLATE_STIFFNESS)
    return Foot(base, frame.node_at(base.joins[0], np.array(base.centre)), friction)


def frame_of(structure, site, fineness=1):
    """`fineness` divides every member that many times more finely."""
    frame, parts = Frame(), structure.by_id
    structural = [part for part in parts.values() if isinstance(part.item, Tube | Jack | Beam | FormworkBeam)]
    members = [part for part in structural if not is_ring_diagonal(part)]
    frame.lines = {part.id: _lines_of(part) for part in members}
    places = _held_places(frame, parts)
    for part in members:
        _add_member(frame, part, places[part.id], fineness)

    heads = defaultdict(list)
    for part in parts.values():
        if part.kind == "coupler" and is_ring_diagonal(parts[part.joins[-1]]):
            heads[part.joins[-1]].append(part)
        elif part.kind == "coupler" and part.item.type != "clip":
            frame.links += joints.of_coupler(frame, part, parts)
        elif part.kind == "anchor":
            node = frame.node_at(part.joins[0], np.array(part.start))
            frame.anchors.append(Anchor(part, node, unit(np.subtract(part.end, part.start))))
        elif part.kind == "base":
            frame.feet.append(_foot(frame, part, parts, site))
        if isinstance(part.item, Jack):
            frame.links.append(joints.overlap(frame, part))
    for name, ends in heads.items():
        _add_diagonal(frame, parts[name], ends)
    frame.links += [joints.seat(frame, *seat) for seat in _seats(frame, parts)]
    return frame
