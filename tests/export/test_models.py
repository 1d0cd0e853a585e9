import sys

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy as np
import pytest
import trimesh
from exported import facade, unanalysed
from kentledge.model import InputError
from kentledge.model.assembly import Component
from kentledge.model.catalogue import Part
from kentledge.render import export
from kentledge.render.solids import mesh


def corners_of_a_sole_board(part):
    """It is 450 × 225 × 38, and lies along x on the ground."""
    x, y, _ = part.centre
    return np.array([(x - 0.225, y - 0.1125, 0), (x + 0.225, y + 0.1125, 0.038)])


def test_the_ifc_is_valid_and_holds_every_component(sound, sound_files):
    model, log = ifcopenshell.open(sound_files / "model.ifc"), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log)
    assert (model.schema, log.statements) == ("IFC4", [])
    elements = {each.Name: each for each in model.by_type("IfcElement") if each.Representation}
    assert elements.keys() == sound.assembly.by_id.keys()
    values = ifcopenshell.util.element.get_pset(elements["Front/standard/B2/1"], "Kentledge")
    assert values["Utilisation"] == pytest.approx(sound.utilisation["Front/standard/B2/1"])
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, elements["Front/sole-board/B2"])
    points = np.reshape(shape.geometry.verts, (-1, 3))
    expected = corners_of_a_sole_board(sound.assembly.by_id["Front/sole-board/B2"])
    assert np.array([points.min(axis=0), points.max(axis=0)]) == pytest.approx(expected)


def test_without_ifcopenshell_the_cure_is_named(sound, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ifcopenshell.guid", None)
    with pytest.raises(InputError, match="pip install ifcopenshell"):
        export(sound, tmp_path, only=["gear.csv", "model.ifc"])
    assert list(tmp_path.iterdir()) == []


def test_the_gltf_keeps_its_millimetres_far_from_the_origin(tmp_path):
    report = unanalysed(facade(wall=[[530000, 4180000], [530004, 4180000]], lifts=[2]))
    scene = trimesh.load(export(report, tmp_path, only=["model.glb"])[0])
    assert set(scene.graph.nodes_geometry) == report.assembly.by_id.keys()
    transform, name = scene.graph["Front/sole-board/B2"]
    x, up, south = trimesh.transform_points(scene.geometry[name].vertices, transform).T
    points = np.column_stack([x, -south, up])
    expected = corners_of_a_sole_board(report.assembly.by_id["Front/sole-board/B2"])
    assert np.array([points.min(axis=0), points.max(axis=0)]) == pytest.approx(expected, abs=1e-4, rel=0)


@pytest.mark.parametrize(
    ("outline", "volume"),
    [((), 2 * 0.5 * 0.1), (((0, 0), (0, 2), (1, 2), (1, 1), (2, 1), (2, 0)), 3 * 0.1)],
    ids=["box", "clockwise L"],
)
def test_a_mesh_is_closed_and_faces_outward(outline, volume):
    item = Part(code="x", name="x", source="x", mass=1)
    solid = mesh(
        [Component("x", "board", item, (0, 0, 1), (2, 0, 1), 0.5, 0.1, (0, 1, 0), None, 1, 1, 0, outline=outline)]
    )
    surface = trimesh.Trimesh(solid.points, solid.triangles)
    assert surface.is_watertight
    assert surface.volume == pytest.approx(volume)
