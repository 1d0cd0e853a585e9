"""What a structure carries besides its own weight and its service loads."""

from dataclasses import dataclass

from .component import Point


@dataclass(frozen=True)
class AddedLoad:
    """A characteristic load that the user has put on a tube. It acts at `at`, which may be beside the tube."""

    name: str
    component: str
    at: Point
    force: Point
    permanent: bool


@dataclass(frozen=True)
class Concrete:
    """A slab, a thickening or a beam that falsework carries."""

    soffit: tuple[Point, ...]  # its corners, in order
    depth: float
