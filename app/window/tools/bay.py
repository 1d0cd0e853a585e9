"""Tools that act on the bay that is clicked."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ....model.assembly import Point, Run
from ....model.structures import KINDS
from ....render.scene.camera import Floats, Pixel, as_point
from ....render.scene.marks import Label, Mark, Stroke
from ....render.scene.parts import Parts, entry_depths, frames
from ..operations import bays
from ..operations.bays import BayOfRun
from ..operations.structures import kind_and_table
from ..table import Table
from ..view.viewport import Viewport
from .bay_actions import BayAction
from .tool import Modifier, Tool

# A deck is picked by the space that people stand in, which is taken to start this far under its boards, m.
UNDER_DECK, OVER_TOP_DECK = 0.3, 1.1
STANDS_OUT = 0.6  # from the outer standards, past the ends of the transoms, m


@lru_cache(maxsize=1)
def _cells(parts: Parts) -> tuple[list[tuple[BayOfRun, int]], tuple[Floats, Floats, Floats]]:
    """Every bay at every lift, and its box."""
    cells = []
    boxes = []
    for place in (place for structure in parts.assembly.structures for place in bays.places(structure)):
        run = place.run
        inner = run.rows[0][1]
        outer = run.rows[-1][1]
        bounds = [run.ground_at(place.stations[0]), *(level - UNDER_DECK for level in run.levels[1:])]
        for lift, (low, high) in enumerate(zip(bounds, [*bounds[1:], run.levels[-1] + OVER_TOP_DECK], strict=True), 1):
            if high > low:
                start, end = (run.point(station, (inner + outer) / 2, (low + high) / 2) for station in place.stations)
                cells.append((place, lift))
                boxes.append((*start, *end, *run.outward, 0.0, abs(outer - inner) + 0.1, high - low))
    return cells, frames(np.array(boxes).reshape(-1, 11))


class BayTool(Tool):
    def __init__(self, viewport: Viewport, action: BayAction) -> None:
        super().__init__(viewport)
        self._action = action
        self.title = action.title
        self.icon = action.icon
        self.shortcut = action.shortcut
        self.hint = action.hint
        self._target: tuple[BayOfRun, int] | None = None

    @property
    def usable(self) -> bool:
        return any(bays.has_choice(kind, self._action.key) for kind in KINDS if self.workspace.document.table.get(kind))

    def _in_view(self, place: BayOfRun, lift: int) -> bool:
        cut = self.viewport.viewpoint.runs_cut
        only = self.workspace.display.options.isolation
        if cut and place.run not in cut:
            return False
        return not only or (
            only.structure == place.structure.name and only.run in (None, place.run_index) and only.lift in (None, lift)
        )

    def _standing_out(self, row: int, point: Point) -> Run | None:
        parts = self.workspace.document.parts
        run = parts.assembly.structures[parts.structures[row]].runs[parts.runs[row]]
        return run if np.subtract(point[:2], run.origin) @ run.outward > run.rows[-1][1] + STANDS_OUT else None

    def hover(self, pixel: Pixel) -> None:
        cells, boxes = _cells(self.workspace.document.parts)
        origin, sight = self.camera.ray(pixel)
        if (picked := self.viewport.pick(pixel)) and (run := self._standing_out(*picked)):
            # A loading bay, a stair or a buttress belongs to the bay behind it.
            sight = np.array([*np.negative(run.outward), 0.0])
            origin = np.array(picked[1])
            depths = entry_depths(origin, sight, *boxes)
            depths[[place.run is not run for place, _ in cells]] = np.inf
        else:
            depths = entry_depths(origin, sight, *boxes)
        met = (row for row in np.argsort(depths)[: np.isfinite(depths).sum()] if self._in_view(*cells[row]))
        row = next(met, None)
        self._target = None if row is None else cells[row]
        self.position = None if row is None else as_point(origin + depths[row] * sight)

    def aim(self, pixel: Pixel) -> BayOfRun | None:
        """Make ready to click at the pixel, and give the bay there if this tool applies to it."""
        self.modifiers = Modifier.NoModifier
        self.hover(pixel)
        if not self._target:
            return None
        place = self._target[0]
        kind = kind_and_table(self.workspace.document.table, place.structure.name)[0]
        return place if bays.has_choice(kind, self._action.key) else None

    def click(self) -> None:
        if not self._target:
            return
        (place, lift), action = self._target, self._action
        whole = action.change is bays.toggle_deck and self.modifiers & Modifier.ControlModifier

        def change(table: Table) -> None:
            action.change(table, place, lift, **({"whole_lift": True} if whole else {}))
            bays.keep_places(table, place.structure, self.workspace.document.built)

        if self.workspace.edit(f"{self.title} at bay {place.number}", change):
            self.workspace.selection.set(structures=[place.structure.name])

    def marks(self) -> Iterator[Mark]:
        if not (self._target and self.position and self.pixel):
            return
        (place, lift) = self._target
        by_lift = self._action.by_lift
        run, (first, last) = place.run, place.stations
        level = run.levels[lift - 1 if by_lift else -1]
        outer = run.rows[-1][1]
        low, high = (level, level + 1.0) if by_lift else (run.ground_at(first), level)
        deck = ((first, run.rows[0][1]), (last, run.rows[0][1]), (last, outer), (first, outer))
        yield Stroke([run.point(station, offset, level) for station, offset in deck], style="area")
        face = ((first, low), (last, low), (last, high), (first, high))
        yield Stroke([run.point(station, outer, height) for station, height in face], style="area")
        yield Label(
            self.position, f"Bay {place.number}" + (f", lift {lift}" if by_lift else ""), "ink", "tag", (0, -24)
        )
