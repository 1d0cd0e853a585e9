"""Shares the height among the jacks, the standards and the lifts."""

import math
from collections.abc import Mapping, Sequence

from ...errors import InputError
from ...layout.sizes import Sizes
from ..shoring.grid import Place, ShoringGrid
from ..shoring.legs import END_TO_NODE, Legs
from .keys import Falsework

LEAST_EXTENSION = 0.1  # leaves room to strike
# The most spare height that goes into the base jacks: under loose tube, and in a system where they carry much shear.
_LOOSE_BASE_SHARE, _SYSTEM_BASE_SHARE = 0.25, 0.3
# The jacks make up a whole stock tube if that leaves them less than this to take, which is a step of the stock.
_MOST_SPARE = 0.31
_LONG_BASE = 0.4  # a base jack that is wound out further than this is the system's own, which is longer
_LOWEST_LIFT = 0.25


def _too_low(falsework: Falsework) -> InputError:
    return InputError(f"{falsework.name}: there is no room for a lift between the jacks. Make it higher.")


def in_loose_tube(
    falsework: Falsework,
    grid: ShoringGrid,
    sizes: Sizes,
    stock: Sequence[float],
    bed: float,
    heads: Mapping[Place, float],
) -> Legs:
    """With no `stock` to suit, the jacks stay wound in and the standards are cut to length."""
    base, head = falsework.base_jack or LEAST_EXTENSION, falsework.head_jack or LEAST_EXTENSION
    # Under a level soffit, the jacks that were left to us make up a whole stock tube.
    room = min(heads.values()) - bed - base - head
    spare = min((room - length for length in stock if length <= room), default=0.0)
    free_base, free_head = falsework.base_jack is None, falsework.head_jack is None
    if (free_base or free_head) and not any(falsework.slope) and spare < _MOST_SPARE:
        # The base jack takes it first, since a forkhead may be free to sway.
        below = spare if not free_head else min(spare, _LOOSE_BASE_SHARE) if free_base else 0.0
        base, head = base + below, head + spare - below
    foot, tops = bed + base, {place: level - head for place, level in heads.items()}
    rises = {place: top - foot - 2 * END_TO_NODE for place, top in tops.items()}
    lifts = max(math.ceil(max(rises.values()) / falsework.max_lift - 1e-6), 1)
    if min(rises.values()) / lifts < _LOWEST_LIFT:
        raise _too_low(falsework)
    # Under a slope the lifts fan out, so that every ledger is straight and the last is just under the jacks.
    ledgers = {
        place: tuple(foot + END_TO_NODE + rise * lift / lifts for lift in range(lifts + 1))
        for place, rise in rises.items()
    }
    return Legs(grid, sizes, foot, ledgers, tops, heads)


def in_a_system(
    falsework: Falsework, grid: ShoringGrid, sizes: Sizes, bed: float, heads: Mapping[Place, float]
) -> Legs:
    """The ledgers are level. Under a slope the upper ones step, so that each standard is held at its last node."""
    base, head = falsework.base_jack or LEAST_EXTENSION, falsework.head_jack or LEAST_EXTENSION
    rooms, step, spacing = (
        {level - bed - base - head + 1e-9 for level in heads.values()},
        sizes.standard_step,
        sizes.node_spacing,
    )

    def cost(share: float) -> float:
        # The base jack takes more of the spare height, since a forkhead may be free to sway.
        return round(share + 2 * max((room - share + 1e-9) % step for room in rooms), 6)

    # A free forkhead is the weakest part unless wind on fixed bases, water or an earthquake bends the base jacks.
    pushed = falsework.anchored or falsework.water_speed or falsework.seismic
    most_below = spacing if falsework.top == "free" and not pushed else _SYSTEM_BASE_SHARE
    if falsework.base_jack is None:
        base += min(sorted({0.0, *(min(room % step, most_below) for room in rooms)}), key=cost)
    foot = bed + base
    tops = {place: foot + step * math.floor((level - head - foot) / step + 1e-6) for place, level in heads.items()}
    spaces = {place: round((top - foot) / spacing) - 1 for place, top in tops.items()}
    most = max(spaces.values())
    lifts = max(math.ceil(most / max(math.floor(falsework.max_lift / spacing + 1e-6), 1)), 1)
    if min(spaces.values()) < lifts:
        raise _too_low(falsework)
    ledgers = {
        place: tuple(
            foot + sizes.first_node + spacing * min(math.ceil(most * lift / lifts), own - lifts + lift)
            for lift in range(lifts + 1)
        )
        for place, own in spaces.items()
    }
    return Legs(grid, sizes, foot, ledgers, tops, heads, sizes.jack if base > _LONG_BASE + 1e-6 else "base-jack")
