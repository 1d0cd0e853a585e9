"""Structures placed by hand, small enough to work out on paper. Nothing weighs anything."""

import math
from dataclasses import replace

from kentledge.model.assembly import AddedLoad, Bay, Component, Run, Structure, Wall
from kentledge.model.scheme import Scheme, parse
from kentledge.model.scheme.catalogues import catalogue_for
from kentledge.model.systems.erector import square_to
from kentledge.solver.design import design_of
from kentledge.solver.idealise.groups import Group
from kentledge.solver.verify import verify

ITEMS = catalogue_for(Scheme()).items
UP = (0.0, 0.0, 1.0)


def piece(kind, name, start, end, item="steel-4.0", size=(0.0483, 0.0483), across=None, mass=0.0, **more):
    across = across or square_to(start, end)
    return Component(
        name, kind, ITEMS[item] if isinstance(item, str) else item, start, end, *size, across, None, mass, 1, 0, **more
    )


def fitting(kind, item, at, *joins):
    name = f"{kind}/{'+'.join(joins)}"
    # An anchor points out from its wall.
    end = (at[0], at[1] - 0.01, at[2]) if kind == "anchor" else (at[0] + 0.01, at[1], at[2])
    return piece(kind, name, at, end, item, joins=joins)


def block(weight, at, host):
    """So many kN that hang at one point."""
    item = ITEMS["anchor"].model_copy(update={"mass": weight / 9.81e-3})
    part = piece("gate", "block", at, (at[0], at[1], at[2] + 0.001), "anchor", mass=item.mass, joins=(host,))
    return replace(part, item=item)


def structure(components, solidity=None, wall_height=None, loads=()):
    wall = Wall((0, 1), (2, 1), wall_height, solidity)
    run = Run("Run", (0, 0), (1, 0), (("1", 0), ("2", 2)), (("A", 0), ("B", 1)), (2.0,), wall)
    bay = Bay(1, 0, ((0, 0), (2, 0), (2, -1), (0, -1)))
    return Structure("Test", "facade", tuple(components), (run,), (bay,), 3, 1, 6.1, None, tuple(loads))


def site(pressure=0.0, **tables):
    return parse({"format": 1, "wind": {"pressure": pressure}, **tables})


def verified(built, scheme=None):
    return verify(Group((built,)), (scheme or site()).conditions)


def problem_of(built, scheme=None):
    return design_of(Group((built,)), (scheme or site()).conditions).problem


def totals(problem):
    """The sum of the design loads in each of the usual combinations."""
    return {each.name: problem.loading.forces(each).sum(axis=0) for each in problem.combinations}


def strut(length, load, item="steel-4.0"):
    """Pinned at a base plate and at an anchor."""
    foot, head = (0.0, 0.0, 0.0), (0.0, 0.0, length)
    parts = [
        piece("standard", "strut", foot, head, item),
        fitting("base", "base-plate", foot, "strut"),
        fitting("anchor", "anchor", head, "strut"),
    ]
    return structure(parts, loads=[AddedLoad("Load", "strut", head, (0, 0, -load), True)])


def bay(load_class, boards=5):
    """2 m by 1 m at a level of 2 m: two ledgers, transoms at the ends and the middle, and boards right across."""
    parts = []
    for row, y in (("A", 0.0), ("B", -1.0)):
        parts.append(piece("ledger", f"ledger/{row}", (0, y, 2), (2, y, 2)))
        for x in (0.0, 2.0):
            name = f"standard/{row}{x:g}"
            parts.append(piece("standard", name, (x, y, 0), (x, y, 2)))
            parts.append(fitting("base", "base-plate", (x, y, 0), name))
            parts.append(fitting("anchor", "anchor", (x, y, 2), name))
            parts.append(fitting("coupler", "right-angle-A", (x, y, 2), name, f"ledger/{row}"))
    for x in (0.0, 1.0, 2.0):
        parts.append(piece("transom", f"transom/{x:g}", (x, 0, 2.05), (x, -1, 2.05)))
        for row, y in (("A", 0.0), ("B", -1.0)):
            parts.append(fitting("coupler", "putlog", (x, y, 2), f"ledger/{row}", f"transom/{x:g}"))
    level = math.fsum((2.05, 0.0483 / 2, 0.019))
    for lane in range(boards):
        ends = ((x, -(lane + 0.5) / boards, level) for x in (0.0, 2.0))
        parts.append(piece("board", f"board/{lane}", *ends, "timber-38", (1 / boards, 0.038), load_class=load_class))
    return parts
