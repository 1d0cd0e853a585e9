"""The items that a structure asks for, if they can do the job, and the sizes to which they build."""

import math
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from ..catalogue import USED, AnItem, Board, Catalogue, Part, System, Tube
from ..errors import InputError
from ..keys import StructureKeys
from ..layout.sizes import SAME_SIZE, Sizes

COUPLED_DIAMETER = 0.0483
# The share of its wall that used tube is taken to have lost.
USED_TUBE = 0.1
# A standard must be longer than this, or it would need a joint in every lift.
HIGHEST_LIFT = 3.0
USUAL_BOARD = "timber-38"
# How far a base jack is wound out at least.
LEAST_EXTENSION = 0.08
# A system's standard ends at least this far above its last ledger, which is above the deck.
_ABOVE_THE_DECK = 0.1


def is_loose_tube(tube: Tube) -> bool:
    """Whether a whole scaffold can be built of it, with couplers."""
    takes_couplers = abs(tube.diameter - COUPLED_DIAMETER) <= 0.001
    return takes_couplers and not tube.modular and max(tube.stock, default=0.0) > HIGHEST_LIFT


@dataclass(frozen=True)
class Materials:
    keys: StructureKeys
    catalogue: Catalogue

    def _refuse(self, key: str, message: str) -> InputError:
        return InputError(f"{self.keys.name}: {key}: {message}")

    def _get(self, key: str, family: type[AnItem], code: str | None) -> AnItem:
        try:
            return self.catalogue.get(family, code or "")
        except InputError as error:
            raise self._refuse(key, str(error)) from None

    @cached_property
    def system(self) -> System:
        try:
            return self.catalogue.system(self.keys.system)
        except InputError as error:
            raise self._refuse("system", str(error)) from None

    def _as_used(self, tube: Tube) -> Tube:
        if not getattr(self.keys, "used_tube", False):
            return tube
        used = {"code": f"{tube.code}{USED}", "name": f"{tube.name}, used", "wall_loss": max(tube.wall_loss, USED_TUBE)}
        return Tube.model_validate(tube.model_dump(exclude_unset=True) | used)

    @cached_property
    def loose_tube(self) -> Tube:
        tube = self._get("tube", Tube, self.keys.tube)
        if not (is_loose_tube(tube) or self.keys.is_shoring):
            cure = "Choose another, or add to its stock lengths."
            raise self._refuse("tube", f"couplers need 48.3 mm tube, loose, with a length over 3 m. {cure}")
        return self._as_used(tube)

    @cached_property
    def loose_board(self) -> Board:
        board = self._get("board", Board, getattr(self.keys, "board", USUAL_BOARD))
        if board.moment is None or not board.stock:
            cure = "Choose one with a 'moment' and 'stock' lengths."
            raise self._refuse("board", f"'{board.name}' cannot be cut to fit. {cure}")
        return board

    @cached_property
    def system_tubes(self) -> dict[str, Tube]:
        """By the key that names each in its system."""
        names = ("standard", "top_standard", "ledger", "frame", "diagonal", "bracket")
        codes = {name: code for name in names if (code := getattr(self.system, name))}
        tubes = {name: self._as_used(self._get("system", Tube, code)) for name, code in codes.items()}
        for name in tubes.keys() & {"standard", "ledger", "frame", "bracket"}:
            if not tubes[name].stock:
                raise self._refuse("system", f"the catalogue gives no 'stock' lengths for '{codes[name]}'. Add them.")
        return tubes

    @cached_property
    def _decks(self) -> list[Board]:
        items = self.catalogue.items
        matches = (
            [code for code in items if fnmatchcase(code.lower(), each.lower())] or [each] for each in self.system.decks
        )
        return [self._get("system", Board, code) for codes in matches for code in codes]

    @cached_property
    def narrow_deck(self) -> Board | None:
        return self._get("system", Board, self.system.narrow_deck) if self.system.narrow_deck else None

    def deck(self, bay: float) -> Board | None:
        """The one that is named after that length in centimetres, or else one that is stocked in it."""
        named = (deck for deck in self._decks if deck.code.endswith(f"-{round(bay * 100)}"))
        stocked = (deck for deck in self._decks if any(abs(bay - each) < SAME_SIZE for each in deck.stock))
        return next(named, None) or next(stocked, None)

    def _toeboard(self, board: Board) -> Board:
        """Thick boards are for long spans. A toeboard is a usual one, provided that it is as long."""
        return max((self.catalogue.get(Board, USUAL_BOARD), board), key=lambda each: max(each.stock, default=0.0))

    @cached_property
    def sizes(self) -> Sizes:
        system, board = self.system, self.loose_board
        loose = Sizes(name=system.name, tube=self.loose_tube, board=board, toeboard=self._toeboard(board))
        return self._modular_sizes(loose) if system.is_modular else loose

    def _modular_sizes(self, infill: Sizes) -> Sizes:
        system, tubes = self.system, self.system_tubes
        ledger, lengths = tubes["ledger"], tubes["standard"].stock
        sole = self.catalogue.get(Part, "sole-board")
        return Sizes(
            name=system.name,
            tube=ledger,
            board=next(filter(None, map(self.deck, ledger.stock)), self._decks[0]),
            toeboard=self.catalogue.get(Board, USUAL_BOARD),
            stacking=0.0,
            stand_proud=_ABOVE_THE_DECK,
            least_foot_lift=sole.thickness + LEAST_EXTENSION + system.first_node,
            jack=system.jack,
            infill=infill,
            bays=ledger.stock,
            widths=tubes.get("frame", ledger).stock,
            deck_classes={bay: deck.load_class or 6 for bay in ledger.stock if (deck := self.deck(bay))},
            usual_bays=system.usual_bays,
            filler=self.narrow_deck.width if self.narrow_deck else 0.0,
            widest_gap=system.widest_deck_gap,
            node_spacing=system.node_spacing,
            first_node=system.first_node,
            above_last_node=_ABOVE_THE_DECK if system.frame else system.node_spacing - system.first_node,
            standard_step=system.node_spacing
            * math.gcd(*(max(round(each / system.node_spacing), 1) for each in lengths)),
            welded_frames=system.frame is not None,
            diagonal_joint=system.diagonal_joint or "",
            has_brackets=system.bracket is not None,
        )

    @property
    def out_of_step(self) -> list[float]:
        """The lengths of the system's standards that would not bring the next one's nodes level with the ledgers."""
        lengths = self.system_tubes["standard"].stock if self.system.is_modular else ()
        return [each for each in lengths if abs(math.remainder(each, self.system.node_spacing)) > SAME_SIZE]
