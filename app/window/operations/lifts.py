"""Adding, removing and moving lifts, with the keys that count them kept in step."""

from ....model import InputError
from ....model.structures import KINDS
from ..table import Table
from .structures import kind_and_table, put, tidy


def _with_lifts(table: Table, name: str) -> tuple[str, Table]:
    kind, entry = kind_and_table(table, name)
    if "lifts" not in entry:
        raise InputError(f"{name} has no list of lifts. Its levels are set on the Scaffold tab.")
    return kind, entry


def add_lift(table: Table, name: str) -> None:
    """Another on top, like the one below it."""
    entry = _with_lifts(table, name)[1]
    top = len(entry["lifts"])
    entry["lifts"].append(entry["lifts"][-1])
    if top in entry.get("decked", ()):
        entry["decked"].append(top + 1)
    if entry.get("run_lifts"):
        entry["run_lifts"] = [count + (count == top) for count in entry["run_lifts"]]


def remove_lift(table: Table, name: str, lift: int | None = None) -> None:
    """The top one, unless another is named."""
    kind, entry = _with_lifts(table, name)
    if len(entry["lifts"]) == 1:
        raise InputError("A scaffold needs one lift. Delete the structure instead.")
    gone = lift or len(entry["lifts"])
    del entry["lifts"][gone - 1]

    def without(lifts: list[int]) -> list[int]:
        return [each - (each > gone) for each in lifts if each != gone]

    def counted(count: int) -> int:
        return max(count - (count >= gone), 1)

    if entry.get("decked"):
        # Where leaving the key out would deck every lift, the top one takes the deck that has gone.
        decks_all = KINDS[kind].keys.model_fields["decked"].default is None
        put(entry, "decked", without(entry["decked"]) or ([len(entry["lifts"])] if decks_all else None))
    if entry.get("undecked"):
        put(entry, "undecked", [[bay, each - (each > gone)] for bay, each in entry["undecked"] if each != gone] or None)
    if entry.get("run_lifts"):
        entry["run_lifts"] = [counted(count) for count in entry["run_lifts"]]
    if entry.get("doubled_lifts"):
        entry["doubled_lifts"] = counted(entry["doubled_lifts"])
    for bay in entry.get("loading_bays", ()):
        put(bay, "lifts", without(bay.get("lifts", [])) or None)
    for addition in (each for key in ("bridges", "buttresses", "rakers") for each in entry.get(key, ())):
        if "lift" in addition:
            addition["lift"] = counted(addition["lift"])


def move_lift(table: Table, name: str, lift: int, rise: float) -> None:
    """Raise one deck. Those above it stay where they are."""
    lifts = _with_lifts(table, name)[1]["lifts"]
    lifts[lift - 1] += rise
    if lift < len(lifts):
        lifts[lift] -= rise
    lifts[:] = tidy(lifts)
