"""What can be changed in a façade, and in any scaffold. A dial's place in its list is its turn in a search."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ...model.assembly import Structure
from ...model.bearing import bearings
from ...model.catalogue import Beam, Board, Catalogue, Part, Tube
from ...model.scheme import Scheme
from ...model.structures.facade.keys import Facade
from ...model.structures.tower.keys import Tower
from ...model.systems.materials import is_loose_tube
from ..idealise.sections import section_of
from .dials import (
    DECK_LOADS,
    RAILS,
    SIDEWAYS,
    SWAY,
    Dial,
    Setting,
    either,
    every,
    graded,
    last_resort,
    listed,
    spared,
    switch,
)
from .spacing import facade_bays, respaced

FRAME = (*SWAY, *SIDEWAYS)
LEGS = ("stability", "standard-*", "*jack-b*", "ground-bearing", "tube-joint", "right-angle-coupler")
BRACING = (*SWAY, "tie", "tie-*", "brace-*", "swivel-coupler", "diagonal-force", "base-sl*")
BOARDS = ("board-bending", "board-deflection")
ACCESS = ("access*", "ladder-*", "stair-*")
WIDEST_TIE_SPACING = 6  # bays or lifts
# From the top of one rail to the top of the next, which leaves under 470 mm between them (5.5.3).
RAIL_SPACING = 0.5


def tube_dials(parameters: Any, catalogue: Catalogue) -> Iterator[Dial]:
    """A stronger tube or coupler throughout."""
    yield switch(parameters, "coupler_class", "B", "couplers", "Use class B couplers", (*FRAME, *DECK_LOADS, *RAILS))
    if getattr(parameters, "system", "") == "ring":
        return
    given, cures = section_of(catalogue.get(Tube, parameters.tube)), (*FRAME, *DECK_LOADS, *RAILS, "tube-*", "*-post")
    fits = [
        item
        for item in catalogue.items.values()
        if isinstance(item, Tube) and item.code != parameters.tube and not item.axial_stiffness
        if is_loose_tube(item)
    ]
    yield either(
        (
            Setting("tube", "tube", f"Change every tube to '{item.name}'", {"tube": item.code})
            for item in fits
            if (shape := section_of(item)).plastic_moment > given.plastic_moment or shape.rigidity > given.rigidity
            if item.material == "steel"
        ),
        cures,
    )
    yield switch(parameters, "used_tube", False, "tube", "Use new tube in place of used", cures)


def sole_boards(scheme: Scheme, catalogue: Catalogue) -> Dial:
    """Longer ones. Their size is the whole scheme's, so it is changed only where there is no other structure."""
    given = catalogue.get(Part, "sole-board")
    settings = (
        Setting(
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
        # A longer board would bend, and would not spread the load evenly (assumed).
        for length in (0.6, 0.75, 0.9)
        if length > given.length and len(scheme.structures) == 1 and not scheme.falsework
    )
    return graded(settings, ("ground-bearing",))


def tie_spacing_dial(parameters: Facade | Tower, noun: str, count: int) -> Dial:
    """`count` is how many bays or lifts there are."""
    key = f"tie_every_{noun}s"
    other = {"tie_every_bays": "tie_every_lifts", "tie_every_lifts": "tie_every_bays"}[key]
    given = min(getattr(parameters, key), count)
    untied = not given or getattr(parameters, other, 1) == 0
    spacings = range(1, min(count, max(WIDEST_TIE_SPACING, given)) + 1)
    ends = "top lift" if noun == "lift" else "two ends"
    # Ties that were switched off by the other key come back with it.
    also = {other: lambda spacing: spacing or 2} if getattr(parameters, other, 1) == 0 else {}
    brings = tuple((name, f"Tie {every(2, 'bay' if noun == 'lift' else 'lift')}") for name in also)
    settings = (
        Setting(
            key,
            "ties",
            f"Tie {every(spacing, noun)}" if spacing < count or count == 1 else f"Tie only the {ends}",
            {key: spacing} | also,
            brings=brings,
            strength=(spacings[-1] + 1 if untied else given) / spacing,
        )
        for spacing in spacings
    )
    return graded(settings, FRAME, leads=True)


def transoms_dial(structure: Structure) -> Dial:
    spans = (pairwise([at for _, at in each]) for name, each in bearings(structure).items() if "/board/" in name)
    given = round(max((math.dist(*span) for board in spans for span in board), default=1.0), 2)
    settings = (
        Setting(
            "transom_spacing",
            "transoms",
            f"Add transoms, at most {spacing:g} m apart",
            {"transom_spacing": spacing},
            strength=given / spacing,
        )
        for spacing in (2.0, 1.5, 1.2, 1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3)
        if spacing < given
    )
    return graded(settings, (*BOARDS, "transom-under-deck-loads", "transom-deflection", "ledger-under-deck-loads"))


def _guardrails(facade: Facade) -> Dial:
    top = max((*facade.guardrails, 1.0))
    count = math.ceil(top / RAIL_SPACING - 1e-6)
    evenly = tuple(round(top * rail / count, 3) for rail in range(1, count + 1))
    return either(
        (
            Setting("guardrails", "side-protection", f"Fix guardrails at {listed(rails)} m", {"guardrails": rails})
            for rails in dict.fromkeys((evenly, (0.5, 1.0), (0.55, 1.05), (0.45, 0.8, 1.1)))
            if rails != facade.guardrails
        ),
        ("guardrail-height", "guardrail-gap", "guardrail-post"),
    )


def _boards(facade: Facade, counts: range, cures: tuple[str, ...]) -> Dial:
    settings = (
        Setting(
            "boards",
            "decks",
            f"Make the deck {count} boards wide, not {facade.boards}",
            {"boards": count},
            strength=1 + step / 4,
        )
        for step, count in enumerate(counts, 1)
    )
    return graded(settings, cures)


def _geometry_dials(facade: Facade, catalogue: Catalogue) -> Iterator[Dial]:
    yield _guardrails(facade)
    low = ("toeboard", "guardrail-gap")
    yield switch(facade, "toeboard", None, "side-protection", "Fix toeboards a whole board high", (*low, "toeboard-*"))
    yield _boards(facade, range(facade.boards + 1, min(facade.boards + 4, 13)), ("width", "clear-way", *ACCESS))
    yield switch(facade, "ladder_bays", None, "access", "Choose the ladder bays afresh", ACCESS)
    if facade.system == "ring":
        return
    yield switch(facade, "brick_guards", True, "brick-guards", "Hang brick guards", ("guardrail-gap",))
    yield switch(facade, "board_gap", None, "decks", "Close the boards up", ("gaps",))
    yield either(
        (
            Setting("board", "decks", f"Deck it with '{item.name}'", {"board": item.code})
            for item in catalogue.items.values()
            if isinstance(item, Board) and item.moment and item.stock and item.code != facade.board
        ),
        (*BOARDS, "headroom"),
    )


def _bracing_dials(facade: Facade, structure: Structure) -> Iterator[Dial]:
    yield switch(facade, "braced_bays", None, "braces", "Brace as many bays as the wind needs", BRACING)
    lines = sum("/brace/facade/" in part.id for part in structure.of_kind("brace") if part.lift == 1)
    bays = len(structure.bays)
    spacings = {math.ceil(bays / spacing): spacing for spacing in range(min(bays, 10), 0, -1)}
    settings = (
        Setting(
            "brace_every",
            "braces",
            f"Fix a façade brace in {every(spacing, 'bay')}",
            {"brace_every": spacing} | ({} if facade.braced_bays is None else {"braced_bays": None}),
            strength=count / max(lines, 0.5),
        )
        for count, spacing in spacings.items()
    )
    yield graded(settings, BRACING)
    usual = switch(facade, "plan_braced_bays", None, "braces", "Fix plan braces where the wind needs them", BRACING)
    yield spared(usual) if facade.plan_braced_bays else usual
    if facade.system == "ring":
        return
    yield switch(facade, "ledger_bracing", True, "braces", "Add ledger braces across alternate frames", FRAME)
    words = "Leave out the ledger braces, and fix the transoms to the standards"
    yield switch(facade, "ledger_bracing", False, "braces", words, ("clear-way", "headroom"))


def _doubling(facade: Facade) -> Dial:
    settings = (
        Setting(
            "doubled_lifts",
            "standards",
            f"Double the standards up to lift {lift}" if lift else "Leave out the doubled standards",
            {"doubled_lifts": lift},
            strength=1 + (lift - min(facade.doubled_lifts, len(facade.lifts))) / (len(facade.lifts) + 1),
        )
        for lift in range(len(facade.lifts) + 1)
    )
    return graded(settings, (*LEGS, "coupler-under-deck-loads"))


def _tube_and_coupler_dials(facade: Facade, structure: Structure, catalogue: Catalogue) -> Iterator[Dial]:
    yield _doubling(facade)
    yield transoms_dial(structure)
    if facade.inside_boards:
        yield switch(facade, "brackets", True, "transoms", "Carry the inside boards on brackets", (*DECK_LOADS, *FRAME))
    if facade.base_jacks:
        yield switch(facade, "base_jacks", False, "bases", "Stand it on base plates", ("*jack*", "stability"))
    beams = (item for item in catalogue.items.values() if isinstance(item, Beam))
    yield either(
        (
            Setting(
                "bridges",
                "beams",
                f"Bridge with '{item.name}'",
                {"bridges": lambda tables, code=item.code: [each | {"beam": code} for each in tables]},
            )
            for item in beams
            if any(item.moment > catalogue.get(Beam, each.beam).moment for each in facade.bridges)
        ),
        ("lattice-*", *SWAY),
    )
    for key in ("buttresses", "rakers"):
        yield spared(switch(facade, key, None, "braces", f"Leave out the {key}", FRAME))


def shorter_lifts_dial(parameters: Any, decked: list[int], least: float) -> Dial:
    settings = (each for tallest in (2.0, 1.5, 1.0) for each in respaced(parameters, decked, tallest, least))
    return last_resort(either(dict.fromkeys(settings), FRAME))


def facade_dials(facade: Facade, structure: Structure, catalogue: Catalogue) -> Iterator[Dial]:
    decked = list(range(1, len(facade.lifts) + 1)) if facade.decked is None else sorted(set(facade.decked))
    ledgers = catalogue.get(Tube, "ring-ledger").stock
    yield from _geometry_dials(facade, catalogue)
    yield either(respaced(facade, decked, None, 0.5), ("headroom", "clear-way"))
    yield tie_spacing_dial(facade, "lift", len(facade.lifts))
    yield tie_spacing_dial(facade, "bay", len(structure.bays))
    bays = facade_bays(facade, structure, ledgers)
    yield graded(bays, (*FRAME, *DECK_LOADS, *RAILS, "ground-bearing", "lattice-*"), leads=True)
    yield from _bracing_dials(facade, structure)
    if facade.system != "ring":
        yield from _tube_and_coupler_dials(facade, structure, catalogue)
    yield from tube_dials(facade, catalogue)
    if facade.tie_every_bays > 1 and facade.tie_every_lifts:
        yield switch(facade, "staggered_ties", True, "ties", "Stagger the ties", FRAME)
    yield shorter_lifts_dial(facade, decked, 0.9)
    if facade.loading_bays:
        yield last_resort(graded(facade_bays(facade, structure, ledgers, loading_bays_too=True), DECK_LOADS))
    yield last_resort(_boards(facade, range(facade.boards - 1, 2, -1), (*DECK_LOADS, *FRAME, "ground-bearing")))
