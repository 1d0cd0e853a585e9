"""What went in: the brief, the scheme's keys and the catalogue's values."""

from collections.abc import Iterator

from pydantic import BaseModel
from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from ...model.catalogue import Board, Coupler, Item, Part, Tube
from ...model.catalogue.systems import System
from ...model.scheme.design import PAPERWORK
from ...model.scheme.written import title_of, written
from ...model.structures import KINDS
from ...solver.report import Report
from ..drawing.plans import key_plan
from ..pages import WIDTH, Figure, paragraph, table
from ..summaries import counted, description, systems_of
from .wording import figure

# Printed elsewhere, or no part of the design.
_NOT_LISTED = PAPERWORK | {"format", "wind", "site"}
_LONGEST_VALUE = 400  # characters, of a list that is written in one cell
_DESCRIPTIVE = {"code", "name", "source", "assumed", "integral", "modular"}
# By the ending of a catalogue key: the factor from the catalogue's units to the usual ones, and their name.
_UNITS: dict[tuple[str, ...], tuple[float, str]] = {
    ("mass",): (1, "kg"),
    ("per_metre",): (1, "kg/m"),
    ("per_square_metre",): (1, "kg/m²"),
    ("modulus",): (1e-6, "kN/mm²"),
    ("strength",): (1e-3, "N/mm²"),
    ("second_moment",): (1e8, "cm⁴"),
    ("moment",): (1, "kNm"),
    ("area",): (1e6, "mm²"),
    ("bending_stiffness",): (1, "kNm²"),
    ("rotational_stiffness",): (1, "kNm/rad"),
    ("compression_resistance",): (1, "(m, kN)"),
    ("stiffness",): (1, "kN/m"),
    ("slip", "pull_apart", "shear", "bearing", "resistance"): (1, "kN"),
    ("stock", "span", "spacing", "hole", "node", "bays"): (1, "m"),
    ("length", "width", "thickness", "depth", "diameter", "bore", "wall", "sheet", "rise", "overlap"): (1e3, "mm"),
    ("gap", "looseness"): (1e3, "mm"),
}


def _keys(values: BaseModel, leave_out: frozenset[str] = frozenset()) -> Flowable:
    rows = []
    unused = []
    for name, field in type(values).model_fields.items():
        if name in leave_out:
            continue
        value = getattr(values, name)
        extra = field.json_schema_extra
        if value == () and name not in values.model_fields_set:
            unused.append(title_of(name, field))
            continue
        unit = extra.get("unit", "") if isinstance(extra, dict) and value not in (None, ()) else ""
        source = "" if name in values.model_fields_set else "default"
        rows.append([title_of(name, field), f"{written(value)} {unit}", source, field.description or ""])
    rows += [["Other lists", "empty", "default", "; ".join(unused) + "."]] if unused else []
    return table([("Key", 3), ("Value", 3.4), ("", 1.1), ("Meaning", 6.5)], rows, size=7.2)


def _is_long_list(value: object) -> bool:
    return (
        isinstance(value, tuple)
        and any(isinstance(each, BaseModel) for each in value)
        and len(written(value)) > _LONGEST_VALUE
    )


def _given(entry: BaseModel) -> str:
    return written(entry.model_dump(exclude_defaults=True, exclude={"name"}))


def _structure(keys: BaseModel) -> Iterator[Flowable]:
    """Its tables and its long lists, such as the members of a custom structure, follow its other keys."""
    apart = {
        name: value
        for name, value in keys
        if _is_long_list(value) or (isinstance(value, BaseModel) and value.model_fields_set)
    }
    yield _keys(keys, frozenset({"name", *apart}))
    for name, value in apart.items():
        yield paragraph(title_of(name, type(keys).model_fields[name]), "heading")
        if isinstance(value, BaseModel):
            yield _keys(value)
        else:
            rows = [[getattr(each, "name", "") or str(number), _given(each)] for number, each in enumerate(value, 1)]
            yield table([("Entry", 1), ("Keys that differ from their defaults, with lengths in m", 6)], rows, size=6.8)


def brief(report: Report) -> Iterator[Flowable]:
    project, wind = report.scheme.project, report.scheme.wind
    job = [
        ("Project", project.title),
        ("Client", project.client),
        ("Site", project.site),
        ("Number", project.reference),
    ]
    job += [("Designed to", report.assembly.designed_to)]
    job += [
        (f"Revision {each.mark}", ", ".join(filter(None, (each.date, each.description, each.by))))
        for each in project.revision
    ]
    yield table([("", 1), ("", 5)], [row for row in job if row[1]], size=8)
    yield from (paragraph(line) for line in project.brief.splitlines() if line.strip())
    for structure in report.assembly.structures:
        ties = "" if structure.is_shoring else f"has {counted(len(structure.of_kind('anchor')), 'tie')} and "
        yield paragraph(f"{description(structure)} It {ties}weighs {structure.mass / 1000:.2f}\N{NO-BREAK SPACE}t.")
    yield paragraph("Wind", "heading")
    # A pressure is used as given, and then the site's keys play no part.
    yield _keys(wind, frozenset() if wind.speed else frozenset(type(wind).model_fields) - {"pressure", "speed"})
    yield paragraph("Site", "heading")
    yield _keys(report.scheme.site)


def plan(report: Report) -> Iterator[Flowable]:
    yield Figure(key_plan(report.assembly.structures, (WIDTH / mm, 150)))
    yield paragraph(
        "A component's id gives its structure, its kind and its place: letters are rows of standards, numbers are "
        "frames, L is the lift, and a last number counts the pieces in a line.",
        "small",
    )


def scheme(report: Report) -> Iterator[Flowable]:
    yield paragraph("Every key of the scheme. Those marked 'default' were not set by the designer.")
    for name, field in type(report.scheme).model_fields.items():
        value = getattr(report.scheme, name)
        if name in _NOT_LISTED or field.exclude or not value:
            continue
        if name in KINDS:
            for structure in value:
                yield paragraph(f"{KINDS[name].title}: {structure.name}", "heading")
                yield from _structure(structure)
            continue
        yield paragraph(title_of(name, field), "heading")
        yield from (paragraph(written(each), "item") for each in (value if isinstance(value, tuple) else [value]))


def _items(report: Report) -> list[Item]:
    return sorted(
        {part.item.code: part.item for part in report.assembly.components}.values(), key=lambda item: item.code
    )


def _with_unit(item: Item | System, name: str) -> str:
    value = getattr(item, name, None)
    factor, unit = next((found for ending, found in _UNITS.items() if name.endswith(ending)), (1, ""))
    return f"{written(value * factor if isinstance(value, float) else value)} {unit}".strip()


def _properties(item: Item) -> str:
    # A part's material is steel by default, which says nothing of a trapdoor.
    unsaid = _DESCRIPTIVE | ({"material"} - item.model_fields_set if isinstance(item, Part) else set())
    names = (name for name, value in item if value and name not in unsaid)
    return "; ".join(f"{name.replace('_', ' ')} {_with_unit(item, name)}" for name in names)


def materials(report: Report) -> Iterator[Flowable]:
    items = _items(report)
    yield paragraph("Resistances are characteristic. The checks divide them by the partial factor.")
    tubes = [
        [
            each.name,
            *(figure(value, 0) for value in (each.yield_strength / 1e3, each.elastic_modulus / 1e6, each.area * 1e6)),
            *map(
                figure,
                (each.second_moment * 1e8, each.elastic_section_modulus * 1e6, each.plastic_section_modulus * 1e6),
            ),
            figure(each.mass_per_metre),
        ]
        for each in items
        if isinstance(each, Tube)
    ]
    headings = ("fy, N/mm²", "E, kN/mm²", "A, mm²", "I, cm⁴", "Wel, cm³", "Wpl, cm³", "kg/m")
    yield table([("Tube", 2.6), *((f">{heading}", 1.1) for heading in headings)], tubes, size=7.2)
    for each in (each for each in items if isinstance(each, Tube) and each.axial_stiffness and each.axial_resistance):
        fittings = f"{each.axial_resistance:g} kN and {each.axial_stiffness:g} kN/m"
        if each.compression_resistance:
            by_length = "; ".join(f"{force:g} kN at {length:g} m" for length, force in each.compression_resistance)
            fittings += f". In compression, by its length between nodes: {by_length}"
        yield paragraph(f"{each.name}, with its end fittings: {fittings}.", "small")
    couplers = [
        [each.name, *map(figure, (each.slip, each.pull_apart, each.moment, each.mass))]
        for each in items
        if isinstance(each, Coupler)
    ]
    yield table(
        [("Coupler or joint", 3), (">Slip, kN", 1), (">Pull-apart, kN", 1.3), (">Moment, kNm", 1.3), (">kg", 1)],
        couplers,
        size=7.2,
    )
    for each in (each for each in items if isinstance(each, Coupler) and each.curve):
        points = "; ".join(f"{moment:.3g} kNm at {rotation:.3g} rad" for rotation, moment in each.curve)
        yield paragraph(f"{each.name}, moment against rotation: {points}.", "small")
    for each in (each for each in items if isinstance(each, Coupler) and each.rotational_stiffness):
        turning = f"{each.rotational_stiffness:g} kNm/rad, up to {each.rotational_moment:g} kNm"
        yield paragraph(f"{each.name}, about the standard: {turning}.", "small")
    boards = [
        [
            each.name,
            figure(each.moment, 3),
            figure(each.elastic_modulus / 1e6, 0),
            figure(each.max_span),
            str(each.load_class or "–"),
        ]
        for each in items
        if isinstance(each, Board)
    ]
    headings = ("Moment, kNm", "E, kN/mm²", "Longest span, m", "Rated class")
    if boards:
        yield table([("Board or deck", 3), *((f">{heading}", 1.3) for heading in headings)], boards, size=7.2)
    for each in (each for each in items if isinstance(each, Board) and each.plan_stiffness):
        names = ("plan_stiffness", "plan_looseness", "plan_resistance", "axial_resistance")
        values = "; ".join(f"{name.replace('_', ' ')} {_with_unit(each, name)}" for name in names)
        yield paragraph(f"{each.name}, as the bracing of a full bay: {values}.", "small")
    others = [[each.name, _properties(each)] for each in items if not isinstance(each, Tube | Coupler | Board)]
    yield table([("Other parts", 1), ("Values", 2.4)], others, size=7.2)
    yield paragraph("Sources", "heading")
    sources = [[each.code, each.name, each.source] for each in (*systems_of(report), *items)]
    yield table([("Code", 1), ("System or item", 2), ("Source", 4)], sources, size=7.2)


def assumed(report: Report) -> Iterator[Flowable]:
    yield paragraph(
        "These values are common practice and have not been confirmed from a standard or a maker's data. "
        "Confirm them for the gear that will be used, and replace any that differ in the scheme's catalogue."
    )
    entries = (*systems_of(report), *_items(report))
    rows = [[each.name, name.replace("_", " "), _with_unit(each, name)] for each in entries for name in each.assumed]
    if rows:
        yield table([("System or item", 3), ("Assumed", 2.5), ("Value", 4)], rows, size=7.2)
    for sentence in dict.fromkeys(each for structure in report.structures for each in structure.assumptions):
        yield paragraph(sentence, "item")
