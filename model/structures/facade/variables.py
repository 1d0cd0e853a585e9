"""What the studies may change in a façade."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ...catalogue import Beam, Board, Catalogue
from ...catalogue.systems import System
from ...wording import every, listed
from ..common_variables import Lifts, built_lifts, deck_pairs, heights_in_lifts, tie_spacing, transom_spacing
from ..cures import ACCESS, BOARDS, BRACING, DECK_LOADS, FRAME, HEADROOM, LEG_LOADS, LEGS, RAILS, SWAY, TUBES
from ..variables import (
    AsBuilt,
    Change,
    DeckPair,
    DesignVariable,
    Heights,
    Variables,
    either,
    for_lightening,
    graded,
    last_resort,
    switch,
)
from .keys import LEAST_LIFT, MOST_BOARDS, MOST_LIFTS, Facade
from .other_bays import other_bays
from .stiffening import stiffening

# From the top of one rail to the top of the next, which leaves under 470 mm between them (EN 12811-1 5.5.3).
RAIL_SPACING = 0.5
USUAL_RAILS = ((0.5, 1.0), (0.55, 1.05), (0.45, 0.8, 1.1))
LEAST_ADDED_LIFT = 0.9
FEWEST_BOARDS = 3  # that a deck is narrowed to


def _decked(facade: Facade) -> list[int]:
    return list(range(1, len(facade.lifts) + 1)) if facade.decked is None else sorted(set(facade.decked))


def _guardrails(facade: Facade) -> DesignVariable:
    top = max((*facade.guardrails, USUAL_RAILS[0][-1]))
    count = math.ceil(top / RAIL_SPACING - 1e-6)
    evenly = tuple(round(top * rail / count, 3) for rail in range(1, count + 1))
    changes = (
        Change("guardrails", "side-protection", f"Fix guardrails at {listed(rails)} m", {"guardrails": rails})
        for rails in dict.fromkeys((evenly, *USUAL_RAILS))
        if rails != facade.guardrails
    )
    return either(changes, ("guardrail-height", "guardrail-gap", "guardrail-post"))


def _deck_width(facade: Facade, counts: range, cures: Sequence[str]) -> DesignVariable:
    changes = (
        Change(
            "boards",
            "decks",
            f"Make the deck {count} boards wide, not {facade.boards}",
            {"boards": count},
            strength=1 + step / 4,
        )
        for step, count in enumerate(counts, 1)
    )
    return graded(changes, cures)


def _working_area(facade: Facade, built: AsBuilt) -> Iterator[DesignVariable]:
    yield _guardrails(facade)
    cures = ("toeboard", "guardrail-gap", "toeboard-*")
    yield switch(facade, "toeboard", None, "side-protection", "Fix toeboards a whole board high", cures)
    wider = range(facade.boards + 1, min(facade.boards + 3, MOST_BOARDS) + 1)
    yield _deck_width(facade, wider, ("width", "clear-way", *ACCESS))
    yield switch(facade, "ladder_bays", None, "access", "Choose the ladder bays afresh", ACCESS)
    if built.system.decks:
        return
    yield switch(facade, "brick_guards", True, "brick-guards", "Hang brick guards", ("guardrail-gap",))
    yield switch(facade, "board_gap", None, "decks", "Close the boards up", ("gaps",))
    boards = (
        Change("board", "decks", f"Deck it with '{item.name}'", {"board": item.code})
        for item in built.catalogue.items.values()
        if isinstance(item, Board) and item.moment and item.stock and item.code != facade.board
    )
    yield either(boards, (*BOARDS, "headroom"))


def _bracing(facade: Facade, built: AsBuilt) -> Iterator[DesignVariable]:
    yield switch(facade, "braced_bays", None, "braces", "Brace as many bays as the wind needs", BRACING)
    given = sum("/brace/facade/" in part.id for part in built.structure.of_kind("brace") if part.lift == 1)
    bays = len(built.structure.bays)
    closest_for_count = {math.ceil(bays / spacing): spacing for spacing in range(min(bays, 10), 0, -1)}
    changes = (
        Change(
            "brace_every",
            "braces",
            f"Fix a façade brace in {every(spacing, 'bay')}",
            {"brace_every": spacing} | ({} if facade.braced_bays is None else {"braced_bays": None}),
            strength=count / max(given, 0.5),
        )
        for count, spacing in closest_for_count.items()
    )
    yield graded(changes, BRACING)
    usual = switch(facade, "plan_braced_bays", None, "braces", "Fix plan braces where the wind needs them", BRACING)
    yield for_lightening(usual) if facade.plan_braced_bays else usual
    if not built.system.is_modular:
        yield switch(facade, "ledger_bracing", True, "braces", "Add ledger braces across alternate frames", FRAME)
    words = "Leave out the ledger braces, and fix the transoms to the standards"
    yield switch(facade, "ledger_bracing", False, "braces", words, HEADROOM)


def _doubling(facade: Facade) -> DesignVariable:
    count = len(facade.lifts)
    changes = (
        Change(
            "doubled_lifts",
            "standards",
            f"Double the standards up to lift {lift}" if lift else "Leave out the doubled standards",
            {"doubled_lifts": lift},
            strength=1 + (lift - min(facade.doubled_lifts, count)) / (count + 1),
        )
        for lift in range(count + 1)
    )
    return graded(changes, (*LEGS, "coupler-under-deck-loads"))


def _bridge_beams(facade: Facade, catalogue: Catalogue) -> DesignVariable:
    changes = (
        Change(
            "bridges",
            "beams",
            f"Bridge with '{item.name}'",
            {"bridges": lambda tables, code=item.code: [each | {"beam": code} for each in tables]},
        )
        for item in catalogue.items.values()
        if isinstance(item, Beam)
        and any(item.moment > catalogue.get(Beam, each.beam).moment for each in facade.bridges)
    )
    return either(changes, ("lattice-*", *SWAY))


def _framing(facade: Facade, built: AsBuilt) -> Iterator[DesignVariable]:
    if not built.system.is_modular:
        yield _doubling(facade)
    yield transom_spacing(built)
    if facade.inside_boards:
        yield switch(facade, "brackets", True, "transoms", "Carry the inside boards on brackets", (*DECK_LOADS, *FRAME))
    if facade.base_jacks and not built.system.is_modular:
        yield switch(facade, "base_jacks", False, "bases", "Stand it on base plates", ("*jack*", "stability"))
    yield _bridge_beams(facade, built.catalogue)
    for key in ("buttresses", "rakers"):
        yield for_lightening(switch(facade, key, None, "braces", f"Leave out the {key}", FRAME))


def _renumbered(facade: Facade, new: Mapping[int, int]) -> dict[str, Any]:
    """The keys that name lifts, given each lift's new number."""

    def up_to(key: str) -> Callable[[Any], Any]:
        lifts = [new.get(each.lift, each.lift) for each in getattr(facade, key)]
        return lambda tables: [table | {"lift": lift} for table, lift in zip(tables, lifts, strict=True)]

    changes = {
        "run_lifts": lambda counts: [new[count] for count in counts],
        "undecked": lambda pairs: [(bay, new[lift]) for bay, lift in pairs],
        "loading_bays": lambda tables: [
            table | {"lifts": [new[lift] for lift in table.get("lifts", ())]} for table in tables
        ],
        **{key: up_to(key) for key in ("bridges", "buttresses", "rakers")},
    }
    given = {key: change for key, change in changes.items() if getattr(facade, key)}
    return {"decked": [new[lift] for lift in _decked(facade)]} | given


def _lifts(facade: Facade, built: AsBuilt) -> Lifts:
    walked = set(_decked(facade))
    fixed = {*facade.run_lifts, *(each.lift for each in (*facade.bridges, *facade.buttresses, *facade.rakers))}
    fixed |= {lift for each in facade.loading_bays for lift in each.lifts} | {lift for _, lift in facade.undecked}
    if facade.pavement_lift:
        walked.add(0)
        fixed.add(1)
    heights = built_lifts(facade.lifts, built.system)
    return Lifts(heights, walked, fixed, built.lift_step, lambda new: _renumbered(facade, new))


def _design(facade: Facade, built: AsBuilt) -> Iterator[DesignVariable]:
    lifts = _lifts(facade, built)
    yield from _working_area(facade, built)
    yield lifts.for_headroom(LEAST_LIFT)
    yield tie_spacing("lift", facade.tie_every_lifts, len(facade.lifts), None if facade.tie_every_bays else "bay")
    bays = len(built.structure.bays)
    yield tie_spacing("bay", facade.tie_every_bays, bays, None if facade.tie_every_lifts else "lift")
    cures = (*FRAME, *DECK_LOADS, *RAILS, *LEG_LOADS, "ground-bearing", "lattice-*")
    yield graded(other_bays(facade, built), cures, leads=True)
    yield from _bracing(facade, built)
    yield from _framing(facade, built)
    yield from built.materials
    if not built.system.is_modular:
        yield switch(facade, "used_tube", False, "tube", "Use new tube in place of used", TUBES)
    if facade.tie_every_bays > 1 and facade.tie_every_lifts:
        yield switch(facade, "staggered_ties", True, "ties", "Stagger the ties", FRAME)
    yield lifts.shorter(LEAST_ADDED_LIFT)
    if facade.loading_bays:
        yield last_resort(graded(other_bays(facade, built, loading_bays_too=True), DECK_LOADS))
    narrower = range(facade.boards - 1, FEWEST_BOARDS - 1, -1)
    yield last_resort(_deck_width(facade, narrower, (*DECK_LOADS, *FRAME, "ground-bearing")))


def _fixed_decks(facade: Facade, system: System) -> Iterator[DeckPair]:
    """Two lifts that are each undecked in places may never lie one over the other."""
    partly_bare = {lift for _, lift in facade.undecked}
    pairs = deck_pairs(built_lifts(facade.lifts, system), _decked(facade))
    return (pair for pair in pairs if not {pair.lower, pair.upper} <= partly_bare)


def _heights(facade: Facade, system: System) -> Heights:
    top = len(facade.lifts)

    def decked_at(count: int) -> list[int] | None:
        """Decks keep their distance from the top if the first lift has none. Otherwise only the top one moves."""
        decked = _decked(facade)
        if len(decked) == top:
            return None
        moved = (lift + count - top if 1 not in decked or lift == top else lift for lift in decked)
        return sorted({lift for lift in moved if 1 <= lift <= count})

    def keys_at(count: int) -> dict[str, Any]:
        return {
            "decked": decked_at(count),
            "run_lifts": [max(lifts + count - top, 1) for lifts in facade.run_lifts] or None,
            "undecked": [(bay, lift) for bay, lift in facade.undecked if lift <= count] or None,
        }

    return heights_in_lifts(facade.lifts, system, MOST_LIFTS, keys_at)


VARIABLES = Variables(design=_design, stiffening=stiffening, fixed_decks=_fixed_decks, heights=_heights)
