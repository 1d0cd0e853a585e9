"""What a CAD program with a dark screen and no layouts needs of the DXF."""

import ezdxf
import numpy as np
import pytest
from exported import facade, unanalysed
from kentledge.render import export
from kentledge.render.drawing.pens import LEADER, TAG_GROUND
from kentledge.render.drawing.screen import without_tints
from kentledge.render.drawing.shapes import Box, filled, polyline


@pytest.fixture(scope="module")
def document(sound_files):
    return ezdxf.readfile(sound_files / "drawings.dxf")


@pytest.fixture(scope="module")
def clad(tmp_path_factory):
    table = facade(wall=[[0, 0], [4, 0]], cladding="netting", openings=[{"start": 1, "end": 2, "bottom": 1, "top": 2}])
    return ezdxf.readfile(export(unanalysed(table), tmp_path_factory.mktemp("clad"), only=["drawings.dxf"])[0])


def contrast(first, second):
    """By WCAG 2."""

    def luminance(rgb):
        shares = np.array(rgb) / 255
        return np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4) @ (0.2126, 0.7152, 0.0722)

    darker, lighter = sorted((luminance(first), luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


def test_everything_in_model_space_shows_on_black_on_dark_grey_and_on_white(document, clad):
    for drawing in (document, clad):
        colours = set()
        for entity in drawing.modelspace():
            # Colour 7 is turned to suit the screen.
            if entity.rgb or entity.dxf.color != 7:
                layer = drawing.layers.get(entity.dxf.layer)
                colours.add(entity.rgb or layer.rgb or layer.color)
        colours.discard(7)
        assert len(colours) > 5
        assert min(contrast(each, ground) for each in colours for ground in [(0,) * 3, (33, 40, 48), (255,) * 3]) >= 3


def test_load_labels_have_no_ground_to_be_lost_in(sound, document):
    model = document.modelspace()
    assert {f"{leg.largest:.1f}" for leg in sound.structures[0].legs} <= {
        text.dxf.text for text in model.query("TEXT[layer=='LOADS']")
    }
    assert not [each for each in model.query("SOLID HATCH") if each.dxf.layer.endswith(("-GROUND", "-FILL"))]


def test_a_line_stops_short_of_a_label():
    (line,) = without_tints([polyline(LEADER, [(0, 1), (10, 1)]), filled(TAG_GROUND, Box(4, 0, 7, 2).corners)])
    assert line.segments.tolist() == [[[0, 1], [4, 1]], [[7, 1], [10, 1]]]


def test_openings_and_cladding_are_stippled(clad):
    for layer in ("BUILDING-FILL", "CLADDING-FILL"):
        reaches = [line.dxf.end - line.dxf.start for line in clad.modelspace().query(f"LINE[layer=='{layer}']")]
        assert sum(abs(reach.x) == pytest.approx(abs(reach.y), abs=0.01) for reach in reaches) > 10


def test_the_header_sizes_every_dimension_as_its_style_does(document):
    header, dimensions = document.header, document.modelspace().query("DIMENSION")
    assert {each.dxf.dimstyle for each in dimensions} == {header["$DIMSTYLE"]}
    # Capitals of 2.3 mm type are 1.68 mm high on paper, at 1:50.
    assert header["$DIMTXT"] * header["$DIMSCALE"] == pytest.approx(84, abs=0.1)
    assert header["$DIMLFAC"] == 1
    # The toeboard's height is only in a detail at 1:10.
    heights = [text.dxf.height for text in document.modelspace().query("TEXT[layer=='DIMENSIONS' & text=='225']")]
    assert min(heights) == pytest.approx(16.8, abs=0.1)


def test_model_space_carries_the_verdict_and_the_notes(document, clad):
    for drawing, verdict in ((document, "PASS"), (clad, "INCOMPLETE")):
        texts = [text.dxf.text for text in drawing.modelspace().query("TEXT")]
        rows = sum(text.startswith("Sheet ") for text in texts)
        assert sum(text.startswith(f"{verdict}: ") for text in texts) == 1 + rows > 2
        assert {"Mill Lane", "Classes and loads", "Legend"} <= set(texts)


def test_each_sheet_lies_on_its_own_paper(document):
    for name in document.layout_names_in_taborder()[1:]:
        layout = document.layout(name)
        low, high = layout.get_paper_limits()
        corners = np.array([line.dxf.start.vec2 for line in layout.query("LINE[layer=='TITLE-BLOCK']")])
        assert (tuple(high - low), tuple(corners.min(axis=0) - low)) == ((420, 297), (15, 10))
        assert all(
            low.x < port.dxf.center.x < high.x and low.y < port.dxf.center.y < high.y for port in layout.viewports()
        )
