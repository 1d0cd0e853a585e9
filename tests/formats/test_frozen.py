"""A file of format 1 goes on meaning what it did. `python tests/formats/frozen.py` shows any change."""

import runpy
from pathlib import Path

import pytest
from kentledge.model import build, load
from kentledge.model.structures import KINDS

FROZEN = runpy.run_path(str(Path(__file__).with_name("frozen.py")))
SCHEMES, results, changes = (FROZEN[name] for name in ("SCHEMES", "results", "changes"))


@pytest.mark.parametrize("scheme", SCHEMES, ids=lambda path: path.stem)
def test_a_frozen_file_gives_its_recorded_results(scheme):
    now = results(scheme)
    assert changes(scheme, now) == []
    assert len(changes(scheme, now | {"mass": 1.03 * now["mass"], "verdict": "another"})) == 2


def test_every_kind_of_structure_has_a_frozen_file():
    kinds = {structure.kind for scheme in SCHEMES for structure in build(load(scheme)).structures}
    assert kinds == {table.replace("_", "-") for table in KINDS}
