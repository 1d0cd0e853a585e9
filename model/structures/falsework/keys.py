"""The keys of falsework under a slab."""

from ...briefs import ShoringBay, SlabBrief
from ...keys import Count, Name, Number, PlacedStructure, key

LEAST_LIFT, TALLEST_LIFT = 0.5, 3.0


class _Grid(PlacedStructure):
    name: Name = key("Falsework", "Name", "Starts the id of each of its components.")
    bays_x: tuple[ShoringBay, ...] = key(
        ..., "Bays along x", "The way the primaries run.", "m", min_length=1, max_length=80
    )
    bays_y: tuple[ShoringBay, ...] = key(
        ..., "Bays along y", "The way the secondaries run.", "m", min_length=1, max_length=80
    )
    max_lift: Number = key(1.5, "Greatest lift", "Between levels of ledgers.", "m", ge=LEAST_LIFT, le=TALLEST_LIFT)
    base_jack: Number | None = key(
        None, "Base jack extension", "Left out, it suits the stock lengths of the standards.", "m", ge=0.05, le=0.58
    )
    head_jack: Number | None = key(
        None, "Head jack extension", "The same. Ring standards may need more.", "m", ge=0.05, le=0.58
    )
    primary: str | None = key(None, "Primary beam", "Its code in the catalogue. Left out, one or two H20 to suit.")
    secondary: str = key("timber-h20", "Secondary beam", "Its code in the catalogue.")
    brace_every: Count | None = key(
        None, "A brace every … bays", "On every line, both ways. Left out, it suits the concrete.", ge=1, le=20
    )
    timbers: Count = key(0, "Stacked timbers", "Crosswise layers under each base, for its sole board.", ge=0, le=6)


class Falsework(SlabBrief, _Grid):
    """A grid of standards with jacks and beams, under concrete."""

    @property
    def is_shoring(self) -> bool:
        return True
