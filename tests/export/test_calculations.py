import re
from importlib.metadata import version
from pathlib import Path

import ezdxf
import openpyxl
import pypdfium2 as pdfium
import pytest
from exported import csv_rows, facade, page_texts, unanalysed
from kentledge.model import InputError
from kentledge.model.fingerprint import fingerprint
from kentledge.model.scheme import parse
from kentledge.render import export
from kentledge.render.calculations.wording import use
from kentledge.render.palette import FAIL, NOT_CHECKED, utilisation_colour
from kentledge.solver import check


@pytest.fixture(scope="module")
def failing(tmp_path_factory):
    report, folder = (
        check(parse(facade(wall=[[0, 0], [7.6, 0]], max_bay=4, load_class=5))),
        tmp_path_factory.mktemp("fail"),
    )
    assert report.verdict == "fail"
    export(report, folder, also=["gear.pdf"], appendix=True)
    return report, folder


def test_the_first_page_holds_the_decision(sound, sound_files):
    first, result = page_texts(sound_files / "calculations.pdf")[0], sound.structures[0]
    assert "PASS" in first
    assert f"{result.critical_factor:.2f} {result.max_leg_load:.1f} {result.max_tie_load:.1f}" in first
    rated = [finding for finding in sound.findings if finding.utilisation is not None]
    assert len(rated) > 20
    for finding in rated:
        assert f"{finding.title} {finding.utilisation:.2f}" in first


def test_each_check_has_its_clause_and_working(sound, sound_files):
    text = " ".join(page_texts(sound_files / "calculations.pdf"))
    squeezed = text.replace(" ", "")
    for finding in sound.findings:
        assert f"{finding.title} {finding.clause}" in text
        for line in finding.working:
            assert re.sub(r"[\s_]", "", line) in squeezed.replace("_", "")


def test_defaults_and_assumed_values_are_marked(sound_files):
    text = " ".join(page_texts(sound_files / "calculations.pdf"))
    assert "Boards wide 5 default" in text
    assert "Lift heights 2, 2 m From" in text
    assert "Toeboard clip mass 0.3 kg" in text


def test_the_contents_and_bookmarks_point_at_their_sections(sound_files):
    texts = page_texts(sound_files / "calculations.pdf")
    with pdfium.PdfDocument(sound_files / "calculations.pdf") as pdf:
        marks = [(" ".join(mark.get_title().split()), mark.get_dest().get_index()) for mark in pdf.get_toc()]
    assert len(marks) == 15
    for title, index in marks[1:]:
        assert title in texts[index]
        assert f"{title} {index + 1} " in texts[1]


def test_every_page_has_the_version_and_the_fingerprint(sound, sound_files):
    for name in ("drawings.pdf", "calculations.pdf", "gear.pdf"):
        for text in page_texts(sound_files / name):
            assert f"Kentledge {version('kentledge')}, scheme {fingerprint(sound.scheme, sound.assembly)}" in text
            assert "Not for construction" not in text


def test_every_sheet_of_a_failing_scheme_says_so(failing):
    _, folder = failing
    for name in ("drawings.pdf", "calculations.pdf", "gear.pdf"):
        assert all("FAIL: the design fails" in text for text in page_texts(folder / name))
    assert all(row["design_verdict"].startswith("FAIL") for row in csv_rows(folder / "gear.csv"))
    assert all(sheet["A2"].value.startswith("FAIL") for sheet in openpyxl.load_workbook(folder / "gear.xlsx"))
    layouts = [layout for layout in ezdxf.readfile(folder / "drawings.dxf").layouts if layout.name != "Model"]
    assert all(any("FAIL" in text.dxf.text for text in layout.query("TEXT")) for layout in layouts)


def test_every_failure_is_listed_and_the_appendix_has_every_component(failing):
    report, folder = failing
    text = " ".join(page_texts(folder / "calculations.pdf"))
    body, appendix = text.rsplit("Appendix: full tables", 1)
    listed = body.rsplit("Failures, omissions and warnings", 1)[1]
    for finding in (finding for finding in report.findings if finding.status == "fail"):
        assert finding.message in listed
        assert all(name in listed for name in finding.components[:200])
    assert all(name in appendix.replace("/ ", "/") for name in report.assembly.by_id)


def test_an_unchecked_scheme_is_never_for_construction(tmp_path: Path):
    export(
        unanalysed(facade(project={"status": "Issued to site"})), tmp_path, only=["drawings.pdf", "calculations.pdf"]
    )
    for text in (*page_texts(tmp_path / "drawings.pdf"), *page_texts(tmp_path / "calculations.pdf")):
        assert "INCOMPLETE" in text
        assert "Issued to site" not in text
        assert "PASS" not in text


def test_a_scaffold_that_cannot_stand_is_still_exported(tmp_path):
    report = check(parse(facade(wall=[[0, 0], [4, 0]], lifts=[2] * 5, tie_every_bays=0)))
    export(report, tmp_path, only=["drawings.pdf", "calculations.pdf"])
    first = page_texts(tmp_path / "calculations.pdf")[0]
    drawn = page_texts(tmp_path / "drawings.pdf")
    stability = next(each for each in report.findings if each.check == "stability")
    assert stability.message in first
    assert "unstable" in drawn[0]
    # No one may take its leg loads for the real ones.
    assert all("only a guide" in text for text in (first, *drawn))
    assert "Leg loads, kN (UNSTABLE" in drawn[-1]


def test_results_older_than_the_scheme_are_refused(sound, tmp_path):
    with pytest.raises(InputError, match="changed since it was checked"):
        export(sound, tmp_path, scheme=parse(facade(boards=4)))
    assert list(tmp_path.iterdir()) == []


def test_nothing_that_fails_or_is_unchecked_looks_sound():
    assert use(1.002) == "1.01"
    assert utilisation_colour(1.002) == utilisation_colour(float("nan")) == utilisation_colour(0.1, "fail") == FAIL
    assert utilisation_colour(0.1, "not-checked") == NOT_CHECKED
    assert utilisation_colour(1.0) != FAIL
