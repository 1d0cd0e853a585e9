"""Whatever the wall and the parameters, a façade is either sound or refused with a reason."""

import random
from dataclasses import replace

import pytest
from kentledge.model import InputError, build
from kentledge.model.rules import survey
from kentledge.model.structures.facade.keys import Facade
from random_facades import random_facade, random_ring_facade, scheme_of
from soundness import faults

# The rules that a generator answers for. Whether a deck is wide enough or has room for a ladder is the user's choice.
OURS = {"gaps", "board-bearing", "guardrail-height", "guardrail-gap", "guardrail-offset", "toeboard", "connections"}
OURS |= {"side-protection-fixing", "access-opening", "stair-steps", "stair-slope", "base-jack", "headroom", "clear-way"}


def failures(structure, rules):
    return [f.message for f in survey(structure, rules).findings if f.status == "fail" and f.check in OURS]


def first_that_builds(draw_facade, seed):
    for attempt in range(seed * 100, seed * 100 + 100):
        try:
            return build(scheme_of(draw_facade(attempt)))
        except InputError as error:
            # The reason names the structure and the key to change.
            name, key, _ = str(error).split(": ", 2)
            assert name == "F" and key in Facade.model_fields
    raise AssertionError("a hundred façades in a row were refused")


@pytest.mark.parametrize(
    ("draw_facade", "seed"),
    [*((random_facade, seed) for seed in range(40)), *((random_ring_facade, seed) for seed in range(8))],
)
def test_nothing_clashes_or_is_loose_open_or_unguarded(draw_facade, seed):
    assembly = first_that_builds(draw_facade, seed)
    assert faults(assembly.structures[0]) == []
    assert failures(assembly.structures[0], assembly.rules) == []


# Skew corners, brackets and trapdoors that leave little room.
@pytest.mark.parametrize("seed", [1085, 1300, 1375, 1379, 1458, 2312, 3120])
def test_tight_places(seed):
    assembly = build(scheme_of(random_facade(seed)))
    assert faults(assembly.structures[0]) + failures(assembly.structures[0], assembly.rules) == []


@pytest.mark.parametrize("kind", ["guardrail", "board"])
@pytest.mark.parametrize(
    ("draw_facade", "seed"),
    [*((random_facade, seed) for seed in range(40, 48)), *((random_ring_facade, seed) for seed in range(8, 11))],
)
def test_a_missing_guardrail_or_board_is_caught(kind, draw_facade, seed):
    def two_rails(attempt):
        # With three rails, the others may close the gap that one leaves.
        return draw_facade(attempt) | {"guardrails": [0.5, 1.0], "brick_guards": False}

    assembly = first_that_builds(two_rails, seed)
    structure = assembly.structures[0]
    # Where one corner widens the gap to the wall, every run gets inner rails, though some could do without.
    inner_rows = tuple(f"F/guardrail/{run.rows[0][0]}" for run in structure.runs)
    needed = [part for part in structure.of_kind(kind) if not (part.item.modular and part.id.startswith(inner_rows))]
    gone = random.Random(seed).choice(needed)
    parts = tuple(
        part
        for part in structure.components
        if part is not gone and not (part.kind == "coupler" and gone.id in part.joins)
    )
    assert failures(replace(structure, components=parts), assembly.rules), gone.id
