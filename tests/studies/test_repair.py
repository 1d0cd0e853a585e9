from itertools import accumulate

import pytest
from kentledge.model import InputError, build
from kentledge.model.scheme import parse, to_table
from kentledge.solver import check
from kentledge.solver.highest import highest
from kentledge.solver.studies import repair
from kentledge.solver.studies.design_space import DesignSpace
from kentledge.solver.studies.trial import Goal
from studied_schemes import removal, scheme, table

BRIEF = (
    *("wall", "wall_height", "solidity", "load_class", "loaded_lifts", "cladding", "tie_capacity", "origin"),
    *("tie_shear_capacity", "soffit", "slab", "formwork", "design_class", "top", "vertical"),
)
LONG_BAYS = {"wall": [[0, 0], [6, 0]], "max_bay": 3.0, "load_class": 5, "lifts": [2.0]}
HEAVY_BAYS = {"wall": [[0, 0], [4.8, 0]], "max_bay": 2.4, "load_class": 4, "lifts": [2.0], "wind": 0}


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    """How near a search comes to the best is tested elsewhere."""
    monkeypatch.setattr("kentledge.solver.studies.search.LEAST_SIZE", 0)
    monkeypatch.setattr("kentledge.solver.studies.search.ALLOWANCE", 5.0)


def deck_levels(structure):
    levels = list(accumulate(getattr(structure, "lifts", ())))
    decked = getattr(structure, "decked", ())
    return [round(level, 6) for lift, level in enumerate(levels, 1) if decked is None or lift in (*decked, len(levels))]


def departures(report):
    return {each.check for each in report.findings if each.status == "warning" and "Good practice" in each.clause}


def repaired(given, **options):
    """The offers, once each has been held to the brief and checked afresh from its file's tables."""
    before, found = check(given), repair(given, **options)
    assert before.verdict != "pass" and not found.passes and 1 <= len(found.offers) <= 3, found.summary.notes
    for offer in found.offers:
        after = check(parse(to_table(offer.scheme)))
        assert after.verdict == "pass" and departures(after) <= departures(before)
        assert offer.added_mass == pytest.approx(after.assembly.mass - before.assembly.mass)
        anchors = [sum(part.kind == "anchor" for part in each.assembly.components) for each in (before, after)]
        assert offer.added_ties == anchors[1] - anchors[0]
        assert offer.utilisation == pytest.approx(highest(after.findings).utilisation)
        assert (offer.scheme.wind, offer.scheme.project, offer.scheme.site) == (given.wind, given.project, given.site)
        for old, new in zip(given.structures, offer.scheme.structures, strict=True):
            assert [getattr(old, key, None) for key in BRIEF] == [getattr(new, key, None) for key in BRIEF]
            assert deck_levels(old) == deck_levels(new)
    assert len({offer.changes for offer in found.offers}) == len(found.offers)
    return found.offers


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"boards": 2, "lifts": [2.0]}, "Make the deck 3 boards wide"),
        ({"guardrails": [1.0], "lifts": [2.0]}, "Fix guardrails at 0.5 and 1.0 m."),
        ({"guardrails": [0.45, 0.9], "toeboard": 0, "board_gap": 0.03, "lifts": [2.0]}, "Close the boards up."),
        (
            {"rules": "en", "ledger_bracing": True, "wall": [[0, 0], [8, 0]], "lifts": [2.0, 2.0], "wind": 0},
            "Leave out the ledger braces",
        ),
        ({"lifts": [2.0, 1.5, 2.5], "decked": [1, 3]}, "Make the lifts 2, 2 and 2 m"),
        ({"edit": [removal("guardrail/B/L2/2/1")]}, "Undo the removal of S/guardrail/B/L2/2/1."),
        (LONG_BAYS, "Shorten the bays"),
        ({"system": "ring", "wall": [[0, 0], [5.14, 0]], "max_bay": None, "guardrails": [1.0]}, "Fix guardrails"),
        ({"kind": "tower", "kentledge": 0}, "kg of kentledge"),
        ({"kind": "birdcage", "bays_x": [3.0], "bays_y": [2.4], "load_class": 3, "wind": 0}, "Divide the length"),
        ({"kind": "falsework", "slab": 0.8, "bays_x": [2.4], "wind": 0}, "Divide the length"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_of_fault_gets_its_cure(keys, words):
    offers = repaired(scheme(**keys), allow_critical_ties=True)  # taking out each tie is slow, and tested elsewhere
    assert any(words in " ".join(offer.changes) for offer in offers)


def test_an_untied_scaffold_that_cannot_stand_free_gets_ties_and_is_told_so():
    locked = ["decks", "standards", "transoms", "tube", "braces", "bays"]
    offer = repaired(scheme(tie_every_lifts=0, solidity=None, wind=0.4, lifts=[2.0], locked=locked))[0]
    assert offer.added_ties > 0 and all("tie" in change.lower() for change in offer.changes)
    assert offer.changes_brief and offer.changes[-1].startswith("This changes the brief")


def test_ties_that_come_back_are_described_both_ways():
    given = scheme(tie_every_lifts=0, lifts=[2.0] * 3)
    space = DesignSpace(given, build(given), "S", Goal())
    along, up = (
        next(d for d in space.variables if d.name == f"tie_every_{noun}").stronger[-1] for noun in ("bays", "lifts")
    )
    assert space.apply(frozenset([along])).facade[0].tie_every_lifts == 2
    assert space.describe(frozenset([along])) == ("Tie every 2 lifts.", "Tie every bay.")
    assert space.describe(frozenset([along, up])) == ("Tie every lift.", "Tie every bay.")


def test_a_default_that_follows_a_changed_key_is_held():
    # Left to their defaults, 10 m of scaffold is tied every other lift with ledger braces, and every lift without.
    given = scheme(rules="en", ledger_bracing=True, lifts=[2.0] * 5)
    space = DesignSpace(given, build(given), "S", Goal())
    unbraced = frozenset(next(variable for variable in space.variables if variable.name == "ledger_bracing").stronger)
    saved = parse(to_table(space.apply(unbraced))).facade[0]
    assert (saved.ledger_bracing, saved.tie_every_lifts) == (False, 2)


def test_locked_ties_stay_where_they_are():
    # Left free, the bays are shortened and gain a tie. Here the ledgers must be helped in some other way.
    given = scheme(**HEAVY_BAYS, locked=["ties"])
    before = [anchor.start[0] for anchor in build(given).structures[0].of_kind("anchor")]
    for offer in repaired(given):
        after = [anchor.start[0] for anchor in build(offer.scheme).structures[0].of_kind("anchor")]
        assert after == pytest.approx(before, abs=0.3)


def test_a_harmless_edit_is_kept_and_a_harmful_one_undone():
    harmless, harmful = removal("sole-board/A1"), removal("toeboard/B/L1/1")
    offer = repaired(scheme(edit=[harmless, harmful], wind=0))[0]
    assert [edit.component for edit in offer.scheme.edit] == [harmless["component"]]


def test_an_added_load_stays_where_it_acts_when_the_bays_change():
    load = {"action": "add-load", "component": "S/ledger/B/L1/1", "force": 0.5}
    given = scheme(**LONG_BAYS, edit=[load], locked=["tube"])
    (before,), (after,) = (build(each).structures[0].loads for each in (given, repaired(given)[0].scheme))
    assert after.force == before.force and after.at == pytest.approx(before.at, abs=0.005)


def test_undecked_bays_stay_where_they_are_when_the_bays_change():
    given = scheme(**LONG_BAYS | {"wall": [[0, 0], [9, 0]]}, undecked=[[3, 1]], locked=["tube"])
    for each in (given, repaired(given)[0].scheme):
        boards = build(each).structures[0].of_kind("board")
        assert max(max(board.start[0], board.end[0]) for board in boards) == pytest.approx(6.0, abs=0.2)


def test_only_the_failing_structure_of_several_is_changed():
    tables = table(boards=2, lifts=[2.0], wind=0)
    tables["tower"] = table("tower", name="T", origin=[20, -10], lifts=[2.0])["tower"]
    given = parse(tables)
    offer = repaired(given)[0]
    assert offer.scheme.tower == given.tower and offer.changes[0].startswith("S: ")


@pytest.mark.parametrize("lock", ["brick-guards", "brick_guards", "S/brick_guards"])
def test_a_locked_kind_or_key_is_left_alone(lock):
    (offer,) = repair(scheme(guardrails=[1.0], lifts=[2.0], locked=[lock])).offers
    assert not offer.scheme.facade[0].brick_guards


def test_a_locked_edit_is_not_undone_although_that_would_repair_it():
    keys = {"edit": [removal("guardrail/B/L1/2/1")], "lifts": [2.0], "wind": 0}
    assert not repaired(scheme(**keys))[0].scheme.edit
    for lock in ("S", "edits", "S/guardrail/B/L1/2/1"):
        found = repair(scheme(**keys, locked=[lock]))
        assert not found.offers and f"These locks were kept: {lock}." in " ".join(found.reasons)


def test_a_locked_component_does_not_move():
    given = scheme(**HEAVY_BAYS, locked=["S/standard/A2/1"])
    place = build(given).by_id["S/standard/A2/1"].start
    assert all(build(offer.scheme).by_id["S/standard/A2/1"].start == place for offer in repaired(given))


def test_a_lock_that_names_nothing_is_an_error():
    with pytest.raises(InputError, match=r"'max_bays' names nothing.*'max_bay'"):
        repair(scheme(locked=["max_bays"]))


def test_decks_too_close_together_are_refused_with_that_reason():
    found = repair(scheme(lifts=[1.85, 1.85]))
    assert not found.offers and "lifts 1 and 2 are 1.85 m apart" in found.reasons[0]
    assert {fault.check for fault in found.faults} >= {"headroom"}


def test_a_missing_wind_is_never_made_up():
    found = repair(scheme(wind=None))
    assert not found.offers and not found.passes and "gives no wind" in found.reasons[0]


def test_a_hopeless_scheme_says_what_still_fails_and_what_was_tried():
    found = repair(
        scheme(
            lifts=[2.0], cladding="sheeting", wind=1.0, tie_capacity=0.1, locked=["lifts", "decks", "braces", "tube"]
        )
    )
    assert not found.offers and "tie" in {fault.check for fault in found.faults}
    assert "bays" in found.tried[0] and not found.summary.passed


def test_a_scheme_that_passes_is_left_as_it_is():
    found = repair(scheme(lifts=[2.0]))
    assert found.passes and not found.offers and found.summary.passed
