"""Repeats a Kentledge frame analysis in OpenSees. It needs only `pip install openseespy numpy`.

Run it with no arguments for every case, or with the names of some. It prints the JSON that `kentledge solve` prints.

Beams are cut into P-Delta pieces and rigid laws are stiff springs. Imperfections act as the equivalent forces of
EN 1993-1-1 5.3.2(7), and a base that slides or rocks carries its limiting force; both are updated until they settle.
This finds an equilibrium. It does not prove the equilibrium stable.
"""

import importlib
import itertools
import json
import sys
from collections import defaultdict
from typing import Any

import numpy as np

ops: Any = importlib.import_module("openseespy.opensees")

FRAME = ""  # The frame file.

PIECE_ANGLE = 0.1  # The most that a piece's length × √(N/EI) may be. Its buckling load is then out by under 0.1 %.
BOWED_PIECES = 16
ROUNDS = 200
SETTLED = 1e-4


class NoEquilibrium(Exception):
    pass


class Beam:
    def __init__(self, frame: dict, record: dict) -> None:
        self.ends = record["nodes"]
        self.section = frame["sections"][record["section"]]
        self.hinges = record.get("hinges", [False, False])
        self.start, end = (np.array(frame["nodes"][node]) for node in self.ends)
        self.length = float(np.linalg.norm(end - self.start))
        x = (end - self.start) / self.length
        y = np.cross(record.get("orientation", [1, 0, 0] if np.hypot(x[0], x[1]) < 1e-6 else [0, 0, 1]), x)
        y /= np.linalg.norm(y)
        self.axes = np.array([x, y, np.cross(x, y)])
        self.rigidity = self.section["E"] * min(self.section["Iy"], self.section["Iz"])


class Piece:
    """One element of a beam. Loads are local; `lean` is its second end's stress-free offset less its first's."""

    def __init__(self, tag: int, nodes: list, length: float, uniform: Any, points: list, lean: Any) -> None:
        self.tag = tag
        self.nodes = nodes
        self.length = length
        self.uniform = uniform
        self.points = points
        self.lean = lean

    def axial(self) -> float:
        """The mean along the piece."""
        shed = self.uniform[0] * self.length / 2 + sum(force[0] * (1 - place) for place, force in self.points)
        return -ops.eleResponse(self.tag, "localForce")[0] - shed

    def moment(self) -> float:
        forces = ops.eleResponse(self.tag, "localForce")
        at = np.array([*np.linspace(0, 1, 41), *(place for place, _ in self.points)])[:, None]
        moments = (1 - at) * [forces[5], -forces[4]] + at * [-forces[11], forces[10]]
        moments += self.uniform[1:] * self.length**2 * at * (1 - at) / 2
        for place, force in self.points:
            moments += force[1:] * self.length * np.minimum(at * (1 - place), place * (1 - at))
        return float(np.linalg.norm(moments, axis=1).max())


class Limit:
    """A base's pair of forces that friction limits (first = 0), or of moments that eccentricity does (first = 3)."""

    def __init__(self, support: int, first: int, ratio: float, cap: float, stiffness: Any) -> None:
        self.support = support
        self.first = first
        self.ratio = ratio
        self.cap = cap
        self.stiffness = stiffness
        self.tag = 0
        self.slipping = False
        self.reversals = 0
        self.carried, self.start, self.tangent = np.zeros(2), np.zeros(2), np.zeros((2, 2))


class Model:
    """One case in OpenSees. Node n of the frame has the tag n + 1."""

    def __init__(self, frame: dict, beams: list[Beam], case: dict, divisions: list[int]) -> None:
        self.frame = frame
        self.beams = beams
        self.case = case
        self.tags = itertools.count(len(frame["nodes"]) + 1)
        stretching = np.median([beam.section["E"] * beam.section["A"] / beam.length for beam in beams] or [1e5])
        bending = np.median([beam.rigidity / beam.length for beam in beams] or [10.0])
        self.rigid = [1e4 * stretching] * 3 + [1e5 * bending] * 3
        self.feeble = 1e-7 * bending  # Keeps a pinned tube from spinning.
        self.materials: dict[str, int] = {}
        self.limits: list[Limit] = []
        self.extra: dict[int, Any] = {}
        self.extra_pattern = 0
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.timeSeries("Linear", 1)
        ops.timeSeries("Constant", 2)
        ops.pattern("Plain", 1, 1)
        for number, place in enumerate(frame["nodes"]):
            ops.node(number + 1, *place)
        for node, *load in case["node_loads"]:
            ops.load(node + 1, *load)
        self.rows = defaultdict(list)
        for key in ("beam_loads", "point_loads", "offsets", "bows", "settlements"):
            for item, *values in case.get(key, []):
                self.rows[key, item].append(np.array(values))
        self.pieces = [self.add_beam(number, count) for number, count in enumerate(divisions)]
        for joint in frame["joints"]:
            self.add_spring([node + 1 for node in joint["nodes"]], dict(enumerate(joint["laws"])), axes_of(joint))
        self.supports = [self.add_support(number, support) for number, support in enumerate(frame["supports"])]
        turned = {node for beam in beams for node, hinge in zip(beam.ends, beam.hinges, strict=True) if not hinge}
        turned -= {node for joint in frame["joints"] if "free" in joint["laws"][3:] for node in joint["nodes"]}
        turned -= {support["node"] for support in frame["supports"] if "free" in support["laws"][3:]}
        for node in sorted(set(range(len(frame["nodes"]))) - turned):
            self.add_spring([self.add_ground(node), node + 1], dict.fromkeys((3, 4, 5), self.feeble), np.eye(3))

    def total(self, key: str, item: int, size: int = 3) -> Any:
        return sum(self.rows.get((key, item), []), np.zeros(size))

    def add_beam(self, number: int, count: int) -> list[Piece]:
        beam = self.beams[number]
        transform = next(self.tags)
        ops.geomTransf("PDelta", transform, *beam.axes[2].tolist())
        nodes = [beam.ends[0] + 1, *itertools.islice(self.tags, count - 1), beam.ends[1] + 1]
        for step in range(1, count):
            ops.node(nodes[step], *(beam.start + beam.axes[0] * beam.length * step / count).tolist())
        # The elements' own releases are not used: OpenSees ignores them under a point load.
        for end, hinge in zip((0, -1), beam.hinges, strict=True):
            if hinge:
                nodes[end] = next(self.tags)
                ops.node(nodes[end], *self.frame["nodes"][beam.ends[end]])
                self.add_spring([beam.ends[end] + 1, nodes[end]], dict.fromkeys(range(4), "rigid"), beam.axes)
        uniform = beam.axes @ self.total("beam_loads", number)
        lean = (self.total("offsets", beam.ends[1]) - self.total("offsets", beam.ends[0])) / count
        pieces = []
        for step in range(count):
            tag = next(self.tags)
            section = [beam.section[key] for key in ("A", "E", "G", "J", "Iy", "Iz")]
            ops.element("elasticBeamColumn", tag, nodes[step], nodes[step + 1], *section, transform)
            if uniform.any():
                ops.eleLoad("-ele", tag, "-type", "-beamUniform", uniform[1], uniform[2], uniform[0])
            points = [
                (float(np.clip(row[0] * count - step, 0, 1)), beam.axes @ row[1:])
                for row in self.rows.get(("point_loads", number), [])
                if min(int(row[0] * count), count - 1) == step
            ]
            for place, force in points:
                ops.eleLoad("-ele", tag, "-type", "-beamPoint", force[1], force[2], place, force[0])
            rise = self.total("bows", number) * (np.sin(np.pi * (step + 1) / count) - np.sin(np.pi * step / count))
            across = beam.axes[1:].T @ beam.axes[1:] @ (lean + rise)
            pieces.append(Piece(tag, nodes[step : step + 2], beam.length / count, uniform, points, across))
        return pieces

    def add_ground(self, node: int, settlement: Any = None) -> int:
        tag = next(self.tags)
        ops.node(tag, *self.frame["nodes"][node])
        for axis in range(6):
            ops.sp(tag, axis + 1, 0.0 if settlement is None else float(settlement[axis]))
        return tag

    def material(self, law: Any) -> int:
        if repr(law) not in self.materials:
            tag = self.materials[repr(law)] = next(self.tags)
            if isinstance(law, list):
                # Moved by a hair, so that a base with no load yet starts on the side of its law that bears.
                strains, stresses = [strain + 1e-12 for strain, _ in law], [stress for _, stress in law]
                ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *strains, "-stress", *stresses)
            else:
                ops.uniaxialMaterial("Elastic", tag, float(law))
        return self.materials[repr(law)]

    def add_spring(self, nodes: list[int], laws: dict[int, Any], axes: Any) -> int:
        named = [{"rigid": self.rigid[axis], "free": 0.0} for axis in range(6)]
        materials = [self.material(named[axis][law] if isinstance(law, str) else law) for axis, law in laws.items()]
        tag = next(self.tags)
        directions = [axis + 1 for axis in laws]
        ops.element("zeroLength", tag, *nodes, "-mat", *materials, "-dir", *directions, "-orient", *axes[:2].flat)
        return tag

    def add_support(self, number: int, support: dict) -> tuple[int, int]:
        axes = axes_of(support)
        laws = dict(enumerate(support["laws"]))
        ground = self.add_ground(support["node"], (self.total("settlements", number, 6).reshape(2, 3) @ axes).ravel())
        for key, first, cap in (("friction", 0, np.inf), ("eccentricity", 3, support.get("moment_limit", np.inf))):
            if key in support:
                named = {"rigid": self.rigid[first], "free": 0.0}
                stiffness = np.array([named.get(laws[axis], laws[axis]) for axis in (first, first + 1)])
                self.limits.append(Limit(number, first, support[key], cap, stiffness))
                laws[first] = laws[first + 1] = "free"
        return ground, self.add_spring([ground, support["node"] + 1], laws, axes)

    def movement(self, limit: Limit) -> Any:
        support = self.frame["supports"][limit.support]
        moved = np.subtract(ops.nodeDisp(support["node"] + 1), ops.nodeDisp(self.supports[limit.support][0]))
        return axes_of(support)[:2] @ moved[limit.first : limit.first + 3]

    def limit_force(self, limit: Limit) -> Any:
        return limit.carried + limit.tangent @ (self.movement(limit) - limit.start)

    def renew(self, limit: Limit) -> float:
        """Replaces a limit's springs by the tangent to its law, and returns how far it was from that law."""
        support = self.frame["supports"][limit.support]
        ground, spring = self.supports[limit.support]
        moved = self.movement(limit)
        force = self.limit_force(limit)
        axes = axes_of(support)
        most = min(limit.ratio * max(-ops.eleResponse(spring, "basicForce")[2], 0.0), limit.cap)
        size = np.linalg.norm(force)
        acts = limit.stiffness > 0
        slip = acts * (moved - force / np.where(acts, limit.stiffness, 1.0))
        stiffest = max(limit.stiffness.max(), self.feeble)
        trial = slip + force / stiffest
        was_slipping = limit.slipping
        distance = np.linalg.norm(trial)
        limit.slipping = bool(distance * stiffest > most and force @ trial >= 0)
        limit.reversals += was_slipping and not limit.slipping
        if limit.slipping:
            along, across = trial / distance, most / distance * acts.all()
            turn, stiffness = np.array([along, [-along[1], along[0]]]), np.array([0.0, across])
            # A base that keeps overshooting sheds its excess force by degrees.
            limit.carried = (most + (size - most) * (1 - 0.5**limit.reversals)) * along
        else:
            turn = np.eye(2)
            stiffness = limit.stiffness
            limit.carried = limit.stiffness * moved
        limit.start = moved
        limit.tangent = turn.T @ np.diag(stiffness) @ turn
        if limit.tag:
            ops.remove("element", limit.tag)
        # OpenSees takes a new spring to be free of stress in the frame's present position.
        laws = {limit.first: float(stiffness[0]), limit.first + 1: float(stiffness[1])}
        limit.tag = self.add_spring([ground, support["node"] + 1], laws, turn @ axes[:2])
        self.extra[support["node"] + 1][limit.first : limit.first + 3] -= limit.carried @ axes[:2]
        return float(max(np.abs(limit.carried - force).max(), size - most))

    def update(self) -> float:
        """Applies the forces of the bases and the imperfections anew, and returns the largest change."""
        before = self.extra
        self.extra = defaultdict(lambda: np.zeros(6))
        for piece in itertools.chain.from_iterable(self.pieces):
            if piece.lean.any():
                force = piece.axial() * piece.lean / piece.length
                self.extra[piece.nodes[0]][:3] += force
                self.extra[piece.nodes[1]][:3] -= force
        changes = [self.renew(limit) for limit in self.limits]
        changes += [np.abs(load - before.get(node, 0.0)).max() for node, load in self.extra.items()]
        if self.extra_pattern:
            ops.remove("loadPattern", self.extra_pattern)
        self.extra_pattern = next(self.tags)
        ops.pattern("Plain", self.extra_pattern, 2)
        for node, load in self.extra.items():
            ops.load(node, *load.tolist())
        return max(changes, default=0.0)

    def analyse(self) -> None:
        """Brings the loads to their full value, or keeps them there, and finds the equilibrium."""
        search = ("NewtonLineSearch", "-type", "Bisection", "-tol", 0.1, "-maxIter", 30, "-minEta", 1e-6)
        for steps, algorithm in ((1, ("Newton",)), (1, search), (10, search), (10, ("KrylovNewton",))):
            ops.wipeAnalysis()
            ops.constraints("Transformation")
            ops.numberer("RCM")
            ops.system("UmfPack")
            ops.test("EnergyIncr", 1e-18 * self.rigid[3], 15 if algorithm == ("Newton",) else 60)
            ops.algorithm(*algorithm)
            ops.integrator("LoadControl", (1.0 - ops.getTime()) / steps)
            ops.analysis("Static")
            if ops.analyze(steps) == 0:
                return
        raise NoEquilibrium

    def solve(self, rounds: int) -> bool:
        self.update()
        self.analyse()
        for _ in range(rounds):
            if self.update() <= SETTLED * np.abs(self.reactions()).max(initial=1e-9):
                return True
            self.analyse()
        return False

    def reactions(self) -> Any:
        forces = np.array([ops.eleResponse(spring, "basicForce") for _, spring in self.supports]).reshape(-1, 6)
        for limit in self.limits:
            forces[limit.support, limit.first : limit.first + 2] = self.limit_force(limit)
        axes = np.array([axes_of(support) for support in self.frame["supports"]]).reshape(-1, 3, 3)
        return -(forces.reshape(-1, 2, 3) @ axes).reshape(-1, 6)


def axes_of(record: dict) -> Any:
    return np.array(record.get("axes", np.eye(3)), dtype=float)


def solve_case(frame: dict, beams: list[Beam], case: dict) -> dict:
    rough = Model(frame, beams, case, [1] * len(beams))
    rough.solve(5)
    bowed = {row[0] for row in case.get("bows", [])}
    divisions = []
    for number, (beam, (piece,)) in enumerate(zip(beams, rough.pieces, strict=True)):
        varying = abs(piece.uniform[0]) * beam.length + sum(abs(force[0]) for _, force in piece.points)
        angle = beam.length * np.sqrt((abs(piece.axial()) + varying) / beam.rigidity)
        divisions.append(int(np.clip(np.ceil(angle / PIECE_ANGLE), BOWED_PIECES if number in bowed else 1, 64)))
    model = Model(frame, beams, case, divisions)
    if not model.solve(ROUNDS):
        raise NoEquilibrium
    return {
        "displacements": [ops.nodeDisp(node + 1) for node in range(len(frame["nodes"]))],
        "reactions": model.reactions().tolist(),
        "axial": [float(np.mean([piece.axial() for piece in pieces])) for pieces in model.pieces],
        "moment": [max(piece.moment() for piece in pieces) for pieces in model.pieces],
    }


def main(names: list[str]) -> int:
    frame = json.loads(FRAME)
    beams = [Beam(frame, record) for record in frame["beams"]]
    if unknown := set(names) - {case["name"] for case in frame["cases"]}:
        print(f"There is no case named {unknown.pop()!r}.", file=sys.stderr)
        return 2
    results = []
    for case in frame["cases"]:
        if not names or case["name"] in names:
            try:
                results.append({"name": case["name"], "status": "solved", **solve_case(frame, beams, case)})
            except NoEquilibrium:
                results.append({"name": case["name"], "status": "unstable", "reason": "OpenSees did not converge."})
    print(json.dumps({"cases": results}))
    return int(any(result["status"] != "solved" for result in results))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
