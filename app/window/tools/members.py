"""Tools that work on single members: ties, added tubes, erasing and measuring."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from ....model.assembly import Component, Point
from ....model.bearing import nearest_on
from ....model.edits.places import place_of
from ....render.scene.camera import Pixel
from ....render.scene.marks import Grip, Label, Mark, dimension
from ..operations.components import add_edit, delete
from .select import highlight
from .snapping import in_space, node_near, on_plan
from .tool import Tool

NODE_REACH = 26.0  # pixels
TIE_REACH = 0.35  # from a node to a tie that is counted as being at it, m
# A click this near a node or a member's line means it, since tubes lie beside their lines by a coupler's width, m.
SNAP = 0.06


def _by_nodes(tool: Tool, name: str, point: Point) -> Any:
    structures = tool.workspace.document.assembly.structures
    own = next(each for each in structures if each.name == name)
    return place_of(point, own, [each for each in structures if each is not own], SNAP)


class TieTool(Tool):
    title = "Tie"
    icon = "anchor"
    shortcut = "T"
    hint = "Click a node to tie it to the wall, or a tied node to untie it. Drag a tie to another node to move it."

    _structure = ""
    _tie: Component | None = None
    _held: Component | None = None

    @property
    def usable(self) -> bool:
        return any(structure.walls for structure in self.workspace.document.assembly.structures)

    def hover(self, pixel: Pixel) -> None:
        parts = self.workspace.document.parts

        def on_a_standard(row: int) -> bool:
            fitting = parts.components[row]
            kinds = {parts.components[parts.index[name]].kind for name in fitting.joins if name in parts.index}
            return fitting.lift > 0 and kinds == {"standard", "ledger"}

        found = node_near(self, pixel, NODE_REACH, on_a_standard)
        self.position = found and found[1]
        self._tie = None
        if found:
            self._structure = parts.ids[found[0]].partition("/")[0]
            ties = (parts.components[row] for row in (parts.kinds == "tie").nonzero()[0])
            self._tie = next((tie for tie in ties if math.dist(nearest_on(tie, found[1]), found[1]) < TIE_REACH), None)

    def press(self) -> None:
        self._held = self._tie

    def click(self) -> None:
        self._held = None
        if self._tie:
            self.workspace.edit(
                "Remove the tie", partial(delete, assembly=self.workspace.document.assembly, components=[self._tie.id])
            )
        elif self.position:
            change = partial(
                add_edit,
                action="add-tie",
                structure=self._structure,
                at=_by_nodes(self, self._structure, self.position),
            )
            self.workspace.edit("Add a tie", change, by_hand=True)

    def drop(self) -> None:
        held, self._held = self._held, None
        if held and self.position and not self._tie:
            at = _by_nodes(self, held.id.partition("/")[0], self.position)
            change = partial(add_edit, action="move-tie", component=held.id, at=at)
            self.workspace.edit("Move the tie", change, by_hand=True)

    def cancel(self) -> bool:
        held, self._held = self._held, None
        return bool(held)

    def marks(self) -> Iterator[Mark]:
        parts = self.workspace.document.parts
        if (tie := self._held or self._tie) and self.pixel and tie.id in parts.index:
            yield from highlight(parts, parts.index[tie.id])
        if self.position:
            yield Grip(self.position, hot=True)
            text = "Remove the tie" if self._tie else "Move the tie here" if self._held else "Add a tie"
            yield Label(self.position, text, "ink", "tag", (0, -24))


class TwoPointTool(Tool):
    """Takes two points, by two clicks or one drag."""

    first: Point | None = None

    def press(self) -> None:
        self.first = self.first or self.position

    def click(self) -> None:
        first = self.first
        if first and self.position and self.position != first:
            self.first = None
            self.join(first, self.position)

    def join(self, first: Point, second: Point) -> None:
        raise NotImplementedError

    def cancel(self) -> bool:
        first, self.first = self.first, None
        return first is not None

    def marks(self) -> Iterator[Mark]:
        yield from (Grip(point, hot=True) for point in (self.first, self.position) if point)
        if self.first and self.position and self.first != self.position:
            yield from dimension(self.first, self.position, "accent")


class TubeTool(TwoPointTool):
    title = "Tube"
    icon = "vector-line"
    shortcut = "U"
    hint = "Click two points on the scaffold. The tube is coupled to the tubes that it meets."

    _structure = ""

    @property
    def usable(self) -> bool:
        return len(self.workspace.document.parts) > 0

    def hover(self, pixel: Pixel) -> None:
        found = in_space(self, pixel)
        self.position = found and found[1]
        if found and not self.first:
            self._structure = self.workspace.document.parts.ids[found[0]].partition("/")[0]

    def join(self, first: Point, second: Point) -> None:
        start, end = (_by_nodes(self, self._structure, point) for point in (first, second))
        change = partial(add_edit, action="add-tube", structure=self._structure, start=start, end=end)
        self.workspace.edit("Add a tube", change, by_hand=True)


class MeasureTool(TwoPointTool):
    title = "Measure"
    icon = "ruler"
    shortcut = "M"
    hint = "Click two points. They snap to nodes, tubes and corners; hold Shift for any point."

    measured: tuple[Point, Point] | None = None

    def hover(self, pixel: Pixel) -> None:
        found = in_space(self, pixel)
        snap = None if found else on_plan(self, pixel, [self.first[:2]] if self.first else [])
        self.position = found[1] if found else snap and snap.point

    def join(self, first: Point, second: Point) -> None:
        self.measured = (first, second)
        level = math.dist(first[:2], second[:2])
        rise = abs(second[2] - first[2])
        self.workspace.hinted.emit(f"{math.dist(first, second):.3f} m: {level:.3f} m in plan, {rise:.3f} m in height.")

    def cancel(self) -> bool:
        measured, self.measured = self.measured, None
        return super().cancel() or bool(measured)

    def marks(self) -> Iterator[Mark]:
        yield from super().marks()
        if self.measured and not self.first:
            yield from dimension(*self.measured, "accent")


class EraseTool(Tool):
    title = "Erase"
    icon = "eraser"
    shortcut = "E"
    hint = "Click a component to take it away. Its fittings go with it."

    _target: str | None = None

    @property
    def usable(self) -> bool:
        return len(self.workspace.document.parts) > 0

    def hover(self, pixel: Pixel) -> None:
        picked = self.viewport.pick(pixel)
        self.position, self._target = picked and picked[1], picked and self.workspace.document.parts.ids[picked[0]]

    def click(self) -> None:
        if self._target:
            self.workspace.edit(
                "Erase", partial(delete, assembly=self.workspace.document.assembly, components=[self._target])
            )

    def marks(self) -> Iterator[Mark]:
        parts = self.workspace.document.parts
        if self._target and self._target in parts.index and self.position:
            yield from highlight(parts, parts.index[self._target])
            yield Label(self.position, f"Erase {self._target}", "ink", "tag", (0, -24))
