"""A tied façade in a generic ring system, on the same setting-out as one in tubes and couplers."""

from dataclasses import replace
from itertools import accumulate

from ...assembly import Structure
from ...catalogue import Catalogue, Jack, Tube
from ...errors import InputError
from ...rule_set import rule_set
from ...scheme import Scheme
from ...structures.facade.bases import LEAST_EXTENSION, found_standard, sole_thickness
from ...structures.facade.bracing import braced_faces
from ...structures.facade.building import plan_ladders, structure_of
from ...structures.facade.cladding import hang_cladding
from ...structures.facade.corners import is_closed
from ...structures.facade.grid import Grid
from ...structures.facade.keys import Facade
from ...structures.facade.lifts import set_foot_lifts, set_lifts
from ...structures.facade.plan_bracing import plan_braced
from ...structures.facade.setting_out import check_room, set_out
from ...structures.facade.side_protection import storeys
from ...structures.facade.ties import fix_ties
from ...structures.facade.walls import walls_of
from ..assembler import Assembler
from ..materials import toeboard_for, tube_for
from .erecting import FIRST_ROSETTE, ROSETTES, RingErector, deck_for
from .fitting import fitted

# Usual bays by load class: the transoms, not the decks, set these.
USUAL_BAY = {1: 3.07, 2: 3.07, 3: 2.57, 4: 1.57, 5: 1.09, 6: 1.09}
_BOARD_WIDTH, _WIDEST_GAP = 0.225, 0.022
_TUBE_AND_COUPLER_ONLY = (
    *("inside_boards", "brackets", "board", "board_gap", "doubled_lifts", "pavement_lift"),
    *("brick_guards", "stair_towers", "loading_bays", "bridges", "buttresses", "rakers", "tube", "used_tube"),
    "transom_spacing",
)


def _refuse_what_it_lacks(facade: Facade) -> None:
    for key in _TUBE_AND_COUPLER_ONLY:
        if getattr(facade, key) and getattr(facade, key) != Facade.model_fields[key].default:
            raise InputError(f"{facade.name}: {key}: is not part of the ring system. Leave it out, or change 'system'.")
    if facade.base_jacks is False:
        raise InputError(f"{facade.name}: base_jacks: the ring system stands on jacks. Leave the key out.")
    for key, heights in (("lifts", facade.lifts[1:]), ("guardrails", facade.guardrails)):
        if any(abs(height / ROSETTES - round(height / ROSETTES)) > 1e-6 for height in heights):
            raise InputError(f"{facade.name}: {key}: rosettes are {ROSETTES} m apart. Use multiples of that.")


def _deck_width(facade: Facade, ledger: Tube, deck: float) -> tuple[float, int, float]:
    """The transom nearest in width to `boards` that whole decks fill, their number, and the gap between them."""
    choices = []
    for length in ledger.stock:
        count = int((length - ledger.diameter) / deck)
        gap = (length - ledger.diameter - count * deck) / (count + 1)
        choices += [(length, count, gap)] * (gap <= _WIDEST_GAP)
    if not choices:
        raise InputError(
            f"{facade.name}: system: the ring decks fill none of the ledgers' lengths. Check the catalogue."
        )
    return min(choices, key=lambda choice: abs(choice[0] - facade.boards * _BOARD_WIDTH))


def _set_out(facade: Facade, scheme: Scheme, catalogue: Catalogue) -> Grid:
    ledger = catalogue.get(Tube, "ring-ledger")
    if not ledger.stock:
        raise InputError(
            f"{facade.name}: system: the catalogue gives no 'stock' lengths for the ring ledger. Add them."
        )
    deck, radius = deck_for(catalogue, ledger.stock[0]), ledger.diameter / 2
    width, count, gap = _deck_width(facade, ledger, deck.width)
    inner = facade.wall_gap - radius - gap
    strong = [each for each in ledger.stock if (deck_for(catalogue, each).load_class or 6) >= facade.load_class]
    longest = min(facade.max_bay or USUAL_BAY[facade.load_class], max(strong, default=0.0))
    moved, widening = fitted(facade, (inner, inner + width), ledger.stock, longest)
    moved = moved.model_copy(update={"boards": count, "board_gap": gap, "wall_gap": facade.wall_gap + widening})
    levels, rules = tuple(accumulate(facade.lifts)), rule_set(scheme.project.rules)
    grid = Grid(moved, rules, deck, toeboard_for(catalogue, deck), ledger, levels, is_closed(facade), stacking=0.0)
    grid.foot_lift = sole_thickness(catalogue) + LEAST_EXTENSION + FIRST_ROSETTE
    grid.foot_levels = (grid.ledger_level(1, 0), ROSETTES)
    set_out(grid, (inner, inner + width))
    if any(frame.cut.slope for leg in grid.legs for frame in leg.frames):
        raise grid.refuse("wall", "one of its returns is too shallow for the ring system. Use tube and coupler.")
    check_room(grid, ())
    grid.runs = [replace(run, wall=wall) for run, wall in zip(grid.runs, walls_of(facade), strict=True)]
    set_lifts(grid)
    set_foot_lifts(grid)
    return grid


def build_ring_facade(facade: Facade, scheme: Scheme, catalogue: Catalogue) -> Structure:
    _refuse_what_it_lacks(facade)
    grid = _set_out(facade, scheme, catalogue)
    ladders = plan_ladders(grid, catalogue, ())
    tube = tube_for(facade, catalogue)
    assembler = Assembler(facade.name, catalogue, tube, facade.coupler_class, walls=walls_of(facade))
    erector, jack = RingErector(assembler, grid), catalogue.get(Jack, "ring-jack")
    erector.erect_framing()
    fix_ties(assembler, grid)
    erector.lay_decks(ladders)
    guarded = list(storeys(assembler, grid, ()))
    for storey in guarded:
        erector.guard(storey, storey.in_the_open)
    for post in grid.standards:
        found_standard(assembler, grid, post, jack, grid.foot_level(post.ground) - FIRST_ROSETTE)
    for face in list(braced_faces(assembler, grid, scheme, "ring-head")):
        erector.fix_diagonal(*face)
    for tier, cell in plan_braced(assembler, grid, ladders, scheme):
        erector.fix_plan_diagonal(tier, cell)
    for storey in guarded:
        erector.guard(storey, storey.at_openings)
    hang_cladding(assembler, grid)
    return structure_of(assembler, grid)
