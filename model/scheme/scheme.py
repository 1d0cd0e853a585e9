"""The whole scheme."""

from collections import Counter
from typing import Any, NamedTuple, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from ..rule_set import rule_set
from .edits import Edit
from .estimate import Estimate, StockLengths
from .falsework import Falsework, ShoringTower
from .fields import Table, key
from .free_standing import Birdcage, Tower
from .project import Project
from .repair import RepairSettings
from .review import Comment, Signature
from .site import Site, Wind
from .structures import Facade

FORMAT = 1
CATALOGUES, LOGO = "catalogue_files", "project.logo"


class UnreadFile(NamedTuple):
    """A file that a scheme names, and that was out of reach when the scheme was loaded."""

    key: str  # CATALOGUES or LOGO
    name: str
    reason: str
    server: str = ""  # that it is on, if trusting that server is the cure


class Scheme(Table):
    format: int = FORMAT
    project: Project = Project()
    wind: Wind = Wind()
    site: Site = Site()
    estimate: Estimate = Estimate()
    repair: RepairSettings = RepairSettings()
    facade: tuple[Facade, ...] = ()
    tower: tuple[Tower, ...] = ()
    birdcage: tuple[Birdcage, ...] = ()
    falsework: tuple[Falsework, ...] = ()
    shoring_tower: tuple[ShoringTower, ...] = ()
    edit: tuple[Edit, ...] = ()
    comment: tuple[Comment, ...] = ()
    signature: tuple[Signature, ...] = ()
    catalogue_files: tuple[str, ...] = key((), "Catalogue files", "Your own items, relative to the scheme's folder.")
    catalogue: dict[str, dict[str, dict[str, Any]]] = key({}, "Catalogue", "New items, and values that replace ours.")
    stock_lengths: dict[str, StockLengths] = key({}, "Stock lengths", "Those of the yard, by item.", "m")
    # What `catalogue_files` held when the scheme was loaded, so that later stages never touch the disk.
    included: tuple[dict[str, Any], ...] = Field((), exclude=True)
    logo_image: bytes = Field(b"", exclude=True, repr=False)  # the same for `project.logo`
    unread: tuple[UnreadFile, ...] = Field((), exclude=True)

    def lacks(self, key: str) -> bool:
        """Whether a file that the key names, CATALOGUES or LOGO, was out of reach."""
        return any(file.key == key for file in self.unread)

    @property
    def structures(self) -> tuple[Facade | Tower | Birdcage | Falsework | ShoringTower, ...]:
        return (*self.facade, *self.tower, *self.birdcage, *self.falsework, *self.shoring_tower)

    @field_validator("facade")
    @classmethod
    def _with_usual_choices(cls, facades: tuple[Facade, ...], info: ValidationInfo) -> tuple[Facade, ...]:
        rules = rule_set(info.data.get("project", Project()).rules)
        return tuple(facade.with_usual_choices(rules.braces_may_block_the_way) for facade in facades)

    @property
    def wind_method(self) -> str:
        return self.wind.method or ("uk" if self.project.rules == "uk" else "en")

    @field_validator("edit", mode="before")
    @classmethod
    def _actions_in_any_case(cls, edits: Any) -> Any:
        def lowered(edit: Any) -> Any:
            named = isinstance(edit, dict) and isinstance(edit.get("action"), str)
            return edit | {"action": edit["action"].strip().lower()} if named else edit

        return [lowered(edit) for edit in edits] if isinstance(edits, list | tuple) else edits

    @model_validator(mode="after")
    def _usable(self) -> Self:
        for name, count in Counter(structure.name for structure in self.structures).items():
            if count > 1:
                raise ValueError(f"{count} structures are called '{name}'; give each its own 'name'")
        if self.wind.speed:
            self.wind.check_keys(self.wind_method)
        return self
