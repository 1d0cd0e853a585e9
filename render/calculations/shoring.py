"""The chapters that EN 12812 9.1 adds to the calculations, and the data sheet of EN 12813 clause 8."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from reportlab.platypus import Flowable, Image, KeepTogether

from ...model.assembly import Structure
from ...model.briefs import TowerBrief
from ...model.errors import InputError
from ...model.estimating.gear import gear_list
from ...model.scheme.catalogues import catalogue_for
from ...model.scheme.references import require_catalogues
from ...solver.rating import Rating, Variant
from ...solver.report import Report
from ...solver.results import StructureReport
from ...solver.studies.tower_variants import variants
from ..delivery import deliver
from ..drawing.stretches import span
from ..pages import WIDTH, formula, paragraph, table, write_document
from .wording import figure, name_if_several

_TOWER_CHECKS = ("tower-resistance", "tower-flexibility", "global-test", "spigots", "tower-shape")


def _plot(picture: bytes) -> Flowable:
    return Image(io.BytesIO(picture), 0.85 * WIDTH, WIDTH, kind="proportional")


def _sequence(report: Report) -> Iterator[Flowable]:
    for structure in (each for each in report.structures if each.site_notes):
        yield from name_if_several(report, structure.name)
        yield from (paragraph(note, "item") for note in structure.site_notes)


def _hand_checks(report: Report) -> Iterator[Flowable]:
    yield paragraph("These methods stand apart from the frame analysis, to test it. The verdict does not rest on them.")
    for structure in (each for each in report.structures if each.hand_checks):
        yield from name_if_several(report, structure.name)
        for each in structure.hand_checks:
            yield KeepTogether([paragraph(f"{each.name} ({each.clause})", "heading"), *map(formula, each.working)])


def _resistance(report: Report, name: str, rating: Rating) -> Iterator[Flowable]:
    # matplotlib takes long to load, and only a tower needs it.
    from .tower_plots import curve_picture

    yield paragraph(
        "Design resistances of the whole tower, by second-order theory up to the first plastic hinge or the first "
        "fitting that is fully used. Compare them with factored loads. The horizontal load acts along one side at the "
        "forkheads, and must include the wind. A vertical load that holds the tower down takes the factor 0.9."
    )
    own = [each for each in report.findings if each.structure == name]
    for finding in (each for each in own if each.status == "fail"):
        yield paragraph(f"FAILS {finding.clause}: {finding.message}", "item")
    for check in _TOWER_CHECKS:
        for finding in (each for each in own if each.check == check and each.status != "fail"):
            yield paragraph(f"{finding.clause}: {finding.message}", "item")
    yield _plot(curve_picture(rating, 200))
    curves = {"Second order": rating.curve, "Annex A": rating.first_order, "Least vertical load": rating.least}
    for title, curve in curves.items():
        if curve:
            rows = [
                [f"{axis.capitalize()}, kN", *(figure(getattr(point, axis)) for point in curve)]
                for axis in curve[0]._fields
            ]
            yield table([(title, 2.2), *((f">{number}", 1) for number in range(1, len(curve) + 1))], rows)
    yield paragraph(
        f"The elastic critical load with the top free is {rating.critical_load:.0f} kN. Annex A is used only for a "
        "fully triangulated tower, and up to a third of that load.",
        "small",
    )
    if rating.comparisons:
        yield paragraph("The global test beside the calculation", "heading")
        headings = ("Vertical, kN", "Horizontal, kN", "Measured, mm", "Calculated, mm")
        rows = [
            [
                *map(figure, (vertical, horizontal, 1000 * measured)),
                "gives way" if moved is None else figure(1000 * moved),
            ]
            for vertical, horizontal, measured, moved in rating.comparisons
        ]
        yield table([(f">{heading}", 1) for heading in headings], rows)


def _towers(report: Report) -> Iterator[Flowable]:
    for structure in report.structures:
        if structure.rating:
            yield from name_if_several(report, structure.name)
            yield from _resistance(report, structure.name, structure.rating)


def shoring_chapters(report: Report) -> list[tuple[str, Iterable[Flowable]]]:
    chapters = (
        ("Resistance of the towers", _towers(report), any(each.rating for each in report.structures)),
        ("Hand checks", _hand_checks(report), any(each.hand_checks for each in report.structures)),
        ("Use and sequence", _sequence(report), any(each.site_notes for each in report.structures)),
    )
    return [(title, content) for title, content, needed in chapters if needed]


def _other_heights(others: Sequence[Variant]) -> Iterator[Flowable]:
    from .tower_plots import heights_picture

    heading = paragraph("Resistance against height and jack extension", "heading")
    yield KeepTogether([heading, _plot(heights_picture(others, 200))])
    headings = ("Lifts", "Height, m", "Each jack out, mm", "Top free, kN", "Top restrained, kN")
    rows = [
        [str(each.lifts), figure(each.height), *(figure(value, 0) for value in (1000 * each.extension, *each[3:]))]
        for each in others
    ]
    yield table([(f">{heading}", 1) for heading in headings], rows)
    yield paragraph("With no horizontal load, and without the scheme's single edits.", "small")


def _data_sheet(report: Report, built: Structure, result: StructureReport) -> Iterator[Flowable]:
    brief = built.brief
    rating = result.rating
    assert isinstance(brief, TowerBrief) and rating is not None
    keys = next(each for each in report.scheme.structures if each.name == built.name)
    system = catalogue_for(report.scheme).system(keys.system)
    run = built.runs[0]
    length, width = (round(last - first, 3) for first, last in (span(run.frames), span(run.rows)))
    levels = sorted({round(ledger.centre[2], 3) for ledger in built.of_kind("ledger")})
    lifts = ", ".join(f"{upper - lower:.3g}" for lower, upper in pairwise(levels))
    yield paragraph(f"{built.name}: load-bearing tower to EN 12813", "section")
    jacks = " and ".join(f"{1000 * built.of_kind(kind)[0].length:.0f} mm" for kind in ("base", "head-jack"))
    facts = [
        ("Supplier and equipment", brief.supplier or f"Not given. {system.name}: its values are indicative."),
        ("Plan", f"{length:g} × {width:g} m"),
        ("Height", f"{rating.height:.2f} m, with lifts of {lifts} m"),
        ("Base and head jacks", f"Out {jacks}"),
        ("Design class", f"{brief.design_class} of EN 12812"),
    ]
    yield table([("", 1), ("", 3)], facts, size=8)
    yield from _resistance(report, built.name, rating)
    if others := variants(built.name, report.scheme):
        yield from _other_heights(others)
    yield paragraph("Components", "heading")
    rows = [
        [line.item.name, figure(line.length), f"{line.quantity:g}", figure(line.unit_mass, 1)]
        for line in gear_list(built.components)
    ]
    yield table([("Item", 4), (">Length, m", 1), (">Number", 1), (">kg each", 1)], rows)
    yield paragraph("Erection, use and dismantling", "heading")
    yield from (paragraph(note, "item") for note in result.site_notes)
    yield paragraph("The model", "heading")
    yield from (paragraph(sentence, "item") for sentence in result.modelling)


def deliver_data_sheet(report: Report, folder: Path, **keeping: Any) -> Path:
    """Writes `data-sheet.pdf`. It rates nine more towers for each one in the report, which takes some seconds.

    `keeping` holds the options of `deliver`."""
    require_catalogues(report.scheme)
    story: list[Flowable] = []
    for built, result in zip(report.assembly.structures, report.structures, strict=True):
        if result.rating:
            story += _data_sheet(report, built, result)
    if not story:
        raise InputError("no load-bearing tower could be rated, so there is no data sheet. The findings say why.")
    title = "Load-bearing tower data sheet"
    return deliver({"data-sheet.pdf": lambda path: write_document(path, report, title, story)}, folder, **keeping)[0]
