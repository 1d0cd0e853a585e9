"""An evaluation as a coupler of the catalogue, in kN, m and radians."""

import hashlib
import re
from collections.abc import MutableMapping
from functools import reduce
from pathlib import Path
from typing import Any

import tomlkit

from ...model.catalogue import NODE_JOINTS, Catalogue, Coupler
from ...model.errors import InputError
from ...model.files import read_text, read_toml, replace_text
from ...model.scheme import Scheme, load, parse, save, to_table
from ...model.scheme.catalogues import catalogue_for
from .design_curve import Points, softer_of
from .evaluation import SIDES, Evaluation
from .units import FORCES, MOMENTS, ROTATIONS

# The frame needs some stiffness everywhere, so play ends at this share of the first chord's load, on that chord.
PLAY_LOAD = 0.01
_PARTS = " | "


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")


def _frame_curve(found: Evaluation) -> Points:
    """The frame cannot tell which way up a joint was tested, so it takes the softer direction for both."""
    turn = ROTATIONS[found.data.deformation_unit]
    size = MOMENTS[found.data.load_unit]
    curve = [(x * turn, y * size) for x, y in reduce(softer_of, found.curves.values())]
    if curve[0][1] == 0:
        (slack, _), (rotation, moment) = curve[:2]
        curve[0] = (slack + PLAY_LOAD * (rotation - slack), PLAY_LOAD * moment)
    return tuple(dict.fromkeys((_rounded(x), _rounded(y)) for x, y in curve))


def _tested(found: Evaluation) -> tuple[dict[str, Any], list[str], list[str]]:
    """The values that the tests give, the names of those that rest on an assumption, and the assumptions."""
    if found.verdict != "pass" or not found.governing:
        raise InputError(f"There is no design value to save. {(*found.obstacles, *found.omissions)[0]}")
    unit = found.data.load_unit
    resistance = found.governing.nominal
    resists = found.series.joint.resists
    name = resists if unit in FORCES else "moment"
    if unit not in FORCES and (unit not in MOMENTS or found.data.deformation_unit not in ROTATIONS):
        raise InputError(
            "A joint needs a moment and a rotation, or a force, in known units. Set 'load_unit' and 'deformation_unit'."
        )
    if name is None:
        raise InputError("These are tests of a force. Set 'resists' to slip or pull_apart, to say which it is.")
    doubts = []
    if len(found.resistances) == 1 and name != "pull_apart":
        doubts.append((name, f"taken to failure in the {SIDES[next(iter(found.resistances))]} direction only"))
    if name != "moment":
        values: dict[str, Any] = {name: _rounded(resistance * FORCES[unit])}
    elif not found.curves:
        raise InputError("The tests give no stiffness, so the joint has no curve. Cycle them as in 7.2.2.")
    else:
        curve = _frame_curve(found)
        # The frame carries a curve on straight past its end, where nothing is known of it.
        moment = min(_rounded(resistance * MOMENTS[unit]), curve[-1][1])
        values = {"moment": moment, "curve": [list(point) for point in curve], "curve_on_aluminium": []}
        doubts += [("curve", "stiffness measured in one direction only")] * (len(found.curves) == 1)
        if found.looseness is None:
            doubts.append(("curve", "looseness not given"))
    return values, [name for name, _ in doubts], [doubt for _, doubt in doubts]


def _source(found: Evaluation, names: str, doubts: list[str]) -> str:
    report = found.series.report
    files = [name for name, _ in found.data.digests]
    used = sum(not test.facts.exclude for test in found.tests)
    digest = hashlib.sha256("".join(sorted(digest for _, digest in found.data.digests)).encode()).hexdigest()[:12]
    parts = [
        f"{names}: EN 12811-3 evaluation of {used} {'SYNTHETIC records' if found.data.synthetic else 'tests'}",
        ", ".join(filter(None, (report.laboratory, report.number and f"report {report.number}", report.date))),
        f"{files[0]}{f' and {len(files) - 1} more' * (len(files) > 1)}, fingerprint {digest}",
        *(f"test {test.name} excluded ({test.facts.exclude})" for test in found.tests if test.facts.exclude),
        *doubts,
    ]
    return "; ".join(filter(None, parts)).replace(_PARTS, ", ")


def coupler_table(found: Evaluation, catalogue: Catalogue) -> dict[str, Any]:
    """A whole item, so that it means the same on another machine. Raises InputError if there is none to give."""
    values, assumed, doubts = _tested(found)
    joint = found.series.joint
    if not re.fullmatch(r"\w[\w.-]*", joint.code):
        raise InputError("Set the joint's 'code', in letters, digits and hyphens, such as right-angle-B.")
    if not joint.based_on and joint.code not in catalogue.items:
        couplers = ", ".join(code for code, item in catalogue.items.items() if isinstance(item, Coupler))
        raise InputError(f"'{joint.code}' is a new code. Set 'based_on' to the coupler that it is like: {couplers}.")
    base = catalogue.get(Coupler, joint.code if joint.code in catalogue.items else joint.based_on)
    if joint.based_on and joint.based_on != base.code:
        other = catalogue.get(Coupler, joint.based_on)
        if other.type != base.type:
            raise InputError(f"'{joint.code}' is a {base.type} coupler, unlike '{other.code}'. Clear 'based_on'.")
    if "curve" in values and base.type not in ("right-angle", *NODE_JOINTS):
        raise InputError(f"'{base.code}' is a {base.type}, which follows no curve. Use a right-angle or a ring joint.")
    names = " and ".join(name for name in values if name != "curve_on_aluminium")
    # What earlier tests gave for other values keeps its source.
    earlier = [part for part in base.source.split(_PARTS) if not part.startswith(f"{names}: ")]
    if not earlier or not earlier[-1].startswith("other values: "):
        earlier = [f"other values: {base.source}"]
    assumed += list(values)[:2] * found.data.synthetic
    return (
        base.model_dump(mode="json", exclude={"code"}, exclude_defaults=True)
        | values
        | {
            "name": joint.name or (base.name if base.code == joint.code else f"{base.name}, tested"),
            "source": _PARTS.join([_source(found, names, doubts), *earlier]),
            "assumed": list(dict.fromkeys([*(name for name in base.assumed if name not in values), *assumed])),
        }
    )


def put_coupler(catalogue: MutableMapping[str, Any], code: str, coupler: dict[str, Any]) -> None:
    catalogue.setdefault("coupler", {})[code] = coupler


def save_joint(found: Evaluation, path: Path) -> None:
    """Into a scheme, which then carries the joint, or into a catalogue file, which is made if need be."""
    code = found.series.joint.code
    if path.suffix.lower() == ".scaffold":
        scheme = load(path)
        table = to_table(scheme)
        put_coupler(table.setdefault("catalogue", {}), code, coupler_table(found, catalogue_for(scheme)))
        return save(parse(table, str(path), path.parent), path)
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: is neither a scheme (.scaffold) nor a catalogue file (.toml). Name one of those.")
    held = read_toml(path) if path.exists() else {}
    catalogue = catalogue_for(Scheme.model_validate({"catalogue_files": [str(path)], "included": [held]}))
    document = tomlkit.parse(read_text(path) if path.exists() else "")
    put_coupler(document, code, coupler_table(found, catalogue))
    replace_text(path, tomlkit.dumps(document))
