"""What gets built: every tube, coupler, board and tie in its real position. Later stages read only this."""

from .assembly import Assembly
from .component import DECKING, GREATEST_ECCENTRICITY, Component, Kind, PlanPoint, Point
from .geometry import Geometry
from .loads import AddedLoad, Concrete
from .runs import Bay, Run
from .structure import Structure
from .walls import Opening, Wall

__all__ = [
    "DECKING",
    "GREATEST_ECCENTRICITY",
    "AddedLoad",
    "Assembly",
    "Bay",
    "Component",
    "Concrete",
    "Geometry",
    "Kind",
    "Opening",
    "PlanPoint",
    "Point",
    "Run",
    "Structure",
    "Wall",
]
