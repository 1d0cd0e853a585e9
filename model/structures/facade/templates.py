"""What the window starts from."""

from ..kind import Template

_LIFTS = [2.0, 2.0, 2.0]
TEMPLATES = (
    Template(
        "Straight façade",
        "A tied scaffold along one wall.",
        {"name": "Front", "wall": [[0, 0], [12, 0]], "lifts": _LIFTS},
        picture="facade",
    ),
    Template(
        "Round a house",
        "A tied scaffold on all four sides. Drag the corners to suit.",
        {"name": "House", "wall": [[0, 0], [10, 0], [10, 7], [0, 7], [0, 0]], "lifts": _LIFTS},
        picture="house",
    ),
    Template(
        "Ring system",
        "A tied scaffold of system parts along one wall.",
        {"name": "Front", "wall": [[0, 0], [12.85, 0]], "system": "ring", "lifts": _LIFTS},
        picture="ring",
    ),
)
