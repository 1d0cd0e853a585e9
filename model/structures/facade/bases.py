"""Which standards are doubled, and what every standard stands on."""

from ...layout.axes import bearing
from ...layout.elements import Base, Doubling
from ...layout.sizes import TWIN_CLEARANCE
from .grid import FacadeGrid, Post, Straight

# From a standard to its double, in order of choice: the two sole boards lie side by side.
_TWIN_PLACES = (-0.23, 0.23, -0.3, 0.3, -0.37, 0.37)
_NARROWEST_FOR_TWINS = 0.6


def _twin_places(straight: Straight, index: int) -> tuple[float, ...]:
    def has_room(shift: float) -> bool:
        station, cell = straight.frames[index].cut.station + shift, index - 1 if shift < 0 else index
        others = (frame.cut.station for frame in straight.frames if frame is not straight.frames[index])
        in_a_bay = 0 <= cell < len(straight.cells) and straight.cells[cell].plain
        return in_a_bay and all(abs(station - other) >= TWIN_CLEARANCE for other in others)

    return tuple(filter(has_room, _TWIN_PLACES))


def double_standards(grid: FacadeGrid) -> None:
    """Corners and bridges have no second standards."""
    lift = grid.facade.doubled_lifts
    if lift and grid.facade.boards * grid.sizes.board.width < _NARROWEST_FOR_TWINS:
        raise grid.refuse("doubled_lifts", "there is no room for the sole boards. Make the scaffold three boards wide.")
    for straight in grid.straights if lift else ():
        for index, frame in enumerate(straight.frames):
            low_ledgers = any(tier.lift <= lift and index in tier.frames for tier in straight.tiers)
            if straight.host or frame.shared or not (frame.posts[0].footed and low_ledgers):
                continue
            if shifts := _twin_places(straight, index):
                grid.layout.doubled.append(
                    Doubling(standards=tuple(post.name for post in frame.posts), lift=lift, shifts=shifts)
                )


def add_bases(grid: FacadeGrid, posts: list[Post]) -> None:
    facade = grid.facade
    on_jacks = grid.sizes.is_modular or (bool(facade.ground) if facade.base_jacks is None else facade.base_jacks)
    for post in (post for post in posts if post.footed):
        jack = grid.sizes.jack if on_jacks and not post.is_newel else None
        grid.layout.supports.append(
            Base(type="base", standards=(post.name,), level=post.ground, direction=bearing(post.along), jack=jack)
        )
