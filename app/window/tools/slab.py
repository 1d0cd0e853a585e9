"""Drawing the outline of a slab, under which falsework is set out."""

from collections.abc import Iterator, Sequence

from ....model.assembly import PlanPoint
from ....render.scene.marks import Mark, Stroke
from ..operations.grids import under_slab
from ..operations.structures import add, kind_with
from .wall import WallTool


class SlabTool(WallTool):
    title = "Slab outline"
    icon = "vector-polygon"
    shortcut = "Shift+K"
    hint = "Click each corner of the slab, or type a length and Enter. The first corner or Enter closes it."

    def preview(self, corners: Sequence[PlanPoint]) -> Iterator[Mark]:
        if len(corners) > 2:
            yield Stroke([(*corner, 0.0) for corner in corners], style="area")

    def build(self, corners: Sequence[PlanPoint]) -> bool:
        scheme = self.workspace.document.scheme
        return self.add_structure(
            "Place the falsework", lambda table: add(table, kind_with("outline"), under_slab(corners, scheme))
        )
