"""The actions on a working scaffold, and their combinations (EN 12811-1 6.2)."""

import math
from collections import Counter, defaultdict
from functools import cache, partial
from itertools import pairwise, product

import numpy as np
import shapely
from kentledge.model.assembly import DECKING
from kentledge.model.catalogue import Beam, Jack, Tube
from kentledge.model.site.wind import peak_pressure

from .combination import Combination, directions
from .frame import UP, Line, Unmodelled, unit
from .load_path import LoadPath

LOAD_FACTOR, LEAST_WEIGHT = 1.5, 0.9
SERVICE_LOAD = {1: 0.75, 2: 1.5, 3: 2.0, 4: 3.0, 5: 4.5, 6: 6.0}  # Table 3
STORED = {1: 0.0, 2: 0.25, 3: 0.25, 4: 0.5, 5: 0.5, 6: 0.5}  # 6.2.9.2 b
HORIZONTAL_SHARE, LEAST_HORIZONTAL = 0.025, 0.3  # 6.2.3
PATCH, BESIDE_PATCH = 6.0, 0.75  # m² and kN/m², on a birdcage (6.2.2.6)
WORKING_PRESSURE = 0.2
MATERIALS_IN_STORM, MATERIALS_AT_WORK = 0.2, 0.4  # the heights of the nominal areas of 6.2.7.4
ROUND, FLAT = 1.2, 1.3  # force coefficients
LATTICE_TUBES = 3.4  # two chords, and diagonals at 45°, for each metre of beam


def _plan(board):
    if board.outline:
        return shapely.Polygon(board.outline)
    return shapely.LineString([board.start[:2], board.end[:2]]).buffer(board.width / 2, cap_style="flat")


def _patchy(centre, width, beside, points):
    inside = np.clip((math.sqrt(PATCH) / 2 - np.abs(points[:, :2] - centre)) / width + 0.5, 0, 1).prod(axis=1)
    return beside + (1 - beside) * inside


def _patches(structure):
    """By name, where the patch of a birdcage is centred: on the middle of each side that two bays share."""
    if structure.kind != "birdcage":
        return {"": None}
    sides = [pair for bay in structure.bays for pair in pairwise((*bay.corners, bay.corners[0]))]
    middles = Counter(tuple(np.mean(side, axis=0).round(2).tolist()) for side in sides)
    return {f", patch at {middle}": middle for middle, bays in middles.items() if bays > 1}


def _drag_area(part, wind):
    """The force coefficient times the projected area. Fittings lie within the outlines of their tubes."""
    along = unit(np.subtract(part.end, part.start))
    seen_length = part.length * np.linalg.norm(np.cross(along, wind))
    if isinstance(part.item, Tube | Jack):
        return ROUND * part.width * seen_length
    if isinstance(part.item, Beam):
        return ROUND * part.width * (LATTICE_TUBES * seen_length + part.length * abs(along @ wind))
    if part.kind == "ladder":
        return ROUND * 2 * part.thickness * seen_length
    face = abs(np.cross(along, part.across) @ wind)
    if part.kind == "toeboard":
        return FLAT * part.width * (part.length * face + part.thickness * abs(along @ wind))
    if part.kind in ("brick-guard", "gate"):
        across, parallel = part.item.force_coefficients
        return part.length * part.width * (across * face + parallel * abs(along @ wind))
    return 0.0


class Actions:
    """Characteristic loads on the nodes."""

    def __init__(self, frame, structure, scheme):
        if unknown := structure.of_kind("cladding", "stair"):
            raise Unmodelled(f"the loads on {unknown[0].id}")
        if scheme.site.snow:
            raise Unmodelled("snow")
        self.frame, self.structure, self.scheme = frame, structure, scheme
        self.path = LoadPath(frame, structure)
        self.weight = self.path.self_weight()
        self.top = max(point[2] for point in frame.points)
        decks = defaultdict(list)
        for board in structure.of_kind(*DECKING):
            if board.kind != "gap-cover":
                decks[round(board.centre[2] + board.thickness / 2, 1)].append(board)
        self.decks = [decks[level] for level in sorted(decks)]
        self.service, self.wind = cache(self._service), cache(self._wind)

    def _uniform(self, board):
        return SERVICE_LOAD[board.load_class or self.structure.load_class]

    def _service(self, deck, patch=None):
        """q1 on a whole deck, or on a square patch with a light load on the rest."""
        loads = self.frame.no_loads()
        for board in self.decks[deck]:
            uniform = self._uniform(board)
            density = patch and partial(_patchy, patch, board.width, BESIDE_PATCH / uniform)
            self.path.add(loads, board, -uniform * _plan(board).area * UP, density)
        return loads

    def horizontal(self, deck, direction):
        loads, boards = self.frame.no_loads(), self.decks[deck]
        plans, uniform = [_plan(board) for board in boards], np.array([self._uniform(board) for board in boards])
        for bay in self.structure.bays:
            vertical = uniform * shapely.area(shapely.intersection(plans, shapely.Polygon(bay.corners)))
            # A board that only just runs on into a bay does not make it a loaded one.
            if vertical.sum() > 0.1 * uniform.max() * shapely.Polygon(bay.corners).area:
                force = max(HORIZONTAL_SHARE * vertical.sum(), LEAST_HORIZONTAL) * np.array(direction)
                for board, share in zip(boards, vertical / vertical.sum(), strict=True):
                    self.path.add(loads, board, share * force)
        return loads

    def _sheltered(self, force, point):
        """Figure 6, on the part of the force that is square to the nearest wall."""
        if not self.structure.walls:
            return force
        faces = {wall: Line.between((*wall.start, point[2]), (*wall.end, point[2])) for wall in self.structure.walls}
        wall = min(faces, key=lambda wall: np.linalg.norm(faces[wall].nearest(point) - point))
        if wall.solidity is None or (wall.height is not None and point[2] > wall.height):
            return force
        height = wall.height or self.top
        openings = sum((each.end - each.start) * (each.top - each.bottom) for each in wall.openings)
        solidity = min(wall.solidity, 1 - openings / (faces[wall].length * height))
        parallel = (force @ faces[wall].direction) * faces[wall].direction
        return parallel + np.interp(solidity, (0.1, 1.0), (1.0, 0.25)) * (force - parallel)

    def _wind(self, direction, working):
        loads, wind = self.frame.no_loads(), np.array(direction)

        def blow(part, drag_area):
            pressure = WORKING_PRESSURE if working else peak_pressure(self.scheme.conditions, part.centre[2])[0]
            self.path.add(loads, part, self._sheltered(pressure * drag_area * wind, np.array(part.centre)))

        for part in self.structure.components:
            if drag_area := _drag_area(part, wind):
                blow(part, drag_area)
        # The nominal area includes the toeboard, which has had its own wind. The deck's edge comes on top.
        toeboard = min((part.width for part in self.structure.of_kind("toeboard")), default=0.0)
        materials = max((MATERIALS_AT_WORK if working else MATERIALS_IN_STORM) - toeboard, 0.0)
        for boards in self.decks:
            plans = [_plan(board) for board in boards]
            breadth = np.ptp(shapely.get_coordinates(plans) @ np.cross(UP, wind)[:2])
            for board, share in zip(boards, shapely.area(plans) / shapely.area(plans).sum(), strict=True):
                blow(board, FLAT * share * breadth * (materials + board.thickness))
        return loads

    def added(self):
        loads = self.frame.no_loads()
        for load in self.structure.loads:
            point, force = np.array(load.at), np.array(load.force)
            line = self.frame.line_at(load.component, point)
            self.frame.put(loads, load.component, point, force)
            loads[line.node_at(point), 3:] += np.cross(point - line.nearest(point), force)
        return loads


def _in_service(actions, shares, patch, direction, windy):
    loads = actions.weight + actions.added()
    for deck, share in shares.items():
        loads = loads + share * actions.service(deck, patch)
        if not windy:
            loads = loads + actions.horizontal(deck, direction)
    return LOAD_FACTOR * (loads + actions.wind(direction, True) if windy else loads)


def _out_of_service(actions, deck, direction):
    stored = STORED[actions.structure.load_class] * actions.service(deck) if actions.decks else 0.0
    return LOAD_FACTOR * (actions.weight + actions.added() + stored + actions.wind(direction, False))


def _unloaded(actions, direction):
    return LEAST_WEIGHT * actions.weight + LOAD_FACTOR * actions.wind(direction, False)


def _patterns(count, loaded):
    """The lowest decks loaded, and the highest, each with half on the next (6.2.9.2 a)."""
    decks = list(range(count))
    for name, order in (("lowest", decks), ("highest", decks[::-1]))[: max(count, 1)]:
        yield name, dict(zip(order, [1.0] * loaded + [0.5], strict=False))


def combinations(frame, structure, scheme):
    """All added loads act together."""
    actions = Actions(frame, structure, scheme)
    patterns = list(_patterns(len(actions.decks), structure.loaded_lifts))
    outdoors = peak_pressure(scheme.conditions, 10.0)[0] > 0
    for towards, direction in directions(structure, diagonals=outdoors).items():
        found = {}
        for (decks, shares), (place, patch) in product(patterns, _patches(structure).items()):
            in_service = partial(_in_service, actions, shares, patch, direction)
            found[f"{decks} decks{place}, push"] = partial(in_service, windy=False)
            if outdoors:
                found[f"{decks} decks{place}, working wind"] = partial(in_service, windy=True)
                stored = next(iter(shares), None)
                found[f"{decks} deck stored, storm"] = partial(_out_of_service, actions, stored, direction)
        if outdoors:
            found["unloaded, storm"] = partial(_unloaded, actions, direction)
        yield from (Combination(f"{name} {towards}", direction, loads) for name, loads in found.items())
