"""Hand methods beside the frame's results: EN 12812 9.4.2.4 and 9.4.2.5, and Hindson's. They pass nothing."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ....model.assembly import Component
from ....model.catalogue import Tube
from ....model.findings import Finding
from ...analysis.problem import Analysis
from ...idealise.framing import BRACE_SOFTENING
from ...idealise.imperfections import is_loose, standard_joints
from ...idealise.laws import is_hinge
from ...idealise.lines import coupler_item
from ...idealise.model import section
from ...results import Derivation
from . import hindson
from .shoring import ShoringModel

# An effective length this far over the lift is worth a warning.
WEAKER = 1.05
SHORTEST_LIFT = 0.45
_OVER = (
    "That load is over his. He takes the joints as pins and the ledgers as holding nothing in place, which he shows "
    "to be on the safe side (7.1.5). 'hinged_joints' tests the first of these in the frame."
)
_effective_length = lru_cache(maxsize=512)(hindson.effective_length)


@dataclass(frozen=True)
class _Panel:
    """A brace between its nodes."""

    brace: Component
    beam: int
    line: float  # where it stands, across its own direction
    run: float
    rise: float
    foot: float  # its level
    sense: float  # 1 if it climbs along the axis, and else -1

    @property
    def length(self) -> float:
        return math.hypot(self.run, self.rise)


def _panels(shoring: ShoringModel, axis: int) -> list[list[_Panel]]:
    """Lift by lift from the lowest, those that slope along one of the grid's axes."""
    found = []
    for member in shoring.model.members.values():
        along = shoring.axes @ np.subtract(member.points[-1], member.points[0])
        span = np.abs(along)
        sense = float(np.sign(along[axis] * along[2]))
        if member.role == "brace" and min(span[axis], span[2]) > 0.1 > span[1 - axis]:
            line = round(float(shoring.axes[1 - axis] @ member.points[0]), 2)
            foot = min(z for _, _, z in member.points)
            found.append(_Panel(member.component, member.first_beam, line, span[axis], span[2], foot, sense))
    usual = float(np.median([panel.rise for panel in found] or [0.0]))
    lifts = list[list[_Panel]]()
    # The short diagonal at a step in ring ledgers does not cross its lift.
    for panel in sorted((each for each in found if each.rise > usual / 2), key=lambda each: round(each.foot, 3)):
        if not lifts or panel.foot > lifts[-1][0].foot + 0.75 * lifts[-1][0].rise:
            lifts.append([])
        lifts[-1].append(panel)
    return lifts


def _is_braced_throughout(shoring: ShoringModel, lifts: list[list[_Panel]]) -> bool:
    levels = shoring.model.frame.nodes[shoring.model.frame.beams[shoring.model.beams_of("ledger", "transom")], 2]
    tops = [float(levels.min(initial=np.inf)), *(max(panel.foot + panel.rise for panel in lift) for lift in lifts)]
    feet = [*(min(panel.foot for panel in lift) for lift in lifts), float(levels.max(initial=-np.inf))]
    return bool(lifts) and all(foot - top < SHORTEST_LIFT for top, foot in zip(tops, feet, strict=True))


def shear_stiffness(panels: list[_Panel]) -> float:
    """Equations 22 and 23, line by line. A ring diagonal has its own stiffness in place of EA/β."""
    total = 0.0
    for panel in panels:
        count = sum(other.line == panel.line for other in panels)
        tube = panel.brace.item
        assert isinstance(tube, Tube)
        softened = tube.elastic_modulus * tube.area / (BRACE_SOFTENING * (1 + count) / (2 * count))
        rigidity = tube.axial_stiffness * panel.length if tube.axial_stiffness else softened
        total += rigidity * panel.run**2 * panel.rise / panel.length**3
    return total


def _bracing(shoring: ShoringModel, analysis: Analysis, axis: int) -> Iterator[tuple[list[str], list[str]]]:
    """The simplified method's lines and Hindson's, for the heaviest combination along one axis."""
    lifts = _panels(shoring, axis)
    way = shoring.axes[axis]
    name = "xy"[axis]
    totals = np.array([shoring.loading.forces(each).sum(axis=0) for each in analysis.combinations])
    shears = np.abs(totals @ way) - totals[:, 2] * shoring.imperfections.lean
    rows = [
        row for row, each in enumerate(analysis.combinations) if each.direction and way @ each.direction.vector > 0.9
    ]
    if not _is_braced_throughout(shoring, lifts) or not rows:
        yield [f"Along {name} a lift has no diagonal, so the method does not apply."], []
        return
    row = max(rows, key=shears.__getitem__)
    horizontal = abs(totals[row] @ way)
    vertical = -totals[row, 2]
    forces = analysis.forces[row]
    lowest = lifts[0]
    stiffness = min(map(shear_stiffness, lifts))
    standard = section(shoring.model.parts[shoring.model.beams_of("standard")[0]])
    chords = standard.elastic_modulus * standard.area * sum(panel.run**2 / 2 for panel in lowest)
    bending = math.pi**2 * chords / (2 * shoring.imperfections.height) ** 2
    critical = 1 / (1 / stiffness + 1 / bending)
    in_frame = sum(forces.axial[panel.beam] * panel.sense * panel.run / panel.length for panel in lowest)
    lines = [
        f"Along {name}, in '{analysis.names[row]}': N_d = {vertical:.1f} kN and H_d = {horizontal:.2f} kN.",
        f"S_id = {stiffness:.0f} kN in the weakest lift, and N_E = {bending:.0f} kN, so N_cr = {critical:.0f} kN.",
    ]
    if vertical >= critical:
        yield [*lines, "N_d is past N_cr, so the bracing cannot hold it."], []
        return
    first_order = horizontal + vertical * shoring.imperfections.lean
    second_order = first_order / (1 - vertical / critical)
    lines += [
        f"H″ = (H_d + N_d tan φ)/(1 − N_d/N_cr) = {second_order:.2f} kN, and M″ = "
        f"{second_order * shoring.imperfections.height:.1f} kNm.",
        f"In the frame, the lowest lift's diagonals carry {in_frame:.2f} kN sideways. That includes the play and the "
        "bending of the jacks, which the simplified method leaves out.",
    ]

    shares = [first_order / len(panels) for panels in lifts]
    own = shares[0]
    panels = [each[0] for each in lifts]
    tube = panels[0].brace.item
    braced = sum(panel.rise for panel in panels)
    assert isinstance(tube, Tube)
    in_braces = [share * panel.length / panel.run for share, panel in zip(shares, panels, strict=True)]
    sway = hindson.axial_sway(in_braces, [p.length for p in panels], own, tube.elastic_modulus * tube.area)
    turning = hindson.coupler_sway(shares, own, tube.diameter)
    slope = math.atan2(panels[0].rise, panels[0].run)
    upright = hindson.brace_force(own, slope)
    swayed = hindson.brace_force(own, slope, vertical / len(lowest), (sway + turning) / braced)
    moved = 1000 * np.abs(forces.displacements[shoring.head_nodes, :3] @ way).mean()
    yield (
        lines,
        [
            f"Along {name} the braced lifts sway {1000 * sway:.1f} mm by the braces' strain and "
            f"{1000 * turning:.1f} mm "
            f"as swivels like his turn (5.3). The frame's forkheads move {moved:.1f} mm, jacks and all.",
            f"That sway raises a brace's force from {upright:.2f} to {swayed:.2f} kN (6.2). "
            f"The frame's greatest in the lowest lift is {max(abs(forces.axial[p.beam]) for p in lowest):.2f} kN.",
        ],
    )


@dataclass(frozen=True)
class _Piece:
    """A standard between pins, with its jack."""

    standard: Component
    length: float
    lever: float  # 6.1: between its outer ledgers, or from its foot to its only one
    effective: float
    lift: float  # the greatest beside it


def _pieces(shoring: ShoringModel) -> Iterator[_Piece]:
    """Those with a joint at one end or both. A ring joint's flexibility is added to its ledger's.

    His cases stop at two levels of ledgers. With more, a lift lies whole between them and the joints matter little.
    """
    model = shoring.model
    structure = shoring.model.structure
    jacks = {jack.joins[0]: jack for jack in (*model.bases, *shoring.heads) if jack.id in model.members}
    restraints: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(lambda: [0.0, 0.0]))
    levels: dict[tuple[float, ...], set[float]] = defaultdict(set)
    for line in (line for line in model.connections.framed if line.is_plumb):
        for fixing in (each for each in line.fixings if each.other.role in ("ledger", "transom")):
            host, held = line.piece_at(fixing.station), fixing.other.piece_at(fixing.other_station)
            if (ledger := model.members.get(held.id)) is None:
                continue
            node = ledger.node_at(line.point(fixing.station))
            curve = coupler_item(fixing.coupler).curve
            level = round(float(model.frame.nodes[node, 2]), 3)
            index = node - ledger.first_node
            bending = float(
                (2 * section(held).rigidity / np.diff(ledger.stations)[max(index - 1, 0) : index + 1]).sum()
            )
            stiffness = 1 / (1 / bending + curve[0][0] / curve[0][1]) if curve else 0.0
            restraints[host.id][level][int(abs(shoring.axes[1] @ ledger.direction) > 0.7)] += stiffness
            levels[host.start[:2]].add(level)
    for name in dict.fromkeys(piece.id for lower, _, upper in standard_joints(model) for piece in (lower, upper)):
        standard = structure.by_id[name]
        jack = jacks.get(name)
        if len(restraints[name]) > 2:
            continue
        end, reach = (jack.start[2], jack.length) if jack else (standard.start[2], 0.0)
        length = standard.length + reach
        rigidity = section(standard).rigidity
        held = {abs(level - end): min(both) for level, both in restraints[name].items() if min(both) > 0}
        ledgers = tuple(round(min(max(at, reach), length), 6) for at in sorted(held))
        ratios = tuple(round(rigidity / length / held[at], 4) for at in sorted(held))
        weakness = rigidity / section(jack).rigidity if jack else 1.0
        effective = _effective_length(round(length, 6), ledgers, ratios, round(reach, 6), weakness)
        own = sorted(restraints[name])
        column = np.array(sorted(levels[standard.start[:2]]))
        beside = (column[1:] > standard.start[2]) & (column[:-1] < standard.end[2])
        lever = own[-1] - (own[0] if len(own) > 1 else standard.start[2]) if own else length
        yield _Piece(standard, length, lever, effective, float(np.diff(column)[beside].max(initial=0.0)) or length)


def _strength(shoring: ShoringModel, analysis: Analysis, piece: _Piece) -> list[str]:
    tube = piece.standard.item
    eccentricity = shoring.brief.eccentricity
    assert isinstance(tube, Tube)
    gyration = math.sqrt(tube.second_moment / tube.area)
    strut = (piece.effective / gyration, tube.yield_strength, tube.elastic_modulus)
    term = hindson.eccentricity_term(eccentricity, tube.diameter, gyration)
    loads = [
        tube.area * curve(*strut, each)
        for each in (0, term)
        for curve in (hindson.perry_robertson, hindson.european_curve)
    ]
    load = float(-analysis.stacked("axial")[:, shoring.model.members[piece.standard.id].beams].min())
    off_centre = hindson.force_from_eccentricity(load, eccentricity, piece.lever)
    leaning = hindson.force_from_lean(load, shoring.imperfections.lean, piece.length, piece.lever)
    return [
        f"With L_e = {piece.effective:.2f} m it fails at {loads[0]:.1f} kN by Perry-Robertson and {loads[1]:.1f} kN by "
        f"the European curve; loaded {1000 * eccentricity:g} mm off centre, at {loads[2]:.1f} and "
        f"{loads[3]:.1f} kN (7.2).",
        f"Its design load in the frame is {load:.1f} kN. As a top standard it would push its ledger with "
        f"{off_centre:.2f} kN from that eccentricity and {leaning:.2f} kN from its lean (6.1).",
        *([_OVER] if load > loads[0] else []),
    ]


def _pinned_pieces(shoring: ShoringModel) -> list[_Piece]:
    model = shoring.model
    pinned = {name for _, joint, _ in standard_joints(model) if is_loose(model, joint) for name in joint.joins}
    own = pinned & shoring.structure.by_id.keys()
    return [piece for piece in _pieces(shoring) if piece.standard.id in own] if own else []


def spigot_warning(shoring: ShoringModel) -> list[Finding]:
    """Where spigots make a standard weaker than its lift suggests."""
    weak = sorted(
        (p for p in _pinned_pieces(shoring) if p.effective > WEAKER * p.lift), key=lambda p: -p.effective / p.lift
    )
    if not weak:
        return []
    message = (
        f"If its joints act as pins, {weak[0].standard.id} has an effective length of up to {weak[0].effective:.2f} m, "
        f"though its lift is {weak[0].lift:.2f} m. Its lift height overstates its strength."
    )
    advice = (
        "The frame treats the joints as hinges, so the other checks allow for this."
        if any(
            is_hinge(joint, shoring.model.group, in_a_standard=True) for _, joint, _ in standard_joints(shoring.model)
        )
        else "Set 'hinged_joints' to check the frame that way, unless the maker's tests show stiff spigots."
    )
    names = tuple(piece.standard.id for piece in weak)
    return [Finding("spigots", "Hindson 7.1", "warning", shoring.structure.name, message, names, advice=advice)]


def hand_checks(shoring: ShoringModel, analysis: Analysis) -> tuple[Derivation, ...]:
    if shoring.structure.restrained:
        simplified, sway = ["The method is for a free top, so it does not apply."], []
    else:
        both = [each for axis in (0, 1) for each in _bracing(shoring, analysis, axis)]
        simplified, sway = ([line for each in both for line in each[part]] for part in (0, 1))
    members = shoring.model.members
    pieces = _pinned_pieces(shoring)
    if pieces:
        loads = -analysis.stacked("axial").min(axis=0)
        worst = max(pieces, key=lambda each: round(loads[members[each.standard.id].beams].max() * each.effective**2, 6))
        lines = [
            f"{worst.standard.id} is {worst.length:.2f} m between pins, with any jack, and is nearest to buckling."
        ]
    else:
        beams = shoring.model.beams_of("standard")
        axial = analysis.stacked("axial").min(axis=0)
        lift = float(shoring.model.lengths[beams].max())
        worst = _Piece(shoring.model.parts[beams[axial[beams].argmin()]], lift, lift, lift, lift)
        lines = [
            f"No standard between pins has fewer than three ledgers, so {worst.standard.id} is a strut of one lift."
        ]
    return (
        Derivation("Simplified method for the bracing", "EN 12812 9.4.2.4 and 9.4.2.5", tuple(simplified)),
        Derivation("Hindson's method", "Hindson 5.3, 6 and 7", (*lines, *_strength(shoring, analysis, worst), *sway)),
    )
