"""One test, from its raw record to its ultimate value, energy quotient, looseness and stiffness."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .arrays import Indices
from .branches import Branches, Record, Unusable, levels, separate
from .energy import QUOTIENT_LIMIT, Energy, energy, quotient_limit
from .fitting import Fit, fit
from .loops import Loop, accepted, third_cycle, working_part
from .reading import Figures, rows_named

Limit = Literal["first maximum", "q_e = 11", "sliding", "end of record"]
# 10.2 allows a straight line for unloading, and one this close changes the energy little.
STRAIGHT_ENOUGH = 0.99


@dataclass(frozen=True, eq=False)
class Curves:
    """A record's evaluation, in the signs of its `branches`."""

    branches: Branches
    loading: Fit
    unloading: Fit
    energy: Energy
    ultimate: tuple[float, float]  # deformation and load
    limit: Limit
    loop: Loop | None
    notes: tuple[str, ...]

    @property
    def figures(self) -> Figures:
        direction = self.branches.direction
        stiffness = (None, None)
        if self.loop:
            positive, negative = self.loop.sides[::direction]
            stiffness = (positive.stiffness, negative.stiffness)
        quotient = QUOTIENT_LIMIT if self.limit == "q_e = 11" else self.energy.quotient
        return Figures(self.ultimate[1], quotient, direction, stiffness, self.loop.looseness if self.loop else None)


def _unloading(branches: Branches, deformation: float) -> tuple[Fit, bool]:
    """The last unloading before a deformation, or else the next; and whether a cycle had to stand in for it."""
    load, moved = branches.load, branches.deformation

    def usable(candidates: list[Indices]) -> list[Indices]:
        return [part for each in candidates if len(part := working_part(load, each)) >= 3]

    before = usable([each for each in branches.unloadings if moved[each[0]] <= deformation])
    after = usable([each for each in branches.unloadings if moved[each[0]] > deformation])
    found = before[-1:] or after[:1] or usable([cycle[0].unloading for cycle in branches.cycles])[-1:]
    if not found:
        raise Unusable("has no unloading with three readings or more, so its energy quotient is unknown (10.3)")
    return accepted(fit(moved[found[0]], load[found[0]], STRAIGHT_ENOUGH), "unloading"), not (before or after)


def _sliding_load(branches: Branches) -> float:
    """The load that friction holds once it has let go: the foot of the first drop, or the level that follows it."""
    past = branches.load[branches.envelope[branches.envelope > branches.maximum]]
    peak = branches.peak
    recovered = np.flatnonzero((past > peak) & (np.minimum.accumulate(past) < 0.98 * peak))
    return float(past[: recovered[0]].min() if len(recovered) else np.median(past))


def _notes(branches: Branches, loop: Loop | None, limit: Limit, from_cycle: bool) -> list[str]:
    runs = levels(branches)
    made = ", ".join(f"{len(run)} at {run[-1][0].level:.3g}" for run in runs) or "none"
    wild = rows_named([int(line) for line in branches.spikes])
    said = (
        (len(branches.spikes), f"{wild} held a lone wild load and could not be used."),
        (branches.reversed_gauge, "the deformation runs against the load, so its sign was turned."),
        (limit == "end of record", "the load never fell away, so its highest is taken as the ultimate value."),
        (from_cycle, "there is no unloading after the cycles (7.2.2), so that of the last cycle was used."),
        (not loop, f"there is no third cycle at the cyclic level (cycles: {made}), so no stiffness or looseness."),
    )
    notes = [text for applies, text in said if applies]
    if loop and len(runs) > 1:
        notes.append(f"it was cycled at several levels ({made}). Stiffness is taken at {loop.sides[0].level:.3g}.")
    return notes


def evaluate_record(record: Record, cyclic_level: float | None = None, friction: bool = False) -> Curves:
    """Raises Unusable."""
    branches = separate(record)
    load, moved = branches.load, branches.deformation
    rising = branches.envelope[branches.envelope <= branches.maximum]
    # Readings within the play carry no load: the horizontal line of 10.2 stands for them.
    rising = rising[np.argmax(load[rising] > 0.02 * branches.peak) :]
    loading = accepted(fit(moved[rising], load[rising]), "loading curve")
    ultimate = (float(moved[branches.maximum]), branches.peak)
    limit: Limit = "end of record" if branches.stopped else "first maximum"
    unloading, from_cycle = _unloading(branches, ultimate[0])
    if reached := quotient_limit(loading, unloading, ultimate[0]):
        earlier = _unloading(branches, reached[0])
        if sooner := quotient_limit(loading, earlier[0], ultimate[0]):
            (unloading, from_cycle), reached = earlier, sooner
        ultimate = (reached[0], min(reached[1], ultimate[1]))
        limit = "q_e = 11"
    areas = energy(loading, unloading, *ultimate)
    if not (areas.put_in > 0 and areas.regained > 0):
        raise Unusable("has a loading or an unloading curve that encloses no energy (10.3)")
    if friction and not branches.stopped and 0 < (sliding := _sliding_load(branches)) < ultimate[1]:
        ultimate = (ultimate[0], sliding)
        limit = "sliding"
    loop = third_cycle(branches, cyclic_level)
    notes = tuple(_notes(branches, loop, limit, from_cycle))
    return Curves(branches, loading, unloading, areas, ultimate, limit, loop, notes)
