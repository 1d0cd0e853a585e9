"""A price for the job, from the gear list, the yard's prices and the scheme's [estimate] table."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from ..assembly import Assembly
from ..errors import InputError
from ..measures import measure
from ..scheme.estimate import Estimate
from .gear import GearLine, gear_list, lorry_loads, mass_to_send
from .picking import Pick, picking_list
from .rates import Rate, currency_named
from .yard import Yard, some_of

LABOUR = ("erection", "dismantling")


def to_cents(amount: float) -> float:
    """Halves go up, as in a spreadsheet."""
    return float(Decimal(f"{amount:.8f}").quantize(Decimal("0.01"), ROUND_HALF_UP))


@dataclass(frozen=True)
class PricedLine:
    pick: Pick
    sale: float | None  # of one unit, if it is sold
    hire: float | None  # of one unit for a week, if it is hired
    labour: Mapping[str, float | None]  # of one unit, by the names in LABOUR; empty unless labour is by part
    unusable: Rate | None  # the list's rate, if it is not for anything that the line can be measured in

    @property
    def line(self) -> GearLine:
        return self.pick.line

    @property
    def quantity(self) -> float:
        """With spares."""
        return self.pick.to_send

    @property
    def priced(self) -> bool:
        return self.sale is not None or self.hire is not None


@dataclass(frozen=True)
class Charge:
    key: str
    name: str
    quantity: float | None
    unit: str
    rate: float | None  # the cost of one unit
    price: float | None  # with the margin; None if the rate or the quantity was not given


@dataclass(frozen=True)
class Quote:
    terms: Estimate
    lines: tuple[PricedLine, ...]
    charges: tuple[Charge, ...]
    weekly_price: float | None  # of each week's hire beyond the included period
    currency: str
    remarks: tuple[str, ...]  # for the estimator

    def shown(self, amount: float) -> str:
        """Such as £1,250.00 or 1,250.00 EUR."""
        if self.currency in ("£", "€", "$"):
            return f"{self.currency}{amount:,.2f}"
        return f"{amount:,.2f} {self.currency}".strip()

    @property
    def net(self) -> float:
        return to_cents(math.fsum(charge.price or 0.0 for charge in self.charges))

    @property
    def tax(self) -> float | None:
        return None if self.terms.tax is None else to_cents(self.net * self.terms.tax / 100)

    @property
    def total(self) -> float:
        return to_cents(self.net + (self.tax or 0.0))

    @property
    def unrated_labour(self) -> tuple[str, ...]:
        """Where labour is by part, the parts that have no rate although others have."""
        rated = (charge for charge in self.charges if charge.price is not None)
        return tuple(
            f"{charge.name}: {each.pick.name}"
            for charge in rated
            for each in self.lines
            if charge.key in each.labour and each.labour[charge.key] is None
        )

    @property
    def unpriced(self) -> tuple[str, ...]:
        """What the total leaves out."""
        gear = (each.pick.name for each in self.lines if not each.priced)
        return (*gear, *(charge.name for charge in self.charges if charge.price is None), *self.unrated_labour)


def _priced(pick: Pick, rates: Mapping[str, Rate], terms: Estimate) -> PricedLine:
    line, hired = pick.line, terms.supply == "hire" and "hire" in rates
    # A hire rate that cannot be used leaves the item unpriced. To sell it instead would pass for a price.
    rate = rates.get("hire" if hired else "sale")
    cost = rate.for_one(line) if rate else None
    labour: dict[str, float | None] = {}
    for key in LABOUR if terms.labour_per == "part" else ():
        if key in rates:
            labour[key] = rates[key].for_one(line)
        else:
            # The job's rate is for a piece, and netting is counted by area.
            usual = getattr(terms, key)
            labour[key] = None if usual is None else usual * line.count / line.quantity
    unusable = rate if cost is None else None
    return PricedLine(pick, None if hired else cost, cost if hired else None, labour, unusable)


def labour_cost(lines: Iterable[PricedLine], key: str) -> float:
    """By part. Spares are not erected."""
    return math.fsum(each.line.quantity * (each.labour[key] or 0.0) for each in lines)


def _labour(
    key: str, assembly: Assembly, lines: Sequence[PricedLine], terms: Estimate
) -> tuple[float, str, float | None]:
    """How much there is, in what, and the cost of one."""
    rate = getattr(terms, key)
    match terms.labour_per:
        case "tonne":
            return round(assembly.mass / 1000, 3), "t", rate
        case "face-area":
            return round(sum(measure(structure).face_area for structure in assembly.structures), 1), "m²", rate
        case "job":
            return 1, "job", rate
        case "part":
            parts, rated = sum(each.line.count for each in lines), any(each.labour[key] is not None for each in lines)
            return parts, "parts", labour_cost(lines, key) / parts if rated else None


def _currency(prices: Yard, terms: Estimate) -> str:
    stated, listed = currency_named(terms.currency), currency_named(prices.currency)
    if stated and listed and stated != listed:
        raise InputError(
            f"The prices are in {prices.currency}, and the job's 'currency' is {terms.currency}. Make them the same."
        )
    return terms.currency or prices.currency


def quote(assembly: Assembly, prices: Yard, terms: Estimate, yard: Yard | None = None) -> Quote:
    """`yard` gives the names and the stock, where the prices come from another list. Raises InputError."""
    gear, hired = gear_list(assembly.components), terms.supply == "hire"
    picks = picking_list(gear, yard or prices, terms.spares)
    lines = tuple(_priced(pick, prices.rates_for(pick.line), terms) for pick in picks)
    sales = math.fsum(each.quantity * (each.sale or 0.0) for each in lines)
    weekly = math.fsum(each.quantity * (each.hire or 0.0) for each in lines)

    def selling(cost: float) -> float:
        return to_cents(cost / (1 - terms.margin / 100))

    def charge(key: str, name: str, quantity: float | None, unit: str, rate: float | None) -> Charge:
        price = None if quantity is None or rate is None else selling(quantity * rate)
        return Charge(key, name, quantity, unit, rate, price)

    trips = lorry_loads(mass_to_send(gear, terms.spares), terms.lorry_payload) * (2 if hired else 1)
    charges = [charge("sales", "Gear sold", 1, "lot", sales)]
    if hired:
        included = terms.hire_weeks if terms.included_weeks is None else terms.included_weeks
        charges.append(charge("hire", "Hire for the included period", included, "weeks", weekly))
        if included is not None and (extra := (terms.hire_weeks or 0) - included) > 0:
            charges.append(charge("extra_hire", "Expected extra hire", extra, "weeks", weekly))
    charges += [charge(key, key.capitalize(), *_labour(key, assembly, lines, terms)) for key in LABOUR]
    carriage = "Transport, out and back" if hired else "Delivery"
    charges.append(charge("transport", carriage, trips, "loads", terms.transport))
    remarks = tuple(_remarks(lines, prices, terms))
    return Quote(terms, lines, tuple(charges), selling(weekly) if hired else None, _currency(prices, terms), remarks)


def _remarks(lines: Sequence[PricedLine], prices: Yard, terms: Estimate) -> Iterator[str]:
    for each in lines:
        if each.unusable:
            yield f"'{each.pick.name}' is priced {each.unusable.basis}, which is not how the gear list counts it."
    sold = [each.pick.name for each in lines if each.sale is not None]
    if sold and terms.supply == "hire":
        yield f"Sold, for want of a hire rate: {some_of(sold)}."
    if terms.labour_per != "part" and any(row.erection or row.dismantling for row in prices.stock):
        yield "The labour rates of single parts are not used, since labour is not priced per part."


def require_known_units(priced: Quote) -> None:
    """Raises InputError if the job needs an item that is priced by the roll, the box or the like."""
    for each in priced.lines:
        if each.unusable and not each.unusable.basis.is_known:
            raise InputError(
                f"'{each.pick.name}' is priced {each.unusable.basis}, and the list does not say how much that is. "
                "Give its price each, per 100, per ft, per m or per m2."
            )
