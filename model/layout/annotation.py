"""Grid lines and bays for a layout that gives none."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise
from string import digits

import shapely

from ..assembly import Bay, Run
from .axes import Axes
from .elements import Base, Standard
from .labels import row_letter
from .layout import Layout
from .places import Places
from .sizes import Sizes

# A space between members that is wider than this, corner to corner, is a courtyard and not a bay.
_LARGEST_BAY = 6.0


def _grid_lines(
    standards: Sequence[Standard],
    measure: Callable[[tuple[float, float]], float],
    own: Callable[[str], str],
    usual: Callable[[int], str],
) -> tuple[tuple[str, float], ...]:
    """They take their labels from the standards' names, if those agree on them."""
    measured = sorted((round(measure(standard.at), 3), own(standard.name)) for standard in standards)
    lines = [(distance, {label for _, label in group}) for distance, group in groupby(measured, lambda each: each[0])]
    labels = [min(names) for _, names in lines]
    if "" in labels or len(set(labels)) < len(labels) or any(len(names) > 1 for _, names in lines):
        labels = list(map(usual, range(len(lines))))
    if len(lines) == 1:
        return ((labels[0], lines[0][0]), ("", lines[0][0] + 1.0))
    return tuple((label, distance) for label, (distance, _) in zip(labels, lines, strict=True))


def run_of(layout: Layout, sizes: Sizes) -> Run:
    """Along the first wall, or else along x."""
    standards, wall = layout.standards, next(iter(layout.walls), None)
    corner = (min(each.at[0] for each in standards), max(each.at[1] for each in standards))
    axes = Axes.through(wall.start, wall.end) if wall else Axes(corner, (1.0, 0.0))
    lifts = {
        member.lift: member.level for member in layout.members if member.lift and member.kind in ("ledger", "transom")
    }
    above = 0.0 if layout.brief else sizes.ledger_to_deck
    at = {standard.name: round(axes.station(standard.at), 3) for standard in standards}
    ground = {at[name]: base.level for base in layout.supports_of(Base) for name in base.standards}
    return Run(
        name="",
        origin=axes.origin,
        along=axes.along,
        frames=_grid_lines(
            standards, axes.station, lambda name: name[len(name.rstrip(digits)) :], lambda line: str(line + 1)
        ),
        rows=_grid_lines(standards, axes.offset, lambda name: name.rstrip(digits), row_letter),
        levels=tuple(sorted(level + above for level in lifts.values()))
        or (max((each.level for each in layout.members), default=1.0),),
        wall=wall,
        ground=tuple(sorted(ground.items())) if any(ground.values()) else (),
    )


def bays_of(layout: Layout, places: Places) -> list[Bay]:
    """The spaces that ledgers, transoms and the frames of decks enclose."""
    level = (member for member in layout.members if member.kind in ("ledger", "transom"))
    lines = [places.between(member.start, member.end, member.level) for member in level]
    lines += [frame for deck in layout.decks for frame in places.frames(deck)]
    sides = {frozenset((first.at, second.at)) for line in lines for first, second in pairwise(line)}
    runs = {standard.at: standard.run - 1 for standard in layout.standards}
    faces = shapely.polygonize(
        shapely.get_parts(shapely.union_all([shapely.LineString(sorted(side)) for side in sides]))
    )
    walls, found = shapely.MultiLineString([(wall.start, wall.end) for wall in layout.walls]), []
    for face in shapely.get_parts(faces):
        corners = tuple((x, y) for x, y in shapely.get_coordinates(face.exterior).tolist()[:-1])
        if max(math.dist(corners[0], corner) for corner in corners) < _LARGEST_BAY and not face.intersects(walls):
            number = max(runs.get(corner, 0) for corner in corners)
            axes, middle = Axes(layout.runs[number].origin, layout.runs[number].along), face.centroid.coords[0]
            found.append((number, round(axes.station(middle), 2), axes.offset(middle), corners))
    return [Bay(number, run, corners) for number, (run, _, _, corners) in enumerate(sorted(found), 1)]
