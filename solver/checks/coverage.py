"""Whatever no check has covered is said to be so, and keeps the scheme from passing."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from ...model.assembly import DECKING, Geometry, Structure
from ...model.catalogue import Beam, FormworkBeam, Tube
from ...model.findings import Finding
from ..verification import Verification

# A base whose underside is this near the top of a part stands on it.
TOUCHING = 0.03
# In plan: the reach of a sole board, and half the widest spacing of formwork beams.
_NEAR, _NEAR_FORMWORK = 0.25, 0.5
_STEEPEST_SEAT = 0.2  # the sine of its slope


def check_coverage(structure: Structure, findings: Iterable[Finding], checks: Iterable[Verification]) -> list[Finding]:
    """A finding that passes names a place and proves nothing about it. Any other has told the reader already."""
    covered = {name for each in checks for name in each.components}
    covered.update(name for finding in findings if finding.status != "pass" for name in finding.components)
    left = [part for part in structure.components if part.id not in covered]
    if not left:
        return []
    others = f", nor {len(left) - 1} more" if len(left) > 1 else ""
    message = f"No check covers {left[0].id} ({left[0].item.name}){others}."
    names = tuple(part.id for part in left)
    advice = "Use another item there, or verify it by other means."
    return [Finding("coverage", "EN 12811-1 10.3.3", "not-checked", structure.name, message, names, advice=advice)]


def _seats(parts: Geometry, highest: float) -> Geometry:
    """What a base could stand on, below a level."""
    bears = parts.is_kind(*DECKING) | parts.is_item(Tube, Beam, FormworkBeam)
    return parts.where(bears & (parts.rises < _STEEPEST_SEAT * parts.lengths) & (parts.feet < highest))


def check_seats(structures: Sequence[Structure]) -> list[Finding]:
    """The frame takes every base to be on firm ground. One that is on a deck, a tube or formwork is not."""
    bases = [(each, part) for each in structures for part in each.of_kind("base", "sole-board", "kentledge")]
    feet = Geometry.of([part for _, part in bases])
    undersides = feet.feet - np.where(feet.rises == 0, feet.thicknesses / 2, 0.0)
    highest = undersides.max(initial=-np.inf)
    seats = Geometry.of([part for each in structures for part in _seats(each.geometry, highest).parts])
    if not seats:
        return []
    reaches = np.where(seats.is_kind("secondary"), _NEAR_FORMWORK, _NEAR)
    points = np.asarray(shapely.points(feet.centres[:, :2]))
    seat, base = shapely.STRtree(points).query(seats.footprints(), "dwithin", reaches)
    tops = seats.surfaces
    lowest = {part.joins: low for (_, part), low in sorted(zip(bases, undersides, strict=True), key=lambda b: -b[1])}
    found: dict[str, Finding] = {}
    for row, other in zip(base.tolist(), seat.tolist(), strict=True):
        structure, part = bases[row]
        under = seats.parts[other]
        on_a_deck = under.kind in DECKING or under.id not in structure.by_id
        # Whatever is over formwork stands on the concrete that it carries.
        reach = np.inf if under.kind == "secondary" else TOUCHING
        if on_a_deck and undersides[row] == lowest[part.joins] and -TOUCHING <= undersides[row] - tops[other] <= reach:
            message = f"{part.id} stands on {under.id}, and its load is not carried on into that part."
            advice = "Take the standard down to the ground, or couple it to the tubes that are to carry it."
            finding = Finding(
                "seat", "EN 12811-1 10.2.1", "not-checked", structure.name, message, (part.id, under.id), advice=advice
            )
            found.setdefault(structure.name, finding)
    return list(found.values())
