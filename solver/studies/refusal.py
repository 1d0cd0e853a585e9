"""Why no repair was found, and what was tried."""

from collections import Counter
from itertools import accumulate, pairwise

from ...model.catalogue import Board
from ...model.rules.headroom import BETWEEN_DECKS
from ...model.scheme.catalogues import catalogue_for
from .dials import Layout, counted, listed
from .trial import Stage, Trial
from .workshop import Workshop, alone

# What could not be checked for want of something in the brief.
_OF_THE_BRIEF = ("wind", "cladding", "tower-load")


def beyond_repair(workshop: Workshop, trial: Trial) -> list[str]:
    """The reasons, if a trial shows that only a change to the brief can make the structure pass."""
    reasons = [
        f"{fault.message} No change of layout makes up for that. {fault.advice}"
        for fault in trial.faults
        if fault.check in _OF_THE_BRIEF and fault.status == "not-checked"
    ]
    if any(fault.check == "headroom" for fault in trial.faults):
        reasons += _decks_too_close(workshop)
    return reasons


def _decks_too_close(workshop: Workshop) -> list[str]:
    scheme = alone(workshop.scheme, workshop.name)
    thinnest = min(item.thickness for item in catalogue_for(scheme).items.values() if isinstance(item, Board))
    for each in (*scheme.facade, *scheme.tower):
        levels, top = [0.0, *accumulate(each.lifts)], len(each.lifts)
        decked = range(1, top + 1) if each.decked is None else sorted({*each.decked, *[top] * bool(scheme.tower)})
        bare = {lift for _, lift in getattr(each, "undecked", ())}
        for lower, upper in pairwise(decked):
            rise = levels[upper] - levels[lower]
            if rise - thinnest < BETWEEN_DECKS - 1e-6 and not {lower, upper} <= bare:
                return [
                    f"The decks of lifts {lower} and {upper} are {rise:.3g} m apart, so no layout can give the "
                    f"{BETWEEN_DECKS:g} m of headroom that EN 12811-1 5.3 needs between them. The decked levels are "
                    "part of the brief: make the lifts taller, or leave some undecked."
                ]
    return []


def reasons(workshop: Workshop, nearest: Layout, trial: Trial) -> list[str]:
    """`nearest` is the layout that came nearest to passing."""
    if not (found := beyond_repair(workshop, trial)):
        found = ["No layout that was tried, within the brief, passes."]
        if nearest:
            found.append(f"This came nearest. {' '.join(workshop.describe(nearest))}")
        if locked := workshop.locks.entries:
            found.append(f"These locks were kept: {', '.join(locked)}.")
    return [f"{workshop.name}: {reason}" for reason in found]


def tried(name: str, trials: dict[Layout, Trial]) -> str:
    layouts = [layout for layout, trial in trials.items() if layout and trial.stage != Stage.HEAVY]
    if not layouts:
        return f"{name}: no other layout was tried."
    kinds = Counter(kind.replace("-", " ") for layout in layouts for kind in sorted({each.kind for each in layout}))
    changes = listed(f"{kind} ({count})" for kind, count in kinds.most_common())
    return f"{name}: tried {counted(len(layouts), 'layout')}, with changes to {changes}."
