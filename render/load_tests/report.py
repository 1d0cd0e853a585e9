"""The test report, laid out by EN 12811-3 clause 9."""

import io
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image as Picture
from PIL import ImageOps
from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Flowable, Image, KeepTogether, PageBreak, Spacer

from ...model.errors import InputError
from ...solver.load_tests.branches import levels
from ...solver.load_tests.evaluation import SIDES, Evaluation
from ...solver.load_tests.series import Documentation, Specimen
from ...solver.load_tests.steps import VERDICTS, Step, figure, headline, steps
from ..delivery import deliver
from ..pages import HEIGHT, WIDTH, Section, Strong, banner, formula, paragraph, table
from ..palette import FAIL, VERDICT_COLOURS
from .document import NAME, write_pages
from .plots import draw_series, draw_test

Content = Iterator[Flowable]
NOT_GIVEN = "Not given"
SYNTHETIC = "SYNTHETIC DATA: not measurements"


def _plot(draw: Callable[[Figure], None]) -> bytes:
    plot = Figure(figsize=(WIDTH / 72, 2.95))
    stream = io.BytesIO()
    draw(plot)
    plot.savefig(stream, format="png", dpi=200)
    return stream.getvalue()


def _photograph(name: str) -> bytes:
    stream = io.BytesIO()
    try:
        with Picture.open(name) as opened:
            upright = (ImageOps.exif_transpose(opened) or opened).convert("RGBA")
    except (OSError, ValueError, Picture.DecompressionBombError):
        raise InputError(f"{name}: cannot be read as a picture. Give a PNG or a JPEG in 'figures'.") from None
    upright.thumbnail((1800, 1800))
    Picture.alpha_composite(Picture.new("RGBA", upright.size, "white"), upright).convert("RGB").save(stream, "JPEG")
    return stream.getvalue()


def _picture(content: bytes) -> Image:
    return Image(io.BytesIO(content), WIDTH, 0.45 * HEIGHT, kind="proportional")


def _said(about: Documentation, *names: str) -> Content:
    for name in names:
        yield paragraph(Documentation.model_fields[name].title or name, "heading")
        yield from map(paragraph, (getattr(about, name) or f"{NOT_GIVEN}.").splitlines())


def _values(found: Evaluation) -> Content:
    yield banner(VERDICTS[found.verdict], VERDICT_COLOURS[found.verdict])
    if found.data.synthetic:
        yield banner(SYNTHETIC, FAIL)
    if values := headline(found):
        yield table([("", 1), ("", 1)], [[formula(name, "body"), Strong(value)] for name, value in values], size=8.5)
    yield from (paragraph(reason, "item") for reason in (*found.obstacles, *found.omissions))


def _title_page(found: Evaluation, pages: int, appendices: int) -> Content:
    about = found.series.report
    yield Spacer(0, 25 * mm)
    yield paragraph(about.title[:300] or NAME, "title")
    yield Spacer(0, 6 * mm)
    names = ("laboratory", "number", "date", "customer", "items")
    rows = [(Documentation.model_fields[name].title or name, getattr(about, name) or NOT_GIVEN) for name in names]
    rows = [(name, text[:400] + ("…" if len(text) > 400 else "")) for name, text in rows]
    rows += [("Pages", str(pages)), ("Appendices", str(appendices))]
    yield table([("", 1), ("", 3)], [[Strong(name), text] for name, text in rows], size=9, padding=4)
    yield Spacer(0, 8 * mm)
    yield from _values(found)
    lacking = [field.title or name for name, field in Documentation.model_fields.items() if not getattr(about, name)]
    if lacking:
        words = ", ".join(lacking).lower().replace("figures", "drawings and photographs")
        yield paragraph(f"Clause 9 also asks for these, which have not been given: {words}.", "small")


def _items(found: Evaluation) -> Content:
    yield from _said(found.series.report, "items", "sampling")
    yield paragraph("Measured dimensions and materials", "heading")
    given = {
        name: field
        for name, field in Specimen.model_fields.items()
        if any(getattr(test.facts, name) is not None for test in found.tests)
    }
    if not given:
        yield paragraph(f"{NOT_GIVEN}.")
        return
    words = {None: "–", True: "yes", False: "no"}
    rows = [
        [test.name, *(f"{value:g}" if isinstance(value, float) else words.get(value, value) for value in values)]
        for test in found.tests
        for values in [[getattr(test.facts, name) for name in given]]
    ]
    yield table([("Test", 1), *((field.title or name, 1) for name, field in given.items())], rows)
    yield paragraph("Strengths are in N/mm².", "small")


def _programme(found: Evaluation) -> Content:
    aims = [
        "resistance",
        *(["stiffness"] if found.stiffnesses else []),
        *(["looseness"] if found.looseness is not None else []),
    ]
    ways = Counter(SIDES[test.figures.direction] for test in found.tests if test.figures)
    failures = " and ".join(f"{count} to failure in the {way} direction" for way, count in ways.items())
    yield paragraph(f"The series has {len(found.tests)} tests: {failures or 'none could be evaluated'}.")
    yield paragraph(f"It is evaluated for: {', '.join(aims)}.")
    rows = []
    for test in found.tests:
        if test.record and test.curves:
            branches = test.curves.branches
            cycles = (
                f"{len(run)} from −{figure(low.level)} to +{figure(high.level)}"
                for run in levels(branches)
                for high, low in [run[-1][:: branches.direction]]
            )
            counts = (len(branches.unloadings), len(test.record.load))
            rows.append([test.name, "; ".join(cycles) or "none", SIDES[branches.direction], *map(str, counts)])
    if rows:
        heading = ", ".join(filter(None, ("Cycles", found.data.load_unit)))
        yield table([("Test", 2), (heading, 4), ("Failure", 1.3), (">Unloadings", 1.3), (">Readings", 1.3)], rows)


def _step(step: Step) -> Content:
    yield CondPageBreak(HEIGHT / 8)
    yield paragraph(f"{step.title} ({step.clause})", "heading")
    yield from (formula(line, "body") for line in step.lines)
    if step.rows:
        columns = zip(step.headings, *step.rows, strict=True)
        widths = [min(max(len(column[0]) * 1.1, *map(len, column[1:])), 45) + 3 for column in columns]
        yield table(list(zip(step.headings, widths, strict=True)), step.rows)


def _results(found: Evaluation, plot: bytes) -> Content:
    yield _picture(plot)
    for step in steps(found):
        yield from _step(step)
    yield from _said(found.series.report, "observations")


def _summary(found: Evaluation) -> Content:
    yield KeepTogether(list(_values(found)))
    yield from (paragraph(note, "item") for note in found.notes)


def _files(found: Evaluation) -> Content:
    yield paragraph("The readings are in these files, which belong with this report (9.3.6).")
    yield table([("File", 2), ("SHA-256", 3.2)], found.data.digests, size=7)


def _figures(found: Evaluation, photographs: list[bytes]) -> Content:
    for name, content in zip(found.series.report.figures, photographs, strict=True):
        yield KeepTogether([_picture(content), paragraph(Path(name).stem, "small")])


def _write(found: Evaluation, path: Path) -> None:
    about = found.series.report
    photographs = [_photograph(name) for name in about.figures]
    overview = _plot(partial(draw_series, found=found))
    plots = [_plot(partial(draw_test, found=found, test=test)) for test in found.tests if test.record]
    standard = "EN 12811-3:2002, Temporary works equipment, Part 3: Load testing. Clause numbers refer to it."

    def story(places: Mapping[str, int], pages: int) -> list[Flowable]:
        appendices = [("The readings", list(_files(found)))]
        appendices += [("The curve of each test", [_picture(plot) for plot in plots])] if plots else []
        appendices += [("Drawings and photographs", list(_figures(found, photographs)))] if photographs else []
        lettered = [(f"Appendix {'ABC'[place]}  {title}", each) for place, (title, each) in enumerate(appendices)]
        chapters = [
            ("Preliminary remarks", _said(about, "test_dates", "reason")),
            ("The tested items", _items(found)),
            ("Test programme", _programme(found)),
            ("Test arrangement and procedure", _said(about, "arrangement", "procedure")),
            ("Results", _results(found, overview)),
            ("Summary", _summary(found)),
            ("Reference", [paragraph(standard)]),
            ("List of appendices", [paragraph(title, "item") for title, _ in lettered]),
        ]
        titled = [*((f"{number}  {title}", each) for number, (title, each) in enumerate(chapters, 1)), *lettered]
        contents = [(title, str(places.get(title, ""))) for title, _ in titled]
        made = [*_title_page(found, pages, len(lettered)), PageBreak(), Section("Contents", "contents")]
        made.append(table([("", 15), (">", 1)], contents, size=8.5))
        for title, content in titled:
            made += [CondPageBreak(HEIGHT / 8), Section(title, title), *content]
        return made

    warnings = ([SYNTHETIC] if found.data.synthetic else []) + (
        [VERDICTS[found.verdict].split(":")[0]] if found.verdict != "pass" else []
    )
    write_pages(path, about, ". ".join(warnings), story)


def write_report(found: Evaluation, path: Path, tell: Callable[[str], object] | None = None) -> None:
    """An earlier report stays whole if this one cannot be written, and is set aside if it has been changed."""
    if path.suffix.lower() != ".pdf":
        raise InputError(f"{path}: the report is a PDF. End its name with .pdf.")
    deliver({path.name: partial(_write, found)}, path.parent, set_aside=[path.name], tell=tell)
