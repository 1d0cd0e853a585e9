"""Each limit from just inside and just outside. The comments give the sums."""

from dataclasses import replace

import pytest
from small_platform import ITEMS, LEVEL, UP, board, failures, measured, part, platform, plus, tube, without


def held(kind, start, end):
    return tube(kind, "extra", start, end, joins=("P/standard/A1",))


def over(kind, x, underside):
    return plus(platform(), held(kind, (x, -0.1, LEVEL + underside + 0.024), (x, 1.2, LEVEL + underside + 0.024)))


def test_the_plain_platform_meets_every_rule():
    result = measured(platform())
    assert {finding.status for finding in result.findings if finding.clause.startswith("EN")} == {"pass"}
    assert (result.width_class, result.headroom_class) == ("W09", "H2")


# w = c - 38 mm under the toeboard + 30 mm of it.
@pytest.mark.parametrize(
    ("c", "expected"),
    [
        (0.607, None),
        (0.608, "W06"),
        (0.907, "W06"),
        (0.908, "W09"),
        (1.207, "W09"),
        (1.208, "W12"),
        (1.507, "W12"),
        (1.508, "W15"),
        (1.807, "W15"),
        (1.808, "W18"),
        (2.107, "W18"),
        (2.108, "W21"),
        (2.407, "W21"),
        (2.408, "W24"),
    ],
)
def test_width_class(c, expected):
    assert measured(platform(width=c)).width_class == expected


@pytest.mark.parametrize(
    ("inside", "outside", "rules", "clause", "demand", "limit"),
    [
        ({"width": 0.608}, {"width": 0.607}, "en", "5.2", 0.6, 0.599),
        ({"gap": 0.025}, {"gap": 0.026}, "en", "5.4", 0.026, 0.025),
        ({"overhang": 0.05}, {"overhang": 0.049}, "en", "5.4", 0.05, 0.049),
        ({"overhang": 0.15}, {"overhang": 0.151}, "en", "5.4", 0.151, 0.15),
        ({"rails": (0.5, 0.95)}, {"rails": (0.5, 0.949)}, "en", "5.5.2", 0.95, 0.949),
        ({"rails": (0.5, 1.0)}, {"rails": (0.5, 0.999)}, "at", "5.5.2", 1.0, 0.999),
        # Above the middle rail: 1000 - 48 - 482 = 470. Below it: 743 - 48 - 225 = 470.
        ({"rails": (0.482, 1.0)}, {"rails": (0.481, 1.0)}, "en", "5.5.3", 0.471, 0.47),
        ({"rails": (0.743, 1.0)}, {"rails": (0.744, 1.0)}, "en", "5.5.3", 0.471, 0.47),
        ({"toeboard": 0.15}, {"toeboard": 0.149}, "en", "5.5.4", 0.15, 0.149),
        ({"toeboard": 0.2}, {"toeboard": 0.199}, "it", "5.5.4", 0.2, 0.199),
        ({"rail_offset": 0.08}, {"rail_offset": 0.081}, "en", "5.5.6", 0.081, 0.08),
        ({"rail_offset": -0.08}, {"rail_offset": -0.081}, "en", "5.5.6", 0.081, 0.08),
        ({"door": (0.8, 0.45)}, {"door": (0.8, 0.449)}, "en", "5.8.3", 0.45, 0.449),
        # Between its transoms: 748 - 2 × (50 + 24) = 600.
        ({"door": (0.748, 0.45)}, {"door": (0.747, 0.45)}, "en", "5.8.3", 0.6, 0.599),
        # 2 m / tan 80° = 0.3527 m.
        ({"ladder_run": 0.353}, {"ladder_run": 0.352}, "en", "5.8.1", 80.018, 80),
    ],
)
def test_limit(inside, outside, rules, clause, demand, limit):
    assert failures(platform(**inside), rules) == {}
    found = failures(platform(**outside), rules)
    assert set(found) == {clause}
    finding = found[clause]
    assert (finding.demand, finding.limit) == pytest.approx((demand, limit), rel=1e-4)
    assert finding.utilisation > 1
    assert finding.advice and finding.working and finding.components


def test_austria_accepts_a_vertical_ladder():
    assert failures(platform(ladder_run=0), "at") == {}


@pytest.mark.parametrize(
    ("closed", "open_"), [({"wall_gap": 0.225}, {"wall_gap": 0.226}), ({"wall_height": 2.95}, {"wall_height": 2.949})]
)
def test_a_wall_guards_an_edge_only_if_near_and_high(closed, open_):
    assert failures(platform(**closed)) == {}
    assert set(failures(platform(**open_))) == {"5.5.2", "5.5.4"}


def test_the_distance_between_standards():
    def moved_in(c):
        structure = platform()
        post = tube("standard", "B1", (2, c + 0.024, 0.005), (2, c + 0.024, 5))
        return replace(structure, components=tuple(post if c.id == post.id else c for c in structure.components))

    assert failures(moved_in(0.6)) == {}
    assert failures(moved_in(0.599))["5.2"].limit == pytest.approx(0.599)


@pytest.mark.parametrize(("underside", "expected"), [(1.749, None), (1.75, "H1"), (1.899, "H1"), (1.9, "H2")])
@pytest.mark.parametrize("x", [2.06, 3.0])
def test_headroom_class_under_a_tie(underside, expected, x):
    structure = over("tie", x, underside)
    assert measured(structure).headroom_class == expected
    assert ("5.3" in failures(structure)) == (expected is None)


@pytest.mark.parametrize(("clear", "fails"), [(1.9, False), (1.899, True)])
def test_headroom_between_decks(clear, fails):
    found = failures(plus(platform(), board("above", 2.5, 3.5, 0, 1.125, LEVEL + clear + 0.038)))
    assert ("5.3" in found) == fails


# c = 1125, so b = 875 up to 1.60 m and p = 675 above. A tube along the deck leaves its offset less 24 mm.
@pytest.mark.parametrize(("height", "needed"), [(1.3, 0.875), (1.68, 0.675)])
def test_the_clear_way(height, needed):
    def narrowed(free):
        return plus(
            platform(), held("ledger", (1.9, free + 0.024, LEVEL + height), (2.1, free + 0.024, LEVEL + height))
        )

    assert "5.2" not in failures(narrowed(needed))
    finding = failures(narrowed(needed - 0.001))["5.2"]
    assert (finding.demand, finding.limit) == pytest.approx((needed, needed - 0.001))
    assert finding.components == ("P/ledger/extra",)


@pytest.mark.parametrize("x", [2.06, 3.0])
def test_a_brace_across_the_deck_is_accepted_only_in_the_uk(x):
    braced = plus(platform(), held("brace", (x, -0.024, 2.1), (x, 1.149, 3.8)))
    assert set(failures(braced)) & {"5.2", "5.3"}
    unmet = [(each.status, each.components) for each in measured(braced, "uk").findings if each.status != "pass"]
    assert unmet == [("warning", ("P/brace/extra",))]


def test_the_uk_does_not_accept_other_tubes_in_the_way():
    assert "5.3" in failures(over("transom", 3.0, 1.2), "uk")


@pytest.mark.parametrize(("rise", "fails"), [(0.2, False), (0.201, True)])
def test_slope(rise, fails):
    ramp = part("board", "ramp", "timber-38", (9, 0, 1), (10, 0, 1 + rise), (0.225, 0.038), load_class=3)
    statuses = [each.status for each in measured(plus(platform(), ramp)).findings if each.check == "slope"]
    assert statuses == ["fail" if fails else "pass"]


def test_a_board_needs_two_bearers():
    found = failures(without(platform(), "P/transom/1"))
    assert found["5.4"].components == ("P/board/inner/1",)


def test_a_gap_cover_closes_a_gap():
    cover = board("cover", 0, 4, 0.43, 0.52, LEVEL + 0.012, kind="gap-cover")
    assert failures(plus(platform(gap=0.048), cover)) == {}


def test_a_landing_is_guarded_but_has_no_class():
    def landing(structure):
        return replace(structure, components=tuple(replace(c, load_class=None) for c in structure.components))

    result = measured(landing(platform(width=0.55)))
    noted = [each for each in result.findings if each.clause.startswith("EN") and each.status != "pass"]
    assert [(each.check, each.status) for each in noted] == [("landing", "warning")]
    assert (result.width_class, result.headroom_class) == (None, None)
    assert set(failures(landing(platform(rails=(1.0,))))) == {"5.5.3"}


def test_heights_are_from_the_higher_of_two_stepped_decks():
    def stepped(step):
        return plus(platform(), board("lapped", 3, 4, 0.45, 1.087, LEVEL + step))

    # The rail is at 1000, so a step of 50 leaves 950.
    assert "5.5.2" not in failures(stepped(0.05))
    assert failures(stepped(0.051))["5.5.2"].limit == pytest.approx(0.949)


@pytest.mark.parametrize("name", ["guardrail/outer/2", "guardrail/outer/1", "toeboard/outer"])
def test_a_barrier_counts_only_where_it_is_fixed(name):
    clause = {"2": "5.5.2", "1": "5.5.3", "r": "5.5.4"}[name[-1]]
    assert failures(without(platform(), f"P/coupler/{name}/B1")) == {}
    found = failures(without(platform(), f"P/coupler/{name}/B2"))
    assert set(found) == {"5.5.1", clause}
    assert found["5.5.1"].components == (f"P/{name}",)


def cut_back(name, end):
    """The outer rail or toeboard in two pieces, with a break from `end` to 3 m."""
    structure = platform()
    whole = structure.by_id[f"P/{name}"]
    first = replace(whole, id=f"{whole.id}/a", end=(end, *whole.end[1:]), joins=("P/standard/B0",))
    second = replace(whole, id=f"{whole.id}/b", start=(3.0, *whole.start[1:]), joins=("P/standard/B2",))
    return plus(without(structure, whole.id), first, second)


@pytest.mark.parametrize(
    ("name", "allowed", "clause"), [("toeboard/outer", 0.025, "5.5.4"), ("guardrail/outer/2", 0.12, "5.5.2")]
)
def test_a_break_in_a_barrier(name, allowed, clause):
    assert failures(cut_back(name, 3.0 - allowed)) == {}
    assert set(failures(cut_back(name, 3.0 - allowed - 0.001))) == {clause}


@pytest.mark.parametrize(("slot", "fails"), [(0.025, False), (0.026, True)])
def test_a_slot_under_a_toeboard(slot, fails):
    structure = platform()
    toeboard = structure.by_id["P/toeboard/outer"]
    start, end = ((x, y, z + slot) for x, y, z in (toeboard.start, toeboard.end))
    parts = tuple(replace(c, start=start, end=end) if c is toeboard else c for c in structure.components)
    assert ("5.5.4" in failures(replace(structure, components=parts))) == fails


# c = 1125, so b = 875. 48 mm tubes along the deck at 150 and 950 mm leave less than that, but more than p = 675.
@pytest.mark.parametrize(("underside", "expected"), [(1.599, None), (1.6, "H1"), (1.749, "H1"), (1.75, "H2")])
def test_shoulder_height(underside, expected):
    level = LEVEL + underside + 0.024
    tubes = (held(kind, (1.9, y, level), (2.1, y, level)) for kind, y in (("ledger", 0.15), ("guardrail", 0.95)))
    assert measured(plus(platform(), *tubes)).headroom_class == expected


def test_a_loose_tube_is_caught():
    assert failures(plus(platform(), tube("brace", "loose", (0, 2, 0), (2, 2, 2))))["5.1"].components == (
        "P/brace/loose",
    )


def test_a_brick_guard_stands_in_for_the_middle_rail():
    mesh = ITEMS["ladder"].model_copy(update={"code": "mesh", "hole": (0.05, 0.2)})
    ends = ((x, 1.08, LEVEL + 0.55) for x in (0, 4))
    guard = part("brick-guard", 1, mesh, *ends, (0.9, 0.006), UP, joins=("P/guardrail/outer/2",))
    bare = without(platform(), "P/guardrail/outer/1")
    assert set(failures(bare)) == {"5.5.3"}
    assert failures(plus(bare, guard)) == {}


@pytest.mark.parametrize(
    "broken",
    [
        without(platform(), "P/ladder/1"),
        plus(without(platform(), "P/ladder/1"), part("ladder", 1, "ladder", (0.8, 0.2, 0), (1.25, 0.2, 1.8))),
        plus(without(platform(), "P/trapdoor/door"), board("shut", 0.6, 1.4, 0, 0.45)),
    ],
    ids=["no ladder", "short ladder", "boarded over"],
)
def test_every_deck_needs_a_way_up(broken):
    messages = [each.message for each in measured(broken).findings if each.status == "fail"]
    assert any("no ladder or stair leads here" in message for message in messages)
