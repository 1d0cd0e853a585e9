"""The keys that several kinds of structure have, each with one default and one range."""

from ..keys import key

LOADED_LIFTS = key(1, "Fully loaded lifts", "Decks at full load at one time. One more carries half.", ge=1, le=60)
USED_TUBE = key(False, "Used tube", "Its strength is worked out with 10 % less wall.")
TRANSOM_SPACING = key(
    None,
    "Greatest transom spacing",
    "Left out, it suits the boards, the load class and the width.",
    "m",
    ge=0.3,
    le=2.5,
)
TIE_CAPACITY = key(6.1, "Anchor capacity", "An anchor's safe working load.", "kN", gt=0, le=100)
TIE_SHEAR_CAPACITY = key(
    None, "Anchor shear capacity", "Safe load along the wall. Left out, it is assumed the same.", "kN", gt=0, le=100
)
