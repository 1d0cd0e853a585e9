"""Node joints, welds and decks that brace their bay, on structures that can be worked by hand."""

import math
from dataclasses import replace

import pytest
from checked_schemes import verification
from frame_scaffold import BAY, DECK, IN_PLAN, PIN, WELD, WIDTH, decks, frame_facade
from hand_built import ITEMS, fitting, piece, problem_of, site, structure, totals, verified
from kentledge.model.assembly import AddedLoad
from kentledge.model.catalogue import Board, Coupler
from kentledge.model.estimating.gear import gear_list
from kentledge.solver.analysis.problem import Problem
from kentledge.solver.analysis.solving import analyse
from kentledge.solver.checks.members import check_members
from kentledge.solver.checks.tubes import compression_resistance
from pydantic import ValidationError
from pytest import approx

EI = 28.91  # of 48.3 × 4.0
HEIGHT = 2.0


def changed(item, **values):
    return type(item).model_validate(item.model_dump(exclude_unset=True) | values)


def under_permanent_loads(parts, *loads):
    """Each load is a tube, a point and a design force. Gives the analysis, and the checks by name."""
    added = [AddedLoad("Load", name, at, tuple(each / 1.5 for each in force), True) for name, at, force in loads]
    problem = problem_of(structure([replace(part, mass=0.0) for part in parts], loads=added))
    analysis = analyse(Problem(problem.loading, problem.combinations[:1]), worst_patterns=False)
    assert analysis.stands
    return analysis, {each.rule.check: each for each in check_members(analysis, analysis.struts)}


def standard(name, x, y, anchored=True):
    head = (x, y, HEIGHT)
    parts = [piece("standard", name, (x, y, 0.0), head), fitting("base", "base-plate", (x, y, 0.0), name)]
    return [*parts, fitting("anchor", "anchor", head, name)] if anchored else parts


def goalposts(joint):
    """A tube 2 m long, half way up two standards."""
    parts = [*standard("A", 0.0, 0.0), *standard("B", 2.0, 0.0), piece("ledger", "bar", (0, 0, 1.0), (2, 0, 1.0))]
    return parts + [fitting("coupler", joint, (x, 0, 1.0), name, "bar") for name, x in (("A", 0.0), ("B", 2.0))]


def test_a_node_joint_with_no_curve_is_a_pin():
    _, checks = under_permanent_loads(goalposts(PIN), ("bar", (1, 0, 1.0), (0, 0, -2.0)))
    assert checks["ledger-bending"].values["frame"].max() == approx(2.0 * 2 / 4, rel=1e-3)
    assert checks["node-joint"].utilisation == approx([1.0 / 10] * 2, rel=1e-3)


def test_a_node_joint_is_checked_as_a_ring_joint_is():
    load = ("bar", (1, 0, 1.0), (0, 0, -2.0))
    _, ring = under_permanent_loads(goalposts(ITEMS["ring"]), load)
    _, node = under_permanent_loads(goalposts(changed(ITEMS["ring"], type="node")), load)
    assert node["node-joint"].utilisation == approx(ring["ring-joint"].utilisation)
    assert "ring-joint" not in node and "node-joint" not in ring


def test_a_weld_takes_the_moment_of_a_rigid_joint():
    """The standard turns at 2 × 3 EI/1 and the bar at 2 EI/2, so the weld takes 6/7 of P L/8."""
    _, checks = under_permanent_loads(goalposts(WELD), ("bar", (1, 0, 1.0), (0, 0, -2.0)))
    weld, moment = checks["welded-joint"], 6 / 7 * 2.0 * 2 / 8
    assert weld.values["frame"] == approx([moment] * 2, rel=0.005)
    assert weld.utilisation == approx((moment + weld.values["added"]) / 1.5 + 1.0 / 30, rel=0.005)


def test_a_welded_frame_turns_freely_on_its_bases():
    """So a load across the bar meets no end moment in plan, and bends it by P L/4."""
    loads = [("bar", (1, 0, 1.0), (0, 0.4, 0)), ("A", (0, 0, 2.0), (0, 0, -1.0)), ("B", (2, 0, 2.0), (0, 0, -1.0))]
    _, checks = under_permanent_loads(goalposts(WELD), *loads)
    assert checks["ledger-bending"].values["frame"].max() == approx(0.4 * 2 / 4, rel=0.005)


def test_a_joint_that_is_stiff_about_its_standard_holds_a_cantilever():
    head = changed(ITEMS["ring"], type="node", rotational_stiffness=5.0, rotational_moment=0.44)
    arm = [piece("transom", "arm", (0, 0, 1.0), (0.5, 0, 1.0)), fitting("coupler", head, (0, 0, 1.0), "A", "arm")]
    loads = [("arm", (0.5, 0, 1.0), (0, 0.2, 0)), ("A", (0, 0, 2.0), (0, 0, -1.0))]
    analysis, checks = under_permanent_loads([*standard("A", 0.0, 0.0), *arm], *loads)
    joint = checks["node-joint"]
    assert joint.values["turning"] == approx([0.1], rel=1e-3)
    assert joint.utilisation == approx(0.1 / 0.4 + 0.2 / 26.4 + joint.values["added"] / 1.01, rel=1e-3)
    assert "M_T = 0.100 kNm" in joint.finding(0).working[0]
    # The joint turns, the lower metre of the standard twists, and both tubes bend.
    torsion = 81 / 210 * 2 * EI
    tip = 0.1 * (1 / 5.0 + 1 / torsion) * 0.5 + 0.2 * 0.5**3 / (3 * EI) + 0.2 * 2**3 / (48 * EI)
    assert analysis.forces[0].displacements[analysis.model.members["arm"].last_node, 1] == approx(tip, rel=0.005)
    assert (analysis.model.buckling_frame.joints.laws == analysis.model.frame.joints.laws).all()


def test_the_ledger_at_a_brackets_node_holds_its_standard():
    """The standard's lower metre and the ledger in series with its joint share the moment by their stiffnesses."""
    head = changed(ITEMS["ring"], type="node", rotational_stiffness=5.0, rotational_moment=0.44)
    arm = [piece("transom", "arm", (0, 0, 1.0), (0, -0.5, 1.0)), fitting("coupler", head, (0, 0, 1.0), "A", "arm")]
    loads = [("arm", (0, -0.5, 1.0), (0.2, 0, 0)), ("bar", (1, 0, 1.0), (0, 0, -2.0))]
    _, checks = under_permanent_loads([*goalposts(PIN), *arm], *loads)
    turning = dict(zip(checks["node-joint"].components, checks["node-joint"].values["turning"], strict=True))
    # The joint turns, the ledger bends, and its end shears bend both standards.
    ledger = 1 / (1 / 5.0 + 2 / (3 * EI) + 2 * 2**3 / (48 * EI) / 2**2)
    share = ledger / (ledger + 81 / 210 * 2 * EI)
    assert turning == approx({"coupler/A+arm": 0.1, "coupler/A+bar": 0.1 * share, "coupler/B+bar": 0.0}, rel=0.005)


def two_bays(item, lanes=(-0.205, -0.525)):
    """The end transoms are anchored. The middle one is pinned on two pinned standards, so only the decks hold it."""
    parts = []
    for frame in range(3):
        x, name = frame * BAY, f"transom/{frame}"
        parts.append(piece("transom", name, (x, 0, HEIGHT), (x, -WIDTH, HEIGHT)))
        for y in (0.0, -WIDTH):
            parts += standard(f"{frame}/{y}", x, y, anchored=frame != 1)
            parts.append(fitting("coupler", PIN, (x, y, HEIGHT), f"{frame}/{y}", name))
    for bay in range(2):
        parts += decks(str(bay), bay * BAY, HEIGHT, (f"transom/{bay}", f"transom/{bay + 1}"), item, lanes)
    return parts


def on_the_middle_frame(push, weight):
    """A load on the other standards keeps them on their bases."""
    forces = [(0, 0, -1.0), (0, push / 2, -weight / 2), (0, 0, -1.0)]
    return [(f"{n}/{y}", (n * BAY, y, HEIGHT), force) for n, force in enumerate(forces) for y in (0.0, -WIDTH)]


@pytest.mark.parametrize("push", [2.0, -2.0, 0.05])
def test_a_deck_resists_once_its_looseness_is_taken_up(push):
    """H + P δ/h = 2 k (δ − f0), and each deck's shear is half of that."""
    weight = 10.0
    analysis, checks = under_permanent_loads(two_bays(DECK), *on_the_middle_frame(push, weight))
    sway = (abs(push) + 2 * 60 * 0.04) / (2 * 60 - weight / HEIGHT)
    node = analysis.model.members["transom/1"].first_node
    assert analysis.forces[0].displacements[node, 1] == approx(math.copysign(sway, push), rel=0.005)
    shear = 60 * (sway - 0.04)
    assert checks["deck-shear"].demand == approx([shear] * 4, rel=0.01)
    assert checks["deck-shear"].limit == approx([2.5] * 4)
    # The moment V L/2 at each end of a bay is a couple between its two sides.
    assert checks["deck-hooks"].demand == approx([shear * BAY / 2 / WIDTH] * 4, rel=0.01)
    assert checks["deck-hooks"].limit == approx([10.0] * 4)


def test_a_loose_deck_counts_against_buckling_by_its_secant():
    """The load at which the sway f0 + V_R,d/k needs just V_R,d from each deck."""
    soft = changed(DECK, plan_stiffness=10.0)
    analysis, _ = under_permanent_loads(two_bays(soft), *on_the_middle_frame(0.1, 10.0))
    assert analysis.modes[0].factor * 10.0 == approx(2 * 2.5 * HEIGHT / (0.04 + 2.5 / 10), rel=0.005)


def test_a_frame_is_never_passed_balanced_within_its_looseness():
    """With no push at all, the middle frame falls over until the decks hold it."""
    analysis, _ = under_permanent_loads(two_bays(DECK), *on_the_middle_frame(0.0, 10.0))
    node = analysis.model.members["transom/1"].first_node
    assert abs(analysis.forces[0].displacements[node, 1]) == approx(2 * 60 * 0.04 / (2 * 60 - 10.0 / HEIGHT), rel=0.005)


@pytest.mark.parametrize(
    "parts",
    [
        two_bays(ITEMS["ring-deck-257"]),
        two_bays(DECK, lanes=(-0.205,)),
        [replace(part, joins=()) if part.kind == "board" else part for part in two_bays(DECK)],
    ],
    ids=["unrated", "half removed", "laid on"],
)
def test_other_decks_hold_nothing(parts):
    assert problem_of(structure(parts)).model.decks == ()
    assert any(each.check == "stability" and each.status == "fail" for each in verified(structure(parts)).findings)


def test_an_access_deck_counts_only_if_it_is_rated():
    def bays_held(item):
        access = [
            replace(part, kind="trapdoor", item=item) if "0/-0.205" in part.id else part for part in two_bays(DECK)
        ]
        return [deck.stiffness for deck in problem_of(structure(access)).model.decks]

    assert bays_held(ITEMS["ring-access-deck"]) == [60.0]
    assert bays_held(changed(ITEMS["ring-access-deck"], **IN_PLAN | {"plan_stiffness": 25.0})) == [25.0, 60.0]


def test_a_sound_frame_facade_passes():
    result = verified(frame_facade(2, 4, lambda frame, lift: lift % 2 == 0), site(0.5))
    assert [each.check for each in result.findings if each.status in ("fail", "not-checked")] == []
    assert {"deck-shear", "deck-hooks", "welded-joint", "node-joint"} <= {each.check for each in result.findings}


def test_each_bay_between_frames_has_its_own_horizontal_load():
    """0.3 kN in each of three bays (6.2.3), though no ledger marks them out."""
    sums = totals(problem_of(frame_facade(3, 1, lambda frame, lift: True)))
    pushes = [math.hypot(x, y) for name, (x, y, _) in sums.items() if "working load" in name]
    assert pushes and pushes == approx([1.5 * 3 * 0.3] * len(pushes))


def test_the_spigot_under_a_guardrail_post_is_checked():
    built = frame_facade(1, 1, lambda frame, lift: True)
    posts = verification(verified(built), "guardrail-post")
    row = next(row for row, name in enumerate(posts.components) if name.startswith("coupler"))
    assert (posts.demand[row], posts.limit[row]) == approx((1.5 * 0.3 * 1.05, 1.0 / 1.1))


def test_a_deck_on_arms_with_no_strut_is_not_passed():
    head = changed(ITEMS["ring"], type="node", rotational_stiffness=5.0, rotational_moment=0.44)
    parts = decks("arms", 0.0, 1.0, ("arm/0", "arm/1"), lanes=(-0.205,))
    for number, x in enumerate((0.0, BAY)):
        parts += [*standard(f"{number}", x, 0.0), piece("transom", f"arm/{number}", (x, 0, 1.0), (x, -0.4, 1.0))]
        parts.append(fitting("coupler", head, (x, 0, 1.0), f"{number}", f"arm/{number}"))
    (finding,) = (each for each in verified(structure(parts)).findings if each.check == "cantilever")
    assert (finding.status, finding.components) == ("not-checked", ("arm/0", "arm/1"))


@pytest.mark.parametrize(
    ("item", "values", "message"),
    [
        (DECK, {"plan_looseness": 47}, "must be from 0 to 0.15 m"),
        (ITEMS["ring-deck-257"], {"plan_stiffness": 60}, "has 'plan_stiffness' but no 'plan_looseness'"),
        (PIN, {"rotational_stiffness": 5}, "give 'rotational_moment'"),
        (PIN, {"type": "weld"}, "give 'moment'"),
        (WELD, {"type": "node"}, "give 'pull_apart'"),
        (WELD, {"curve": [[0.01, 1.0]]}, "follows no 'curve'"),
        (ITEMS["right-angle-B"], {"rotational_stiffness": 5}, "only a node joint"),
    ],
)
def test_incomplete_joints_and_decks_are_refused(item: Board | Coupler, values, message):
    with pytest.raises(ValidationError, match=message):
        changed(item, **values)


def test_a_diagonal_is_never_rated_above_its_table():
    diagonal = changed(ITEMS["ring-diagonal"], compression_resistance=[[4.0, 4.0], [2.0, 16.0]])
    found = [compression_resistance(diagonal, length) for length in (1.0, 2.0, 3.0, 4.0, 8.0)]
    assert found == approx([16.0, 16.0, 64 / 3**2, 4.0, 1.0])


def test_a_welded_frame_is_one_item_of_gear():
    transom = piece("transom", "top", (0, 0, 2), (0.73, 0, 2), "ring-ledger", mass=3.0)
    legs = [piece("standard", f"{x}", (x, 0, 0), (x, 0, 2), "ring-standard", mass=7.5, piece_of="top") for x in (0, 1)]
    (line,) = gear_list([*legs, transom])
    assert (line.item.code, line.components, line.mass) == ("ring-ledger", ("top",), 18.0)
    assert [line.mass for line in gear_list(legs)] == [15.0]
    assert list(structure([*(replace(leg, lift=0) for leg in legs), transom]).by_lift()) == [transom.lift]
