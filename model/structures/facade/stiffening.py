"""Plan braces, rakers and buttresses in chosen bays, which a repair tries where a façade sways or buckles."""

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
RAKER_REACHES = (2.0, 2.5, 3.0)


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
        # A bay has room for only one, and the last one holds the far end.
        tables = [{"bay": bay, "lift": lift, "reach": reach} for bay in bays if bay != plain[-1]]
        tables.append({"bay": plain[-1], "side": "end", "lift": lift, "reach": reach})
        words = f"Stand {len(tables)} buttresses {reach:g} m out from it, up to lift {lift}"
        if len(tables) > len(facade.buttresses):
            yield Change("more buttresses", "braces", words, {"buttresses": tables}, placed=True, last_resort=True)


def _rakers(facade: Facade, structure: Structure) -> Iterator[Change]:
    """More like those that it has, in every bay. A wider reach takes more ground, so it is a last resort."""
    if not facade.rakers or not (plain := _plain_bays(facade, structure, 1)):
        return
    given = {each.bay: each for each in facade.rakers}
    like = max(facade.rakers, key=lambda each: (each.lift, each.reach))
    added = {bay: like.model_copy(update={"bay": bay, "side": "end" if bay == plain[-1] else "start"}) for bay in plain}
    tables = [each.model_dump() for _, each in sorted((added | given).items())]
    if len(tables) > len(given):
        words = f"Fix {len(tables)} rakers in place of {len(given)}, one to a bay"
        yield Change("more rakers", "braces", words, {"rakers": tables}, placed=True)
    for reach in (each for each in RAKER_REACHES if each > like.reach):
        words = f"Fix {len(tables)} rakers, one to a bay, with their feet {reach:g} m out"
        wider = [table | {"reach": reach} for table in tables]
        yield Change("more rakers", "braces", words, {"rakers": wider}, placed=True, last_resort=True)


def stiffening(facade: Facade, structure: Structure, system: System) -> Iterator[Change]:
    yield from _plan_braces(facade, structure)
    if not system.is_modular:
        yield from _rakers(facade, structure)
        yield from _buttresses(facade, structure)
