"""Design variables: what the studies may change in a structure, each with values from the weakest to the strongest."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from ..assembly import Structure
from ..catalogue import Board, Catalogue, Tube
from ..catalogue.systems import System
from ..keys import StructureKeys
from .cures import among

ChangeKind = Literal[
    "ties",
    "braces",
    "bays",
    "lifts",
    "standards",
    "transoms",
    "tube",
    "couplers",
    "decks",
    "side-protection",
    "brick-guards",
    "access",
    "bases",
    "beams",
    "kentledge",
    "edits",
]


@dataclass(frozen=True)
class Change:
    """Gives one design variable of one structure a new value."""

    variable: str
    kind: ChangeKind
    words: str
    # A value of None returns a key to its default, and a function is given the key's value so far.
    keys: Mapping[str, Any] = field(default_factory=dict, compare=False)
    edits: tuple[Mapping[str, Any], ...] = field(default=(), compare=False)  # to add
    sole_board: Mapping[str, Any] = field(default_factory=dict, compare=False)  # its values in the catalogue
    brings: tuple[tuple[str, str], ...] = ()  # words for what it does to another variable, unless that is set as well
    undoes: int | None = None  # the place of one of the user's edits
    overrides: tuple[str, ...] = ()  # keys that it leaves as they are, but whose intent it changes
    placed: bool = False  # it names places, so it holds only while the bays and the lifts stay as they are
    last_resort: bool = False  # of a change that belongs to no variable; see `DesignVariable.last_resort`
    strength: float = field(default=1.0, compare=False)  # roughly, as a multiple of the given structure's

    @property
    def moves_the_grid(self) -> bool:
        return self.kind in ("bays", "lifts")


# A design to be tried, as its changes from the one that was given. It has at most one for each variable.
Candidate = frozenset[Change]


@dataclass(frozen=True)
class DesignVariable:
    weaker: tuple[Change, ...]  # than the given value, the weakest first
    stronger: tuple[Change, ...]
    cures: tuple[str, ...]  # patterns over the names of checks
    graded: bool = True  # else its stronger values are alternatives, in no order
    leads: bool = False  # under a gross overload, all such variables are raised at once
    last_resort: bool = False  # it comes near to the brief, so it is changed only when nothing else helps

    @property
    def values(self) -> tuple[Change | None, ...]:
        """None stands for the given value."""
        return (*self.weaker, None, *self.stronger)

    @property
    def given(self) -> int:
        """The index of the given value."""
        return len(self.weaker)

    @property
    def name(self) -> str:
        return self._first.variable

    @property
    def kind(self) -> ChangeKind:
        return self._first.kind

    @property
    def _first(self) -> Change:
        return (self.weaker + self.stronger)[0]

    def covers(self, candidate: Candidate) -> bool:
        """False where another variable of the same name has given the candidate a value that this one lacks."""
        return all(each in self.values for each in candidate if each.variable == self.name)

    def index_in(self, candidate: Candidate) -> int:
        return self.values.index(next((each for each in candidate if each.variable == self.name), None))

    def helps(self, check: str) -> bool:
        return among(check, self.cures)

    def set_to(self, candidate: Candidate, index: int) -> Candidate:
        """The candidate with another of this variable's values."""
        kept = frozenset(each for each in candidate if each.variable != self.name)
        if self._first.moves_the_grid:
            kept = frozenset(each for each in kept if not each.placed)
        change = self.values[index]
        return kept | {change} if change else kept


@dataclass(frozen=True)
class AsBuilt:
    """A structure as it was given, from which its kind works out what could be changed."""

    structure: Structure
    catalogue: Catalogue
    system: System
    materials: tuple[DesignVariable, ...]  # stronger couplers and tube, which any kind may offer

    @property
    def module_bays(self) -> tuple[float, ...]:
        """The only bays that its system has. There are none in tube and coupler, where any length will do."""
        return self.catalogue.get(Tube, self.system.ledger).stock if self.system.ledger else ()

    @property
    def deck_bays(self) -> tuple[float, ...]:
        """Those of its system's bays for which it has a deck."""
        patterns = [each.lower() for each in self.system.decks]
        decks = (item for code, item in self.catalogue.items.items() if among(code.lower(), patterns))
        lengths = {length for deck in decks if isinstance(deck, Board) for length in deck.stock}
        return tuple(bay for bay in self.module_bays if bay in lengths)

    @property
    def lift_step(self) -> float:
        """Every lift is a multiple of this."""
        return self.system.node_spacing if self.system.is_modular else 0.001


@dataclass(frozen=True)
class Heights:
    """The heights that a structure can be given, in whole steps."""

    least: int
    given: int
    most: int
    keys_at: Callable[[int], Mapping[str, Any]]  # as in `Change.keys`
    height_at: Callable[[int], tuple[float, str]]  # in metres, and in other words if there are any


class DeckPair(NamedTuple):
    """Two working decks, one above the other."""

    lower: int  # their lifts
    upper: int
    rise: float


class TowerVariant(NamedTuple):
    lifts: int
    extension: float  # of both jacks
    keys: StructureKeys


def materials_only(keys: StructureKeys, built: AsBuilt) -> Iterable[DesignVariable]:
    return built.materials


@dataclass(frozen=True, kw_only=True)
class Variables:
    """What a kind of structure lets the studies vary. Each function takes its keys, and each may be left out."""

    # For repair and lighten. A variable's place in the list is its turn in the search.
    design: Callable[[Any, AsBuilt], Iterable[DesignVariable]] = materials_only
    # Further changes to try, one at a time, where the frame sways or buckles.
    stiffening: Callable[[Any, Structure, System], Iterable[Change]] = lambda *_: ()
    # Decks whose levels are part of the brief, so that no repair can give them more headroom.
    fixed_decks: Callable[[Any, System], Iterable[DeckPair]] = lambda *_: ()
    # For the study of limits.
    heights: Callable[[Any, System], Heights | None] = lambda *_: None
    # For the data sheet of a load-bearing tower.
    variants: Callable[[Any, Structure], Iterable[TowerVariant]] = lambda *_: ()


def graded(changes: Iterable[Change], cures: Sequence[str], *, leads: bool = False) -> DesignVariable:
    """A variable whose values are put in order by their `strength`. One that equals the given value is dropped."""
    ordered = sorted(changes, key=lambda each: each.strength)
    weaker = tuple(each for each in ordered if each.strength < 1 - 1e-6)
    stronger = tuple(each for each in ordered if each.strength > 1 + 1e-6)
    return DesignVariable(weaker, stronger, tuple(cures), leads=leads)


def either(changes: Iterable[Change], cures: Sequence[str]) -> DesignVariable:
    return DesignVariable((), tuple(changes), tuple(cures), graded=False)


def switch(
    keys: StructureKeys, key: str, value: Any, kind: ChangeKind, words: str, cures: Sequence[str]
) -> DesignVariable:
    """Sets one key, unless it is so already. None is its default."""
    wanted = type(keys).model_fields[key].default if value is None else value
    return either([] if getattr(keys, key) == wanted else [Change(key, kind, words, {key: value})], cures)


def last_resort(variable: DesignVariable) -> DesignVariable:
    return replace(variable, weaker=(), last_resort=True)


def for_lightening(variable: DesignVariable) -> DesignVariable:
    """Of a switch that takes something away, and so makes the structure weaker."""
    return replace(variable, weaker=variable.stronger, stronger=(), graded=True)
