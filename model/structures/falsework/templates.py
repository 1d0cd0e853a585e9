"""What the window starts from."""

from ..kind import Template

TEMPLATES = (
    Template(
        "Falsework",
        "Standards, jacks and beams under a concrete slab.",
        {"bays_x": [1.2] * 5, "bays_y": [1.2] * 4, "soffit": 3.0, "slab": 0.25},
        picture="falsework",
    ),
)
