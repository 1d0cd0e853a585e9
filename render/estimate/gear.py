"""The gear list, and the difference between two."""

from collections.abc import Iterable, Iterator

from ...model.assembly import Assembly, Component, Structure
from ...model.estimating.gear import gear_changes, gear_list, lorry_loads, mass_to_send
from ...model.estimating.lengths import feet_and_inches
from ...model.estimating.picking import NO_YARD, Pick, picking_list
from ...model.estimating.yard import Yard
from ...model.measures import measure
from ...model.scheme.estimate import Estimate
from .tables import ITEM_COLUMNS, Column, Live, Row, Table, column_sum, item_cells, without

LIFTS_ACROSS = 10
_LIFTS_NOTE = "Lift 0 is the base and the foot lift. A standard counts with the lift in which it starts. No spares."
_COUNTED = (
    Column("count", "Count", 7, 0),
    Column("unit_mass_kg", "Each, kg", 8, 2),
    Column("mass_kg", "Mass, kg", 9, 1),
)


def _picks(parts: Iterable[Component], yard: Yard, spares: float = 0.0) -> tuple[Pick, ...]:
    return picking_list(gear_list(parts), yard, spares)


def _counted(pick: Pick, count: str, each: str) -> Row:
    line = pick.line
    return (*item_cells(pick), line.quantity, line.unit_mass, Live(line.mass, f"{count}{{row}}*{each}{{row}}"))


def _against_stock(pick: Pick) -> Row:
    if pick.held is None:
        return (None, None, pick.line.item.code)
    return (pick.held, Live(pick.short, "MAX(I{row}-K{row},0)"), pick.line.item.code)


def whole_list(assembly: Assembly, terms: Estimate, yard: Yard = NO_YARD) -> Table:
    picks = _picks(assembly.components, yard, terms.spares)
    rows = []
    for pick in picks:
        rows.append(
            (
                *_counted(pick, "E", "F"),
                Live(pick.spares, "ROUNDUP(ROUND(E{row}*Spares/100,6),0)"),
                Live(pick.to_send, "E{row}+H{row}"),
                Live(pick.line.mass + pick.spares * pick.line.unit_mass, "I{row}*F{row}"),
                *_against_stock(pick),
            )
        )
    lines = [pick.line for pick in picks]
    sent = (Column("spares", "Spares", 7, 0), Column("to_send", "To send", 7, 0), Column("sent_kg", "Sent, kg", 9, 1))
    stock = (
        Column("in_yard", "In yard", 9, 0),
        Column("short", "Short", 6, 0),
        Column("catalogue_code", "Catalogue", 15),
    )
    erected = column_sum("G", sum(line.mass for line in lines), "MassErected")
    total = ("Total", *[None] * 5, erected, None, None, column_sum("J", mass_to_send(lines, terms.spares), "MassSent"))
    table = Table("Gear", (*ITEM_COLUMNS, *_COUNTED, *sent, *stock), rows, [(*total, None, None, None)])
    if not yard.prices_only:
        return table
    # These come last, so no formula counts on their places.
    return without(table, "in_yard", "short", *([] if yard.stock else ["catalogue_code"]))


def _shortages(assembly: Assembly, terms: Estimate, yard: Yard) -> Table:
    short = [pick for pick in _picks(assembly.components, yard, terms.spares) if pick.short]
    rows = [
        (*item_cells(pick), pick.to_send, pick.held, pick.short, "" if pick.listed else "Not on the yard's list")
        for pick in short
    ]
    counts = (Column("to_send", "To send", 7, 0), Column("in_yard", "In yard", 9, 0), Column("short", "Short", 6, 0))
    note = "Against the yard's quantities as they were last entered. Other jobs are not allowed for."
    return Table("Short", (*ITEM_COLUMNS, *counts, Column("remark", "Remark", 22)), rows, notes=[note])


def _transport(assembly: Assembly, terms: Estimate) -> Table:
    lines = gear_list(assembly.components)
    sent = mass_to_send(lines, terms.spares)
    assumed = "lorry_payload" not in terms.model_fields_set
    rows = [
        ("Mass erected", Live(sum(line.mass for line in lines) / 1000, "MassErected/1000"), "t"),
        ("Spares", Live(terms.spares, name="Spares"), "% of each line, rounded up"),
        ("Mass to send", Live(sent / 1000, "MassSent/1000"), "t"),
        ("Lorry payload", Live(terms.lorry_payload, name="Payload"), "t, assumed" if assumed else "t"),
    ]
    loads = Live(lorry_loads(sent, terms.lorry_payload), "ROUNDUP(ROUND(MassSent/1000/Payload,6),0)")
    columns = (Column("quantity", "Quantity", 24), Column("value", "Value", 12, 2), Column("unit", "Unit", 40))
    return Table("Transport", columns, rows, [("Lorry loads", loads, "each way, by weight alone")])


def _measures(assembly: Assembly) -> Table:
    measured = [(structure, measure(structure)) for structure in assembly.structures]
    rows = [(each.name, sizes.face_area, sizes.deck_area, sizes.volume, each.mass) for each, sizes in measured]
    titles = (("face", "Face area, m²"), ("deck", "Deck area, m²"), ("volume", "Volume, m³"), ("mass", "Mass, kg"))
    columns = (Column("structure", "Structure", 30), *(Column(key, title, 14, 1) for key, title in titles))
    sums = (column_sum(letter, sum(row[place] for row in rows)) for place, letter in enumerate("BCDE", 1))  # type: ignore[arg-type]
    note = "Heights run from the ground to the top lift. A tower's or a birdcage's face is all four sides."
    return Table("Areas and volume", columns, rows, [("Total", *sums)], [note])


def _by_structure(assembly: Assembly, yard: Yard) -> Table:
    rows = [(s.name, *_counted(pick, "F", "G")) for s in assembly.structures for pick in _picks(s.components, yard)]
    columns = (Column("structure", "Structure", 14), *ITEM_COLUMNS, *_COUNTED)
    return Table("By structure", columns, rows, [("Total", *[None] * 6, column_sum("H", assembly.mass))])


def _lifts(structure: Structure, yard: Yard) -> dict[int, tuple[Pick, ...]]:
    return {lift: _picks(parts, yard) for lift, parts in structure.by_lift().items()}


def _lift_grids(structure: Structure, yard: Yard) -> Iterator[Table]:
    """For print: a row for each stock item and a column for each lift."""
    lifts = list(_lifts(structure, yard).items())
    whole = _picks(structure.components, yard)
    for first in range(0, len(lifts), LIFTS_ACROSS):
        shown = {lift: [pick.line for pick in picks] for lift, picks in lifts[first : first + LIFTS_ACROSS]}
        counts = [{(line.item.code, line.length): line.quantity for line in lines} for lines in shown.values()]
        cells = ((pick, [count.get((pick.line.item.code, pick.line.length)) for count in counts]) for pick in whole)
        rows = [(*item_cells(pick)[1:], *numbers) for pick, numbers in cells if any(numbers)]
        masses = ("Mass, kg", None, None, *(round(sum(line.mass for line in lines)) for lines in shown.values()))
        columns = (*ITEM_COLUMNS[1:], *(Column(f"lift_{lift}", f"Lift {lift}", 7, 0) for lift in shown))
        yield Table(f"By lift: {structure.name}", columns, rows, [masses], [_LIFTS_NOTE])


def by_lift(assembly: Assembly, yard: Yard = NO_YARD) -> Table:
    rows = [
        (structure.name, lift, *_counted(pick, "G", "H"))
        for structure in assembly.structures
        for lift, picks in _lifts(structure, yard).items()
        for pick in picks
    ]
    columns = (Column("structure", "Structure", 14), Column("lift", "Lift", 5, 0), *ITEM_COLUMNS, *_COUNTED)
    return Table("By lift", columns, rows, [("Total", *[None] * 7, column_sum("I", assembly.mass))], [_LIFTS_NOTE])


def _cutting(assembly: Assembly, yard: Yard) -> Table:
    rows = [
        (*item_cells(pick)[:3], length, feet_and_inches(length), count)
        for pick in _picks(assembly.components, yard)
        for length, count in pick.line.cuts
    ]
    cuts = (Column("cut", "Cut to, m", 10, 3), Column("cut_imperial", "Cut to", 12, 0))
    note = "Each piece is counted and weighed as one whole stock length."
    table = Table("Cut lengths", (*ITEM_COLUMNS[:3], *cuts, _COUNTED[0]), rows, notes=[note])
    return table if yard.units == "imperial" else without(table, "cut_imperial")


def gear_tables(assembly: Assembly, terms: Estimate, yard: Yard = NO_YARD, printed: bool = False) -> list[Table]:
    tables = [whole_list(assembly, terms, yard), _shortages(assembly, terms, yard)]
    tables += [_transport(assembly, terms), _measures(assembly), _cutting(assembly, yard)]
    if len(assembly.structures) > 1:
        tables.append(_by_structure(assembly, yard))
    if printed:
        tables += [grid for each in assembly.structures for grid in _lift_grids(each, yard)]
    else:
        tables.append(by_lift(assembly, yard))
    return [table for table in tables if table.rows]


def blank_prices(assembly: Assembly, yard: Yard = NO_YARD) -> Table:
    """Under our codes, so that every row is matched when it is read back."""
    columns = (*ITEM_COLUMNS[:3], Column("per", "Per", 6), Column("sale", "Sale", 9), Column("weekly_hire", "Hire", 9))
    picks = _picks(assembly.components, yard)
    return Table("Prices", columns, [(pick.line.item.code, *item_cells(pick)[1:], None, None) for pick in picks])


def changes_table(earlier: Assembly, later: Assembly, note: str, yard: Yard = NO_YARD) -> Table:
    changes = gear_changes(gear_list(earlier.components), gear_list(later.components))
    rows = [
        (*item_cells(pick), each.before, each.after, Live(each.after - each.before, "F{row}-E{row}"), each.mass)
        for each, pick in zip(changes, picking_list((each.line for each in changes), yard), strict=True)
    ]
    counts = (Column(title.lower(), title, 8, 0) for title in ("Before", "After", "Change"))
    columns = (*ITEM_COLUMNS, *counts, Column("mass_change_kg", "Change, kg", 11, 1))
    totals = [("Total", *[None] * 6, column_sum("H", sum(each.mass for each in changes)))] if rows else []
    meaning = "Send the positive changes and collect the negative ones. No spares." if rows else "The gear is the same."
    return Table("Gear changes", columns, rows, totals, [note, meaning])
