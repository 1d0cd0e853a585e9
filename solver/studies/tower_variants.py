"""A load-bearing tower's resistances at other heights and with its jacks out less, for its data sheet."""

from ...model.builder import build
from ...model.scheme import Scheme
from ...model.structures import kind_of
from ..codes.en12813.rate import on_its_own, resistance
from ..codes.en12813.resistance import Trial
from ..rating import Variant
from .schemes import alone, with_structure


def variants(name: str, scheme: Scheme) -> list[Variant]:
    """Without the scheme's single edits. A tower that is given member by member has none."""
    unedited = alone(scheme, name).model_copy(update={"edit": ()})
    (keys,) = unedited.structures
    found = []
    for variant in kind_of(keys).variables.variants(keys, build(unedited).structures[0]):
        (structure,) = build(with_structure(unedited, variant.keys)).structures
        towers = [on_its_own(structure, scheme.conditions, top) for top in ("free", "restrained")]
        free, held = (round(resistance(Trial(each))[0], 2) for each in towers)
        height = round(towers[0].imperfections.height, 3)
        found.append(Variant(variant.lifts, height, round(variant.extension, 3), free, held))
    return found
