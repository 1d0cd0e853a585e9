"""How the parts that are not members pass their loads to those that are."""

from collections import defaultdict

import numpy as np
from kentledge.model.assembly import DECKING

from .frame import UP, Line, Unmodelled

GRAVITY = 9.81e-3  # kN for each kg
TOUCHING = 0.03
SAMPLES = (np.arange(100) + 0.5) / 100


class LoadPath:
    def __init__(self, frame, structure):
        self.frame, self.structure = frame, structure
        self._clips = defaultdict(list)
        for part in structure.of_kind("coupler"):
            if part.item.type == "clip":
                self._clips[part.joins[1]].append((part.joins[0], np.array(part.start)))
        self._level = [name for name, lines in frame.lines.items() if abs(lines[0].direction[2]) < 0.1]
        self._tops = np.array([self._top_of(structure.by_id[name]) for name in self._level])
        self._supports = {}

    @staticmethod
    def _top_of(part):
        return part.centre[2] + part.thickness / 2

    def _under(self, board):
        """Where a board's centre line crosses the tubes that it lies on."""
        own, found = Line.between(board.start, board.end), []
        for index in np.flatnonzero(np.abs(self._tops - board.centre[2] + board.thickness / 2) < TOUCHING):
            tube = self.frame.lines[self._level[index]][0]
            (a, b), (c, d), (x, y) = own.direction[:2], tube.direction[:2], (tube.start - own.start)[:2]
            if abs(sine := a * d - b * c) > 0.5:
                on_board, on_tube = (x * d - y * c) / sine, (x * b - y * a) / sine
                if -2 * TOUCHING < on_board < own.length + 2 * TOUCHING and 0 <= on_tube <= tube.length:
                    found.append((self._level[index], tube.at(on_tube)))
        return found

    def _joined(self, part):
        members = [name for name in part.joins if name in self.frame.lines]
        centre = np.array(part.centre)
        return [(name, self.frame.line_at(name, centre).nearest(centre), 1 / len(members)) for name in members]

    def shares(self, part, density=None):
        """(member, point, share) for each of a part's supports, as simple spans.

        `density` weighs points along the part, if its load is not even.
        """
        if part.id not in self._supports:
            self._supports[part.id] = self._clips.get(part.id) or (self._under(part) if part.kind in DECKING else [])
        if not self._supports[part.id]:
            return self._joined(part) or self._beside(part)
        own = Line.between(part.start, part.end)
        supports = sorted(self._supports[part.id], key=lambda support: own.station_of(support[1]))
        held, samples = [own.station_of(point) for _, point in supports], SAMPLES * own.length
        weights = density(own.at(samples[:, None])) if density else np.ones(len(samples))
        shares = [np.interp(samples, held, alone) @ weights / len(samples) for alone in np.eye(len(supports))]
        return [(*support, share) for support, share in zip(supports, shares, strict=True)]

    def _beside(self, part):
        """A trapdoor or a cover between transoms rests on the boards next to it."""
        boards = [board for board in self.structure.of_kind("board") if board is not part]
        if part.kind not in DECKING or part.kind == "board" or not boards:
            raise Unmodelled(f"nothing carries {part.id}")
        centre = np.array(part.centre)
        nearest = min(
            boards, key=lambda each: np.linalg.norm(Line.between(each.start, each.end).nearest(centre) - centre)
        )
        name, _, _ = min(self.shares(nearest), key=lambda support: np.linalg.norm(support[1] - centre))
        return [(name, centre, 1.0)]

    def add(self, loads, part, force, density=None):
        """Add a force that is spread over any component."""
        if part.id in self.frame.lines:
            self.frame.spread(loads, part.id, force)
        else:
            for name, point, share in self.shares(part, density):
                self.frame.put(loads, name, point, share * force)

    def self_weight(self):
        """Kentledge hangs on its standard's foot. A sole board lies on the ground, and holds nothing down."""
        loads = self.frame.no_loads()
        for part in self.structure.components:
            weight = -GRAVITY * part.mass * UP
            if part.kind == "kentledge":
                foot = next(foot for foot in self.frame.feet if foot.part.joins == part.joins)
                loads[foot.node, :3] += weight
            elif part.kind not in ("sole-board", "anchor"):
                self.add(loads, part, weight)
        return loads
