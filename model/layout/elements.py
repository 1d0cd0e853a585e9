"""What a layout is made of. These are also the entries of a custom structure's lists, key for key.

Levels are those of centre lines, and a deck or a guardrail gives the level of the ledgers under it. Left and right are
as seen from above, going from `start` to `end`.
"""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidatorFunctionWrapHandler, WrapValidator

from ..keys import HIGHEST, Count, LowerCase, Name, Number, Numeric, PlanPoint, SpacePoint, Table, Weight, key


def _name_or_point(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    try:
        return validate(value)
    except ValueError:
        raise ValueError('must be the name of a standard, such as "A1", or a point, such as [2.0, 0.5]') from None


def _as_a_list(value: Any) -> Any:
    return (value,) if isinstance(value, str) else value


Place = Annotated[str | PlanPoint, WrapValidator(_name_or_point)]
Names = Annotated[tuple[str, ...], BeforeValidator(_as_a_list)]
Height = Annotated[float, Field(ge=-1, le=HIGHEST + 10), Numeric]
Shift = Annotated[float, Field(ge=-10, le=10), Numeric]
RailHeight = Annotated[float, Field(ge=0.3, le=1.6), Numeric]
Hand = Annotated[Literal["left", "right"], LowerCase]
Ends = Annotated[tuple[Annotated[Literal["start", "end"], LowerCase], ...], Field(max_length=2)]
MemberKind = Literal["ledger", "transom", "brace", "beam", "primary", "secondary"]

USUAL_GUARDRAILS = (0.5, 1.0)
USUAL_TOEBOARD = 0.225


class Standard(Table):
    name: Name = key(..., "Name", "By which the other lists name it.")
    at: PlanPoint = key(..., "At", "Its place in plan.", "m")
    top: Height | None = key(None, "Top", "It reaches at least this level. Left out, it suits what is on it.", "m")
    under_deck: bool = key(False, "Ends under a deck", "In a system, its last piece has no spigot.")
    staggered_from: Names | None = key(None, "Staggered from", "Earlier standards whose joints its own avoid.")
    run: Count = key(1, "Run", "The one that it is drawn with, counted from 1.", ge=1)


class AtALevel(Table):
    name: str = key("", "Name", "Ends the ids of its parts. Left out, one is made.", max_length=200)
    level: Height = key(..., "Level", "Of the centre line, or of the ledgers under it.", "m")
    also_at: tuple[Height, ...] = key((), "Also at", "Further levels at which it is repeated.", "m", max_length=60)
    lift: Count | None = key(None, "Lift", "0 is the foot lift. Left out, it follows from the level.", ge=0, le=200)
    run: Count = key(1, "Run", "The one that it is drawn with, counted from 1.", ge=1)
    loose: bool = key(False, "In loose tube", "Made of tube, couplers and boards, whatever the system.")


class Line(AtALevel):
    start: Place = key(..., "From", "A standard's name, or a point in plan.", "m")
    end: Place = key(..., "To", "It is fixed to every standard that it passes on the way.", "m")
    on: Names = key((), "On", "What else holds it, such as 'ledger/A/L1' or 'standard/N1'.")
    jointed: bool | None = key(None, "Jointed", "It may be in several pieces, which are numbered.")


class Member(Line):
    kind: Annotated[MemberKind, LowerCase] = key(..., "Kind", "A beam is a lattice beam. Primaries lie in forkheads.")
    end_level: Height | None = key(None, "Level at its end", "Of a member that slopes.", "m")
    item: str | None = key(None, "Item", "Its code in the catalogue. Beams of all kinds need one.")
    side: Shift | None = key(None, "To the left", "How far the tube lies from its centre line.", "m")
    rise: Shift | None = key(None, "Above", "The same, upwards. Left out, it takes the nearest free place.", "m")
    last: bool = key(False, "Fixed last", "After the guardrails, as much further from its line as they require.")
    coupler: Annotated[Literal["right-angle", "swivel", "putlog"], LowerCase] | None = key(
        None, "Couplers", "Left out, they suit the angle."
    )
    spare: Ends = key(("end", "start"), "Spare length", "The ends past which a stock tube may run on.")
    staggered_from: Names | None = key(None, "Staggered from", "Earlier members whose joints its own avoid.")
    set_back: tuple[Shift, Shift] | None = key(None, "Set back", "Of a brace's two ends from their nodes.", "m")

    @property
    def reference(self) -> str:
        return f"{self.kind}/{self.name}"


class PlanBrace(AtALevel):
    corners: tuple[str, str, str, str] = key(
        ..., "Corners", "The bay's standards in order. It joins the first and third."
    )
    on_ledgers: bool = key(False, "On the ledgers", "Loose tube is fixed under those of the first and third sides.")
    set_back: tuple[Shift, Shift] | None = key(None, "Set back", "Of its two ends from their nodes.", "m")


class Ladder(Table):
    """It leads up through a trapdoor in its deck, from whose first corner it is measured."""

    name: str = key("", "Name", "Ends the ids of its parts. Left out, it takes its deck's.", max_length=200)
    along: Number = key(..., "Along", "To the middle of the trapdoor, the way the boards run.", "m", ge=-10, le=2000)
    across: Number = key(..., "Across", "To the middle of the trapdoor, over the boards.", "m", ge=0, le=200)
    floor: Height = key(..., "Floor", "The level that it stands on.", "m")
    backward: bool = key(False, "Backward", "It climbs towards the deck's first corner.")
    lean: Number | None = key(None, "Lean", "From its foot to its head, in plan. Left out, 1 in 4.", "m", ge=0, le=10)
    aside: Shift = key(0.0, "Aside", "From the middle of the trapdoor, across the boards.", "m")
    projection: Number = key(1.1, "Projection", "The most that is drawn above the deck.", "m", ge=0.9, le=2)


class Deck(AtALevel):
    corners: tuple[str, str, str, str] = key(
        ..., "Corners", "Four standards in order. The boards run from the first to the second."
    )
    load_class: Count | None = key(None, "Load class", "Left out, that of the structure.", ge=1, le=6)
    landing: bool = key(False, "Landing", "It serves only for access, and is not checked for work.")
    ladders: tuple[Ladder, ...] | None = key(None, "Ladders", "Left out, it gets one if it needs one.")
    guarded: bool = key(True, "Guard its edges", "Open edges that no listed guardrail covers get side protection.")
    gap: Number | None = key(None, "Gap between boards", "Left out, they fill the width.", "m", ge=0, le=0.2)
    reach: tuple[Shift, Shift] | None = key(None, "Reach", "Of the boards, past the standards at its ends.", "m")
    inside: Number = key(0.0, "Inside boards", "Their width, beyond its first side.", "m", ge=0, le=1)
    inside_reach: tuple[Shift, Shift] | None = key(None, "Reach of the inside boards", "If it differs.", "m")
    brackets: Names = key((), "Brackets", "The standards that have a strut under the inside boards.")
    at_corners: tuple[bool, bool] = key((False, False), "At corners", "Whether each end meets another run.")
    prefix: str = key("", "Prefix", "Of its bays' numbers, in ids.", max_length=200)
    first_bay: Count = key(1, "First bay", "Its number, in ids.", ge=1, le=10000)

    @property
    def label(self) -> str:
        start = f"{self.prefix}{self.first_bay if self.first_bay > 1 else ''}".rstrip("-")
        return f"{start}/{self.name}" if start else self.name

    def bay_label(self, bay: int) -> str:
        """`bay` counts from 0 within the deck."""
        return f"{self.prefix}{self.first_bay + bay}"


class Guardrail(Line):
    heights: tuple[RailHeight, ...] = key(
        USUAL_GUARDRAILS, "Heights", "Of the rails above the deck.", "m", max_length=6
    )
    deck_on: Hand = key("left", "Deck on the", "The rails are on that side of the standards.")
    end_level: Height | None = key(None, "Level at its end", "Beside a stair, both levels are on its pitch line.", "m")
    reach: tuple[Shift, Shift] = key((0.0, 0.0), "Reach", "Past the standards at its two ends.", "m")
    spare: Ends = key(("end", "start"), "Spare length", "The ends past which a stock tube may run on.")


class Toeboard(Line):
    height: Number = key(USUAL_TOEBOARD, "Height", "Of its top edge above the deck.", "m", gt=0, le=0.3)
    deck_on: Hand = key("left", "Deck on the", "It stands on that side of the standards.")
    reach: tuple[Shift, Shift] = key((0.0, 0.0), "Reach", "Past the standards at its two ends.", "m")
    inset: Shift | None = key(None, "Inset", "From the standards' centres. Left out, it touches them.", "m")


class Sheet(Table):
    """An upright panel between two standards."""

    kind: Annotated[Literal["cladding", "brick-guard", "gate"], LowerCase] = key("cladding", "Kind", "What it is for.")
    name: str = key("", "Name", "Ends its id. Left out, one is made.", max_length=200)
    item: str = key(..., "Item", "Its code in the catalogue, such as netting or sheeting.")
    start: str = key(..., "From", "A standard's name.")
    end: str = key(..., "To", "It is divided at every standard on the way.")
    bottom: Height = key(..., "Bottom", "Its level.", "m")
    top: Height = key(..., "Top", "Its level.", "m")
    side: Number = key(
        -0.09, "To the left", "Of the standards. Left out, it is on their right, clear of braces.", "m", ge=-0.3, le=0.3
    )
    margin: Number = key(0.0, "Margin", "By which it stops short of each standard.", "m", ge=0, le=0.5)
    lift: Count | None = key(None, "Lift", "Left out, it follows from the level.", ge=0, le=200)
    run: Count = key(1, "Run", "The one that it is drawn with, counted from 1.", ge=1)


class Stair(Table):
    name: str = key(..., "Name", "Ends its id.", min_length=1, max_length=200)
    foot: SpacePoint = key(..., "Foot", "The middle of the flight's lower end.", "m")
    head: SpacePoint = key(..., "Head", "The middle of its upper end.", "m")
    width: Number = key(..., "Width", "Of the flight.", "m", ge=0.3, le=2)
    on: Names = key(..., "On", "The members that carry it, such as 'transom/bearer/L1'.", min_length=1)
    lift: Count | None = key(None, "Lift", "Left out, it follows from the level.", ge=0, le=200)
    run: Count = key(1, "Run", "The one that it is drawn with, counted from 1.", ge=1)


class Doubling(Table):
    """A second standard beside each of some, on the same ledgers."""

    standards: Names = key(..., "Standards", "Those of one frame.", min_length=1)
    lift: Count = key(..., "Up to lift", "The highest that the second standards carry.", ge=1, le=200)
    shifts: tuple[Shift, ...] = key((-0.23, 0.23), "Places", "Along the ledgers, in order of choice.", "m")


class Base(Table):
    type: Literal["base"]
    standards: Names = key(..., "Standards", "Those that stand on it.", min_length=1)
    level: Height = key(0.0, "Level", "Of the ground.", "m")
    direction: Number = key(0.0, "Direction", "Of the sole boards, anticlockwise from x.", "°", ge=-720, le=720)
    jack: str | None = key(None, "Jack", "Its code. Left out, loose tube has a plate and a system its own jack.")
    foot: Height | None = key(None, "Foot", "The level to which the jack is wound. Left out, it suits the lifts.", "m")
    timbers: Count = key(0, "Stacked timbers", "Crosswise layers, in place of a sole board.", ge=0, le=6)
    block: str | None = key(None, "Kentledge block", "The code of one that goes under the sole board.")
    block_depth: Number = key(0.0, "Depth of the block", "One of its stock lengths.", "m", ge=0, le=3)


class Tie(AtALevel):
    type: Literal["tie"]
    standards: Names = key(..., "Standards", "Those that it is coupled to, from the wall outwards.", min_length=1)
    anchor: PlanPoint | None = key(None, "Anchor", "On its centre line. Left out, square to the nearest wall.", "m")
    side: Shift = key(0.055, "To the left", "How far the tube lies from its centre line, going outwards.", "m")
    rise: Shift = key(-0.055, "Above", "The same, upwards. It goes lower if that place is taken.", "m")


class Forkhead(Table):
    type: Literal["forkhead"]
    standards: Names = key(..., "Standards", "Each ends at its 'top', and has a head jack.", min_length=1)
    level: Height = key(..., "Level", "Of the seat in the fork.", "m")
    direction: Number = key(0.0, "Direction", "Of the fork, anticlockwise from x.", "°", ge=-720, le=720)


Support = Annotated[Base | Tie | Forkhead, Field(discriminator="type")]


class Load(Table):
    at: SpacePoint = key(..., "At", "Where it acts. The nearest tube or beam carries it.", "m")
    on: Annotated[Literal["standard", "ledger", "transom", "beam"], LowerCase] | None = key(
        None, "On", "The kind of member that carries it, where several are near."
    )
    force: Weight = key(..., "Force", "Unfactored, along x, y and z, with z up. A single number is a weight.", "kN")
    permanent: bool = key(False, "Permanent", "Always there. Otherwise it is an imposed load, which may be absent.")


class Details(Table):
    """How loose tube and boards are finished."""

    joints_above: Number = key(
        0.417, "No joints within", "Above a ledger, in a standard, where toeboards stand.", "m", ge=0, le=1
    )
    transom_reach: Number = key(0.0, "Reach of board transoms", "Past the outer standards' centres.", "m", ge=0, le=0.2)
    trapdoor_margin: Number = key(0.45, "Shortest board", "Between a trapdoor and a joint.", "m", ge=0.3, le=1)
