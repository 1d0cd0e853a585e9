"""A load-bearing tower's resistances at other heights and with its jacks out less, for its data sheet."""

from ...model.scheme import Scheme
from ...model.scheme.catalogues import catalogue_for
from ...model.structures.shoring.tower import build_shoring_tower, extensions
from ...model.structures.shoring_tower.keys import ShoringTower
from ..codes.en12813.rate import on_its_own, resistance
from ..codes.en12813.resistance import Trial
from ..rating import Variant


def variants(tower: ShoringTower, scheme: Scheme) -> list[Variant]:
    """With a lift fewer and a lift more, and with both jacks a third, two thirds and fully out."""
    catalogue, site, found = catalogue_for(scheme), scheme.conditions, []
    fully = min(extensions(tower.model_copy(update={"base_jack": None, "head_jack": None}), catalogue))
    for count in range(max(len(tower.lifts) - 1, 1), len(tower.lifts) + 2):
        for extension in (fully / 3, 2 * fully / 3, fully):
            lifts = (*tower.lifts, tower.lifts[-1])[:count]
            other = tower.model_copy(update={"lifts": lifts, "base_jack": extension, "head_jack": extension})
            towers = [on_its_own(build_shoring_tower(other, catalogue), site, top) for top in ("free", "restrained")]
            free, held = (round(resistance(Trial(each))[0], 2) for each in towers)
            found.append(Variant(count, round(towers[0].imperfections.height, 3), round(extension, 3), free, held))
    return found
