"""What can be done to one bay. Bays are numbered along the whole structure, so a change in their count renumbers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ....model import InputError
from ....model.assembly import Assembly, Run, Structure
from ..table import Table
from .structures import has_key, kind_and_table, put, tidy

NUMBER_LISTS = ("braced_bays", "plan_braced_bays", "ladder_bays")
TABLE_LISTS = ("loading_bays", "stair_towers", "bridges", "buttresses", "rakers")
NUMBERED = (*NUMBER_LISTS, *TABLE_LISTS, "undecked")


def has_choice(kind: str, key: str) -> bool:
    return has_key(kind, key) or has_key(kind, f"{key}_x")


@dataclass(frozen=True)
class BayOfRun:
    """One bay of one run."""

    structure: Structure
    run_index: int
    index: int  # within the run
    number: int

    @property
    def run(self) -> Run:
        return self.structure.runs[self.run_index]

    @property
    def stations(self) -> tuple[float, float]:
        return self.run.frames[self.index][1], self.run.frames[self.index + 1][1]

    @property
    def share(self) -> float:
        """How far along its run its middle is, from 0 to 1."""
        first = self.run.frames[0][1]
        last = self.run.frames[-1][1]
        return (sum(self.stations) / 2 - first) / (last - first)

    def entry(self, table: Table, key: str) -> Table:
        kind, entry = kind_and_table(table, self.structure.name)
        if not has_choice(kind, key):
            raise InputError(
                f"That tool does not apply to {self.structure.name}, whose settings are on the Scaffold tab."
            )
        return entry


def places(structure: Structure) -> Iterator[BayOfRun]:
    pairs = ((run, index) for run, each in enumerate(structure.runs) for index in range(len(each.frames) - 1))
    return (BayOfRun(structure, run, index, number) for number, (run, index) in enumerate(pairs, 1))


def _toggled(values: list[int], value: int) -> list[int]:
    return sorted(each for each in values if each != value) if value in values else sorted([*values, value])


def toggle_deck(table: Table, place: BayOfRun, lift: int, *, whole_lift: bool = False) -> None:
    entry = place.entry(table, "decked")
    if not has_key(kind_and_table(table, place.structure.name)[0], "undecked"):
        return put(entry, "decked", _toggled(entry.get("decked", []), lift) or None)
    every = list(range(1, len(entry["lifts"]) + 1))
    bays = {each.number for each in places(place.structure) if lift <= len(each.run.levels)}
    decked = set(entry.get("decked", every))
    bare = {bay for bay, its in entry.get("undecked", ()) if its == lift} if lift in decked else bays
    bare = (set() if place.number in bare else bays) if whole_lift else bare ^ {place.number}
    decked = decked - {lift} if bare >= bays else decked | {lift}
    pairs = [pair for pair in entry.get("undecked", ()) if pair[1] != lift]
    put(entry, "decked", None if sorted(decked) == every else sorted(decked))
    put(entry, "undecked", sorted(pairs + [[bay, lift] for bay in bare if lift in decked]) or None)


def braced(structure: Structure) -> list[int]:
    """The bays that façade braces cross."""
    middles = np.array([part.centre[:2] for part in structure.of_kind("brace") if "/brace/facade/" in part.id])
    found = []
    for place in places(structure) if len(middles) else ():
        along, outward = ((middles - place.run.origin) @ axis for axis in (place.run.along, place.run.outward))
        first, last = place.stations
        if ((first + 0.1 < along) & (along < last - 0.1) & (np.abs(outward - place.run.rows[-1][1]) < 0.2)).any():
            found.append(place.number)
    return found


def toggle_brace(table: Table, place: BayOfRun, lift: int) -> None:
    entry = place.entry(table, "braced_bays")
    entry["braced_bays"] = _toggled(entry.get("braced_bays", braced(place.structure)), place.number)


def toggle_plan_brace(table: Table, place: BayOfRun, lift: int) -> None:
    """As with ladders, the bays that are chosen take the place of the automatic ones."""
    entry = place.entry(table, "plan_braced_bays")
    put(entry, "plan_braced_bays", _toggled(entry.get("plan_braced_bays", []), place.number) or None)


def toggle_ladder(table: Table, place: BayOfRun, lift: int) -> None:
    """The first bay chosen takes the place of the automatic one, which returns when none is chosen."""
    entry = place.entry(table, "ladder_bays")
    put(entry, "ladder_bays", _toggled(entry.get("ladder_bays", []), place.number) or None)


def _toggle_table(entry: Table, key: str, number: int, new: Table) -> None:
    old = entry.get(key, [])
    kept = [each for each in old if not 0 <= number - each["bay"] < each.get("bays", 2 if key == "bridges" else 1)]
    put(entry, key, (kept if kept != old else [*old, new]) or None)


def toggle_stair(table: Table, place: BayOfRun, lift: int) -> None:
    _toggle_table(place.entry(table, "stair_towers"), "stair_towers", place.number, {"bay": place.number})


def toggle_loading_bay(table: Table, place: BayOfRun, lift: int) -> None:
    new = {"bay": place.number, "lifts": [lift]}
    _toggle_table(place.entry(table, "loading_bays"), "loading_bays", place.number, new)


def toggle_outrigger(table: Table, place: BayOfRun, lift: int, *, key: str) -> None:
    """One of the "buttresses" or the "rakers", up to this lift."""
    _toggle_table(place.entry(table, key), key, place.number, {"bay": place.number, "lift": lift})


def toggle_bridge(table: Table, place: BayOfRun, lift: int) -> None:
    """Over this bay and the next, or the one before near the end of a run."""
    last = place.index > 1 and len(place.run.frames) - place.index <= 3
    new = {"bay": place.number - last, "bays": 2, "plan_braced": True}
    _toggle_table(place.entry(table, "bridges"), "bridges", place.number, new)


def _set_lengths(table: Table, place: BayOfRun, lengths: list[float]) -> None:
    entry = place.entry(table, "bays")
    if "bays_x" in entry:
        entry["bays_x"] = tidy(lengths)
    else:
        entry.setdefault("bays", [[] for _ in place.structure.runs])[place.run_index] = tidy(lengths)


def move_bay_line(table: Table, place: BayOfRun, distance: float) -> None:
    """Move the frame at the far end of the bay."""
    lengths = place.run.bay_lengths
    lengths[place.index] += distance
    lengths[place.index + 1] -= distance
    _set_lengths(table, place, lengths)


def change_count(table: Table, place: BayOfRun, lift: int, *, more: int) -> None:
    """A façade keeps to its wall, so its run is divided afresh. A grid of standards grows or shrinks by this bay."""
    lengths = place.run.bay_lengths
    fixed = place.structure.corner_bays(place.run_index)
    free = [length for index, length in enumerate(lengths) if index not in fixed]
    if not free or len(free) + more < 1:
        raise InputError("This run is too short for that.")
    if "bays_x" in place.entry(table, "bays"):
        lengths[place.index : place.index + 1] = [lengths[place.index]] * (1 + more)
    else:
        first = 1 if 0 in fixed else 0
        lengths[first : first + len(free)] = [sum(free) / (len(free) + more)] * (len(free) + more)
    _set_lengths(table, place, lengths)


def _renumbered(numbered: Table, before: Structure, after: Structure, *, flipped: bool) -> Table:
    def counterparts(source: Structure, target: Structure) -> dict[int, int]:
        others = list(places(target))
        found = {}
        for place in places(source):
            run = len(source.runs) - 1 - place.run_index if flipped else place.run_index
            share = 1 - place.share if flipped else place.share
            found[place.number] = min((abs(o.share - share), o.number) for o in others if o.run_index == run)[1]
        return found

    new = counterparts(before, after)
    old = counterparts(after, before)
    keys = {}
    for key, values in numbered.items():
        if key in NUMBER_LISTS:
            keys[key] = sorted({new.get(bay) or bay for bay in values})
        elif key == "undecked":
            keys[key] = [[bay, lift] for bay in old for was, lift in values if was == old[bay]]
        else:
            spans = ((each, each.get("bays", 2) if key == "bridges" and flipped else 1) for each in values)
            keys[key] = [each | {"bay": new.get(each["bay"] + span - 1, each["bay"])} for each, span in spans]
    return keys


def _counts(structure: Structure) -> list[int]:
    return [len(run.frames) for run in structure.runs]


def keep_places(table: Table, before: Structure, build: Callable[[Table], Assembly], *, flipped: bool = False) -> None:
    """If a change has divided a façade afresh, renumber what is at its bays so that it stays where it was."""

    def built() -> Structure:
        return next(each for each in build(table).structures if each.name == before.name)

    entry = kind_and_table(table, before.name)[1]
    numbered = {key: entry[key] for key in NUMBERED if key in entry}
    if not numbered:
        return
    try:
        after = built()
    except InputError:
        # The old numbers may be the fault, so see how it is divided without them.
        for key in numbered:
            del entry[key]
        after = built()
        entry |= numbered
    if len(after.runs) == len(before.runs) and (flipped or _counts(after) != _counts(before)):
        entry |= _renumbered(numbered, before, after, flipped=flipped)
        # A loading bay shortens the bays of its run.
        if "loading_bays" in numbered and _counts(final := built()) != _counts(after):
            entry |= _renumbered(numbered, before, final, flipped=flipped)
