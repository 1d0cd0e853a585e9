"""The load notice that is fixed to a scaffold, and the list by which its lorries are loaded."""

import math
from dataclasses import replace
from itertools import groupby

from reportlab.platypus import Flowable

from ...model.assembly import Structure
from ...model.design_values import SERVICE_LOADS
from ...model.weights import GRAVITY
from ...solver.report import Report
from ...solver.results import StructureReport
from ..drawing.notes import limits_of_use, loading_note
from ..estimate.tables import Table, value_of
from ..estimate.writers import printed
from ..pages import INK, Cell, Strong, paragraph, table
from ..palette import FAIL
from ..summaries import is_patch_loaded, lift_title, lifts_named
from .forms import Paper, form, heading, room_to_write, signatures


def _kilograms(force: float) -> int:
    """Rounded down to a figure that is easy to keep in mind."""
    return 5 * math.floor(force / GRAVITY / 5)


def _large(words: str, size: float, colour: str = "#000000") -> Flowable:
    made = table([("", 1)], [[Strong(words, colour)]], size, padding=0.3 * size)
    made.setStyle([("ALIGN", (0, 0), (-1, -1), "CENTER")])
    return made


def _deck_loads(structure: Structure, result: StructureReport) -> Paper:
    usual = SERVICE_LOADS[structure.load_class].uniform
    yield _large(f"Load class {structure.load_class}", 34, INK)
    yield _large(f"At most {usual:g} kN/m²", 34)
    if is_patch_loaded(structure, result):
        yield _large("on one small area only: see below", 20)
    yield _large(f"That is {_kilograms(usual)} kg on a square metre, with people, tools and materials", 12)
    rows = []
    for load_class in sorted({part.load_class for part in structure.components if part.load_class}):
        load = SERVICE_LOADS[load_class]
        where = lifts_named({part.lift for part in structure.components if part.load_class == load_class})
        if load_class != structure.load_class:
            where = f"only where drawn, on {where}"
        spread = f"{load.uniform:g} kN/m² ({_kilograms(load.uniform)} kg/m²)"
        point = load.on_500
        rows.append([f"Class {load_class}", where.capitalize(), spread, f"{point:g} kN ({_kilograms(point)} kg)"])
    if landings := {part.lift for part in structure.of_kind("board") if part.load_class is None}:
        rows.append(["Landings", lifts_named(landings).capitalize(), "For access only", "Store nothing"])
    columns = [("Decks", 1.2), ("Where", 2.8), ("Spread evenly", 2.2), ("Or on 500 × 500 mm", 2.4)]
    yield table(columns, rows, 10.5, padding=4)


def load_notice(report: Report, structure: Structure, result: StructureReport) -> Paper:
    yield from heading(report, f"Load notice: {structure.name}")
    yield room_to_write(6)
    if report.verdict == "pass":
        if not structure.is_shoring:
            yield from _deck_loads(structure, result)
        yield _large(loading_note(structure, replace(result, width_class=None, headroom_class=None)), 14)
        yield table([("", 1)], [[limit] for limit in (*result.site_notes[1:], *limits_of_use(report))], 10, padding=4)
    else:
        # No figure, since a notice is read from a distance and its small print is not.
        yield _large("DO NOT USE", 48, FAIL)
        yield _large("This design has not passed its checks, so it gives no safe load.", 16)
    blanks = ("Report defects to", "Telephone")
    yield form([("", 1), ("", 3)], [[Strong(words), room_to_write(9)] for words in blanks], 10.5)
    yield signatures("Posted by")


def loading_list(report: Report, gear: Table) -> Paper:
    """`gear` is the gear list by lift."""
    yield from heading(report, "Loading list by lift")
    places = {column.key: place for place, column in enumerate(gear.columns)}
    shown = [place for key, place in places.items() if key not in ("structure", "lift", "length_m", "unit_mass_kg")]
    listed = [gear.columns[place] for place in shown]
    columns = [(each.title if each.decimals is None else f">{each.title}", each.width) for each in listed]
    columns += [("Loaded", 8), ("On site", 8)]
    total = 0.0
    for (name, lift), group in groupby(gear.rows, key=lambda row: (row[places["structure"]], row[places["lift"]])):
        lines = list(group)
        mass = sum(each for row in lines if isinstance(each := value_of(row[places["mass_kg"]]), int | float))
        total += mass
        yield paragraph(f"{name}, {lift_title(int(str(lift))).lower()}: {mass:,.0f} kg", "heading")
        rows: list[list[Cell]] = [[*printed([row[place] for place in shown], listed), "", ""] for row in lines]
        yield form(columns, rows, 7.5)
    yield paragraph(f"In all: {total:,.0f} kg", "heading")
    yield from (paragraph(note, "small") for note in gear.notes)
    yield signatures("Loaded by", "Received by")
