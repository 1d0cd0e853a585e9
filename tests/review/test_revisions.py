"""What has changed between two revisions."""

from collections import Counter

from exported import facade
from kentledge.model import build
from kentledge.model.revisions import KeyChange, compare
from kentledge.model.scheme import parse

LEDGER = "Front/ledger/A/L1/1"


def changes(before, after):
    return compare(*((scheme, build(scheme)) for scheme in map(parse, (before, after))))


def told(found):
    return [(each.change, each.part.id, each.how) for each in found.parts]


def test_paperwork_and_a_new_name_change_no_part():
    found = changes(facade(project={"revision": [{"mark": "A"}]}), facade(name="Street", project={"title": "New"}))
    assert found.parts == () and found.keys == (KeyChange("Street", "Name", "Front", "Street"),)
    assert found.sentence.startswith("The design is the same as in revision A, scheme ")


def test_a_change_of_load_is_told_though_no_part_changes():
    found = changes(facade(), facade() | {"wind": {"pressure": 0.3}})
    assert found.keys == (KeyChange("Wind", "Peak pressure", "0.4 kN/m²", "0.3 kN/m²"),)
    assert "has changed" in found.sentence and not found.parts


def test_a_part_that_is_taken_out_goes_with_its_couplers():
    brace = next(part.id for part in build(parse(facade())).components if part.kind == "brace")
    edited = facade() | {"edit": [{"action": "remove", "component": brace}]}
    for found, change in ((changes(facade(), edited), "removed"), (changes(edited, facade()), "added")):
        assert Counter((each.change, each.part.kind) for each in found.parts) == {
            (change, "brace"): 1,
            (change, "coupler"): 2,
        }
        (edit,) = found.keys
        assert edit.owner == "Edit" and brace in (edit.after if change == "removed" else edit.before)


def test_a_part_that_stays_in_place_may_still_have_changed():
    thinner = facade() | {"edit": [{"action": "change-item", "component": LEDGER, "item": "steel-3.2"}]}
    ((change, name, how),) = told(changes(facade(), thinner))
    assert (change, name) == ("changed", LEDGER) and how.startswith("was ")
    loaded = facade() | {"edit": [{"action": "add-load", "component": LEDGER, "force": 1}]}
    assert told(changes(facade(), loaded)) == [("changed", LEDGER, "another added load")]
    weaker = changes(facade(), facade() | {"catalogue": {"tube": {"steel-4.0": {"yield_strength": 200e3}}}})
    assert weaker.keys == (KeyChange("steel-4.0", "yield_strength", "235000", "200000"),)
    assert {each.part.item.code for each in weaker.parts} == {"steel-4.0"}


def test_bases_that_are_only_renumbered_have_not_changed():
    """A bay is added at the start, so every frame takes the next number."""
    found = changes(facade(), facade(wall=[[-2, 0], [6, 0]]))
    bases = [(each.change, round(each.part.start[0])) for each in found.parts if each.part.kind == "base"]
    assert bases == [("added", -2)] * 2


def test_a_structure_that_is_moved_keeps_its_parts():
    found = changes(facade(), facade(wall=[[0, 1.5], [6, 1.5]]))
    assert {(each.change, each.how) for each in found.parts} == {("changed", "moved")}
