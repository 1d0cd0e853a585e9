"""The fingerprint, and what becomes of a signature in the documents."""

import copy
import json
from dataclasses import replace

import pytest
from exported import facade, page_texts, unanalysed
from kentledge.app.cli import cli
from kentledge.model import InputError, build, load, save
from kentledge.model.catalogue import shipped_catalogue
from kentledge.model.findings import Finding
from kentledge.model.fingerprint import fingerprint
from kentledge.model.scheme import catalogues, parse
from kentledge.model.signing import standings
from kentledge.render import export
from typer.testing import CliRunner

TUBE = "Front/ledger/A/L1/1"
REMARK = {"by": "AB", "text": "Why?"}


def print_of(scheme):
    scheme = parse(scheme) if isinstance(scheme, dict) else scheme
    return fingerprint(scheme, build(scheme))


def signed(table, by="Q. Checker", role="checker"):
    signature = {"role": role, "by": by, "date": "2025-03-05", "fingerprint": print_of(table)}
    return table | {"signature": [*table.get("signature", ()), signature]}


def in_class(table, load_class):
    table = copy.deepcopy(table)
    table["facade"][0]["load_class"] = load_class
    return table


@pytest.mark.parametrize(
    "changed",
    [
        facade(load_class=2),
        facade(boards=4),
        facade(lifts=[2, 2.001]),
        facade(tie_capacity=4),
        facade(solidity=0.9),
        facade(project={"rules": "en"}),
        facade() | {"wind": {"pressure": 0.41}},
        facade() | {"site": {"snow": 0.2}},
        facade() | {"site": {"bearing_pressure": 100}},
        facade() | {"catalogue": {"tube": {"steel-4.0": {"yield_strength": 240e3}}}},
        facade() | {"catalogue": {"board": {"timber-38": {"mass_per_metre": 7}}}},
        facade() | {"edit": [{"action": "remove", "component": TUBE}]},
        facade() | {"edit": [{"action": "remove", "component": "Front/ledger/Z/L9/1"}]},
        facade() | {"edit": [{"action": "add-load", "component": TUBE, "force": 1}]},
        facade() | {"edit": [{"action": "change-item", "component": TUBE, "item": "steel-3.2"}]},
    ],
)
def test_the_fingerprint_follows_what_is_built_and_what_loads_it(changed):
    assert print_of(changed) != print_of(facade())


@pytest.mark.parametrize(
    "same",
    [
        facade(boards=5, load_class=3),
        facade(name="Street side"),
        facade(estimate={"margin": 20}),
        facade(project={"title": "Other", "notes": "Keep clear", "checked_by": "AB", "revision": [{"mark": "B"}]}),
        facade() | {"site": {"snow": 0}},
        facade() | {"stock_lengths": {"aluminium": [3, 6]}},
        facade() | {"repair": {"locked": ["ties"]}},
        facade() | {"comment": [REMARK | {"component": TUBE, "reply": [REMARK]}]},
        facade() | {"catalogue": {"tube": {"aluminium": {"yield_strength": 200e3}}}},
        facade() | {"catalogue": {"tube": {"steel-4.0": {"name": "Black tube"}}}},
        signed(facade()),
    ],
)
def test_the_fingerprint_ignores_the_paperwork(same):
    assert print_of(same) == print_of(facade())


def test_the_size_of_an_added_load_counts():
    loaded = [facade() | {"edit": [{"action": "add-load", "component": TUBE, "force": force}]} for force in (1, 1.01)]
    assert print_of(loaded[0]) != print_of(loaded[1])


def test_the_fingerprint_follows_a_catalogues_values_and_not_its_place(tmp_path):
    items = tmp_path / "items.toml"
    items.write_text('[tube."steel-4.0"]\nyield_strength = 240e3\n')
    first, second = tmp_path / "job.scaffold", tmp_path / "elsewhere" / "copy.scaffold"
    second.parent.mkdir()
    save(parse(facade() | {"catalogue_files": ["items.toml"]}, folder=tmp_path), first)
    save(load(first), second, source=first)
    before = print_of(load(first))
    assert load(second).catalogue_files != load(first).catalogue_files
    assert print_of(load(second)) == before
    items.write_text('[tube."steel-4.0"]\nyield_strength = 230e3\n')
    assert print_of(load(first)) != before


def test_the_fingerprint_follows_the_shipped_catalogue(monkeypatch):
    before, items = print_of(facade()), dict(shipped_catalogue().items)
    items["steel-4.0"] = items["steel-4.0"].model_copy(update={"yield_strength": 200e3})
    monkeypatch.setattr(catalogues, "shipped_catalogue", lambda: replace(shipped_catalogue(), items=items))
    assert print_of(facade()) != before


def states(table):
    return [(each.state, each.name) for each in standings(parse(table), print_of(table))]


def test_a_signature_holds_for_its_own_design_and_role():
    first = signed(facade(project={"approved_by": "CD"}), "AB")
    assert states(first) == [("unsigned", ""), ("signed", "AB"), ("unsigned", "CD")]
    assert states(in_class(first, 2))[1] == ("lapsed", "AB")
    again = signed(in_class(first, 2), "EF")
    assert states(again)[1] == ("signed", "EF")
    assert states(in_class(again, 3))[1] == ("signed", "AB")
    assert states(in_class(again, 1))[1] == ("lapsed", "EF")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"signature": [{"by": " ", "date": "x", "fingerprint": "a"}]}, r"by: is blank"),
        ({"signature": [{"by": "A", "date": "x", "fingerprint": 123456789012}]}, "quotation marks"),
        ({"signature": [{"by": "A", "date": "x"}]}, "fingerprint"),
        ({"comment": [REMARK | {"status": "done"}]}, "status"),
        ({"comment": [REMARK | {"reply": [{"by": "A"}]}]}, "text"),
    ],
)
def test_a_faulty_entry_is_refused_with_its_cause(table, cause):
    with pytest.raises(InputError, match=cause):
        parse(facade() | table)


def documents(table, folder):
    """Of a scheme that is taken to pass, since the analysis plays no part here."""
    report = replace(unanalysed(table), findings=(Finding("headroom", "5.3", "pass", "Front", "It is 1.9 m."),))
    return map(page_texts, export(report, folder, only=["drawings.pdf", "calculations.pdf"]))


def test_the_checkers_name_leaves_the_sheets_when_the_load_class_changes(tmp_path):
    table = signed(facade(project={"status": "For construction", "checked_by": "Q. Checker"}))
    sheets, pages = documents(table, tmp_path / "signed")
    for sheet in sheets:
        assert "Checked 2025-03-05 Q. Checker" in sheet and "For construction" in sheet
    assert f"Q. Checker Signed for scheme {print_of(table)} 2025-03-05" in pages[-1]
    assert not any("LAPSED" in text for text in sheets + pages)

    sheets, pages = documents(in_class(table, 2), tmp_path / "changed")
    for sheet in sheets:
        assert "Q. Checker" not in sheet and "For construction" not in sheet and "Checked LAPSED" in sheet
    assert all("SIGNATURE LAPSED" in text for text in sheets + pages)
    assert f"Checker Q. Checker 2025-03-05 {print_of(table)} Lapsed" in pages[-1]


def test_a_name_typed_in_an_older_file_is_not_a_signature(tmp_path):
    sheets, pages = documents(facade(project={"drawn_by": "AB", "checked_by": "CD", "approved_by": "EF"}), tmp_path)
    assert all("Drawn AB Checked Not signed: CD Approved Not signed: EF" in sheet for sheet in sheets)
    assert "Checked CD Approved EF" in pages[-1]


def test_comments_are_saved_and_printed_in_full(tmp_path):
    long = " ".join(f"word{number}" for number in range(2000))
    comments = [
        {"by": "AB", "date": "2025-03-04", "text": "<b>Bold</b> & plain\nSecond line", "check": "Headroom"},
        {"by": "AB", "text": long, "component": TUBE, "status": "closed", "reply": [{"by": "CD", "text": "Done."}]},
        REMARK | {"component": "Front/ledger/Z/L9/1"},
        REMARK | {"check": "overturning", "structure": "Front"},
    ]
    scheme = parse(facade() | {"comment": comments})
    save(scheme, tmp_path / "job.scaffold")
    assert load(tmp_path / "job.scaffold").comment == scheme.comment
    _, pages = documents(scheme, tmp_path)
    text = " ".join(pages)
    assert "3 of 4 comments are open." in pages[0]
    assert "1 Headroom Open As it now stands: ✓ Pass. It is 1.9 m. AB, 2025-03-04 <b>Bold</b> & plain Second" in text
    assert f"2 {TUBE} Closed" in text and "Reply from CD Done." in text
    assert set(long.split()) <= set(text.split())
    assert "That part is no longer in the scaffold." in text and "That finding no longer arises." in text


def test_the_terminal_tells_of_a_lapse(tmp_path):
    path = tmp_path / "job.scaffold"
    save(parse(in_class(signed(facade(lifts=[2]), "[red]AB"), 2) | {"comment": [REMARK]}), path)
    printed = CliRunner().invoke(cli, ["check", str(path)]).output
    assert "has lapsed: the design has changed since [red]AB signed as checker on 2025-03-05." in printed
    found = json.loads(CliRunner().invoke(cli, ["check", str(path), "--json"]).output)
    assert found["signatures"] == {"designer": "unsigned", "checker": "lapsed", "approver": "unsigned"}
    assert (found["fingerprint"], found["open_comments"]) == (print_of(load(path)), 1)
