"""The estimator's figures. Nothing in `Estimate` affects the design, and no price has a default."""

from typing import Annotated, Literal

from pydantic import Field

from ..keys import LowerCase, Number, Table, key

# A scheme keeps its own copy of the yard's lengths, so that it gives the same scaffold on any machine.
StockLengths = Annotated[tuple[Annotated[Number, Field(ge=0.01, le=20)], ...], Field(min_length=1, max_length=40)]


class Estimate(Table):
    spares: Number = key(0.0, "Spares", "Added to each line of the gear list, rounded up.", "%", ge=0, le=100)
    lorry_payload: Number = key(10.0, "Lorry payload", "The default is assumed.", "t", ge=0.1, le=100)
    currency: str = key("", "Currency", "Such as EUR or £.", max_length=8)
    supply: Annotated[Literal["hire", "sale"], LowerCase] = key(
        "hire", "Supply", "On hire, an item that has only a sale price is sold."
    )
    included_weeks: Number | None = key(None, "Included hire", "The weeks of hire in the price.", "weeks", ge=0)
    hire_weeks: Number | None = key(
        None, "Expected hire", "Weeks beyond the included ones are charged as extra hire.", "weeks", ge=0
    )
    labour_per: Annotated[Literal["tonne", "face-area", "part", "job"], LowerCase] = key(
        "tonne", "Labour is priced per", "A tonne erected, a square metre of face, a part, or the whole job."
    )
    erection: Number | None = key(
        None, "Erection rate", "The cost of labour to erect. A part's own rate in the yard comes first.", ge=0
    )
    dismantling: Number | None = key(
        None, "Dismantling rate", "The cost of labour to dismantle. A part's own rate in the yard comes first.", ge=0
    )
    transport: Number | None = key(None, "Transport rate", "The cost of one lorry load, one way.", ge=0)
    margin: Number = key(0.0, "Margin", "As a share of the selling price.", "%", ge=0, lt=100)
    tax: Number | None = key(None, "Tax", "Left out, the quote says that it excludes tax.", "%", ge=0, le=100)
