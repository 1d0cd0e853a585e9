"""A system's standards: their nodes, their feet and their joints."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from ...assembly import Component
from ...errors import InputError
from ...layout.elements import Forkhead
from ...layout.sizes import SAME_SIZE
from ..erection import Erection
from ..materials import LEAST_EXTENSION
from ..stock import make_up
from ..tube_line import TubeLine

# Nodes are noted up to this far above a standard's highest ledger, which is past its guardrails.
_ABOVE_THE_LEDGERS = 2.0
# The cost for `make_up` of a joint in a prop that is not just under a ledger.
_BADLY_PLACED = 9.0


def set_nodes(job: Erection, name: str, datum: float) -> None:
    """Make a standard one of the system's, with a node at a level. Loose couplers keep clear of its nodes."""
    line, spacing = job.standards[name], job.sizes.node_spacing
    job.datums[name] = datum
    line.item, line.splice = job.materials.system_tubes["standard"], job.materials.system.spigot or ""
    if not job.sizes.welded_frames:
        steps = range(-int(datum / spacing), int(_ABOVE_THE_LEDGERS / spacing))
        line.taken = [datum + step * spacing for step in steps]


def has_node(job: Erection, name: str, level: float) -> bool:
    """A welded frame takes its rails and braces wherever they come."""
    if name not in job.datums:
        return False
    return job.sizes.welded_frames or abs(math.remainder(level - job.datums[name], job.sizes.node_spacing)) < SAME_SIZE


def _joint_level(job: Erection, name: str, level: float, rounding: int) -> float:
    """The next level, upwards for 1 and downwards for -1, at which a standard can end."""
    datum, spacing = job.datums[name] + job.sizes.above_last_node, job.sizes.node_spacing
    return datum + spacing * rounding * math.ceil(rounding * (level - datum) / spacing - 1e-4)


def lowest_foot(job: Erection, name: str, bed: float, asked: float | None) -> float:
    if asked is None:
        return _joint_level(job, name, bed + LEAST_EXTENSION, 1)
    if abs((nearest := _joint_level(job, name, asked - SAME_SIZE, 1)) - asked) > SAME_SIZE:
        raise InputError(f"the nodes of {name} would miss its ledgers. Make 'foot' {nearest:.3f} m, or leave it out.")
    return asked


def _joint_a_prop(job: Erection, name: str, line: TubeLine) -> None:
    """Just under a ledger, and not under the last, where the head's moment is greatest."""
    levels, first_node, needed = sorted(line.supports), job.sizes.first_node, line.high - line.low

    def cost(station: float) -> float:
        return (
            0.0 if any(abs(line.low + station + first_node - level) < 1e-4 for level in levels[:-1]) else _BADLY_PLACED
        )

    lengths = make_up(line.item.stock, round(needed, 5), [level - line.low for level in levels], cost)
    if abs(math.remainder(needed, job.sizes.standard_step)) > SAME_SIZE:
        raise InputError(f"the system's standards do not make up the {needed:.3f} m of {name}. Correct its 'top'.")
    line.joints, line.keeps_joints = list(accumulate(lengths, initial=line.low))[1:-1], True
    line.splice_name, line.splice_reach = "spigot", (0.0, 0.1)


def _joint_frames(job: Erection, name: str, line: TubeLine) -> None:
    """Each frame ends just above its transom. A lift that is higher than a frame has a shorter one under it."""
    line.high = _joint_level(job, name, line.high, 1)
    tops = [level + job.sizes.above_last_node for level, lift in sorted(line.supports.items()) if lift]
    tops = [top for top in tops if abs(top - _joint_level(job, name, top - SAME_SIZE, 1)) < SAME_SIZE]
    levels = [line.low]
    for top in (*tops, line.high):
        below, pieces = top, list[float]()
        while lengths := [each for each in line.item.stock if each < below - levels[-1] + SAME_SIZE]:
            pieces.append(below)
            below -= max(lengths)
        levels += reversed(pieces)
    line.joints, line.keeps_joints = levels[1:-1], True


def set_joints(job: Erection) -> None:
    props = {name for forkhead in job.layout.supports_of(Forkhead) for name in forkhead.standards}
    for name in job.datums:
        line = job.standards[name]
        # One that stands on beams starts at a joint too.
        line.low = _joint_level(job, name, line.low + SAME_SIZE, -1)
        if name in props:
            _joint_a_prop(job, name, line)
        elif job.sizes.welded_frames:
            _joint_frames(job, name, line)
        elif ends_flush(job, name):
            line.spare = ()


def ends_flush(job: Erection, name: str) -> bool:
    return job.places.standard(name).under_deck and "top_standard" in job.materials.system_tubes


def _flush_tops(job: Erection) -> Iterator[Component]:
    for name in (name for name in job.datums if ends_flush(job, name)):
        piece, item = job.standards[name].pieces[-1], job.materials.system_tubes["top_standard"]
        yield replace(
            piece, item=item, stock_length=round(piece.length, 2), mass=item.mass_of(piece.length, piece.width)
        )


def _frames(job: Erection, parts: Sequence[Component]) -> Iterator[Component]:
    """The legs and rails that are welded together are one item, which is listed under its top transom."""
    frame, by_id = job.materials.system_tubes["frame"], {part.id: part for part in parts}
    welded: dict[str, list[Component]] = defaultdict(list)
    for weld in (part for part in parts if part.item.code == job.materials.system.weld):
        leg, rail = (by_id[name] for name in weld.joins)
        if rail.item is frame:
            welded[leg.id].append(rail)
    for name, rails in welded.items():
        leg, top = by_id[name], max(rails, key=lambda rail: rail.start[2])
        height = round(leg.length, 2)
        foot = " with foot rail" if len(rails) > 1 else ""
        code = f"{frame.code}-{height * 100:.0f}{'-foot' if foot else ''}"
        yield replace(
            top, item=frame.model_copy(update={"code": code, "name": f"{frame.name}, {height:g} m high{foot}"})
        )
        yield from (replace(piece, piece_of=top.id) for piece in (leg, *rails) if piece is not top)


def as_stocked(job: Erection, parts: Sequence[Component]) -> Iterable[Component]:
    """With the pieces of standards as the items that leave the yard."""
    changed = {part.id: part for part in (_frames(job, parts) if job.sizes.welded_frames else _flush_tops(job))}
    return (changed.get(part.id, part) for part in parts)
