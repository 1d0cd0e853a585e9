"""What the user keeps out of the hands of repair and lighten."""

from ..keys import Table, key


class RepairSettings(Table):
    locked: tuple[str, ...] = key(
        (),
        "Locked",
        "What repair and lighten must leave alone: structures, components, keys, or kinds of change such as 'ties'.",
    )
