"""The pages of a test report, with their margins."""

from collections.abc import Callable, Mapping
from importlib.metadata import version
from pathlib import Path

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from ...solver.load_tests.series import Documentation
from ..fonts import font, one_line, wrap
from ..pages import BOTTOM, HAIRLINE, HEIGHT, INK, LEFT, WIDTH, Section
from ..palette import FAIL

NAME = "Test report to EN 12811-3"
# Given the page of each section and the number of pages, as far as they are known.
Story = Callable[[Mapping[str, int], int], list[Flowable]]


class _Pages(BaseDocTemplate):
    def __init__(self, path: Path, about: Documentation, warning: str, count: int) -> None:
        self.about = about
        self.warning = warning
        self.count = count
        self.places = {}
        template = PageTemplate("page", [Frame(LEFT, BOTTOM, WIDTH, HEIGHT, 0, 0, 0, 0)], onPage=self._margins)
        words = {"title": one_line(about.title or NAME), "author": one_line(about.laboratory), "creator": "Kentledge"}
        super().__init__(str(path), pagesize=A4, pageTemplates=[template], initialFontName=font(), **words)

    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, Section):
            self.canv.bookmarkPage(flowable.key)
            self.canv.addOutlineEntry(flowable.title, flowable.key)
            self.places[flowable.key] = self.page

    def _margins(self, canvas: Canvas, _: object) -> None:
        right, top = LEFT + WIDTH, BOTTOM + HEIGHT + 3 * mm
        canvas.setStrokeColor(HAIRLINE)
        canvas.lines([(LEFT, level, right, level) for level in (top, BOTTOM - 2 * mm)])
        canvas.setFillColor(INK)
        for level, size, left_words, right_words in (
            (top + 2.2 * mm, 8, self.about.laboratory, ", ".join(filter(None, (NAME, self.about.number)))),
            (10.5 * mm, 7, f"Kentledge {version('kentledge')}", f"Page {self.page} of {self.count}"),
        ):
            canvas.setFont(font(), size)
            canvas.drawString(LEFT, level, "".join(wrap(left_words, WIDTH / 2 - 5, size, most=1)))
            canvas.drawRightString(right, level, "".join(wrap(right_words, WIDTH / 2, size, most=1)))
        canvas.setFillColor(FAIL)
        canvas.setFont(font(True), 7)
        canvas.drawCentredString(LEFT + WIDTH / 2, 10.5 * mm, self.warning)


def write_pages(path: Path, about: Documentation, warning: str, story: Story) -> None:
    """Laid out twice, since the title page and the contents give page numbers (9.3.1)."""
    trial = _Pages(path, about, warning, 0)
    trial.build(story({}, 0))
    _Pages(path, about, warning, trial.page).build(story(trial.places, trial.page))
