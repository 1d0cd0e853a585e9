"""The documents follow what stands, whatever kind or system it came from."""

import pytest
from exported import facade, page_texts, unanalysed
from kentledge.model.explode import exploded
from kentledge.model.measures import measure
from kentledge.model.scheme import parse
from kentledge.render.calculations import write_calculations
from kentledge.render.drawing.notes import general_notes


def test_an_exploded_facade_has_the_same_notes_and_measures():
    scheme = parse(facade(wall=[[0, 0], [4, 0], [8, 0]], run_lifts=[1, 2]))
    before, after = unanalysed(scheme), unanalysed(exploded(scheme))
    assert general_notes(after) == general_notes(before)
    measures = measure(after.assembly.structures[0])
    # 4 m at 2 m high and 4 m at 4 m high, with rows 1125 + 48.3 mm apart.
    assert (measures.face_area, measures.volume) == pytest.approx((24, 24 * 1.1733), rel=1e-3)


def test_the_calculations_list_every_member_and_what_the_system_assumes(tmp_path):
    scheme = exploded(parse(facade(system="cup", wall=[[0, 0], [7.5, 0]])))
    write_calculations(tmp_path / "calculations.pdf", unanalysed(scheme), appendix=False)
    text = " ".join(page_texts(tmp_path / "calculations.pdf"))
    assert [member.name for member in scheme.custom[0].members if f"{member.name} level" not in text] == []
    assert "Cup system first node 0.17 m" in text
    assert "Published lengths and spacing of cups" in text
