"""The details of falsework and load-bearing towers (EN 12812 clause 7)."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..assembly import Component, Structure
from ..catalogue import Coupler, Jack
from ..findings import Finding
from .fixing import attached_parts, measure_connections
from .parts import measure_parts
from .plan import PlanView
from .readings import Reading, Rule, mm, summarise

OVERLAP = Rule("jack-overlap", "7.3.2", "Wind the jack in and use a longer standard.")
STACK = Rule("stack-height", "7.5.4", "Use fewer layers, or found the bases at a higher level.")
LEG = Rule("whole-legs", "7.1", "Put back what was removed.")
SQUARE = Rule("tower-shape", "7.6", "Put the diagonal back.")
HIGHEST_STACK = 0.4
AT_THE_END = 0.3  # from the first or last ledgers to a diagonal that keeps them square (assumed)
BOARD = 0.07  # a jack can be wound down by this much when its sole board is left out


def _jacks(structure: Structure) -> Iterator[Reading]:
    for jack in structure.of_kind("base", "head-jack"):
        if isinstance(jack.item, Jack):
            shaft, least = jack.item.length, jack.item.least_overlap
            working = f"Shaft {mm(shaft)} less {mm(jack.length)} extended; at least a quarter of the shaft, and 150 mm"
            yield OVERLAP.at_least(shaft - jack.length, least, f"The overlap of {jack.id}", [jack.id], working)


def _stacks(structure: Structure) -> Iterator[Reading]:
    stacks: dict[tuple[str, ...], list[Component]] = defaultdict(list)
    for layer in structure.of_kind("sole-board"):
        stacks[layer.joins].append(layer)
    for base in structure.of_kind("base"):
        layers = stacks[base.joins]
        # Its ground is at the datum, unless what it stands on goes lower.
        ground = min([0.0, *(layer.start[2] - layer.thickness / 2 for layer in layers)])
        height = min(base.start[2], base.end[2]) - ground
        if stacked := [layer.id for layer in layers if layer.item.code == "stacked-timbers"]:
            yield STACK.at_most(height, HIGHEST_STACK, f"The height of the stack under {base.id}", stacked)
        if height - sum(layer.thickness for layer in layers) > BOARD:
            yield LEG.says("fail", f"{base.id} stands in the air: timbers are missing under it.", [base.id])


def _legs(structure: Structure) -> Iterator[Reading]:
    """Ledgers and braces may be able to carry a leg that stops short, but no falsework is built to rely on that."""
    lower = {
        joint.joins[1]: joint.joins[0]
        for joint in structure.of_kind("coupler")
        if isinstance(joint.item, Coupler) and joint.item.type in ("sleeve", "spigot")
    }
    founded = {name for base in structure.of_kind("base") for name in base.joins}
    for head in structure.of_kind("head-jack"):
        piece = head.joins[0]
        while piece in lower:
            piece = lower[piece]
        if piece in founded:
            yield LEG.says("pass", "Each forkhead stands on standards that are joined all the way to a base.", [])
        else:
            yield LEG.says("fail", f"The leg under {head.id} has no base or joint below {piece}.", [piece, head.id])


def _squareness(tower: Structure) -> Iterator[Reading]:
    plan = PlanView(tower)
    level = plan.is_tube & (plan.rise < 0.01)
    if not level.any():
        return
    # From corner to corner, or nearly.
    spans = np.ptp(plan.start[plan.standards], axis=0) if plan.standards.any() else np.zeros(2)
    diagonals = plan.start_level[level & (np.abs(plan.end - plan.start) > spans / 2).all(axis=1)]
    lowest, highest = plan.start_level[level].min(), plan.start_level[level].max()
    for height, end, others in ((lowest, "foot", "foundation"), (highest, "top", "formwork")):
        if (np.abs(diagonals - height) < AT_THE_END).any():
            yield SQUARE.says("pass", "A diagonal in plan keeps the tower square at each end.", [])
        else:
            yield SQUARE.says("warning", f"Its {end} has no diagonal in plan. The {others} must keep it square.", [])


def measure_falsework(structure: Structure) -> tuple[Finding, ...]:
    """7.2 and 7.3.1 ask the same of tubes and spigots as EN 12811-1 does."""
    tower = _squareness(structure) if structure.is_shoring_tower else ()
    general = (*measure_parts(structure), *measure_connections(structure, attached_parts(structure)))
    own = (*_jacks(structure), *_stacks(structure), *_legs(structure), *tower)
    return (*summarise(general, structure.name), *summarise(own, structure.name, "EN 12812"))
