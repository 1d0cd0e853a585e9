import ctypes
from importlib.resources import files
from itertools import combinations
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pypdfium2 as pdfium
import pytest
import shapely
from exported import facade, page_texts, unanalysed
from kentledge.model import InputError, load
from kentledge.render.drawing import sheets
from kentledge.render.drawing.hiding import visible
from kentledge.render.drawing.notes import general_notes
from kentledge.render.drawing.preview import to_svg
from kentledge.render.drawing.shapes import Box, Dimension, Lines, Symbol, Text, turned
from kentledge.render.drawing.symbols import plain
from kentledge.render.drawing.title_block import border, drawing_area
from kentledge.render.fonts import text_width, wrap

EXAMPLES = sorted((files("kentledge.resources") / "examples").iterdir(), key=str)


def views(drawn, title):
    return [view for sheet in drawn for view, _ in sheet.views if view.title.startswith(title)]


def words(view):
    return [shape.text for shape in plain(view.shapes) if isinstance(shape, Text)]


def assert_legible(drawn):
    """Every view is within the drawing area, and no two labels on a sheet overlap."""
    for sheet in drawn:
        area, labels = drawing_area(sheet.size).grown(3), []
        for view, (x, y) in sheet.views:
            placed = Box(*np.add(view.box, (x, y, x, y)))
            assert shapely.box(*area).contains(shapely.box(*placed)), view.title
        for shapes, origin in [*((view.shapes, origin) for view, origin in sheet.views), (sheet.frame, (0, 0))]:
            for text in (shape for shape in plain(shapes) if isinstance(shape, Text) and shape.text):
                (left, base), size = text.start, text.size
                corners = np.array(Box(left, base - 0.15 * size, left + text.width, base + 0.73 * size).corners)
                labels.append((text.text, shapely.Polygon(turned(corners, text.angle) + text.at + origin)))
        outlines = [outline for _, outline in labels]
        assert shapely.box(*border(sheet.size).grown(4.5)).contains(shapely.GeometryCollection(outlines))
        pairs = shapely.STRtree(outlines).query(outlines, predicate="intersects").T
        assert [(labels[a][0], labels[b][0]) for a, b in pairs if a < b] == [], sheet.title


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_is_drawn_legibly(example):
    report = unanalysed(load(example))
    drawn = sheets(report)
    assert_legible(drawn)
    for title in ("Isometric", "Setting-out plan", "Plan on the", "Elevation", "Section", "Typical base"):
        assert views(drawn, title), title
    for view in views(drawn, "Elevation"):
        assert any(text.endswith(("Ground", "Lowest")) for text in words(view)), view.title
    ties = sum(part.kind == "anchor" for part in report.assembly.components)
    assert bool(views(drawn, "Typical tie")) == bool(ties)


@pytest.mark.parametrize(("paper", "size"), [("A4", (297, 210)), ("a2", (594, 420)), ("A1", (841, 594))])
def test_other_papers(sound, paper, size):
    drawn = sheets(sound, paper)
    assert {sheet.size for sheet in drawn} == {size}
    assert_legible(drawn)


def test_an_unknown_paper_is_refused(sound):
    with pytest.raises(InputError, match="'B5'"):
        sheets(sound, "B5")


def test_a_large_job_is_divided_and_not_shrunk():
    drawn = sheets(unanalysed(facade(wall=[[0, 0], [40, 0]], lifts=[2] * 8, decked=[8])), "A4")
    assert_legible(drawn)
    elevations = views(drawn, "Elevation")
    assert len(elevations) >= 6
    assert {view.scale for view in elevations} == {100}
    written = {text for view in elevations for text in words(view)}
    assert written >= {str(frame) for frame in range(1, 22)} | {f"+{2 * n}.000  Lift {n}" for n in range(1, 9)}


def test_each_sheet_of_a_long_run_holds_one_stretch_or_one_kind_of_view():
    for lifts, sheet_count in (([2] * 3, 2), ([2] * 8, 3)):
        drawn = sheets(unanalysed(facade(wall=[[0, 0], [40, 0]], lifts=lifts, decked=[1])))
        general = [[view for view, _ in sheet.views if view.stretch] for sheet in drawn]
        assert sum(map(bool, general)) == sheet_count
        for own in general:
            assert len({view.stretch for view in own}) < 2 or len({"Elevation" in view.title for view in own}) == 1
        assert "Front (A–B), 40.00 m" in words(*views(drawn, "Key plan"))


def lines_of(view, layer):
    return np.concatenate([s.segments for s in view.shapes if isinstance(s, Lines) and s.pen.layer == layer])


def test_both_faces_at_a_corner_show_its_standards():
    elevations = views(sheets(unanalysed(facade(wall=[[0, 0], [6, 0], [6, 6]]))), "Elevation")
    assert len(elevations) == 2
    for view in elevations:
        standards, rails = (lines_of(view, layer)[..., 0] * view.scale / 1000 for layer in ("STANDARD", "GUARDRAIL"))
        # The wall, the gap to it and the scaffold's width.
        assert np.ptp(standards) == pytest.approx(6 + 0.176 + 1.173, abs=0.01)
        assert np.ptp(rails) < np.ptp(standards) + 0.7


def test_a_standard_on_a_bridge_is_not_drawn_as_a_leg():
    report = unanalysed(load(files("kentledge.resources") / "examples" / "bridged-entrance.scaffold"))
    (plan,) = views(sheets(report), "Setting-out plan")
    symbols = [shape.name for shape in plan.shapes if isinstance(shape, Symbol)]
    assert symbols.count("STANDARD") == len(report.assembly.structures[0].of_kind("base"))
    assert symbols.count("PUNCHEON") == 2


def test_a_section_has_only_the_lifts_that_it_cuts():
    drawn = sheets(unanalysed(load(files("kentledge.resources") / "examples" / "sloping-ground.scaffold")))
    assert {"+8.000  Lift 4" in words(view) for view in views(drawn, "Section")} == {True, False}


def test_falsework_is_cut_both_ways_and_drawn_up_to_its_soffit():
    report = unanalysed(load(files("kentledge.resources") / "examples" / "slab-falsework.scaffold"))
    sections = views(sheets(report), "Section on grid line ")
    assert {view.title.split()[4][0].isdigit() for view in sections} == {True, False}
    top = max(part.start[2] + part.thickness / 2 for part in report.assembly.structures[0].of_kind("secondary"))
    for view in sections:
        assert lines_of(view, "SECONDARY")[..., 1].max() * view.scale / 1000 == pytest.approx(top, abs=0.001)
    assert any(text.endswith("Foot lift") for text in words(sections[0]))


def test_the_notes_follow_what_is_built():
    def notes(**keys):
        return " ".join(note for _, group in general_notes(unanalysed(facade(**keys))) for note in group)

    tied = notes(lifts=[2] * 6, tie_every_lifts=2, base_jacks=True)
    for said in ("decked at lifts 1 to 6", "Tie it at lifts 2, 4 and 6", "176 mm from the wall", "no base jack"):
        assert said in tied
    assert "one more to half" in tied
    free = notes(lifts=[2], tie_every_bays=0)
    assert not any(word in free for word in ("anchor", " tie", "jack", "one more to half"))


def test_a_figure_stays_on_the_line_of_its_unit():
    assert wrap("a load of 0.8 kN", text_width("a load of 0.8 k", 2.5), 2.5) == ["a load of", "0.8 kN"]


def test_skew_walls_at_national_grid_coordinates_with_a_second_structure():
    table = facade(wall=[[530000, 180000], [530004.8, 180003.6], [530004.8, 180009.6]])
    table["facade"].append(table["facade"][0] | {"name": "Back", "wall": [[529990, 180009], [529990, 180003]]})
    drawn = sheets(unanalysed(table))
    assert_legible(drawn)
    assert len(views(drawn, "Elevation")) == 3
    assert views(drawn, "Key plan")


def pdf_segments(page, colour):
    """The lines of one colour on a page, in millimetres from its corner."""
    for path in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_PATH]):
        channels = [ctypes.c_uint() for _ in range(4)]
        pdfium.raw.FPDFPageObj_GetStrokeColor(path, *channels)
        if tuple(channel.value for channel in channels[:3]) == colour:
            points, x, y = [], ctypes.c_float(), ctypes.c_float()
            for index in range(pdfium.raw.FPDFPath_CountSegments(path)):
                pdfium.raw.FPDFPathSegment_GetPoint(pdfium.raw.FPDFPath_GetPathSegment(path, index), x, y)
                points.append(path.get_matrix().on_point(x.value, y.value))
            yield np.array(points) * 25.4 / 72


def test_a_length_on_the_page_matches_the_stated_scale(sound_files):
    number = next(n for n, text in enumerate(page_texts(sound_files / "drawings.pdf")) if "Elevation: Front" in text)
    assert "Elevation: Front 1:50" in page_texts(sound_files / "drawings.pdf")[number]
    with pdfium.PdfDocument(sound_files / "drawings.pdf") as pdf:
        assert pdf[number].get_size() == pytest.approx((420 * 72 / 25.4, 297 * 72 / 25.4))
        *_, rails, _legend = (path for path in pdf_segments(pdf[number], (0x1B, 0x7A, 0x4A)) if len(path) % 2 == 0)
    level = rails[::2][np.abs(rails[::2, 0] - rails[1::2, 0]) > 20][:, 1]
    # Rails at 0.5 and 1.0 m over decks 2 m apart, at 1:50.
    assert np.diff(np.unique(level.round(2))) == pytest.approx([10, 30, 10], abs=0.02)


def test_each_dimension_says_what_it_spans(sound):
    measured = [
        (float(shape.figure.text), np.linalg.norm(np.subtract(shape.end, shape.start)) * view.scale)
        for view in views(sheets(sound), "")
        for shape in view.shapes
        if isinstance(shape, Dimension)
    ]
    assert [said for said, _ in measured] == pytest.approx([drawn for _, drawn in measured], abs=0.51)
    # Bays and lifts, the wall, five boards and a tube, the guardrails and the toeboard.
    assert {said for said, _ in measured} >= {2000, 6000, 4000, 1173, 1000, 500, 225}


def test_every_leg_and_tie_has_its_load(sound, sound_files):
    drawn, result = sheets(sound), sound.structures[0]
    (legs,), (ties,) = views(drawn, "Leg loads"), views(drawn, "Tie loads")

    def figures(view):
        return sorted(shape.text for shape in view.shapes if isinstance(shape, Text) and shape.pen.layer == "LOADS")

    assert figures(legs) == sorted(f"{leg.largest:.1f}" for leg in result.legs)
    assert [text for text in figures(ties) if text[0] == "V"] == sorted(f"V {tie.shear:.1f}" for tie in result.ties)
    assert len(result.legs) == 8
    for text in page_texts(sound_files / "drawings.pdf"):
        assert f"together with {result.max_tie_shear:.1f} kN of shear" in text


def test_a_removed_tie_leaves_the_drawing():
    def symbols(table):
        (view,) = views(sheets(unanalysed(table)), "Elevation")
        return sum(isinstance(shape, Symbol) and shape.name == "TIE" for shape in view.shapes)

    # Frames 1, 3 and 4 are tied at both lifts.
    assert symbols(facade()) == 6
    assert symbols(facade() | {"edit": [{"action": "remove", "component": "Front/tie/3/L1"}]}) == 5


@pytest.mark.parametrize(
    ("line", "left"),
    [
        ([(0, 5, -1), (30, 5, -1)], [(0, 10), (20, 30)]),
        ([(0, 5, 1), (30, 5, 1)], [(0, 30)]),
        ([(0, 5, -3), (30, 5, 3)], [(0, 10), (15, 30)]),
        ([(12, 5, -1), (18, 5, -1)], []),
        ([(0, 10, -1), (30, 10, -1)], [(0, 30)]),
    ],
    ids=["behind", "in front", "through", "wholly hidden", "along its edge"],
)
def test_hidden_lines(line, left):
    square = np.array([[(10, 0, 0), (20, 0, 0), (20, 10, 0), (10, 10, 0)]], dtype=float)
    pieces, _ = visible(np.array([line], dtype=float), square, 0.0)
    assert pieces[..., 0] == pytest.approx(np.reshape(left, (-1, 2)), abs=0.01)


def test_the_deck_hides_the_transoms_in_plan(sound):
    (view,) = views(sheets(sound), "Plan on the top deck")
    (transoms,) = (shape for shape in view.shapes if isinstance(shape, Lines) and shape.pen.layer == "TRANSOM")
    middles = -transoms.segments[..., 1].mean(axis=1) * view.scale / 1000
    assert len(middles) > 0
    assert not np.any((middles > 0.21) & (middles < 1.315))


def test_the_dxf_is_sound_and_full_size(sound, sound_files):
    document = ezdxf.readfile(sound_files / "drawings.dxf")
    audit = document.audit()
    assert not (audit.errors or audit.fixes)
    assert document.units == ezdxf.units.MM
    drawn, model = sheets(sound), document.modelspace()
    assert document.layout_names_in_taborder()[1:] == [f"Sheet {sheet.number}" for sheet in drawn]
    assert {"STANDARD", "LEDGER", "BRACE", "TIE", "DECK", "DIMENSIONS"} <= {layer.dxf.name for layer in document.layers}
    assert len(model.query("INSERT[name=='TIE']")) == 6 + 6 + 1  # two elevations and the legend
    general = [view for view in views(drawn, "") if view.scale == 50]
    # The site plan comes first, and is the setting-out plan again.
    said = [int(s.figure.text) for view in (general[0], *general) for s in view.shapes if isinstance(s, Dimension)]
    assert [each.get_measurement() for each in model.query("DIMENSION")] == pytest.approx(said, abs=0.51)
    for sheet in drawn:
        ports = document.layout(f"Sheet {sheet.number}").query("VIEWPORT[layer=='VIEWPORTS']")
        scales = [port.dxf.view_height / port.dxf.height for port in ports if port.dxf.id != 1]
        assert scales == pytest.approx([view.scale for view, _ in sheet.views if view.scale])
        assert not any(a.dxf.view_center_point.isclose(b.dxf.view_center_point) for a, b in combinations(ports, 2))


def test_the_preview_has_the_sheets_lines(sound):
    sheet = sheets(sound)[1]
    paths = ElementTree.fromstring(to_svg(sheet)).iter("{http://www.w3.org/2000/svg}path")
    shapes = [*(shape for view, _ in sheet.views for shape in view.shapes), *sheet.frame]
    expected = sum(len(shape.segments) for shape in plain(shapes) if isinstance(shape, Lines))
    assert sum(path.get("d").count("L") for path in paths if path.get("stroke")) == expected > 100
