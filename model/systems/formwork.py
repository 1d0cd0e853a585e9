"""Primary beams in the forkheads, and secondary beams across them."""

import shapely

from ..assembly import Component
from ..briefs import SlabBrief
from ..catalogue import FormworkBeam
from ..errors import InputError
from ..layout.axes import Axes, direction
from ..layout.elements import Member
from ..layout.places import MEETS
from ..layout.slab import soffit_at
from ..weights import SHEETING
from .erection import Erection


class Bearers:
    """What one layer of beams may lie on."""

    def __init__(self, job: Erection, kind: str) -> None:
        self._forks = kind == "primary"
        self._parts = [
            part for part in job.assembler.components if part.kind == ("head-jack" if self._forks else "primary")
        ]
        self._shapes = [
            shapely.Point(part.start[:2]) if self._forks else shapely.LineString([part.start[:2], part.end[:2]])
            for part in self._parts
        ]
        self._tree = shapely.STRtree(self._shapes)

    def _top(self, part: Component, at: tuple[float, float]) -> float:
        if self._forks:
            return part.start[2]
        axes = Axes.through(part.start, part.end)
        share = axes.station(at) / axes.station(part.end)
        return part.start[2] + share * (part.end[2] - part.start[2]) + part.thickness / 2

    def lay(self, job: Erection, member: Member) -> None:
        """Where two primaries butt under a secondary, it lies on the later one."""
        assembler, (start, end) = job.assembler, job.places.ends(member)
        item, axes = assembler.catalogue.get(FormworkBeam, member.item or ""), Axes.through(start, end)
        brief = job.layout.brief
        # The analysis of the formwork spreads its loads along the slab's own axes.
        if (
            not isinstance(brief, SlabBrief)
            or abs(Axes((0, 0), direction(brief.rotation + (0 if self._forks else 90))).offset(axes.along)) > 1e-4
        ):
            raise InputError(
                "it carries 'concrete', with the primaries along x and the secondaries along y. Correct its ends."
            )
        if member.on or member.side or member.rise:
            raise InputError("it lies on its centre line, and takes no 'on', 'side' or 'rise'. Leave them out.")
        grid = Axes(brief.origin, direction(brief.rotation))
        for point in () if self._forks else (start, end):
            soffit = soffit_at(brief, grid.station(point), -grid.offset(point))
            if abs((formed := point[2] + item.depth / 2 + SHEETING) - soffit) > MEETS:
                raise InputError(
                    f"it forms a soffit at {formed:.3f} m, but that of 'concrete' is at {soffit:.3f} m there. "
                    "Correct its level, or 'soffit' and 'slope'."
                )
        plan, under = shapely.LineString([start[:2], end[:2]]), dict[float, Component]()
        for index in sorted(self._tree.query(plan, "dwithin", 1e-3).tolist()):
            x, y = shapely.shortest_line(plan, self._shapes[index]).coords[0]
            station = axes.station((x, y))
            underside = start[2] + (end[2] - start[2]) * station / plan.length - item.depth / 2
            if abs(underside - self._top(self._parts[index], (x, y))) < MEETS:
                under[round(station + 1e-5, 2)] = self._parts[index]
        if len(under) < 2:
            bearers = "forkheads" if self._forks else "primaries"
            raise InputError(
                f"it lies on fewer than two {bearers}. Correct its ends, or its level, which is its middle's."
            )
        supports, size = [under[station] for station in sorted(under)], (item.width, item.depth)
        joins = tuple(part.id for part in supports)
        assembler.place(member.kind, member.name, item, (start, end), size, supports[0].lift, joins=joins)
