"""The height of a scaffold that has no ties or ballast, over its least base."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...assembly import DECKING, Structure
from ...rule_set import GoodPractice
from ..decks import sides_of
from ..readings import Reading, Rule
from .faces import ONE_LEG
from .limits import departure, shown

SLENDERNESS = Rule("height-to-base", "free-standing scaffolds", "Tie it, ballast it or widen its base.", "")


def _least_width(outline: BaseGeometry) -> float:
    """Of a convex shape, which is narrowest square to one of its sides."""
    corners = shapely.get_coordinates(outline)
    widths = []
    for start, end in sides_of(outline):
        dx, dy = (end - start) / np.linalg.norm(end - start)
        widths.append(float(((corners - start) @ (-dy, dx)).max()))
    return min(widths, default=0.0)


def measure_slenderness(structure: Structure, limits: GoodPractice) -> Iterator[Reading]:
    bases, decks = structure.geometry.of_kind("base"), structure.geometry.of_kind(*DECKING)
    if not bases or not decks or structure.of_kind("anchor", "kentledge"):
        return
    feet = shapely.MultiPoint(bases.centres[:, :2])
    outline = feet.convex_hull
    base = _least_width(outline)
    height = float(decks.surfaces.max() - bases.feet.min())
    # A birdcage has legs within its outline, as well as round it.
    is_birdcage = outline.buffer(-ONE_LEG).intersects(feet)
    if not structure.indoors:
        name, where = "slenderness_outdoors", "out of doors"
    elif is_birdcage:
        name, where = "slenderness_of_an_indoor_birdcage", "for a birdcage indoors"
    else:
        name, where = "slenderness_indoors", "indoors"
    limit = getattr(limits, name)
    if base and height > limit * base + 1e-6:
        message = (
            f"It has no ties or ballast, and is {height / base:.1f} times as high as its least base. Good practice "
            f"{where} is at most {shown(limits, name, f'{limit:g}')}."
        )
        working = f"{height:.2f} m from the bases to the top deck, over {base:.2f} m between the centres of the bases"
        yield departure(SLENDERNESS, height / base, limit, message, [each.id for each in bases.parts], working)
