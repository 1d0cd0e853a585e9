"""The changes that a search may make to a structure, as dials with settings from the weakest to the strongest."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import Any, Literal

Kind = Literal[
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

# Names of checks, as patterns. The first are those of the frame as a whole, which almost any stiffening helps.
SWAY = (
    "stability",
    "movement",
    "standard-*",
    "tube-joint",
    "right-angle-coupler",
    "ring-joint",
    "node-joint",
    "welded-joint",
    "deck-shear",
    "*jack-b*",
)
SIDEWAYS = (
    *("tie", "tie-*", "brace-*", "swivel-coupler", "putlog-coupler", "diagonal-force", "base-sl*", "tube-tension"),
    *("tube-shear", "ledger-b*", "transom-b*", "overturning", "sliding"),
)
DECK_LOADS = ("*-under-deck-loads", "transom-deflection", "deck-rating")
RAILS = ("guardrail-bending", "guardrail-deflection", "toeboard-*", "fixing-slip")


def among(check: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(check, pattern) for pattern in patterns)


@dataclass(frozen=True)
class Setting:
    """One change to one structure. A layout has at most one setting of each dial."""

    dial: str
    kind: Kind
    words: str
    # A value of None returns a key to its default, and a function is given the key's value so far.
    keys: Mapping[str, Any] = field(default_factory=dict, compare=False)
    edits: tuple[Mapping[str, Any], ...] = field(default=(), compare=False)  # to add
    sole_board: Mapping[str, Any] = field(default_factory=dict, compare=False)  # its values in the catalogue
    brings: tuple[tuple[str, str], ...] = ()  # words for what it does to another dial, unless that is set as well
    undoes: int | None = None  # the place of one of the user's edits
    overrides: tuple[str, ...] = ()  # keys that it leaves as they are, but whose intent it changes
    placed: bool = False  # it names places, so it holds only while the bays and the lifts stay as they are
    strength: float = field(default=1.0, compare=False)  # roughly, as a multiple of the given layout's

    @property
    def moves_the_grid(self) -> bool:
        return self.kind in ("bays", "lifts")


Layout = frozenset[Setting]  # as changes from the one that was given


@dataclass(frozen=True)
class Dial:
    weaker: tuple[Setting, ...]  # than the given layout, the weakest first
    stronger: tuple[Setting, ...]
    cures: tuple[str, ...]
    graded: bool = True  # else its stronger settings are alternatives, in no order
    leads: bool = False  # a gross overload turns all such dials at once
    last_resort: bool = False  # it comes near to the brief, so it is turned only when nothing else helps

    @property
    def rungs(self) -> tuple[Setting | None, ...]:
        """None stands for the given layout."""
        return (*self.weaker, None, *self.stronger)

    @property
    def name(self) -> str:
        return (self.weaker + self.stronger)[0].dial

    @property
    def kind(self) -> Kind:
        return (self.weaker + self.stronger)[0].kind

    @property
    def given(self) -> int:
        return len(self.weaker)

    def holds(self, layout: Layout) -> bool:
        """False where another dial of the same name has been turned to a setting that this one lacks."""
        return all(each in self.rungs for each in layout if each.dial == self.name)

    def rung(self, layout: Layout) -> int:
        return self.rungs.index(next((each for each in layout if each.dial == self.name), None))

    def helps(self, check: str) -> bool:
        return among(check, self.cures)

    def turned(self, layout: Layout, rung: int) -> Layout:
        setting, regrids = self.rungs[rung], (self.weaker + self.stronger)[0].moves_the_grid
        kept = frozenset(each for each in layout if each.dial != self.name and not (each.placed and regrids))
        return kept | {setting} if setting else kept


def graded(settings: Iterable[Setting], cures: Sequence[str], *, leads: bool = False) -> Dial:
    """A dial from settings whose `strength` tells them from the given layout."""
    ordered = sorted(settings, key=lambda each: each.strength)
    weaker, stronger = ([each for each in ordered if sense * (each.strength - 1) > 1e-6] for sense in (-1, 1))
    return Dial(tuple(weaker), tuple(stronger), tuple(cures), leads=leads)


def either(settings: Iterable[Setting], cures: Sequence[str]) -> Dial:
    return Dial((), tuple(settings), tuple(cures), graded=False)


def switch(parameters: Any, key: str, value: Any, kind: Kind, words: str, cures: Sequence[str]) -> Dial:
    """Sets one key, if the structure has it and it is not so already. None is its default."""
    known = type(parameters).model_fields.get(key)
    differs = known is not None and getattr(parameters, key) != (known.default if value is None else value)
    return either([Setting(key, kind, words, {key: value})] * differs, cures)


def last_resort(dial: Dial) -> Dial:
    return replace(dial, weaker=(), last_resort=True)


def spared(dial: Dial) -> Dial:
    """A switch whose setting takes something away, so that it is for lightening."""
    return replace(dial, weaker=dial.stronger, stronger=(), graded=True)


def with_settings(layout: Layout, settings: Iterable[Setting]) -> Layout:
    settings = list(settings)
    names = {each.dial for each in settings}
    return frozenset([*(each for each in layout if each.dial not in names), *settings])


def every(count: int, noun: str) -> str:
    return f"every {noun}" if count == 1 else f"every {count} {noun}s"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def listed(names: Iterable[object]) -> str:
    words = [str(name) for name in names]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
