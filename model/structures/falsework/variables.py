"""What the studies may change in falsework."""

import math
from collections.abc import Iterator

from ...assembly import Structure
from ...briefs import HIGHEST_SOFFIT, LEAST_SHORING_BAY, LONGEST_SHORING_BAY, LOWEST_SOFFIT
from ...catalogue import FormworkBeam
from ...catalogue.systems import System
from ...wording import counted, every
from ..common_variables import equal_bays, module_rows
from ..cures import HOLDING_DOWN, SHORING_FRAME, SWAY
from ..variables import AsBuilt, Change, DesignVariable, Heights, Variables, either, graded, last_resort, switch
from .keys import LEAST_LIFT, TALLEST_LIFT, Falsework

SHORT_JACK = 0.1
SOFFIT_STEP = 0.25
ROUND_LIFT = 0.1  # lifts of tube and coupler are offered in multiples of this
SECONDARY_SPACINGS = (0.8, 0.6, 0.5, 0.4, 0.35, 0.3, 0.25, 0.2, 0.15)


def _bays(falsework: Falsework, key: str, built: AsBuilt) -> Iterator[Change]:
    bays = getattr(falsework, key)
    if not built.system.is_modular:
        yield from equal_bays(key, bays, LEAST_SHORING_BAY, LONGEST_SHORING_BAY)
        return
    # Other modules make the grid a little longer, and the slab must stay as it was.
    x, y = round(sum(falsework.bays_x), 4), round(sum(falsework.bays_y), 4)
    outline = falsework.outline or [[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]
    for row in module_rows(sum(bays), built.module_bays):
        words = f"Use {counted(len(row), 'bay')} of at most {row[0]:g} m along {key[-1]}"
        yield Change(key, "bays", words, {key: row, "outline": outline}, strength=max(bays) / row[0])


def _lifts(falsework: Falsework, built: AsBuilt) -> DesignVariable:
    structure = built.structure
    given = max((part.lift for part in structure.of_kind("standard", "ledger", "transom")), default=0) or 1
    levels = [part.centre[2] for part in structure.of_kind("ledger")] or [0.0, falsework.soffit]
    rise = max(levels) - min(levels)
    step = max(built.lift_step, ROUND_LIFT)
    lifts = (round(count * step, 3) for count in range(1, int(TALLEST_LIFT / step + 1e-6) + 1))
    tallest_for_count = {math.ceil(rise / lift - 1e-9): lift for lift in lifts if lift >= LEAST_LIFT}
    changes = (
        Change(
            "max_lift", "lifts", f"Lace it in lifts of at most {lift:g} m", {"max_lift": lift}, strength=count / given
        )
        for count, lift in tallest_for_count.items()
    )
    return graded(changes, SHORING_FRAME)


def _braces(falsework: Falsework, structure: Structure) -> DesignVariable:
    given = falsework.brace_every
    if given is None:
        bays = len(falsework.bays_x) + len(falsework.bays_y)
        lines = (bays + 2) * max(len(structure.runs[0].levels), 1)
        # The layout's own choice follows the bays, so it is kept just apart from every fixed number.
        given = bays / 2 * lines / max(len(structure.of_kind("brace")), 1) + 0.01
    changes = (
        Change("brace_every", "braces", f"Brace {every(count, 'bay')}", {"brace_every": count}, strength=given / count)
        for count in range(1, 7)
    )
    return graded(changes, SHORING_FRAME)


def _beams(key: str, built: AsBuilt) -> DesignVariable:
    beams = [item for item in built.catalogue.items.values() if isinstance(item, FormworkBeam)]
    used = (part.item for part in built.structure.components if part.kind == key)
    given = next((item for item in used if isinstance(item, FormworkBeam)), beams[0]).moment
    changes = (
        Change(key, "beams", f"Use '{item.name}' for each {key}", {key: item.code}, strength=item.moment / given)
        for item in beams
    )
    return graded(changes, (f"{key}-*",))


def _secondary_spacing(falsework: Falsework) -> DesignVariable:
    changes = (
        Change(
            "secondary_spacing",
            "beams",
            f"Lay the secondaries at most {spacing:g} m apart",
            {"secondary_spacing": spacing},
            strength=falsework.secondary_spacing / spacing,
        )
        for spacing in SECONDARY_SPACINGS
        # Wider apart, they would overload the sheeting, which is not checked here.
        if spacing < falsework.secondary_spacing
    )
    return graded(changes, ("secondary-*",))


def _jacks(falsework: Falsework, end: str) -> DesignVariable:
    key = f"{end}_jack"
    words = {
        SHORT_JACK: f"Wind the {end} jacks in to {1000 * SHORT_JACK:.0f} mm",
        None: f"Let the {end} jacks suit the tubes",
    }
    changes = (Change(key, "bases", words[each], {key: each}) for each in words if each != getattr(falsework, key))
    return either(changes, (f"{end}-jack-*", "jack-*", "stability"))


def _timbers(falsework: Falsework) -> Iterator[DesignVariable]:
    """More layers spread the load on the ground, and fewer make a steadier stack."""
    stacks = [
        Change(
            "timbers",
            "bases",
            f"Stand each base on {counted(count, 'layer')} of timbers" if count else "Stand each base on a sole board",
            {"timbers": count},
            strength=(count + 1) / (falsework.timbers + 1),
        )
        for count in range(5)
    ]
    yield graded(stacks, ("ground*", "stacked-*"))
    yield either([each for each in stacks if each.strength < 1], ("stack*",))


def _design(falsework: Falsework, built: AsBuilt) -> Iterator[DesignVariable]:
    fix_down = "Fix the bases down, with fixings that must be verified for their loads"
    yield switch(falsework, "anchored", True, "bases", fix_down, HOLDING_DOWN)
    cures = (*SHORING_FRAME, "primary-*", "secondary-*", "ground*", "stacked-*", "forkhead-*")
    yield graded(_bays(falsework, "bays_x", built), cures, leads=True)
    yield graded(_bays(falsework, "bays_y", built), cures, leads=True)
    yield _braces(falsework, built.structure)
    yield _lifts(falsework, built)
    yield _beams("primary", built)
    yield _beams("secondary", built)
    yield _secondary_spacing(falsework)
    yield _jacks(falsework, "head")
    yield _jacks(falsework, "base")
    yield from _timbers(falsework)
    yield from built.materials
    yield last_resort(switch(falsework, "anchored", True, "bases", fix_down, SWAY))


def _heights(falsework: Falsework, _: System) -> Heights:
    """Steps are counted from the given soffit, so that it is one of them."""
    given = round(falsework.soffit / SOFFIT_STEP)

    def soffit_at(step: int) -> float:
        return round(falsework.soffit + (step - given) * SOFFIT_STEP, 4)

    return Heights(
        least=given - int((falsework.soffit - LOWEST_SOFFIT) / SOFFIT_STEP),
        given=given,
        most=given + int((HIGHEST_SOFFIT - falsework.soffit) / SOFFIT_STEP),
        keys_at=lambda step: {"soffit": soffit_at(step)},
        height_at=lambda step: (soffit_at(step), ""),
    )


VARIABLES = Variables(design=_design, heights=_heights)
