"""Catalogues on servers, and exports into a folder where someone has been at work."""

import os

import pytest
from exported import page_texts
from kentledge.model import load
from kentledge.model.scheme import servers
from window_user import pressing, typing, wait_for

OUR_TUBE = """[tube.ours]
name = "Our tube"
source = "Mill certificate"
material = "steel"
diameter = 0.0483
wall = 0.004
mass_per_metre = 4.37
yield_strength = 235e3
elastic_modulus = 210e6
shear_modulus = 81e6
imperfection = 0.49
"""


def name_a_catalogue(scheme, name, more=""):
    text = scheme.read_text(encoding="utf-8").replace("format = 1", f"format = 1\ncatalogue_files = ['{name}']")
    scheme.write_text(text + more, encoding="utf-8")


@pytest.mark.skipif(os.name == "nt", reason="only to POSIX is //tmp a local folder")
def test_a_server_is_trusted_with_one_click(reviewer, small, tmp_path, monkeypatch):
    monkeypatch.setattr(servers, "trusted_list", lambda: tmp_path / "trusted.txt")
    (tmp_path / "yard.toml").write_text(OUR_TUBE)
    name_a_catalogue(small, f"/{tmp_path}/yard.toml")
    reviewer.open(small)
    assert reviewer.verdict == "INCOMPLETE"
    assert "not trusted" in reviewer.notice("unread files")
    reviewer.press(f"Trust {tmp_path.parts[1].lower()}")
    assert (reviewer.verdict, reviewer.notice("unread files"), reviewer.document.modified) == ("PASS", "", False)
    assert not load(small).unread


def test_a_scheme_whose_tube_is_out_of_reach_opens_and_comes_back(drafter, small):
    name_a_catalogue(small, "yard.toml", 'tube = "ours"\n')
    drafter.open(small)
    assert (drafter.document.path, drafter.document.assembly.mass) == (small, 0)
    drafter.enter("snow", "1", "site")
    assert not drafter.document.modified
    drafter.enter("catalogue_files", "office.toml", "catalogue")
    drafter.press("Try again")
    assert "'office.toml' was not read" in drafter.notice("unread files")
    small.with_name("office.toml").write_text(OUR_TUBE)
    drafter.press("Try again")
    assert drafter.document.assembly.structures[0].of_kind("standard")[0].item.name == "Our tube"
    assert not drafter.notice("unread files")


def test_the_site_pack_is_in_the_export_dialog(drafter, small, tmp_path):
    def only_the_site_pack(dialog):
        for choice, box in dialog.boxes.items():
            box.setChecked(choice.title == "Site pack")
        typing(tmp_path / "site")(dialog)

    drafter.open(small)
    drafter.answering(lambda: drafter.keys("Ctrl+E"), only_the_site_pack)
    wait_for(lambda: drafter.notice("export"))
    assert "Handover certificate" in page_texts(tmp_path / "site" / "site-pack.pdf")[0]


def test_a_changed_list_is_set_aside_only_if_the_user_agrees(drafter, small, tmp_path):
    (out := tmp_path / "issue [B]").mkdir()
    (out / "gear.csv").write_text("our own list")
    drafter.open(small)

    def export(answer):
        drafter.answering(lambda: drafter.window.exporting.export(gear_only=True), typing(out), pressing(answer))

    export("Cancel")
    assert not drafter.window.exporting.worker.busy
    export("Set aside and export")
    wait_for(lambda: drafter.notice("export"))
    (kept,) = out.glob("set aside*/gear.csv")
    assert (kept.read_text(), kept.parent.name in drafter.notice("export")) == ("our own list", True)
    assert "steel-4.0" in (out / "gear.csv").read_text(encoding="utf-8")
