"""Groups of checks that a design variable may cure, as patterns over their names."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

# Almost any stiffening helps these, which concern the frame as a whole.
SWAY = (
    *("stability", "movement", "standard-*", "*jack-b*", "deck-shear"),
    *("tube-joint", "right-angle-coupler", "ring-joint", "node-joint", "welded-joint"),
)
SIDEWAYS = (
    *("tie", "tie-*", "brace-*", "swivel-coupler", "putlog-coupler", "diagonal-force", "base-sl*", "tube-tension"),
    *("tube-shear", "ledger-b*", "transom-b*", "overturning", "sliding", "uplift"),
)
FRAME = (*SWAY, *SIDEWAYS)
LEGS = ("stability", "standard-*", "*jack-b*", "ground-bearing", "tube-joint", "right-angle-coupler")
BRACING = (*SWAY, "tie", "tie-*", "brace-*", "swivel-coupler", "diagonal-force", "base-sl*", "uplift")
DECK_LOADS = ("*-under-deck-loads", "transom-deflection", "deck-rating")
BOARDS = ("board-bending", "board-deflection")
RAILS = ("guardrail-bending", "guardrail-deflection", "toeboard-*", "fixing-slip")
TUBES = (*FRAME, *DECK_LOADS, *RAILS, "tube-*", "*-post")
ACCESS = ("access*", "ladder-*", "stair-*")
HEADROOM = ("headroom", "clear-way")
# Warnings of good practice, under the names that they have as faults of a candidate.
TIE_SPACING = ("practice-tie*",)
LEG_LOADS = ("practice-leg-capacity",)
SHORING_FRAME = (*FRAME, "joint-eccentricity")
HOLDING_DOWN = ("overturning", "sliding", "*uplift", "base-sl*")


def among(check: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(check, pattern) for pattern in patterns)
