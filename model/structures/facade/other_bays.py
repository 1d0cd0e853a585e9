"""Shorter and longer bays for a façade, with all that stands in a numbered bay kept where it is."""

from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate, groupby, pairwise
from typing import Any, NamedTuple

from ...assembly import Structure
from ...wording import listed
from ..common_variables import divided, fewest_parts
from ..variables import AsBuilt, Change
from .keys import Facade

# In steps of 50 mm, with round figures first since they are preferred among those that give the same bays.
_TARGETS = sorted((step / 20 for step in range(20, 63)), key=lambda bay: (round(bay * 20) % 2, bay))
# A shorter bay has no room for a trapdoor.
LADDER_BAY = 1.0
# In a shorter run between two corners, the corners set the frames.
SHORT_RETURN = 3.0


class _Stretch(NamedTuple):
    """A row of bays that can be divided afresh without moving anything."""

    run: int
    bays: list[int]
    length: float
    fixed: bool  # it is one bay, which must stay as it is


def corner_bays(structure: Structure) -> set[int]:
    """The numbers of the bays that are square because two runs share them."""
    firsts = accumulate((len(run.bay_lengths) for run in structure.runs[:-1]), initial=1)
    return {first + bay for run, first in enumerate(firsts) for bay in structure.corner_bays(run)}


def _stretches(facade: Facade, structure: Structure, by_hand: bool, loading_bays_too: bool) -> Iterator[_Stretch]:
    hosts = (*facade.stair_towers, *(() if loading_bays_too else facade.loading_bays))
    fixed = corner_bays(structure) | {each.bay for each in hosts}
    alone = fixed | {each.bay for each in (*facade.loading_bays, *facade.buttresses, *facade.rakers)}

    def likeness(bay: int) -> object:
        """Bays next to each other are one stretch if this is the same for them."""
        bridges = [each for each in facade.bridges if 0 <= bay - each.bay < each.bays]
        undecked = sorted(lift for number, lift in facade.undecked if number == bay)
        return (bay if by_hand or bay in alone else None, bridges, undecked)

    first = 1
    for index, run in enumerate(structure.runs):
        lengths = {bay: end - start for bay, ((_, start), (_, end)) in enumerate(pairwise(run.frames), first)}
        if 0 < index < len(structure.runs) - 1 and sum(lengths.values()) < SHORT_RETURN:
            fixed.update(lengths)
            alone.update(lengths)
        for _, group in groupby(lengths, likeness):
            bays = list(group)
            yield _Stretch(index, bays, sum(lengths[bay] for bay in bays), bays[0] in fixed)
        first += len(lengths)


def _renumbering(facade: Facade, now: Mapping[int, range]) -> dict[str, Callable[[Any], Any]]:
    """The keys that name bays. `now` gives, for each bay, the new numbers of the stretch that it was in."""

    def moved(tables: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [each | {"bay": now[each["bay"]][-1 if each.get("side") == "end" else 0]} for each in tables]

    def moved_bridges(tables: list[dict[str, Any]]) -> list[dict[str, Any]]:
        last_bays = (now[bridge.bay + bridge.bays - 1][-1] for bridge in facade.bridges)
        return [new | {"bays": last - new["bay"] + 1} for new, last in zip(moved(tables), last_bays, strict=True)]

    changes = {
        **dict.fromkeys(("loading_bays", "stair_towers", "buttresses", "rakers"), moved),
        "bridges": moved_bridges,
        "undecked": lambda pairs: sorted({(bay, lift) for old, lift in pairs for bay in now[old]}),
    }
    return {key: change for key, change in changes.items() if getattr(facade, key)}


def _bay_by_bay(facade: Facade, stretches: list[_Stretch], rows: list[list[float]]) -> dict[str, Any]:
    """The keys that put a new row of bays in each stretch."""
    bays: list[list[float]] = [[] for _ in facade.wall[1:]]
    now: dict[int, range] = {}
    first = 1
    for stretch, row in zip(stretches, rows, strict=True):
        bays[stretch.run] += row
        now |= dict.fromkeys(stretch.bays, range(first, first + len(row)))
        first += len(row)
    return {"bays": bays} | _renumbering(facade, now)


def _longest_bay(facade: Facade, target: float) -> dict[str, Any]:
    return {"max_bay": target} | ({"bays": None} if facade.bays else {})


_Division = tuple[float, float, dict[str, Any]]  # the longest bay, the strength, and the keys


def _in_equal_bays(facade: Facade, stretches: list[_Stretch], bay_by_bay: bool) -> Iterator[_Division]:
    given = sum(len(each.bays) for each in stretches if not each.fixed)
    seen = {tuple(len(each.bays) for each in stretches)}
    for target in _TARGETS:
        counts = tuple(1 if each.fixed else fewest_parts(each.length, target) for each in stretches)
        if counts in seen:
            continue
        seen.add(counts)
        pairs = list(zip(stretches, counts, strict=True))
        strength = sum(count for stretch, count in pairs if not stretch.fixed) / given
        rows = [divided(round(stretch.length, 4), count) for stretch, count in pairs]
        yield target, strength, _bay_by_bay(facade, stretches, rows) if bay_by_bay else _longest_bay(facade, target)


def _in_modules(facade: Facade, stretches: list[_Stretch], modules: tuple[float, ...]) -> Iterator[_Division]:
    longest = max(each.length / len(each.bays) for each in stretches if not each.fixed)
    for target in modules:
        if target >= LADDER_BAY and abs(longest - target) > 0.01:
            yield target, longest / target, _longest_bay(facade, target)


def other_bays(facade: Facade, built: AsBuilt, *, loading_bays_too: bool = False) -> Iterator[Change]:
    by_hand = any(facade.bays) and not built.system.is_modular
    names_bays = bool(_renumbering(facade, {}))
    stretches = list(_stretches(facade, built.structure, by_hand, loading_bays_too))
    if all(each.fixed for each in stretches):
        return
    if not built.system.is_modular:
        divisions = _in_equal_bays(facade, stretches, by_hand or names_bays)
    elif names_bays:
        return  # other modules would not add up to the same lengths, so what stands in those bays would move
    else:
        divisions = _in_modules(facade, stretches, built.deck_bays)
    # Bays that the user chose for braces or ladders no longer exist, so those are chosen afresh.
    afresh = {key: None for key in ("braced_bays", "plan_braced_bays", "ladder_bays") if getattr(facade, key)}
    also = f", and choose the {listed(key.replace('_', ' ') for key in afresh)} afresh" if afresh else ""
    which = "bays, loading bays too," if loading_bays_too else "bays"
    for target, strength, keys in divisions:
        words = f"{'Shorten' if strength > 1 else 'Lengthen'} the {which} to at most {target:g} m{also}"
        yield Change("bays", "bays", words, keys | afresh, overrides=("max_bay", "bays"), strength=strength)
