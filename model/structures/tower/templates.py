"""What the window starts from."""

from ..kind import Template

TEMPLATES = (
    Template(
        "Tower",
        "A free-standing access tower.",
        {"length": 2.1, "width": 1.85, "lifts": [2.0, 2.0]},
        picture="tower",
    ),
)
