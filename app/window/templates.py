"""What a new scheme can start from."""

import copy
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path

from ... import resources
from ...model.scheme import FORMAT
from .kinds import KINDS
from .operations.grids import USUAL
from .operations.structures import add
from .table import Table


@dataclass(frozen=True)
class Template:
    name: str  # of its picture
    title: str
    description: str
    kind: str = ""
    keys: Table = field(default_factory=dict)

    @property
    def table(self) -> Table:
        # The wind is the site's, so no template guesses it: the window asks instead.
        table: Table = {"format": FORMAT}
        if self.kind:
            add(table, self.kind, copy.deepcopy(self.keys))
        return table


def _facade(name: str, *wall: tuple[float, float]) -> Table:
    return {"name": name, "wall": [list(corner) for corner in wall]}


def _on_a_grid(kind: str, description: str) -> Template:
    return Template(kind.replace("_", "-"), KINDS[kind].title, description, kind, {"origin": [0, 0]} | USUAL[kind])


BLANK = Template("blank", "Draw a building", "An empty plan. Click round the building and the scaffold follows.")
TEMPLATES = (
    BLANK,
    Template(
        "facade", "Straight façade", "A tied scaffold along one wall.", "facade", _facade("Front", (0, 0), (12, 0))
    ),
    Template(
        "house",
        "Round a house",
        "A tied scaffold on all four sides. Drag the corners to suit.",
        "facade",
        _facade("House", (0, 0), (10, 0), (10, 7), (0, 7), (0, 0)),
    ),
    Template(
        "ring",
        "Ring system",
        "A tied scaffold of system parts along one wall.",
        "facade",
        _facade("Front", (0, 0), (12.85, 0)) | {"system": "ring"},
    ),
    _on_a_grid("tower", "A free-standing access tower."),
    _on_a_grid("birdcage", "A grid of standards under one deck, for work on a ceiling."),
    _on_a_grid("falsework", "Standards, jacks and beams under a concrete slab."),
    _on_a_grid("shoring_tower", "A load-bearing tower of ring parts, with its capacity curve."),
)


def examples() -> list[Path]:
    return sorted(Path(str(files(resources) / "examples")).glob("*.scaffold"))
