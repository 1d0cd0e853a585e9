"""What scaffolds are built from."""

from .catalogue import HEADINGS, Catalogue, as_listed, shipped_catalogue
from .items import (
    FAMILIES,
    FOOT,
    NODE_JOINTS,
    USED,
    AnItem,
    Beam,
    Board,
    Coupler,
    Decking,
    FormworkBeam,
    Item,
    Jack,
    Part,
    Tube,
)
from .systems import System

__all__ = [
    "FAMILIES",
    "FOOT",
    "HEADINGS",
    "NODE_JOINTS",
    "USED",
    "AnItem",
    "Beam",
    "Board",
    "Catalogue",
    "Coupler",
    "Decking",
    "FormworkBeam",
    "Item",
    "Jack",
    "Part",
    "System",
    "Tube",
    "as_listed",
    "shipped_catalogue",
]
