"""What a new scheme can start from: the templates of every kind of structure, and the examples."""

import copy
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from ... import resources
from ...model.scheme import FORMAT
from ...model.structures import KINDS
from ...model.structures.kind import StructureKind, Template
from .operations.structures import add
from .table import Table


@dataclass(frozen=True)
class Start:
    """A card of the start screen."""

    template: Template
    kind: StructureKind | None = None

    @property
    def table(self) -> Table:
        # The wind is the site's, so no template guesses it: the window asks instead.
        table: Table = {"format": FORMAT}
        if self.kind:
            add(table, self.kind.table, copy.deepcopy(dict(self.template.keys)))
        return table


BLANK = Start(
    Template("Draw a building", "An empty plan. Click round the building and the scaffold follows.", {}, "blank")
)


def templates_of(kind: StructureKind) -> tuple[Template, ...]:
    """A kind that gives none starts from its defaults, if every key has one."""
    if kind.templates or any(field.is_required() for field in kind.keys.model_fields.values()):
        return kind.templates
    return (Template(kind.title, f"{kind.title}, with its usual sizes.", {}),)


def starts() -> list[Start]:
    return [BLANK, *(Start(template, kind) for kind in KINDS.values() for template in templates_of(kind))]


def usual_keys(kind: str) -> Table:
    """What a tool places, before it is given its place and its size."""
    keys = copy.deepcopy(dict(templates_of(KINDS[kind])[0].keys))
    return {key: value for key, value in keys.items() if key not in ("name", "origin")}


def examples() -> list[Path]:
    return sorted(Path(str(files(resources) / "examples")).glob("*.scaffold"))
