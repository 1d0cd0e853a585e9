"""Puts the frame together: members on their centre lines, then the joints between them, then the supports."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model.assembly import Component, Point
from ...model.catalogue import NODE_JOINTS, Coupler, Jack, Tube
from ...model.design_values import CLASS_FACTORS
from ..frame import Frame, Joints
from .centre_lines import CentreLine, End, Joint, Node, lay_centre_lines
from .connections import Connections, connect
from .footings import anchor_support, base_support, footings_of, hanger_support, head_support, supports_of
from .groups import Group
from .hooked_decks import HOOK_STIFFNESS, HookedDeck, hooked_decks
from .laws import Laws, LawTable, axes_of, bar_laws, carries_moment, crossing_laws, in_line_laws, is_hinge
from .lines import Line, coupler_item
from .members import Member, Members
from .model import Couplers, Model, overlap, section
from .vectors import ZERO, direction_of, dot

BRACE_SOFTENING = 35.0  # β of EN 12812 equation 23, for one brace
# A link this long is ten times as stiff as a scaffold tube: E, G, A, Iy, Iz, J. Others are scaled to match it.
_LINK_LENGTH = 0.1
_LINK_SECTION = np.array([210e6, 81e6, 5.6e-3, 1.4e-6, 1.4e-6, 2.8e-6])


class _Connection(NamedTuple):
    nodes: tuple[int, int]
    directions: tuple[Point, Point]
    laws: Laws
    coupler: Component | None = None
    stiff: bool = False
    in_plan: bool = False
    offset: Point = ZERO
    in_buckling: Laws | None = None  # where they differ
    rotational_moment: float = 0.0


def _stiffness(member: Member, line: Line | None) -> tuple[float, ...]:
    part = member.component
    shape = section(member.component)
    area = shape.area
    if isinstance(part.item, Tube) and part.item.axial_stiffness:
        area = part.item.axial_stiffness * member.stations[-1] / shape.elastic_modulus
    elif line and line.diagonal:
        area /= BRACE_SOFTENING
    bending = (shape.second_moment, shape.lateral_second_moment, shape.torsion_constant)
    return (shape.elastic_modulus, shape.shear_modulus, area, *bending)


@dataclass
class _Framer:
    group: Group
    connections: Connections
    members: Members = field(default_factory=Members)
    # For each link: its root, its tip and its owner.
    links: dict[tuple[int, Point], tuple[int, Component]] = field(default_factory=dict)

    def add_members(self, centre_lines: list[CentreLine]) -> tuple[dict[str, Node], list[Node | None]]:
        """Returns the nodes of the footings, and of the added loads."""
        line_of = self.connections.line_of
        centres = {each.line: each for each in centre_lines}
        footings = {
            footing.id: centre.node_at(line.footing_station(footing))
            for line, centre in centres.items()
            for footing in line.footings
        }
        loads = [
            centre.node_at(centre.line.station(load.at)) if (centre := centres.get(line_of[load.component])) else None
            for load in self.group.whole.loads
        ]
        loaded: dict[Line, list[float]] = defaultdict(list)
        for holds in self.connections.holds.values():
            for hold in holds:
                if (line := line_of.get(hold.host)) in centres:
                    loaded[line].append(line.station(hold.at))
        for line, centre in centres.items():
            self.members.add_line(centre, loaded[line])
        for line in centres:
            for jack in line.footings:
                if isinstance(jack.item, Jack):
                    role = "base" if jack.kind == "base" else "head-jack"
                    self.members.add(jack, role, (jack.start, footings[jack.id].point))
        return footings, loads

    def _node_of(self, end: End, joint: Joint) -> int:
        number = self.members.numbers[end.node]
        line = end.centre_line.line
        if coupler_item(joint.coupler).type == "weld":
            # At a spigot each piece has a node, and a weld is on its own piece.
            piece = next(each for each in line.pieces if each.id in joint.coupler.joins)
            number = self.members.by_id[piece.id].node_at(end.node.point)
        if end is not joint.linked:
            return number
        x, y, z = joint.point
        place = (number, (round(x, 5), round(y, 5), round(z, 5)))
        if place not in self.links:
            self.links[place] = (len(self.members.points), line.piece_at(end.node.station))
            self.members.points.append(joint.point)
        return self.links[place][0]

    def crossing(self, joint: Joint, heads: Mapping[Node, Coupler]) -> _Connection:
        """`heads` are the joints that are stiff about their standards, by the nodes that they are on."""
        first = joint.first.centre_line.line
        second = joint.second.centre_line.line
        stiff = carries_moment(joint.coupler)
        laws = crossing_laws(joint.coupler, (first.pieces[0], second.pieces[0]))
        in_plan = stiff and not first.is_plumb and coupler_item(joint.coupler).type != "weld"
        in_buckling: Laws = (*laws[:5], "free") if in_plan else laws
        item = coupler_item(joint.coupler)
        head = item if item.rotational_stiffness else None
        # The ledgers at a bracket's node hold its standard from twisting, as its head does (assumed).
        if head is None and item.type in NODE_JOINTS and (head := heads.get(joint.first.node)):
            laws = (*laws[:3], head.rotational_stiffness or "free", *laws[4:])
        return _Connection(
            (self._node_of(joint.first, joint), self._node_of(joint.second, joint)),
            (first.direction, second.direction),
            laws,
            joint.coupler,
            stiff,
            in_plan,
            joint.offset,
            in_buckling,
            (head.rotational_moment or 0.0) if head else 0.0,
        )

    def splices(self, line: Line) -> list[_Connection]:
        found = []
        for (_, splice), first, second in zip(line.splices, line.pieces, line.pieces[1:], strict=False):
            stiff = not is_hinge(splice, self.group, in_a_standard=line.is_plumb)
            nodes = (self.members.by_id[first.id].last_node, self.members.by_id[second.id].first_node)
            laws = in_line_laws("rigid" if stiff else "free", spins=line.is_welded(second))
            found.append(_Connection(nodes, (line.direction, line.direction), laws, splice, stiff))
        return found

    def overlap(self, jack: Component, standard: Node) -> _Connection:
        """The shaft bends within the overlap as a beam on two supports (10.2.3.2)."""
        shaft = self.members.by_id[jack.id]
        spins = jack.kind == "base" and self.is_under_a_frame(jack)
        laws = in_line_laws(round(3 * section(jack).rigidity / overlap(jack), 3), spins=spins)
        return _Connection((shaft.last_node, self.members.numbers[standard]), (shaft.direction, shaft.direction), laws)

    def is_under_a_frame(self, base: Component) -> bool:
        return self.connections.line_of[base.joins[0]].is_welded(self.group.whole.by_id[base.joins[0]])

    def deck_bars(self, deck: HookedDeck, ends: Mapping[str, int]) -> list[_Connection]:
        """Its two sides and then its two diagonals. `ends` are the nodes of the transoms in their joints."""
        nodes = [ends[joint.id] for joint in deck.corners]
        points = [self.members.points[node] for node in nodes]
        along = direction_of(points[0], points[2])
        bars = []
        for first, second, is_diagonal in ((0, 2, False), (1, 3, False), (0, 3, True), (1, 2, True)):
            direction = direction_of(points[first], points[second])
            bar = _Connection((nodes[first], nodes[second]), (direction, direction), bar_laws(HOOK_STIFFNESS))
            if is_diagonal:
                squareness = round(math.sqrt(1 - dot(direction, along) ** 2), 6)
                laws = bar_laws(deck.diagonal_law(squareness))
                bar = bar._replace(laws=laws, in_buckling=bar_laws(deck.buckling_law(squareness)))
            bars.append(bar)
        return bars

    def beams(self) -> tuple[np.ndarray, np.ndarray]:
        """Their nodes and their sections."""
        members = self.members.by_id.values()
        points = self.members.points
        ends = [(node, node + 1) for each in members for node in range(each.first_node, each.last_node)]
        sections = [_stiffness(each, self.connections.line_of.get(each.component.id)) for each in members]
        rows = np.repeat(np.reshape(sections, (-1, 6)), [len(each.beams) for each in members], axis=0).tolist()
        for (root, _), (tip, _) in self.links.items():
            scale = math.dist(points[root], points[tip]) / _LINK_LENGTH
            ends.append((root, tip))
            rows.append(_LINK_SECTION * scale ** np.array([0, 0, 1, 2, 2, 2]))
        return np.array(ends, np.intp).reshape(-1, 2), np.array(rows).reshape(-1, 6)


def idealise(group: Group, friction: float | None = None) -> Model:
    """`friction` is the site's, on the ground."""
    structure = group.whole
    connections = connect(group.whole)
    centre_lines, joints = lay_centre_lines(connections.framed)
    framer = _Framer(group, connections)
    footing_nodes, load_nodes = framer.add_members(centre_lines)
    members, numbers = framer.members.by_id, framer.members.numbers
    bases, anchors, hangers, heads = (
        tuple(part for part in structure.of_kind(kind) if part.id in footing_nodes)
        for kind in ("base", "anchor", "hanger", "head-jack")
    )
    items = ((joint.first.node, coupler_item(joint.coupler)) for joint in joints)
    stiff_heads = {node: item for node, item in items if item.rotational_stiffness}
    couplers = [framer.crossing(joint, stiff_heads) for joint in joints]
    couplers += [each for line in connections.framed for each in framer.splices(line)]
    jacks = [framer.overlap(jack, footing_nodes[jack.id]) for jack in (*bases, *heads) if jack.id in members]

    def node(fitting: Component) -> int:
        return members[fitting.id].first_node if fitting.id in members else numbers[footing_nodes[fitting.id]]

    footings = footings_of(structure, bases, friction)
    supports = []
    for footing in footings:
        base = footing.base
        # A jack turns in its standard, and not on the ground.
        spins = framer.is_under_a_frame(base) and base.id not in members
        spins = spins or not connections.line_of[base.joins[0]].is_plumb
        supports.append(base_support(footing, node(base), spins, group.owners[base.id].anchored))
    supports += [anchor_support(anchor, node(anchor)) for anchor in anchors]
    supports += [hanger_support(node(hanger)) for hanger in hangers]
    supports += [head_support(head, node(head)) for head in heads if group.owners[head.id].restrained]

    decks = tuple(hooked_decks(structure, connections))
    transom_ends = {each.coupler.id: each.nodes[1] for each in couplers if each.coupler}
    bars = [bar for deck in decks for bar in framer.deck_bars(deck, transom_ends)]

    table = LawTable()
    every = couplers + jacks + bars
    directions = np.array([each.directions for each in every]).reshape(-1, 2, 3)
    frame_joints = Joints(
        np.array([each.nodes for each in every], np.intp).reshape(-1, 2),
        table.numbers([each.laws for each in every]),
        axes_of(directions[:, 0], directions[:, 1]),
    )
    frame_supports = supports_of(supports, table)
    beams, sections = framer.beams()
    buckling_laws = table.numbers([each.in_buckling or each.laws for each in every])
    nodes = np.array(framer.members.points).reshape(-1, 3)
    fitting_nodes = {each.coupler.id: each.nodes[0] for each in couplers if each.coupler}
    fitting_nodes |= {part.id: node(part) for part in (*bases, *anchors, *hangers) if part.id not in members}
    return Model(
        group,
        connections,
        Frame(nodes, beams, sections, laws=tuple(table), joints=frame_joints, supports=frame_supports),
        members,
        tuple(owner for _, owner in framer.links.values()),
        Couplers(
            tuple(each.coupler for each in couplers if each.coupler),
            np.array([each.stiff for each in couplers], bool),
            np.array([each.in_plan for each in couplers], bool),
            np.array([each.offset for each in couplers]).reshape(-1, 3),
            np.array([each.rotational_moment for each in couplers]),
        ),
        decks,
        buckling_laws,
        footings,
        anchors,
        hangers,
        heads,
        fitting_nodes,
        [None if each is None else numbers[each] for each in load_nodes],
        max((CLASS_FACTORS[each.brief.design_class] for each in group.structures if each.brief), default=1.0),
    )
