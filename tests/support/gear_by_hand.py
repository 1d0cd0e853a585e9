"""Gear with no layout, so that a price can be worked by hand."""

from dataclasses import replace

from exported import facade, unanalysed
from kentledge.model.assembly import Component
from kentledge.model.catalogue import shipped_catalogue
from kentledge.model.estimating.gear import gear_list

ITEMS = shipped_catalogue().items


def pieces(count, item, mass, stock=None, length=1.0, kind="ledger", width=0.05):
    ends = ((0, 0, 0), (length, 0, 0))
    return [
        Component(f"{item.code}/{length}/{n}", kind, item, *ends, width, 0.05, (0, 1, 0), stock, mass, 1, 0)
        for n in range(count)
    ]


def line_of(code, length=None):
    """One piece of an item."""
    return gear_list(pieces(1, ITEMS[code], ITEMS[code].mass_of(length or 0, 0), length, length or 1))[0]


def report_of(parts, **terms):
    report = unanalysed(facade(estimate=terms))
    structure = replace(report.assembly.structures[0], components=tuple(parts))
    return replace(report, assembly=replace(report.assembly, structures=(structure,)))
