"""What the studies may change in a birdcage."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...wording import counted
from ..common_variables import Lifts, built_lifts, equal_bays, heights_in_lifts, module_rows, transom_spacing
from ..cures import DECK_LOADS, FRAME, RAILS
from ..on_a_grid.keys import LEAST_LIFT, MOST_LIFTS
from ..variables import AsBuilt, Change, DesignVariable, Variables, graded
from .keys import LEAST_BAY, LEAST_LADDER_BAY, LONGEST_BAY, Birdcage


def _in_modules(key: str, bays: Sequence[float], first: float, modules: Sequence[float]) -> Iterator[Change]:
    """The first bay is at least `first`."""
    for row in module_rows(sum(bays), [each for each in modules if LEAST_BAY <= each <= LONGEST_BAY]):
        words = f"Use {counted(len(row), 'bay')} of at most {row[0]:g} m along {key[-1]}"
        if abs(sum(row) - sum(bays)) > 0.005:
            words += f", which come to {sum(row):.2f} m, not {sum(bays):.2f} m"
        if row[0] >= first:
            yield Change(key, "bays", words, {key: row}, strength=max(bays) / row[0])


def _design(birdcage: Birdcage, built: AsBuilt) -> Iterator[DesignVariable]:
    cures = (*FRAME, *DECK_LOADS, *RAILS, "ground-bearing")
    if built.system.is_modular:
        run = built.structure.runs[0]
        widths = [second - first for (_, first), (_, second) in pairwise(run.rows)]
        along_x = _in_modules("bays_x", run.bay_lengths, LEAST_LADDER_BAY, built.deck_bays)
        along_y = _in_modules("bays_y", widths, LEAST_BAY, built.module_bays)
    else:
        along_x = equal_bays("bays_x", birdcage.bays_x, LEAST_BAY, LONGEST_BAY, LEAST_LADDER_BAY)
        along_y = equal_bays("bays_y", birdcage.bays_y, LEAST_BAY, LONGEST_BAY)
    yield graded(along_x, cures, leads=True)
    yield graded(along_y, cures, leads=True)
    yield transom_spacing(built)
    yield from built.materials
    lifts = built_lifts(birdcage.lifts, built.system)
    yield Lifts(lifts, walked=(), fixed=(), step=built.lift_step).shorter(LEAST_LIFT)


VARIABLES = Variables(
    design=_design, heights=lambda birdcage, system: heights_in_lifts(birdcage.lifts, system, MOST_LIFTS)
)
