"""Dials that move the grid: shorter bays, and other levels for the lifts that have no deck."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, combinations_with_replacement, groupby, pairwise
from typing import Any

from ...model.assembly import Structure
from ...model.structures.facade.keys import Facade
from .dials import Setting, counted, listed

# In steps of 50 mm, with round figures first since they are preferred among those that give the same bays.
_TARGETS = sorted((step / 20 for step in range(20, 63)), key=lambda bay: (round(bay * 20) % 2, bay))
# Deck to deck, this gives the headroom of EN 12811-1 5.3 under the thickest board.
WALKING_LIFT = 2.0
# A shorter bay has no room for a trapdoor.
LADDER_BAY = 1.0
# In a shorter run between two corners, the corners set the frames.
SHORT_RETURN = 3.0


def divided(length: float, count: int) -> list[float]:
    """Equal parts to the millimetre, which add up exactly."""
    marks = [round(length * number / count, 3) for number in range(count)]
    return [round(end - start, 4) for start, end in pairwise([*marks, length])]


def _count(length: float, longest: float) -> int:
    return max(math.ceil(length / longest - 1e-4), 1)


def corner_bays(structure: Structure) -> set[int]:
    """The numbers of the bays that are square because two runs share them."""
    firsts = accumulate((len(run.bay_lengths) for run in structure.runs[:-1]), initial=1)
    return {first + bay for run, first in enumerate(firsts) for bay in structure.corner_bays(run)}


def _stretches(
    facade: Facade, structure: Structure, by_hand: bool, loading_bays_too: bool
) -> list[tuple[int, list[int], float, bool]]:
    """Rows of bays that can be divided afresh without moving anything: run, bays, length and whether it is fixed."""
    hosts = (*facade.stair_towers, *(() if loading_bays_too else facade.loading_bays))
    fixed = corner_bays(structure) | {each.bay for each in hosts}
    alone = fixed | {each.bay for each in (*facade.loading_bays, *facade.buttresses, *facade.rakers)}

    def likeness(bay: int) -> object:
        bridge = [each for each in facade.bridges if 0 <= bay - each.bay < each.bays]
        return (
            bay * (by_hand or bay in alone),
            bridge,
            sorted(lift for number, lift in facade.undecked if number == bay),
        )

    found, first = [], 1
    for index, run in enumerate(structure.runs):
        lengths = {bay: end - start for bay, ((_, start), (_, end)) in enumerate(pairwise(run.frames), first)}
        if 0 < index < len(structure.runs) - 1 and sum(lengths.values()) < SHORT_RETURN:
            fixed.update(lengths)
            alone.update(lengths)
        for _, group in groupby(lengths, likeness):
            bays = list(group)
            found.append((index, bays, sum(lengths[bay] for bay in bays), bays[0] in fixed))
        first += len(lengths)
    return found


def _renumbering(facade: Facade, now: dict[int, range]) -> dict[str, Callable[[Any], Any]]:
    """`now` gives, for each bay, the new numbers of the stretch that it was in."""

    def moved(tables: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [each | {"bay": now[each["bay"]][-1 if each.get("side") == "end" else 0]} for each in tables]

    changes = {
        **dict.fromkeys(("loading_bays", "stair_towers", "buttresses", "rakers"), moved),
        "bridges": lambda tables: [
            new | {"bays": now[old["bay"] + old.get("bays", 2) - 1][-1] - new["bay"] + 1}
            for old, new in zip(tables, moved(tables), strict=True)
        ],
        "undecked": lambda pairs: sorted({(bay, lift) for old, lift in pairs for bay in now[old]}),
    }
    return {key: change for key, change in changes.items() if getattr(facade, key)}


def facade_bays(
    facade: Facade, structure: Structure, ledgers: Sequence[float], loading_bays_too: bool = False
) -> Iterator[Setting]:
    """`ledgers` are the ring system's lengths."""
    ring = facade.system == "ring"
    by_hand, anchored = any(facade.bays) and not ring, bool(_renumbering(facade, {}))
    stretches = _stretches(facade, structure, by_hand, loading_bays_too)
    free = [(length, len(bays)) for _, bays, length, fixed in stretches if not fixed]
    if not free or (ring and anchored):
        return
    longest = max(length / count for length, count in free)
    # Bays that the user chose for braces or ladders no longer exist, so those are chosen afresh.
    afresh = {key: None for key in ("braced_bays", "plan_braced_bays", "ladder_bays") if getattr(facade, key)}
    also = f", and choose the {listed(key.replace('_', ' ') for key in afresh)} afresh" if afresh else ""
    seen = {tuple(len(bays) for _, bays, *_ in stretches)}
    for target in (each for each in (ledgers if ring else _TARGETS) if each >= LADDER_BAY):
        counts = tuple(1 if fixed else _count(length, target) for _, _, length, fixed in stretches)
        if counts in seen and not ring:
            continue
        seen.add(counts)
        keys: dict[str, Any] = {"max_bay": target} | ({"bays": None} if facade.bays else {})
        if by_hand or anchored:
            bays, now, first = [[] for _ in structure.runs], {}, 1
            for (run, old, length, _), count in zip(stretches, counts, strict=True):
                bays[run] += divided(round(length, 4), count)
                now |= dict.fromkeys(old, range(first, first + count))
                first += count
            keys = {"bays": bays} | _renumbering(facade, now)
        given = sum(count for _, count in free)
        new = sum(count for count, stretch in zip(counts, stretches, strict=True) if not stretch[3])
        strength = (longest / target if abs(longest - target) > 0.01 else 1.0) if ring else new / given
        which = "bays, loading bays too," if loading_bays_too else "bays"
        words = f"{'Shorten' if strength > 1 else 'Lengthen'} the {which} to at most {target:g} m{also}"
        yield Setting("bays", "bays", words, keys | afresh, overrides=("max_bay", "bays"), strength=strength)


def grid_bays(key: str, bays: Sequence[float], least: float, most: float, first: float = 0.0) -> Iterator[Setting]:
    """Equal bays over the same length, of which the first is at least `first`."""
    length = round(sum(bays), 4)
    for count in range(_count(length, most), int(length / least + 1e-6) + 1):
        new = divided(length, count)
        if new[0] < first and count > 1:
            new = [first, *divided(round(length - first, 4), count - 1)]
        if min(new) >= least and abs(max(new) - max(bays)) > 0.002:
            words = f"Divide the length along {key[-1]} into {counted(count, 'bay')} of {new[-1]:.3g} m"
            yield Setting(key, "bays", words, {key: new}, strength=max(bays) / new[-1])


def ring_bays(key: str, bays: Sequence[float], ledgers: Sequence[float], outline: Any) -> Iterator[Setting]:
    """The shortest row of ledgers that is no shorter than before. `outline` keeps the slab as it was."""
    length = sum(bays)
    for longest in ledgers:
        count, shorter = _count(length, longest), [each for each in ledgers if each <= longest][-3:]
        rows = (row for row in combinations_with_replacement(shorter[::-1], count) if sum(row) > length - 1e-6)
        row = min(rows, key=sum, default=())
        if row and row[0] == longest:
            words = f"Use {counted(count, 'bay')} of at most {longest:g} m along {key[-1]}"
            yield Setting(key, "bays", words, {key: list(row), "outline": outline}, strength=max(bays) / longest)


def _gap(height: float, count: int, over_a_deck: bool, least: float, step: float) -> list[float]:
    """At most `count` lifts from one fixed level to the next."""
    for lifts in range(count, 1, -1):
        first = max(height / lifts, WALKING_LIFT * over_a_deck)
        if (height - first) / (lifts - 1) >= least - 1e-6:
            marks = accumulate([(height - first) / (lifts - 1)] * (lifts - 2), initial=first)
            # Rosettes are counted down from the level above, which is at one.
            marks = [height - round((height - mark) / step) * step for mark in marks]
            return [round(end - start, 4) for start, end in pairwise([0.0, *marks, height])]
    return [round(height, 4)]


def respaced(parameters: Any, decked: Sequence[int], tallest: float | None, least: float) -> Iterator[Setting]:
    """Moves the lifts between the decks, and adds more if any is over `tallest`. The decks stay where they are."""
    lifts, facade = parameters.lifts, parameters if isinstance(parameters, Facade) else None
    fixed = {*decked, len(lifts)}
    if facade:
        fixed |= {*facade.run_lifts, *(each.lift for each in (*facade.bridges, *facade.buttresses, *facade.rakers))}
        fixed |= {lift for each in facade.loading_bays for lift in each.lifts} | {lift for _, lift in facade.undecked}
        fixed |= {1} if facade.pavement_lift else set()
    new: list[float] = []
    number = {0: 0}
    for low, high in pairwise([0, *sorted(each for each in fixed if 0 < each <= len(lifts))]):
        old = list(lifts[low:high])
        walked = low in decked or (low == 0 and bool(facade and facade.pavement_lift))
        if max(old) > tallest + 1e-6 if tallest else walked and old[0] < WALKING_LIFT:
            count = max(len(old), _count(sum(old), tallest or math.inf))
            old = _gap(sum(old), count, walked, least, 0.5 if facade and facade.system == "ring" else 0.001)
        new += old
        number[high] = len(new)
    if tuple(new) == lifts:
        return
    keys: dict[str, Any] = {"lifts": new}
    if len(new) != len(lifts):
        keys |= _lifts_renumbered(parameters, decked, number)
    words = f"Make the lifts {listed(f'{lift:.3g}' for lift in new)} m, with the decks at the same levels"
    yield Setting("lifts", "lifts", words, keys, strength=len(new) / len(lifts))


def _lifts_renumbered(parameters: Any, decked: Sequence[int], number: dict[int, int]) -> dict[str, Any]:
    def up_to(usual: int) -> Callable[[Any], Any]:
        return lambda tables: [each | {"lift": number.get(each.get("lift", usual), usual)} for each in tables]

    changes = {
        "decked": [number[lift] for lift in decked],
        "run_lifts": lambda counts: [number[count] for count in counts],
        "undecked": lambda pairs: [(bay, number[lift]) for bay, lift in pairs],
        "loading_bays": lambda tables: [t | {"lifts": [number[n] for n in t.get("lifts", ())]} for t in tables],
        "bridges": up_to(1),
        "buttresses": up_to(2),
        "rakers": up_to(2),
    }
    needed = {"decked"} if isinstance(parameters, Facade) else set()
    return {key: change for key, change in changes.items() if key in needed or getattr(parameters, key, None)}
