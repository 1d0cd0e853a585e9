"""Refuses frames and cases that mean nothing. Each message starts with the place, in the words of the frame file."""

from typing import Any

import numpy as np

from .model import SECTION_KEYS, Flags, Floats, Frame, Law, LoadCase

# The nodes of a joint may be this far apart, as rounding leaves them. A joint has no lever arm.
JOINT_GAP = 1e-4


def check_frame(frame: Frame) -> None:
    """Raises ValueError at the first fault."""
    nodes = _finite(frame.nodes, (len(frame.nodes), 3), "nodes")
    if not len(nodes):
        raise ValueError("nodes: there are none. A frame needs at least one.")
    for number, law in enumerate(frame.laws):
        if fault := law_fault(law):
            raise ValueError(f"laws[{number}]: {fault}")
    _check_beams(frame, nodes)
    joints, supports = frame.joints, frame.supports
    pairs = _numbers(joints.nodes, (len(joints.nodes), 2), len(nodes), "joints", "node")
    _refuse(pairs[:, 0] == pairs[:, 1], "joints", "joins a node to itself. Give two nodes at one point.")
    _numbers(supports.nodes, (len(supports.nodes),), len(nodes), "supports", "node")
    for key, group in (("joints", joints), ("supports", supports)):
        _numbers(group.laws, (len(group.nodes), 6), len(frame.laws), key, "law")
        if group.axes is not None:
            axes = _finite(group.axes, (len(group.nodes), 3, 3), key)
            skewed = np.abs(axes @ axes.transpose(0, 2, 1) - np.eye(3)).max(axis=(1, 2)) > 2e-3
            _refuse(skewed, key, "its axes must be three unit vectors square to each other.")
    apart = _lever_arms(frame, nodes[pairs[:, 1]] - nodes[pairs[:, 0]]) > JOINT_GAP
    _refuse(apart, "joints", "its nodes are not at one point. Move them together, or join them with a beam.")
    _check_bases(frame)


def _lever_arms(frame: Frame, gaps: Floats) -> Floats:
    """A joint that acts only along its x is a bar, whose nodes may lie anywhere on that line."""
    joints = frame.joints
    is_free = np.array([isinstance(law, str) and law == "free" for law in frame.laws], bool)
    is_bar = is_free[np.reshape(joints.laws, (-1, 6)).astype(np.intp)[:, 1:]].all(axis=1, keepdims=True)
    along = np.eye(3)[0] if joints.axes is None else np.reshape(joints.axes, (-1, 3, 3))[:, 0]
    return np.linalg.norm(np.where(is_bar, np.cross(gaps, along), gaps), axis=1)


def check_case(frame: Frame, case: LoadCase, number: int) -> None:
    """Raises ValueError at the first fault."""
    nodes, beams, supports = len(frame.nodes), len(frame.beams), len(frame.supports.nodes)
    shapes = {
        "node_loads": (nodes, 6),
        "beam_loads": (beams, 3),
        "offsets": (nodes, 3),
        "bows": (beams, 3),
        "settlements": (supports, 6),
    }
    for name, shape in shapes.items():
        if (array := getattr(case, name)) is not None:
            _finite(array, shape, f"cases[{number}].{name}")
    if (loads := case.point_loads) is not None:
        key = f"cases[{number}].point_loads"
        count = len(loads.beams)
        _numbers(loads.beams, (count,), beams, key, "beam")
        _finite(loads.forces, (count, 3), key)
        outside = np.abs(_finite(loads.fractions, (count,), key) - 0.5) > 0.5 + 1e-9
        _refuse(outside, key, "it is off the beam. Give its place as a fraction of the length, from 0 to 1.")


def law_fault(law: Law) -> str | None:
    forms = 'Use "rigid", "free", a stiffness, or a list of two or more [deformation, force] points.'
    if isinstance(law, str):
        return None if law in ("rigid", "free") else f"{law!r} is not a law. {forms}"
    try:
        points = np.asarray(law, dtype=float)
    except (TypeError, ValueError):
        return f"this is not a law. {forms}"
    if not np.isfinite(points).all() or (points.ndim and (points.shape[1:] != (2,) or len(points) < 2)):
        return f"this is not a law. {forms}"
    if not points.ndim:
        return "the stiffness is negative. Give zero or more." if points < 0 else None
    if (np.diff(points[:, 0]) <= 0).any():
        return "the points are out of order. List them by rising deformation, with no deformation twice."
    if not (np.diff(points[:, 1]) > 0).any() and np.diff(points[:, 1]).any():
        return "the force never rises with the deformation. Give each force the sign of its deformation."
    return None


def _check_beams(frame: Frame, nodes: Floats) -> None:
    count = len(frame.beams)
    ends = _numbers(frame.beams, (count, 2), len(nodes), "beams", "node")
    span = nodes[ends[:, 1]] - nodes[ends[:, 0]]
    length = np.linalg.norm(span, axis=1)
    _refuse(length < 1e-9, "beams", "it has no length. Join nodes at one point with a joint.")
    for name, values in zip(SECTION_KEYS, _finite(frame.sections, (count, 6), "beams").T, strict=True):
        _refuse(values <= 0, "beams", f"its section's {name} must be above zero.")
    if frame.hinges is not None:
        _finite(frame.hinges, (count, 2), "beams")
    if frame.orientation is not None:
        towards = _finite(frame.orientation, (count, 3), "beams")
        along = np.linalg.norm(np.cross(towards, span), axis=1) < 1e-6 * length * np.linalg.norm(towards, axis=1)
        _refuse(along, "beams", "its orientation lies along it. Give a direction across the beam.")


def _check_bases(frame: Frame) -> None:
    supports = frame.supports
    curved = np.array([np.ndim(law) > 0 for law in frame.laws], dtype=bool)
    for name, axes in (("friction", [0, 1]), ("eccentricity", [3, 4]), ("moment_limit", [])):
        if (values := getattr(supports, name)) is None or not len(supports.nodes):
            continue
        _finite(np.nan_to_num(values), (len(supports.nodes),), "supports")
        _refuse(np.asarray(values) < 0, "supports", f"its {name} is negative. Give zero or more.")
        clash = np.isfinite(values) & curved[np.asarray(supports.laws)[:, axes]].any(axis=1)
        _refuse(clash, "supports", f'the laws that its {name} limits must be "rigid", "free" or a stiffness.')
    if supports.moment_limit is not None:
        rocks = False if supports.eccentricity is None else np.isfinite(supports.eccentricity)
        alone = np.isfinite(supports.moment_limit) & np.logical_not(rocks)
        _refuse(alone, "supports", "it has a moment_limit but no eccentricity. Give both.")


def _finite(values: Any, shape: tuple[int, ...], key: str) -> Floats:
    array = np.asarray(values, dtype=float)
    if array.shape != shape and (array.size or shape[0]):
        raise ValueError(f"{key}: an array has the shape {array.shape}, where {shape} is needed.")
    array = array.reshape(shape)
    if not np.isfinite(array).all():
        _refuse(~np.isfinite(array).reshape(len(array), -1).all(axis=1), key, "every number must be finite.")
    return array


def _numbers(values: Any, shape: tuple[int, ...], count: int, key: str, noun: str) -> Any:
    numbers = _finite(values, shape, key)
    wrong = (numbers < 0) | (numbers >= count) | (numbers != np.floor(numbers))
    if wrong.any():
        fault = f"there is no {noun} {numbers[wrong][0]:g}. They are numbered from 0, and there are {count}."
        _refuse(wrong.reshape(len(wrong), -1).any(axis=1), key, fault)
    return numbers.astype(np.intp)


def _refuse(wrong: Flags | np.bool_, key: str, fault: str) -> None:
    if wrong.any():
        raise ValueError(f"{key}[{int(wrong.argmax())}]: {fault}")
