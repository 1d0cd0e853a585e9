"""What the studies may change in a birdcage."""

from collections.abc import Iterator, Sequence

from ...wording import counted
from ..common_variables import Lifts, equal_bays, heights_in_lifts, module_rows, transom_spacing
from ..cures import DECK_LOADS, FRAME, RAILS
from ..on_a_grid.keys import LEAST_LIFT, MOST_LIFTS
from ..variables import AsBuilt, Change, DesignVariable, Variables, graded
from .keys import LEAST_BAY, LEAST_LADDER_BAY, LONGEST_BAY, Birdcage


def _bays(key: str, bays: Sequence[float], first: float, built: AsBuilt) -> Iterator[Change]:
    """The first bay is at least `first`."""
    if not built.system.is_modular:
        yield from equal_bays(key, bays, LEAST_BAY, LONGEST_BAY, first)
        return
    for row in module_rows(sum(bays), [each for each in built.module_bays if LEAST_BAY <= each <= LONGEST_BAY]):
        words = f"Use {counted(len(row), 'bay')} of at most {row[0]:g} m along {key[-1]}"
        if abs(sum(row) - sum(bays)) > 0.005:
            words += f", which come to {sum(row):.2f} m, not {sum(bays):.2f} m"
        if row[0] >= first:
            yield Change(key, "bays", words, {key: row}, strength=max(bays) / row[0])


def _design(birdcage: Birdcage, built: AsBuilt) -> Iterator[DesignVariable]:
    cures = (*FRAME, *DECK_LOADS, *RAILS, "ground-bearing")
    yield graded(_bays("bays_x", birdcage.bays_x, LEAST_LADDER_BAY, built), cures, leads=True)
    yield graded(_bays("bays_y", birdcage.bays_y, LEAST_BAY, built), cures, leads=True)
    yield transom_spacing(built)
    yield from built.materials
    yield Lifts(birdcage.lifts, walked=(), fixed=(), step=built.lift_step).shorter(LEAST_LIFT)


VARIABLES = Variables(design=_design, heights=lambda birdcage: heights_in_lifts(birdcage.lifts, MOST_LIFTS))
