"""What the window starts from."""

from ..kind import Template

TEMPLATES = (
    Template(
        "Shoring tower",
        "A load-bearing tower of system parts, with its capacity curve.",
        {"length": 1.57, "width": 1.57, "lifts": [1.5, 1.5], "base_jack": 0.3, "head_jack": 0.2},
        picture="shoring-tower",
    ),
)
