import pytest
from exported import facade
from kentledge.model.scheme import parse
from kentledge.render import export
from kentledge.solver import check


@pytest.fixture(scope="session")
def sound():
    report = check(parse(facade(estimate={"spares": 5, "lorry_payload": 1})))
    assert report.verdict == "pass"
    return report


@pytest.fixture(scope="session")
def sound_files(sound, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    export(sound, folder, also=["gear.pdf", "gear-by-lift.csv", "model.ifc", "model.glb", "site-pack.pdf"])
    return folder
