"""A job on a national grid is in its true place in the PDF, the DXF and the IFC."""

from pathlib import Path

import ezdxf
import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from exported import facade, page_texts, unanalysed
from ezdxf import bbox
from ifcopenshell.util import geolocation
from kentledge.model import load
from kentledge.render import export
from kentledge.render.drawing import sheets
from kentledge.render.drawing.shapes import Text


@pytest.fixture(scope="module")
def on_the_grid(tmp_path_factory):
    """The wall runs 4 m east from 451000, 206000, with the scaffold to its south."""
    folder = tmp_path_factory.mktemp("grid")
    report = unanalysed(load(Path(__file__).with_name("data") / "national-grid.scaffold"))
    export(report, folder, only=["drawings.pdf", "drawings.dxf", "model.ifc"])
    return report, folder


def feet(report):
    return np.array([part.centre[:2] for part in report.assembly.components if part.kind == "base"])


def standards_in(path):
    return np.array(
        [each.dxf.insert.vec2 for each in ezdxf.readfile(path).modelspace().query("INSERT[name=='STANDARD']")]
    )


def test_the_setting_out_plan_gives_the_wall_and_the_grid(on_the_grid):
    report, folder = on_the_grid
    (page,) = (text for text in page_texts(folder / "drawings.pdf") if "Setting-out plan" in text)
    assert "Wall by A1: E 451000.000, N 206000.000" in page
    assert "E 451004.000, N 206000.000" in page
    east, north = report.assembly.by_id["Facade/base/A1"].centre[:2]
    assert 205999.7 < north < 205999.9
    assert f"Grid A1: E {east:.3f}, N {north:.3f}" in page


def test_the_dxf_has_each_standard_at_its_coordinates_and_nothing_far_from_them(on_the_grid):
    report, folder = on_the_grid
    drawn = standards_in(folder / "drawings.dxf")
    for foot in feet(report):
        assert np.linalg.norm(drawn - 1000 * foot, axis=1).min() < 0.1
    # LibreCAD draws the layouts into the model, so one at the origin would shrink the whole drawing to a dot.
    document = ezdxf.readfile(folder / "drawings.dxf")
    whole = bbox.extents([line for layout in document.layouts for line in layout.query("LINE")])
    assert max(whole.size) < 100_000
    (view,) = document.viewports.get("*Active")
    assert whole.inside(view.dxf.target + view.dxf.center)


def test_a_skew_wall_is_not_turned_in_the_dxf_and_north_is_shown_on_the_plan(tmp_path):
    report = unanalysed(facade({"map_grid": "EPSG:27700"}, wall=[[100, 200], [103, 204]], lifts=[2]))
    drawn = standards_in(export(report, tmp_path, only=["drawings.dxf"])[0])
    for foot in feet(report):
        assert np.linalg.norm(drawn - 1000 * foot, axis=1).min() < 0.1
    (plan,) = (view for sheet in sheets(report) for view, _ in sheet.views if view.title.startswith("Setting-out"))
    place = next(n for n, shape in enumerate(plan.shapes) if isinstance(shape, Text) and shape.text == "N")
    ((tail, tip),) = plan.shapes[place - 2].segments
    # The wall is drawn across the page, and north is 36.9° anticlockwise from it.
    assert (tip - tail) / np.linalg.norm(tip - tail) == pytest.approx((0.8, 0.6))


def middle_on_the_map(model, part):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    (element,) = (each for each in model.by_type("IfcElement") if each.Name == part.id)
    shape = ifcopenshell.geom.create_shape(settings, element)
    points = np.reshape(shape.geometry.verts, (-1, 3))
    assert np.abs(points).max() < 100
    return geolocation.auto_xyz2enh(model, *(points.min(axis=0) + points.max(axis=0)) / 2)


def test_the_ifc_is_modelled_near_its_origin_and_converts_to_the_map(on_the_grid):
    report, folder = on_the_grid
    model = ifcopenshell.open(folder / "model.ifc")
    (conversion,) = model.by_type("IfcMapConversion")
    assert (conversion.Eastings, conversion.Northings) == (451000, 206000)
    ledger = next(part for part in report.assembly.components if part.kind == "ledger" and part.lift == 1)
    assert middle_on_the_map(model, ledger) == pytest.approx(ledger.centre, abs=0.002, rel=0)


def test_the_map_grid_and_the_datum_are_named(tmp_path):
    bent = [[451030, 206020], [451034, 206020], [451037, 206023]]
    report = unanalysed(facade({"map_grid": "EPSG:27700", "datum_level": 61.25}, wall=bent, lifts=[2]))
    model = ifcopenshell.open(export(report, tmp_path, only=["model.ifc"])[0])
    (conversion,) = model.by_type("IfcMapConversion")
    assert (conversion.TargetCRS.Name, conversion.OrthogonalHeight) == ("EPSG:27700", 61.25)
    cut = next(part for part in report.assembly.components if part.outline)
    middle = (np.min(cut.outline, axis=0) + np.max(cut.outline, axis=0)) / 2
    assert middle_on_the_map(model, cut) == pytest.approx((*middle, 61.25 + cut.start[2]), abs=0.002, rel=0)
