"""The whole scheme."""

from collections import Counter
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Self

from pydantic import Field, ValidationInfo, create_model, field_validator, model_validator

from ..keys import StructureKeys, Table, key, tagged_in_any_case
from ..rule_set import rule_set
from ..site.conditions import SiteConditions
from ..site.keys import Site, Wind
from ..structures import KINDS
from .edits import Edit
from .estimate import Estimate, StockLengths
from .project import Project
from .repair import RepairSettings
from .review import Comment, Signature

FORMAT = 1
CATALOGUES, LOGO = "catalogue_files", "project.logo"


class UnreadFile(NamedTuple):
    """A file that a scheme names, and that was out of reach when the scheme was loaded."""

    key: str  # CATALOGUES or LOGO
    name: str
    reason: str
    server: str = ""  # that it is on, if trusting that server is the cure


class _Job(Table):
    format: int = FORMAT
    project: Project = Project()
    wind: Wind = Wind()
    site: Site = Site()
    estimate: Estimate = Estimate()
    repair: RepairSettings = RepairSettings()


if TYPE_CHECKING:
    _WithStructures = _Job
else:
    # Each kind of structure has a list of tables under its own heading.
    _lists = {table: (tuple[kind.keys, ...], ()) for table, kind in KINDS.items()}
    _WithStructures = create_model("_WithStructures", __base__=_Job, **_lists)


class Scheme(_WithStructures):
    edit: Annotated[tuple[Edit, ...], tagged_in_any_case("action")] = ()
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
    def structures(self) -> tuple[StructureKeys, ...]:
        return tuple(structure for table in KINDS for structure in getattr(self, table))

    @property
    def conditions(self) -> SiteConditions:
        site, rules = self.site, rule_set(self.project.rules)
        return SiteConditions(self.wind, self.wind_method, site.snow, site.bearing_pressure, site.friction, rules)

    @field_validator(*KINDS)
    @classmethod
    def _with_usual_choices(cls, given: tuple[StructureKeys, ...], info: ValidationInfo) -> tuple[StructureKeys, ...]:
        rules = rule_set(info.data.get("project", Project()).rules)
        return tuple(structure.with_usual_choices(rules) for structure in given)

    @property
    def wind_method(self) -> str:
        return self.wind.method or ("uk" if self.project.rules == "uk" else "en")

    @model_validator(mode="after")
    def _usable(self) -> Self:
        for name, count in Counter(structure.name for structure in self.structures).items():
            if count > 1:
                raise ValueError(f"{count} structures are called '{name}'; give each its own 'name'")
        if self.wind.speed:
            self.wind.check_keys(self.wind_method)
        return self
