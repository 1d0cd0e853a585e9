"""Lattice beams: their rated moment and shear, point loads and splices, and what holds their compressed chords."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...model.catalogue import Beam
from ...model.design_values import MATERIAL_FACTOR
from ..analysis.problem import Analysis
from ..analysis.struts import Struts
from ..frame import Frame, buckling
from ..frame.model import Floats, Indices
from ..idealise.members import Member
from ..idealise.model import Model
from ..verification import Rule, Verification

CLAUSE = "EN 12811-1 10.3.3.1"
_RATIO = "{demand:.2f}/{limit:.2f} = {utilisation:.2f}"
STRENGTH = Rule(
    "lattice-beam",
    CLAUSE,
    "The combined utilisation",
    None,
    (
        "(M + M_bow)/M_d + N/N_d = {moment:.2f}/{moment_limit:.2f} + {axial:.2f}/{axial_limit:.1f}",
        "+ M_lateral/M_lateral,d = {lateral:.2f}/{lateral_limit:.2f}, or V/V_d = {shear:.2f}/{shear_limit:.2f}",
        "The greater is {utilisation:.2f}",
    ),
    "Shorten the span or carry fewer lifts on it.",
)
RESTRAINT = Rule(
    "lattice-beam-restraint",
    CLAUSE,
    "The compression in a chord",
    "kN",
    (
        "Its rating allows {rated:.1f} kN in a chord that is held every {spacing:.2f} m",
        "On what holds it here, that chord buckles over L_e = {length:.2f} m",
        f"The rating falls with the square of any greater length: {_RATIO}",
    ),
    "Lace the compressed chords together, and brace that lacing in plan: set 'plan_braced' on the bridge.",
)
POINT_LOAD = Rule("lattice-beam-point-load", CLAUSE, "The point load", "kN", (f"F/F_d = {_RATIO}",), "Spread the load.")
SPLICE = Rule(
    "lattice-beam-splice",
    CLAUSE,
    "The moment at a splice",
    "kNm",
    (f"M/M_d = {_RATIO}",),
    "Splice it nearer a support.",
)
# What is left of a stiffness that must not count.
_NEXT_TO_NOTHING = 1e-3


def _item(member: Member) -> Beam:
    assert isinstance(member.component.item, Beam)
    return member.component.item


def _strength(analysis: Analysis, struts: Struts, members: list[Member]) -> list[Verification]:
    model = analysis.model
    beams = [beam for member in members for beam in member.beams]
    items = [_item(member) for member in members for _ in member.beams]
    axial_limit, moment_limit, shear_limit = (
        model.section_values(name)[beams] for name in ("squash_load", "plastic_moment", "plastic_shear")
    )
    # Sideways, the chords bend elastically on their own, at the stress that the beam's moment gives them.
    lateral_limit = axial_limit * np.array([2 * item.lateral_second_moment / item.width / item.area for item in items])
    forces = {
        "moment": analysis.stacked("moment")[:, beams] + struts.bow_moment[:, beams],
        "shear": analysis.stacked("shear")[:, beams],
        "axial": np.abs(analysis.end_tensions[:, beams]).max(axis=2),
        "lateral": np.array([np.abs(each.end_forces[beams, :, 5]).max(axis=1) for each in analysis.forces]),
    }
    bending = forces["moment"] / moment_limit + forces["axial"] / axial_limit + forces["lateral"] / lateral_limit
    limits = {"moment_limit": moment_limit, "shear_limit": shear_limit, "axial_limit": axial_limit}
    demand = np.maximum(bending, forces["shear"] / shear_limit)
    owners = [model.parts[beam].id for beam in beams]
    return STRENGTH.verify(
        analysis.name, owners, analysis.names, demand, 1.0, lateral_limit=lateral_limit, **forces, **limits
    )


def _at_points(analysis: Analysis, members: list[Member]) -> list[Verification]:
    model = analysis.model
    factor = MATERIAL_FACTOR * analysis.model.class_factor
    loads, splices = [], []
    for member in members:
        item = _item(member)
        name = member.component.id
        ends = np.array([each.end_forces[member.beams.start : member.beams.stop] for each in analysis.forces])
        if item.point_load:
            upward = np.pad(ends[:, :, 0, 2], ((0, 0), (0, 1))) + np.pad(ends[:, :, 1, 2], ((0, 0), (1, 0)))
            loads.append((name, np.maximum(-upward, 0).max(axis=1), item.point_load / factor))
        if model.connections.line_of[name].pieces[-1] is not member.component:
            splices.append((name, np.abs(ends[:, -1, 1, 4]), (item.splice_moment or _NEXT_TO_NOTHING) / factor))
    found = []
    for rule, rows in ((POINT_LOAD, loads), (SPLICE, splices)):
        if rows:
            owners, demands, limits = zip(*rows, strict=True)
            found += rule.verify(analysis.name, owners, analysis.names, np.transpose(demands), limits)
    return found


def _chord_forces(analysis: Analysis, member: Member) -> Floats:
    """(top and bottom chord, combinations, beams) of compression."""
    beams = slice(member.beams.start, member.beams.stop)
    item = _item(member)
    ends = np.array([each.end_forces[beams] for each in analysis.forces])
    peak = analysis.stacked("moment")[:, beams]
    sagging = ends[..., 4] * (1, -1)
    pressed_down = ends[..., 2].sum(axis=2) >= 0
    # A moment that peaks between the ends has the sense of the load there.
    within = np.where(peak > np.linalg.norm(ends[..., 4:], axis=3).max(axis=2) + 1e-6, peak, 0.0)
    moments = [
        np.maximum(sagging.max(axis=2), within * pressed_down),
        np.maximum(-sagging.min(axis=2), within * ~pressed_down),
    ]
    return np.maximum(
        np.array(moments) / (item.depth - item.width) - analysis.end_tensions[:, beams].min(axis=2) / 2, 0
    )


def _with_chords(model: Model, members: list[Member], forces: list[Floats]) -> tuple[Frame, Floats, Indices]:
    """The frame with each chord as a strut of its own between its couplers, the struts' forces, and their members.

    The lattice keeps no stiffness sideways, so a chord is held only by what the rest of the frame can offer.
    """
    frame = model.buckling_frame
    links = model.frame.beams[model.roles == ""]
    nodes = frame.nodes.tolist()
    sections = frame.sections.copy()
    struts, strut_sections, axial, owners = [], [], [], []
    for number, (member, compression) in enumerate(zip(members, forces, strict=True)):
        item = _item(member)
        chords = (_item(member).depth - _item(member).width) / 2 * np.array([1, -1])
        sections[member.beams.start : member.beams.stop, 4:] *= _NEXT_TO_NOTHING
        own = links[(links[:, 0] >= member.first_node) & (links[:, 0] <= member.last_node)]
        for height, greatest in zip(chords, compression.max(axis=1), strict=True):
            tips = {
                int(root) - member.first_node: int(tip)
                for root, tip in own
                if (nodes[tip][2] - nodes[root][2]) * height > 0
            }
            for end in {0, len(member.points) - 1} - tips.keys() if tips else ():
                tips[end] = len(nodes)
                nodes.append(np.add(member.points[end], (0, 0, height)).tolist())
            tips = tips or {0: member.first_node, len(member.points) - 1: member.last_node}
            order = sorted(tips)
            for first, second in pairwise(order):
                struts.append((tips[first], tips[second]))
                stiffness = (_NEXT_TO_NOTHING * item.area, item.second_moment, item.lateral_second_moment / 2)
                strut_sections.append(
                    (item.elastic_modulus, item.elastic_modulus, *stiffness, _NEXT_TO_NOTHING * stiffness[2])
                )
                axial.append(-greatest[first:second].max())
                owners.append(number)
    whole = replace(
        frame,
        nodes=np.array(nodes),
        beams=np.vstack([frame.beams, struts]),
        sections=np.vstack([sections, strut_sections]),
    )
    return whole, np.concatenate([np.zeros(len(frame.beams)), axial]), np.array(owners)


def _restraint(analysis: Analysis, members: list[Member], item: Beam) -> list[tuple[str, Floats, float, float, float]]:
    """For the beams of one item whose chords make its lowest mode. They stand for the others, which are held better."""
    model = analysis.model
    forces = [_chord_forces(analysis, member) * (_item(member) == item) for member in members]
    frame, axial, owners = _with_chords(model, members, forces)
    (mode,) = buckling(frame, axial)
    work = mode.work[len(model.frame.beams) :]
    compression = -axial[len(model.frame.beams) :]
    in_mode = (work >= 0.1 * work.max()) & (compression > 0)
    rated = item.moment / (item.depth - item.width) / MATERIAL_FACTOR / model.class_factor
    rows = []
    for number in np.unique(owners[in_mode]).tolist():
        force = float(compression[in_mode & (owners == number)].max())
        critical = max(min(mode.factor, 1e6) * force, 1e-3)
        length = math.pi * math.sqrt(item.elastic_modulus * item.lateral_second_moment / 2 / critical)
        spacing = item.restraint_spacing
        limit = rated if length <= spacing else min(rated * (spacing / length) ** 2, critical / MATERIAL_FACTOR)
        rows.append(
            (members[number].component.id, np.minimum(forces[number].max(axis=(0, 2)), force), limit, rated, length)
        )
    return rows


def check_lattice_beams(analysis: Analysis, struts: Struts) -> list[Verification]:
    members = [member for member in analysis.model.members.values() if member.role == "beam"]
    if not members:
        return []
    found = [*_strength(analysis, struts, members), *_at_points(analysis, members)]
    items = {_item(member).code: _item(member) for member in members}.values()
    if rows := [(*row, item.restraint_spacing) for item in items for row in _restraint(analysis, members, item)]:
        names, demand, limit, rated, length, spacing = zip(*rows, strict=True)
        shown = {"rated": rated, "length": length, "spacing": spacing}
        found += RESTRAINT.verify(analysis.name, names, analysis.names, np.transpose(demand), limit, **shown)
    return found
