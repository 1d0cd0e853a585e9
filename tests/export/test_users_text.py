import datetime

import ezdxf
import ifcopenshell
import openpyxl
import pypdfium2 as pdfium
import pytest
from exported import csv_rows, facade, page_texts, unanalysed
from kentledge.model import InputError
from kentledge.model.scheme import parse
from kentledge.render import export
from kentledge.render.drawing import sheets
from kentledge.solver import check
from PIL import Image

MARKUP = '<b>A & B</b> <img src="x.png"/>'
LETTERS = "Łódź Αθήνα Москва"
TITLE = " ".join(f"word{number:02}" for number in range(43))
FORMULA = "=1+1"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    Image.new("RGBA", (300, 100), "#123456").save(folder / "logo.png")
    revision = [{"mark": 1, "date": datetime.date(2025, 3, 4), "description": "<i>First", "by": "Żż"}]
    project = {"title": TITLE, "client": MARKUP, "site": LETTERS, "reference": "50%%d^J", "company": "=Ltd"}
    project |= {"brief": f"{MARKUP}\n\x07bell", "notes": MARKUP, "logo": "logo.png", "revision": revision}
    table = facade(project, name="=<b>Ж&{0}", wall=[[0, 0], [4, 0]], lifts=[2])
    table["catalogue"] = {"part": {"anchor": {"name": FORMULA}, "ladder": {"name": MARKUP}}}
    export(check(parse(table, folder=folder)), folder, also=["gear.pdf", "site-pack.pdf", "model.ifc"])
    return folder


@pytest.mark.parametrize("name", ["drawings.pdf", "calculations.pdf", "gear.pdf", "site-pack.pdf"])
def test_in_pdf(folder, name):
    text = " ".join(page_texts(folder / name))
    assert len(TITLE) == 300
    for typed in (MARKUP, LETTERS, TITLE, "=<b>Ж&{0}", FORMULA):
        assert typed in text
    with pdfium.PdfDocument(folder / name) as pdf:
        assert all(len(list(page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE]))) == 1 for page in pdf)


def test_in_spreadsheets(folder):
    assert f"'{FORMULA}" in [row["item"] for row in csv_rows(folder / "gear.csv")]
    cells = [cell for sheet in openpyxl.load_workbook(folder / "gear.xlsx") for row in sheet for cell in row]
    for typed in (FORMULA, MARKUP, "=<b>Ж&{0}"):
        assert {cell.data_type for cell in cells if str(cell.value).endswith(typed)} == {"s"}


def test_in_dxf_and_ifc(folder):
    layout = ezdxf.readfile(folder / "drawings.dxf").layout("Sheet 1")
    texts = [text.plain_text() for text in layout.query("TEXT")]
    assert {MARKUP, LETTERS, "2025-03-04", "<i>First"} <= set(texts)
    assert not any("°" in text or "\n" in text for text in texts if text.startswith("50"))
    assert len(layout.query("INSERT[name=='LOGO']")) == 1
    assert ifcopenshell.open(folder / "model.ifc").by_type("IfcSite")[0].Name == LETTERS


def test_a_full_title_block_stays_on_the_smallest_sheet():
    revisions = [{"mark": mark, "description": TITLE} for mark in "ABCDEFGH"]
    long = dict.fromkeys(("title", "client", "site", "reference", "company", "drawn_by"), TITLE)
    for sheet in sheets(unanalysed(facade(long | {"revision": revisions})), "A4"):
        boxes = [shape.box for shape in sheet.frame if hasattr(shape, "text") and shape.text]
        assert max(box.top for box in boxes) < 200
        assert not any(a.overlaps(b) for number, a in enumerate(boxes) for b in boxes[:number])


def test_a_logo_that_is_no_picture_stops_the_export_but_not_the_loading(tmp_path):
    (tmp_path / "logo.png").write_text("a letter")
    report = unanalysed(parse(facade({"logo": "logo.png"}), folder=tmp_path))
    with pytest.raises(InputError, match=r"project\.logo: 'logo\.png'"):
        export(report, tmp_path)
