"""What the items themselves must be: materials (4.2), fencing (5.5.5), bases, jacks and joints (5.7)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..assembly import Component, Structure
from ..catalogue import Board, Coupler, Item, Jack, Part, Tube
from ..design_values import LEAST_TUBE_WALL, TUBE_DIAMETER
from ..wall_guarding import SPHERE_DIAMETER
from .readings import Reading, Rule, mm

_OTHER_ITEM = "Use another item, or correct its data in the catalogue."
PLATE_AREA = Rule("base-plate", "5.7.1", "Use a larger base plate.", "cm²")
PLATE_WIDTH = Rule("base-plate", "5.7.1", "Use a larger base plate.")
JACK = Rule("base-jack", "5.7.3", "Wind the jack in and use a longer standard, or use another jack.")
JACK_PLAY = Rule("base-jack", "5.7.3", "Wind the jack in, or use one that fits the standard more closely.", "%")
JOINT = Rule("joint-overlap", "5.7.4", "Use a longer or a locked spigot, and give its 'overlap' in the catalogue.")
_FINER_MESH = "Use a finer mesh, and give its 'hole' in the catalogue."
HOLE_AREA = Rule("fencing", "5.5.5", _FINER_MESH, "cm²")
HOLE_WIDTH = Rule("fencing", "5.5.5", _FINER_MESH)
GATE = Rule("gate", "5.5.3", "Use a gate with closer bars, and give its 'hole' in the catalogue.")

KENTLEDGE = Rule("kentledge", "10.4", "Bolt each base to its block, and lock each standard to its base.")


def _tube_limits(tube: Tube, guardrails_only: bool) -> tuple[str, float, float]:
    """The clause, the least wall and the least yield or proof stress."""
    takes_couplers, steel = abs(tube.diameter - TUBE_DIAMETER) < 0.0005, tube.material == "steel"
    is_loose = takes_couplers and tube.stock and not tube.modular
    if guardrails_only and not is_loose:
        return ("4.2.1.4", 0.0015, 0) if steel else ("4.2.2.3", 0.002, 0)
    if not steel:
        return ("4.2.2.1", 0.004, 195)
    return ("4.2.1.2", LEAST_TUBE_WALL, 235) if takes_couplers else ("4.2.1.3", 0.002, 235)


def _tube(tube: Tube, names: list[str], rails: frozenset[str]) -> Iterator[Reading]:
    clause, wall, strength = _tube_limits(tube, rails.issuperset(names))
    yield Rule("tube-wall", clause, _OTHER_ITEM).at_least(tube.wall, wall, f"The wall of '{tube.name}'", names)
    if strength:
        rule = Rule("tube-strength", clause, _OTHER_ITEM, "N/mm²")
        yield rule.at_least(tube.yield_strength / 1000, strength, f"The yield strength of '{tube.name}'", names)


def _metal_deck(board: Board, parts: Sequence[Component], names: list[str]) -> Iterator[Reading]:
    toeboards = all(part.kind == "toeboard" for part in parts)
    clause, least = {
        ("steel", False): ("4.2.1.5", 0.002),
        ("steel", True): ("4.2.1.4", 0.001),
        ("aluminium", False): ("4.2.2.4", 0.0025),
        ("aluminium", True): ("4.2.2.3", 0.002),
    }[board.material, toeboards]
    rule = Rule("metal-thickness", clause, "Confirm from the maker's approval that its shape makes it strong enough.")
    if board.sheet is None:
        yield rule.says("warning", f"The catalogue does not give the 'sheet' thickness of '{board.name}'.", [])
    elif board.sheet < least:
        # These clauses allow thinner metal that is stiffened by its shape.
        yield rule.says("warning", f"'{board.name}' is of {mm(board.sheet)} sheet, under {mm(least)}.", [])
    else:
        yield rule.at_least(board.sheet, least, f"The sheet of '{board.name}'", names)


def _panel(item: Item, is_gate: bool, names: list[str]) -> Iterator[Reading]:
    hole = item.hole if isinstance(item, Part) else None
    if hole is None:
        message = f"The catalogue does not give the size of the holes in '{item.name}'."
        yield (GATE if is_gate else HOLE_WIDTH).says("not-checked", message, names)
    elif is_gate:
        yield GATE.at_most(min(hole), SPHERE_DIAMETER, f"The largest sphere that passes '{item.name}'", names)
    else:
        yield HOLE_AREA.at_most(hole[0] * hole[1] * 1e4, 100, f"The area of a hole in '{item.name}'", names)
        yield HOLE_WIDTH.at_most(hole[0], 0.05, f"The width of a hole in '{item.name}'", names)


def _plate(item: Item, base: Component, names: list[str]) -> Iterator[Reading]:
    sides = (item.plate_width,) * 2 if isinstance(item, Jack) else (base.length, base.width)
    yield PLATE_AREA.at_least(sides[0] * sides[1] * 1e4, 150, f"The area of the plate of '{item.name}'", names)
    yield PLATE_WIDTH.at_least(min(sides), 0.12, f"The width of the plate of '{item.name}'", names)


def _jack(jack: Jack, base: Component, standard: Component) -> Iterator[Reading]:
    names = [base.id]
    yield JACK.at_least(jack.plate_thickness, 0.006, f"The thickness of the plate of '{jack.name}'", names)
    upright = abs(base.end[2] - base.start[2]) > base.length / 2
    underside = min(base.start[2], base.end[2]) - (0 if upright else base.thickness / 2)
    extension = min(standard.start[2], standard.end[2]) - underside - jack.plate_thickness
    overlap = jack.length - extension
    working = f"Shaft {mm(jack.length)} less {mm(extension)} extended; at least a quarter of the shaft, and 150 mm"
    yield JACK.at_least(overlap, jack.least_overlap, f"The overlap of {base.id}", names, working)
    if isinstance(standard.item, Tube) and overlap > 0:
        play = max(standard.item.diameter - 2 * standard.item.wall - jack.thread_diameter, 0.0)
        working = f"Play {mm(play)} over an overlap of {mm(overlap)}"
        yield JACK_PLAY.at_most(100 * play / overlap, 2.5, f"The lean that is possible in {base.id}", names, working)


def _spigot(spigot: Coupler, names: list[str]) -> Reading:
    if spigot.overlap is None:
        return JOINT.says("not-checked", f"The catalogue does not give the overlap of '{spigot.name}'.", names)
    return JOINT.at_least(spigot.overlap, 0.1 if spigot.locked else 0.15, f"The overlap of '{spigot.name}'", names)


def measure_parts(structure: Structure, barriers: frozenset[str] = frozenset()) -> Iterator[Reading]:
    """`barriers` are the parts that stand along an open edge. Those that carry no other may be of lighter tube."""
    crossing = (c for c in structure.of_kind("coupler") if isinstance(c.item, Coupler) and c.item.type != "sleeve")
    rails = barriers.difference(coupler.joins[0] for coupler in crossing if coupler.joins)
    alike: dict[str, list[Component]] = defaultdict(list)
    for part in structure.components:
        alike[part.item.code].append(part)
    for parts in alike.values():
        item = parts[0].item
        kind = parts[0].kind
        names = [part.id for part in parts]
        if isinstance(item, Tube):
            yield from _tube(item, names, rails)
        elif isinstance(item, Board) and item.material != "timber":
            yield from _metal_deck(item, parts, names)
        elif isinstance(item, Coupler) and item.type == "spigot":
            yield _spigot(item, names)
        elif kind in ("brick-guard", "gate"):
            yield from _panel(item, kind == "gate", names)
        elif kind == "base":
            yield from _plate(item, parts[0], names)
    if blocks := structure.of_kind("kentledge"):
        total = sum(block.mass for block in blocks)
        each = max(block.mass for block in blocks)
        message = (
            f"It relies on {total:.0f} kg of kentledge. Verify that each standard can lift its {each:.0f} kg block."
        )
        yield KENTLEDGE.says("warning", message, [block.id for block in blocks])
    for base in structure.of_kind("base"):
        if isinstance(base.item, Jack) and base.joins and base.joins[0] in structure.by_id:
            yield from _jack(base.item, base, structure.by_id[base.joins[0]])
