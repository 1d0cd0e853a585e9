"""The order in which a designer prefers changes, and what a layout costs to build."""

from enum import IntEnum

from ...model.assembly import Assembly
from ...model.errors import InputError
from ...model.estimating.quote import Quote, quote
from ...model.estimating.yard import Yard
from ...model.scheme.estimate import Estimate
from ...model.structures.variables import Change
from ...model.wording import listed

# Labour, as the mass of gear that costs as much (assumed). These only put repairs in order.
FIXING_A_PART = 2.0  # kg
FIXING_A_TIE = 25.0  # kg more, for drilling, testing and making good


class Rank(IntEnum):
    """No saving makes up for a later rank."""

    REGULAR = 0  # a pattern, which is easy to inspect
    SPECIAL = 1  # single ties, and couplers or boards that look like the usual ones
    LAST_RESORT = 2  # see `DesignVariable.last_resort`
    TUBE = 3
    FIRST_TIES = 4  # on a scaffold that had none, which changes its brief


def rank_of(change: Change, untied: bool, last_resort: bool = False) -> Rank:
    if untied and "ties" in (change.kind, *change.overrides):
        return Rank.FIRST_TIES
    if change.kind == "tube":
        return Rank.TUBE
    if last_resort or change.last_resort:
        return Rank.LAST_RESORT
    if change.edits or change.kind == "couplers" or "board" in change.keys:
        return Rank.SPECIAL
    return Rank.REGULAR


def _unpriced(priced: Quote) -> list[str]:
    return list(dict.fromkeys(f"'{each.line.item.name}'" for each in priced.lines if not each.priced))


def _has_rate(priced: Quote, key: str) -> bool:
    return any(charge.key == key and charge.price is not None for charge in priced.charges)


def net_price(assembly: Assembly, prices: Yard, terms: Estimate) -> float:
    """Raises InputError if the price list lacks an item, which would otherwise count as free."""
    priced = quote(assembly, prices, terms)
    if lacking := _unpriced(priced):
        raise InputError(f"the price list has no price for {listed(lacking[:4])}. Add to it, to find the cheapest.")
    return priced.net


def why_unusable(assembly: Assembly, prices: Yard, terms: Estimate) -> str:
    """Why prices cannot put a scheme's repairs in order, or nothing if they can."""
    try:
        priced = quote(assembly, prices, terms)
    except InputError as error:
        return str(error)
    if any(each.hire for each in priced.lines) and not (terms.hire_weeks or terms.included_weeks):
        return "For hired gear, give 'hire_weeks' under [estimate]."
    return "" if any(each.sale or each.hire for each in priced.lines) else "They are for none of its gear."


def effort(assembly: Assembly, prices: Yard | None, terms: Estimate) -> float:
    """Gear, labour and ties together: in kg, or with `prices` in money.

    Whatever has no price is counted at the job's mean price for a kilogram, so that it is never free."""
    ties = FIXING_A_TIE * sum(len(structure.of_kind("anchor")) for structure in assembly.structures)
    labour = FIXING_A_PART * len(assembly.by_id)
    if not prices:
        return assembly.mass + labour + ties
    priced = quote(assembly, prices, terms)
    priced_mass = sum(each.line.mass for each in priced.lines if each.priced)
    whole = assembly.mass + ties + (0.0 if _has_rate(priced, "erection") else labour)
    return priced.net * whole / max(priced_mass, 1.0)
