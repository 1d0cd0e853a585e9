"""What can be changed in falsework or a load-bearing tower."""

from collections.abc import Iterator

from ...model.assembly import Structure
from ...model.catalogue import Catalogue, FormworkBeam, Tube
from ...model.structures.falsework.keys import Falsework
from ...model.structures.shoring.tower import extensions
from ...model.structures.shoring_tower.keys import ShoringTower
from .dials import SIDEWAYS, SWAY, Dial, Setting, counted, either, every, graded, last_resort, listed, switch
from .scaffold_dials import tube_dials
from .spacing import grid_bays, ring_bays

FRAME = (*SWAY, *SIDEWAYS, "joint-eccentricity")
JACKS = ("*jack*", "stability", "standard-*")
HOLDING_DOWN = ("overturning", "sliding", "*uplift", "base-sl*")
ROSETTES = 0.5
SHORT_JACK = 0.1


def _bays(falsework: Falsework, key: str, catalogue: Catalogue) -> Dial:
    bays, cures = getattr(falsework, key), (*FRAME, "primary-*", "secondary-*", "ground*", "stacked-*", "forkhead-*")
    if falsework.system != "ring":
        return graded(grid_bays(key, bays, 0.5, 3.1), cures, leads=True)
    x, y = round(sum(falsework.bays_x), 4), round(sum(falsework.bays_y), 4)
    outline = falsework.outline or [[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]
    return graded(ring_bays(key, bays, catalogue.get(Tube, "ring-ledger").stock, outline), cures, leads=True)


def _lifts(falsework: Falsework, structure: Structure) -> Dial:
    given = max(part.lift for part in structure.of_kind("standard", "ledger", "transom")) or 1
    ledgers = [part.centre[2] for part in structure.of_kind("ledger")] or [0.0, falsework.soffit]
    rise, step = max(ledgers) - min(ledgers), 5 if falsework.system == "ring" else 1
    # The tallest round figure for each number of lifts.
    heights = {int(-(-rise * 10 // tenths)): tenths / 10 for tenths in range(5, 31, step)}
    settings = (
        Setting(
            "max_lift", "lifts", f"Lace it in lifts of at most {lift:g} m", {"max_lift": lift}, strength=count / given
        )
        for count, lift in heights.items()
    )
    return graded(settings, FRAME)


def _braces(falsework: Falsework, structure: Structure) -> Dial:
    lines = (len(falsework.bays_x) + len(falsework.bays_y) + 2) * max(len(structure.runs[0].levels), 1)
    bays = (len(falsework.bays_x) + len(falsework.bays_y)) / 2
    given = falsework.brace_every or bays * lines / max(len(structure.of_kind("brace")), 1)
    # The number that is left to the layout follows the bays, so no fixed one is the same as it.
    given += 0.01 * (falsework.brace_every is None)
    settings = (
        Setting("brace_every", "braces", f"Brace {every(count, 'bay')}", {"brace_every": count}, strength=given / count)
        for count in range(1, 7)
    )
    return graded(settings, FRAME)


def _beams(falsework: Falsework, key: str, structure: Structure, catalogue: Catalogue) -> Dial:
    beams = [item for item in catalogue.items.values() if isinstance(item, FormworkBeam)]
    used = [part.item for part in structure.components if part.kind == key and isinstance(part.item, FormworkBeam)]
    given = used[0].moment if used else beams[0].moment
    settings = (
        Setting(key, "beams", f"Use '{item.name}' for each {key}", {key: item.code}, strength=item.moment / given)
        for item in beams
    )
    return graded(settings, (f"{key}-*",))


def falsework_dials(falsework: Falsework, structure: Structure, catalogue: Catalogue) -> Iterator[Dial]:
    words = "Fix the bases down, with fixings that must be verified for their loads"
    yield switch(falsework, "anchored", True, "bases", words, HOLDING_DOWN)
    yield _bays(falsework, "bays_x", catalogue)
    yield _bays(falsework, "bays_y", catalogue)
    yield _braces(falsework, structure)
    yield _lifts(falsework, structure)
    for key in ("primary", "secondary"):
        yield _beams(falsework, key, structure, catalogue)
    spacings = (
        Setting(
            "secondary_spacing",
            "beams",
            f"Lay the secondaries at most {spacing:g} m apart",
            {"secondary_spacing": spacing},
            strength=falsework.secondary_spacing / spacing,
        )
        # Wider apart, they would overload the sheeting, which is not checked here.
        for spacing in (0.8, 0.6, 0.5, 0.4, 0.35, 0.3, 0.25, 0.2, 0.15)
        if spacing < falsework.secondary_spacing
    )
    yield graded(spacings, ("secondary-*",))
    for key in ("head_jack", "base_jack"):
        name = key.replace("_", " ")
        said = {
            SHORT_JACK: f"Wind the {name}s in to {1000 * SHORT_JACK:.0f} mm",
            None: f"Let the {name}s suit the tubes",
        }
        settings = (Setting(key, "bases", said[each], {key: each}) for each in said if each != getattr(falsework, key))
        yield either(settings, (f"{name.replace(' ', '-')}-*", "jack-*", "stability"))
    stacks = [
        Setting(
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
    yield from tube_dials(falsework, catalogue)
    yield last_resort(switch(falsework, "anchored", True, "bases", words, SWAY))


def _wound_in(tower: ShoringTower, catalogue: Catalogue) -> Iterator[Setting]:
    """Jacks that go in by whole rosettes, made up for by longer standards so that the height stays."""
    base, head = extensions(tower, catalogue)
    for rosettes in (1, 2):
        left = base + head - rosettes * ROSETTES
        for share in (0.5, 0.8) if left >= 0.1 else ():
            foot = round(min(max(left * share, 0.05), left - 0.05), 4)
            words = (
                f"Wind the base jacks in to {1000 * foot:.0f} mm and the head jacks to {1000 * (left - foot):.0f} mm"
            )
            keys: dict[str, object] = {"base_jack": foot, "head_jack": round(left - foot, 4)}
            keys["lifts"] = lambda lifts, more=rosettes * ROSETTES: [*lifts, more]
            yield Setting("jacks", "bases", f"{words}, and add a lift to keep the height", keys, overrides=("lifts",))


def _tower_lifts(tower: ShoringTower) -> Iterator[Setting]:
    spaces = round(sum(tower.lifts) / ROSETTES)
    for count in sorted({-(-spaces // tallest) for tallest in range(1, 6)}):
        lifts = [ROSETTES * (spaces * (lift + 1) // count - spaces * lift // count) for lift in range(count)]
        keys = {"lifts": lifts} | ({"unbraced_lifts": None} if tower.unbraced_lifts else {})
        words = f"Make the lifts {listed(f'{lift:g}' for lift in lifts)} m"
        yield Setting("lifts", "lifts", words, keys, strength=max(tower.lifts) / max(lifts))


def shoring_tower_dials(tower: ShoringTower, structure: Structure, catalogue: Catalogue) -> Iterator[Dial]:
    if tower.readings:
        return  # they are of this very tower, and would be wrong for any other
    cures = (*FRAME, "tower-*")
    yield switch(tower, "unbraced_lifts", None, "braces", "Brace every lift", cures)
    yield graded(_tower_lifts(tower), cures)
    yield either(dict.fromkeys(_wound_in(tower, catalogue)), (*cures, *JACKS))
    for key in ("length", "width"):
        given = getattr(tower, key)
        settings = (
            Setting(key, "bays", f"Make its {key} {size:g} m, not {given:g} m", {key: size}, strength=size / given)
            for size in catalogue.get(Tube, "ring-ledger").stock
        )
        yield last_resort(graded(settings, (*cures, *HOLDING_DOWN)))
