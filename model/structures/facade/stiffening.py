"""Plan braces and buttresses in chosen bays, which a repair tries where a façade sways or buckles."""

from collections.abc import Iterator

from ...assembly import Structure
from ...catalogue.systems import System
from ...wording import listed
from ..variables import Change
from .keys import Facade
from .other_bays import corner_bays

# A first guess at how far a buttress stands out, as a share of its height and within bounds. The check decides.
REACH_SHARE = 0.25
LEAST_REACH, GREATEST_REACH = 1.5, 3.0


def _plain_bays(facade: Facade, structure: Structure, margin: int) -> list[int]:
    """Those that are more than `margin` from a corner, a bridge or a tower."""
    taken = corner_bays(structure) | {each.bay for each in (*facade.loading_bays, *facade.stair_towers)}
    taken |= {each.bay + step for each in facade.bridges for step in range(each.bays)}
    count = sum(len(run.frames) - 1 for run in structure.runs)
    return [bay for bay in range(1, count + 1) if all(abs(bay - other) > margin for other in taken)]


def _plan_braces(facade: Facade, structure: Structure) -> Iterator[Change]:
    given = set(facade.plan_braced_bays or ())
    plain = [bay for bay in _plain_bays(facade, structure, 0) if bay not in (facade.ladder_bays or ())]
    for spacing in (6, 3):
        bays = sorted(given | set(plain[::-spacing]))
        if len(bays) > len(given):
            words = f"Fix plan braces at every lift of {'bay' if len(bays) == 1 else 'bays'} {listed(bays)}"
            yield Change("plan braces", "braces", words, {"plan_braced_bays": bays}, placed=True)
            return


def _buttresses(facade: Facade, structure: Structure) -> Iterator[Change]:
    """For a scaffold with too little wall to tie to."""
    plain = _plain_bays(facade, structure, 1)
    if not plain or facade.rakers:
        return
    lift = min(facade.run_lifts or [len(facade.lifts)])
    reach = min(max(round(REACH_SHARE * sum(facade.lifts[:lift]), 1), LEAST_REACH), GREATEST_REACH)
    for bays in dict.fromkeys((tuple(plain[::2]), tuple(plain))):
        tables = [{"bay": bay, "lift": lift, "reach": reach} for bay in bays]
        tables.append({"bay": plain[-1], "side": "end", "lift": lift, "reach": reach})
        words = f"Stand {len(tables)} buttresses {reach:g} m out from it, up to lift {lift}"
        if len(tables) > len(facade.buttresses):
            yield Change("buttresses", "braces", words, {"buttresses": tables}, placed=True, last_resort=True)


def stiffening(facade: Facade, structure: Structure, system: System) -> Iterator[Change]:
    yield from _plan_braces(facade, structure)
    if not system.is_modular:
        yield from _buttresses(facade, structure)
