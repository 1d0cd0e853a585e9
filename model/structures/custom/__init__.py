"""A structure that is given as plain standards, members, decks, sheets, supports and loads."""

from ..kind import StructureKind
from .keys import Custom
from .laying_out import lay_out


def _count_bays(custom: Custom) -> int:
    """Each standard has a node at each level, and nodes are about twice as many as bays."""
    levels = {round(level) for member in custom.members for level in (member.level, *member.also_at)}
    repeats = sum(len(each.also_at) for each in (*custom.members, *custom.decks, *custom.guardrails, *custom.toeboards))
    return max(len(custom.standards) * len(levels) // 3, repeats)


KIND = StructureKind(
    table="custom",
    title="Custom structure",
    keys=Custom,
    lay_out=lay_out,
    icon="vector-polyline",
    count_bays=_count_bays,
    takes_frames=True,
)
