"""The forces in the plane of a deck that braces its bay."""

import numpy as np

from ...model.design_values import MATERIAL_FACTOR
from ..analysis.problem import Analysis
from ..verification import Rule, Verification

CLAUSE = "EN 12811-1 10.2.4.2"
SHEAR = Rule(
    "deck-shear",
    CLAUSE,
    "The shear in plan",
    "kN",
    ("For the whole deck of the bay, V/V_R,d = {demand:.2f}/{limit:.2f} = {utilisation:.2f}",),
    "Tie more frames, or add plan braces.",
)
HOOKS = Rule(
    "deck-hooks",
    CLAUSE,
    "The force along the deck",
    "kN",
    ("At the worst corner of the bay, N/N_R,d = {demand:.2f}/{limit:.2f} = {utilisation:.2f}",),
    "Tie more frames, brace more bays, or add ledgers.",
)


def check_hooked_decks(analysis: Analysis) -> list[Verification]:
    """Each piece is given the forces of its whole bay."""
    model = analysis.model
    decks = analysis.model.decks
    if not decks:
        return []
    assert model.frame.joints.axes is not None
    tensions = analysis.stacked("joint_forces")[:, model.deck_rows, 0].reshape(-1, len(decks), 4)
    directions = model.frame.joints.axes[model.deck_rows, 0].reshape(-1, 4, 3)
    # What each bar pulls along the sides of the bay. All four start from its first transom.
    along = tensions * np.einsum("dbk,dk->db", directions, directions[:, 0])
    across = np.einsum("cdb,dbk->cdk", tensions, directions) - along.sum(axis=2, keepdims=True) * directions[:, 0]
    # One side and one diagonal meet at each corner.
    hooks = np.abs(along[:, :, :2, None] + along[:, :, None, 2:]).max(axis=(2, 3))
    bays = np.repeat(np.arange(len(decks)), [len(deck.pieces) for deck in decks])
    where = (analysis.name, [piece.id for deck in decks for piece in deck.pieces], analysis.names)
    resistances = np.array([(deck.shear_resistance, deck.axial_resistance) for deck in decks])
    shear_limit, hook_limit = resistances[bays].T / MATERIAL_FACTOR / model.class_factor
    return [
        *SHEAR.verify(*where, np.linalg.norm(across, axis=2)[:, bays], shear_limit),
        *HOOKS.verify(*where, hooks[:, bays], hook_limit),
    ]
