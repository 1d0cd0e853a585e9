"""What the window starts from."""

from ..kind import Template

TEMPLATES = (
    Template(
        "Birdcage",
        "A grid of standards under one deck, for work on a ceiling.",
        {"bays_x": [1.6] * 5, "bays_y": [1.5] * 4, "lifts": [2.0, 2.0]},
        picture="birdcage",
    ),
)
