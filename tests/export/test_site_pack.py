from dataclasses import replace
from importlib.resources import files

import pytest
from exported import csv_rows, facade, page_texts, unanalysed
from kentledge.model import load
from kentledge.model.findings import Finding
from kentledge.model.scheme import parse
from kentledge.render import export
from kentledge.render.site_pack.anchors import number_to_test
from kentledge.solver.results import Outcome, SupportLoad

PAPERS = ["Handover certificate", "Inspection sheet", "Anchor schedule", "Load notice", "Loading list by lift"]
PASSES = (Finding("strength", "10", "pass", "", "It stands."),)


def pack(report, folder):
    return page_texts(export(report, folder, only=["site-pack.pdf"])[0])


def with_tie_loads(table, **result):
    """The first anchor pulls with 4 kN, the second pushes with 4.9, and the rest pull with 1."""
    report = unanalysed(table)
    anchors = report.assembly.structures[0].of_kind("anchor")
    forces = [(4.0, -2.0), (0.5, -4.9), *[(1.0, 0.2)] * (len(anchors) - 2)]
    ties = tuple(SupportLoad(each.id, each.start, *force, 0.7, "") for each, force in zip(anchors, forces, strict=True))
    return replace(report, structures=(replace(report.structures[0], ties=ties, **result),), findings=PASSES)


def test_each_paper_starts_a_page_and_a_sound_design_is_not_marked(sound_files):
    pages = page_texts(sound_files / "site-pack.pdf")
    assert all(title in page for title, page in zip(PAPERS, pages, strict=False))
    assert all("Signature" in page or "signature" in page for page in (*pages[:4], pages[-1]))
    assert not any("Not for construction" in page or "DO NOT USE" in page for page in pages)
    for words in ("every 7 days", "Inspected for", "Defects found", "Action taken", "6 ties in place"):
        assert words in pages[1]


def test_the_loading_list_holds_the_whole_gear_list(sound, sound_files):
    text = " ".join(page_texts(sound_files / "site-pack.pdf")[4:])
    _, *lifts = text.split("Front, ")
    assert [each.partition(":")[0] for each in lifts] == ["base and foot lift", "lift 1", "lift 2"]
    assert "Base plate 150 × 150 each 8 8.0" in lifts[0]
    assert all("Wall anchor with ring bolt each 3 " in each for each in lifts[1:])
    assert all(row["code"] in lifts[int(row["lift"])] for row in csv_rows(sound_files / "gear-by-lift.csv"))
    assert f"In all: {sound.assembly.mass:,.0f} kg" in text


@pytest.mark.parametrize(
    ("site", "own", "greatest", "source"),
    [({}, "5.0", "6.2", "1.25 times"), ({"proof_factor": 1.5}, "6.0", "7.4", "the designer's")],
)
def test_proof_loads_are_the_factor_times_the_working_load_rounded_up(tmp_path, site, own, greatest, source):
    page = pack(with_tie_loads(facade() | {"site": site}), tmp_path)[2]
    assert f"Proof test at least 3 of the 6 anchors to {greatest} kN" in page
    assert f"4.0 2.0 0.7 {own}" in page
    assert f"0.5 4.9 0.7 {greatest}" in page
    assert (source in page, "assumed" in page) == (True, not site)


def test_five_in_a_hundred_are_tested_and_at_least_three():
    assert [number_to_test(count) for count in (2, 3, 60, 61, 100, 140)] == [2, 3, 3, 4, 5, 7]


def test_an_unstable_scaffold_gives_no_proof_load(tmp_path):
    collapse = Outcome("wind", "", (0, 0, 0), None, 0.5, None, None)
    page = pack(with_tie_loads(facade(), outcomes=(collapse,)), tmp_path)[2]
    assert ("no loads that can be relied on" in page, "Proof test at least" in page) == (True, False)


@pytest.mark.parametrize(("status", "words"), [("fail", "FAIL"), ("not-checked", "INCOMPLETE")])
def test_a_design_that_does_not_pass_marks_every_page_and_gives_no_safe_load(tmp_path, status, words):
    report = replace(with_tie_loads(facade()), findings=(Finding("tie", "10.2.1", status, "Front", "It pulls out."),))
    pages = pack(report, tmp_path)
    assert all(f"{words}: " in page and "Not for construction" in page for page in pages)
    assert "It pulls out." in pages[0]
    assert "DO NOT USE" in pages[3]
    assert not any("kN/m²" in page for page in pages)


def test_nobody_is_named_as_having_signed(tmp_path):
    names = {"drawn_by": "ZQD", "checked_by": "ZQC", "approved_by": "ZQA"}
    assert "ZQ" not in " ".join(pack(with_tie_loads(parse(facade(names))), tmp_path))


@pytest.mark.parametrize(
    ("example", "said"),
    [
        ("loading-bay", ["At most 2 kN/m²", "200 kg on", "Class 5 Only where drawn, on lift 2 4.5 kN/m² (455 kg/m²)"]),
        ("access-tower", ["Class 2 Lift 3", "Landings Lifts 1 and 2 For access only"]),
        ("birdcage", ["on one small area only", "6 m²", "no anchors"]),
        ("slab-falsework", ["just before it is loaded", "forkheads", "no anchors"]),
    ],
)
def test_the_papers_suit_the_structure(tmp_path, example, said):
    report = unanalysed(load(files("kentledge.resources") / "examples" / f"{example}.scaffold"))
    text = " ".join(pack(replace(report, findings=PASSES), tmp_path))
    assert [words for words in said if words not in text] == []
