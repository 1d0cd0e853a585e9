"""Small falsework and load-bearing towers for tests."""

from hand_built import problem_of, totals
from kentledge.model import build
from kentledge.model.scheme import parse
from kentledge.solver import check


def slab(tables=(), bays=2, bay=1.2, **keys):
    """300 mm of concrete at 3 m, indoors, on two bays each way. `tables` are the scheme's others."""
    own = {"name": "Slab", "bays_x": [bay] * bays, "bays_y": [bay] * bays, "soffit": 3.0, "slab": 0.3} | keys
    return parse({"format": 1, "wind": {"pressure": 0}, "falsework": [own]} | dict(tables))


def tower(tables=(), **keys):
    own = {"name": "Tower", "length": 1.57, "width": 1.57, "lifts": [1.5, 1.5]} | keys
    return parse({"format": 1, "wind": {"pressure": 0}, "shoring_tower": [own]} | dict(tables))


def wind(pressure):
    return {"wind": {"pressure": pressure}}


def without(*components):
    return {"edit": [{"action": "remove", "component": name} for name in components]}


def checked(tables=(), **keys):
    return check(slab(tables, **keys))


def built(scheme):
    return build(scheme).structures[-1]


def modelled(tables=(), **keys):
    """The problem as it goes to the solver, and the sum of the design loads in each combination."""
    scheme = slab(tables, **keys)
    problem = problem_of(built(scheme), scheme)
    return problem, totals(problem)


def hanging(report):
    """The weight of its parts as they are cut, without those that lie under the bases."""
    parts = [part for part in report.assembly.components if part.kind != "sole-board"]
    return 9.81e-3 * sum(min(part.mass, part.item.mass_of(part.length, part.width)) for part in parts)


def finding(report, name):
    return next(each for each in report.findings if each.check == name)


def failures(report):
    return {each.check for each in report.findings if each.status == "fail"}
