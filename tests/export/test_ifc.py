"""What other programs find in the IFC: storeys, types, materials, quantities and identities."""

from collections import Counter
from importlib.resources import files

import ifcopenshell
import ifcopenshell.validate
import pytest
from exported import facade, unanalysed
from ifcopenshell.util import element as elements
from ifcopenshell.util import placement
from kentledge.model import load
from kentledge.render import export

SMALL = {"wall": [[0, 0], [2, 0]], "lifts": [2]}


@pytest.fixture(scope="module")
def model(sound_files):
    return ifcopenshell.open(sound_files / "model.ifc")


def parts_of(model):
    return {each.Name: each for each in model.by_type("IfcElement") if each.Representation}


def test_each_part_is_in_the_storey_of_its_lift(sound, model):
    (building,) = model.by_type("IfcBuilding")
    storeys = elements.get_parts(building)
    assert elements.get_aggregate(building).is_a("IfcSite")
    assert [(each.Name, each.Elevation) for each in storeys] == [
        ("Base and foot lift", 0),
        ("Lift 1", 2),
        ("Lift 2", 4),
    ]
    assert [placement.get_storey_elevation(each) for each in storeys] == [0, 2, 4]
    for name, part in parts_of(model).items():
        assert elements.get_container(part) == storeys[sound.assembly.by_id[name].lift]


def test_each_part_has_a_type_and_a_material(sound, model):
    parts = parts_of(model)
    assert all(elements.get_type(part).is_a() == f"{part.is_a()}Type" for part in parts.values())
    made_of = {(part.ObjectType, elements.get_material(part).Name) for part in parts.values()}
    assert {("standard", "Steel"), ("coupler", "Steel"), ("board", "Timber"), ("sole-board", "Timber")} <= made_of
    assert {kind for kind, material in made_of if material == "Not stated"} <= {"trapdoor", "gap-cover"}
    plates = elements.get_type(parts["Front/base/A1"])
    assert (plates.Name, len(elements.get_types(plates))) == ("Base plate 150 × 150", 8)


def test_the_quantities_are_true_and_the_weights_add_up(sound, model):
    parts = parts_of(model)
    board = elements.get_pset(parts["Front/sole-board/B2"], "Qto_PlateBaseQuantities")
    assert [board[name] for name in ("Width", "NetArea", "NetVolume")] == pytest.approx(
        [0.038, 0.45 * 0.225, 0.45 * 0.225 * 0.038], abs=1e-6
    )
    tube = elements.get_pset(parts["Front/standard/B2/1"], "Qto_MemberBaseQuantities")
    assert tube["CrossSectionArea"] == pytest.approx(557e-6, abs=1e-6)
    sets = [each for part in parts.values() for each in elements.get_psets(part, qtos_only=True).values()]
    assert sum(each.get("NetWeight", 0) for each in sets) == pytest.approx(sound.assembly.mass)


def test_structures_at_other_levels_have_their_own_storeys_and_the_file_is_valid(tmp_path):
    table = facade(**SMALL)
    table["facade"].append(table["facade"][0] | {"name": "Back", "wall": [[2, 9], [0, 9]], "lifts": [2.4]})
    shoring = load(files("kentledge.resources") / "examples" / "shoring-tower.scaffold")
    models = [ifcopenshell.open(export(unanalysed(each), tmp_path, only=["model.ifc"])[0]) for each in (table, shoring)]
    names = [each.Name for each in models[0].by_type("IfcBuildingStorey")]
    assert names == ["Base and foot lift", "Lift 1 at +2.000", "Lift 1 at +2.400"]
    for model in models:
        ifcopenshell.validate.validate(model, log := ifcopenshell.validate.json_logger())
        assert log.statements == []
        assert max(Counter(each.GlobalId for each in model.by_type("IfcRoot")).values()) == 1


def identities(folder, project, **keys):
    model = ifcopenshell.open(export(unanalysed(facade(project, **SMALL | keys)), folder, only=["model.ifc"])[0])
    return {each.GlobalId: each.Name for each in model.by_type("IfcRoot")}


@pytest.mark.parametrize(
    ("first", "second", "keys"),
    [
        ({"title": ""}, {"title": ""}, {"lifts": [2.2]}),
        ({}, {}, {"boards": 4}),
        ({}, {"site": "14 Mill Lane"}, {}),
        ({"reference": "001"}, {"reference": "002"}, {}),
        ({"reference": "001"}, {"reference": "001", "company": "Another firm"}, {}),
        ({"reference": "001"}, {"reference": "001", "title": "High Street"}, {}),
        ({"reference": "001"}, {"reference": "001"}, {"wall": [[451000, 206000], [451002, 206000]]}),
    ],
)
def test_two_jobs_share_no_global_id(tmp_path, first, second, keys):
    assert not identities(tmp_path, first).keys() & identities(tmp_path, second, **keys).keys()


def test_a_job_keeps_its_global_ids(tmp_path):
    assert identities(tmp_path, {}) == identities(tmp_path, {})
    before = identities(tmp_path, {"reference": "2417"})
    after = identities(tmp_path, {"reference": "2417", "revision": [{"mark": "B"}]}, lifts=[2, 2])
    assert {"Front/standard/B2/1", "Lift 1", "Mill Lane"} <= {after.get(each) for each in before}
