"""The design variables that need no knowledge of a structure's kind: its couplers, its tube and its sole boards."""

from collections.abc import Iterator

from ...model.assembly import Structure
from ...model.briefs import SlabBrief
from ...model.catalogue import Catalogue, Part, Tube
from ...model.catalogue.systems import System
from ...model.keys import StructureKeys
from ...model.scheme import Scheme
from ...model.structures.cures import DECK_LOADS, FRAME, RAILS, TUBES
from ...model.structures.variables import Change, DesignVariable, either, graded, switch
from ...model.systems.materials import is_loose_tube
from ..idealise.sections import section_of

# A longer board would bend, and would not spread the load evenly (assumed).
SOLE_BOARD_LENGTHS = (0.6, 0.75, 0.9)


def stronger_materials(keys: StructureKeys, system: System, catalogue: Catalogue) -> Iterator[DesignVariable]:
    yield switch(keys, "coupler_class", "B", "couplers", "Use class B couplers", (*FRAME, *DECK_LOADS, *RAILS))
    if system.is_modular:
        return
    given = section_of(catalogue.get(Tube, keys.tube))

    def is_stronger(tube: Tube) -> bool:
        section = section_of(tube)
        return section.plastic_moment > given.plastic_moment or section.rigidity > given.rigidity

    changes = (
        Change("tube", "tube", f"Change every tube to '{item.name}'", {"tube": item.code})
        for item in catalogue.items.values()
        if isinstance(item, Tube) and item.material == "steel" and is_loose_tube(item) and not item.axial_stiffness
        if is_stronger(item)
    )
    yield either(changes, TUBES)


def longer_sole_boards(scheme: Scheme, structure: Structure, catalogue: Catalogue) -> Iterator[DesignVariable]:
    """Their size is the whole scheme's, so it is changed only where there is no other structure.

    Under falsework, the load is spread by stacked timbers instead."""
    if len(scheme.structures) > 1 or isinstance(structure.brief, SlabBrief):
        return
    given = catalogue.get(Part, "sole-board")
    changes = (
        Change(
            "sole boards",
            "bases",
            f"Use sole boards {1000 * length:.0f} mm long",
            sole_board={
                "name": f"Sole board {1000 * length:.0f} × {1000 * given.width:g} × {1000 * given.thickness:g}",
                "length": length,
                "mass": round(given.mass * length / given.length, 2),
            },
            strength=length / given.length,
        )
        for length in SOLE_BOARD_LENGTHS
        if length > given.length
    )
    yield graded(changes, ("ground-bearing",))
