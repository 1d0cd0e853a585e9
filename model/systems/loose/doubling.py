"""A second standard beside each of a frame's, on the same ledgers."""

import math

from ...errors import InputError
from ...layout.elements import Doubling, Standard
from ...layout.sizes import COUPLER_OFFSET, TWIN_CLEARANCE
from ..erection import Erection
from ..standards import stand
from ..tube_line import TubeLine

# By which the second standard rises above the deck of its last lift.
_ABOVE_THE_DECK = 0.05


def _ledgers(job: Erection, standard: Standard, lift: int) -> list[TubeLine]:
    parts = (holder.part for holder in job.holders.values() if any(each is standard for each in holder.standards))
    return [part for part in parts if isinstance(part, TubeLine) and part.kind == "ledger" and part.lift <= lift]


def _place(ledger: TubeLine, standard: Standard, shift: float) -> tuple[float, float]:
    return standard.at[0] + shift * ledger.direction[0], standard.at[1] + shift * ledger.direction[1]


def _carried(ledgers: list[TubeLine], place: tuple[float, float]) -> list[TubeLine]:
    """Those that pass a place, if they are those of every lift and have room for a coupler there."""
    stations = {ledger: ledger.station((*place, 0.0)) for ledger in ledgers}
    own = [ledger for ledger, station in stations.items() if min(ledger.supports) < station < max(ledger.supports)]
    every_lift = {ledger.lift for ledger in own} == {ledger.lift for ledger in ledgers}
    return own if every_lift and all(ledger.is_free(stations[ledger], COUPLER_OFFSET) for ledger in own) else []


def double(job: Erection, doubling: Doubling) -> None:
    standards = [job.places.standard(name) for name in doubling.standards]
    ledgers = [_ledgers(job, standard, doubling.lift) for standard in standards]
    if not all(ledgers):
        raise InputError("each of its standards needs a ledger of loose tube up to that lift. Correct 'standards'.")
    for shift in doubling.shifts:
        places = [_place(own[0], standard, shift) for own, standard in zip(ledgers, standards, strict=True)]
        carried = [_carried(own, place) for own, place in zip(ledgers, places, strict=True)]
        if all(carried) and all(math.dist(places[0], twin.at) >= TWIN_CLEARANCE - 1e-6 for twin in job.twins.values()):
            break
    else:
        job.left_out += [f"standard/{name}d" for name in doubling.standards]
        return
    for standard, place, own in zip(standards, places, carried, strict=True):
        top = max(ledger.origin[2] for ledger in own) + job.sizes.loose.ledger_to_deck + _ABOVE_THE_DECK
        twin = Standard(name=f"{standard.name}d", at=place, top=top, staggered_from=(standard.name,), run=standard.run)
        job.twins[standard.name], line = twin, stand(job, twin)
        for ledger in own:
            job.assembler.fix("right-angle", line, ledger, twin.name, (*place, ledger.origin[2]))
            job.hold(twin, ledger.origin[2], ledger.lift)
