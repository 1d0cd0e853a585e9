"""The tube and the boards that a scaffold asks for, if they can do the job."""

from ..catalogue import USED, AnItem, Board, Catalogue, Tube
from ..errors import InputError
from ..structures.facade.keys import Facade
from ..structures.on_a_grid.keys import OnAGrid

COUPLED_DIAMETER = 0.0483
# The share of its wall that used tube is taken to have lost.
USED_TUBE = 0.1
# A standard must be longer than this, or it would need a joint in every lift.
HIGHEST_LIFT = 3.0


def _chosen(parameters: Facade | OnAGrid, catalogue: Catalogue, family: type[AnItem], key: str) -> AnItem:
    try:
        return catalogue.get(family, getattr(parameters, key))
    except InputError as error:
        raise InputError(f"{parameters.name}: {key}: {error}") from None


def is_loose_tube(tube: Tube) -> bool:
    """Whether a whole scaffold can be built of it, with couplers."""
    takes_couplers = abs(tube.diameter - COUPLED_DIAMETER) <= 0.001
    return takes_couplers and not tube.modular and max(tube.stock, default=0.0) > HIGHEST_LIFT


def tube_for(parameters: Facade | OnAGrid, catalogue: Catalogue) -> Tube:
    tube = _chosen(parameters, catalogue, Tube, "tube")
    if not is_loose_tube(tube):
        cure = "Choose another, or add to its stock lengths."
        raise InputError(f"{parameters.name}: tube: couplers need 48.3 mm tube, loose, with a length over 3 m. {cure}")
    if not (isinstance(parameters, Facade) and parameters.used_tube):
        return tube
    used = {"code": f"{tube.code}{USED}", "name": f"{tube.name}, used", "wall_loss": max(tube.wall_loss, USED_TUBE)}
    return Tube.model_validate(tube.model_dump(exclude_unset=True) | used)


def board_for(facade: Facade, catalogue: Catalogue) -> Board:
    board = _chosen(facade, catalogue, Board, "board")
    if board.moment is None or not board.stock:
        cure = "Choose one with a 'moment' and 'stock' lengths."
        raise InputError(f"{facade.name}: board: '{board.name}' cannot be cut to fit. {cure}")
    return board


def toeboard_for(catalogue: Catalogue, board: Board) -> Board:
    """Thick boards are for long spans. A toeboard is a usual one, provided that it is as long."""
    return max((catalogue.get(Board, "timber-38"), board), key=lambda each: max(each.stock, default=0.0))
