"""The lean, the bow and the play in the joints of shoring (EN 12812 9.3)."""

import math
from functools import cached_property
from typing import Literal

import numpy as np

from ....model.catalogue import Jack, Tube
from ...frame.model import Floats
from ...idealise.imperfections import kinks_at_joints, play, reduction, standards_in_rows
from ...idealise.model import Model, overlap

PLAY_FACTOR = 1.25  # equation 16
Shape = Literal["leaning", "bowed"]


class Imperfections:
    def __init__(self, model: Model, restrained: bool) -> None:
        self.model, self.restrained = model, restrained
        self._levels = model.frame.nodes[:, 2] - model.frame.nodes[:, 2].min()
        self.height = float(self._levels[model.head_nodes].max())
        # Equation 21. It is more than EN 1993-1-1 asks of class B1.
        self.lean = 0.01 * min(math.sqrt(10 / self.height), 1.0)
        # Equations 17 and 20, for the shortest row of standards.
        self.side_by_side = reduction(min(map(min, standards_in_rows(model)), default=1))
        # Equation 19, for a structure that is propped at its top.
        self.bow = self.height / 250 * self.side_by_side if restrained else 0.0

    @property
    def shapes(self) -> tuple[Shape, ...]:
        """A held top makes leaning worst for the restraint and the braces, and bowing worst for the jacks."""
        return ("leaning", "bowed") if self.restrained else ("leaning",)

    @cached_property
    def _kinks(self) -> Floats:
        """How far the play in each base jack and loose joint moves the nodes, and in a second row each head jack's."""
        model = self.model
        by_id = self.model.structure.by_id
        offsets = np.zeros((2, len(model.frame.nodes)))
        for row, jacks in enumerate((model.bases, model.heads)):
            for jack in jacks:
                if isinstance(jack.item, Jack) and isinstance(standard := by_id[jack.joins[0]].item, Tube):
                    angle = play(standard, jack.item.thread_diameter, overlap(jack))
                    offsets[row, model.members[jack.id].first_node] = angle * (jack.start[2] - jack.end[2])
        offsets[0] += kinks_at_joints(model)
        return PLAY_FACTOR * self.side_by_side * offsets

    def out_of_plumb(self, shape: Shape) -> Floats:
        """How far each node stands from its drawn place, in the direction of the horizontal load."""
        below, heads = self._kinks
        if shape == "bowed":
            bowed = self.bow * np.sin(np.pi * np.minimum(self._levels / self.height, 1))
            return self.lean * self._levels + below - heads + bowed
        return self.lean * self._levels + below + heads
