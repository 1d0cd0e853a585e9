"""A layer of continuous beams on supports that do not yield, as matrices of influence."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.sparse import block_diag, csr_array

from ....model.assembly import Component
from ....model.catalogue import FormworkBeam
from ...frame.model import Floats, Indices
from ...idealise.continuous import moment_influence, reaction_influence

SECTIONS_IN_A_SPAN = 12
EFFECTS = ("reaction", "moment", "shear", "deflection")

# For each of EFFECTS, that of a unit load at each station (columns). The deflection is for EI = 1.
Influence = dict[str, Floats]


def _sections(supports: Floats) -> Floats:
    spans = [np.linspace(*span, SECTIONS_IN_A_SPAN, endpoint=False) for span in pairwise(supports)]
    return np.concatenate([*spans, supports[-1:]])


def _reactions(supports: Floats, loads: Floats) -> Floats:
    return reaction_influence(tuple(supports.tolist()), (), tuple(loads.tolist()))


@lru_cache(maxsize=256)
def influence(supports: tuple[float, ...], loads: tuple[float, ...]) -> Influence:
    at, stations = np.array(supports), np.array(loads)
    reactions = _reactions(at, stations)
    sections = _sections(at)
    moments = moment_influence(at, reactions, stations, sections)
    # On each side of each support. A load that stands on a support goes straight into it.
    cuts = np.concatenate([at[:-1] + 1e-4, at[1:] - 1e-4])[:, None]
    shears = (cuts > at) @ reactions - (cuts > stations)
    # Virtual work, with a unit load in the middle of each span and Simpson's rule.
    middles = (at[:-1] + at[1:]) / 2
    virtual = moment_influence(at, _reactions(at, middles), middles, sections)
    steps = np.diff(sections)[::2] / 3
    weights = np.zeros(len(sections))
    for start, share in ((0, 1), (1, 4), (2, 1)):
        weights[start : len(sections) - 2 + start : 2] += share * steps
    return {"reaction": reactions, "moment": moments, "shear": shears, "deflection": (virtual.T * weights) @ moments}


@lru_cache(maxsize=256)
def _sinking(supports: tuple[float, ...]) -> tuple[Influence, Floats]:
    """The effects of each support (columns) shedding a unit load, and how far it sinks to do so for EI = 1."""
    at = np.array(supports)
    count = len(supports)
    reactions = np.zeros((count, count))
    sections = _sections(at)
    for index in range(count if count > 2 else 0):
        others = np.delete(np.arange(count), index)
        reactions[others, index] = _reactions(at[others], at[[index]])[:, 0]
        reactions[index, index] = -1.0
    moments = np.maximum(sections[:, None] - at, 0) @ reactions
    shears = np.tile(np.cumsum(reactions, axis=0)[:-1], (2, 1))
    effects = {"reaction": reactions, "moment": moments, "shear": shears, "deflection": np.zeros((count - 1, count))}
    return effects, np.array(np.trapezoid(moments**2, sections, axis=0))


@dataclass(frozen=True, eq=False)
class Layer:
    """The primaries or the secondaries. Each matrix has a column for each load, and rows beam by beam."""

    beams: tuple[Component, ...]
    supports: tuple[tuple[float, ...], ...]
    matrices: dict[str, csr_array]
    owners: dict[str, Indices]  # the beam of each row

    def values(self, name: str, effect: str) -> Floats:
        """A catalogue value for each row of an effect."""
        return np.array([getattr(beam.item, name) for beam in self.beams])[self.owners[effect]]

    def settled(self, settlement: float, reactions: Floats) -> dict[str, Floats]:
        """The most that any one support's sinking adds to each row. It can shed no more than its reaction."""
        added: dict[str, list[Floats]] = {effect: [] for effect in EFFECTS}
        carried = np.split(np.maximum(reactions, 0), np.cumsum([len(each) for each in self.supports])[:-1])
        for beam, supports, most in zip(self.beams, self.supports, carried, strict=True):
            assert isinstance(beam.item, FormworkBeam)
            unit, flexibility = _sinking(supports)
            shed = np.minimum(settlement * beam.item.bending_stiffness / np.maximum(flexibility, 1e-12), most)
            for effect, matrix in unit.items():
                added[effect].append(((matrix if effect == "reaction" else np.abs(matrix)) * shed).max(axis=1))
        return {effect: np.maximum(np.concatenate(rows), 0) for effect, rows in added.items()}


def layer_of(beams: Sequence[Component], supports: Sequence[tuple[float, ...]], hosts: Indices, at: Floats) -> Layer:
    """`hosts` numbers the beam under each load, and `at` is its station."""
    order = np.argsort(hosts, kind="stable")
    stations = np.split(at[order], np.cumsum(np.bincount(hosts, minlength=len(beams)))[:-1])
    # Measured from the first support, so that like beams share their influence.
    spans = [tuple(round(station - each[0], 6) for station in each) for each in supports]
    found = [
        influence(own, tuple((loads - each[0]).round(6).tolist()))
        for own, each, loads in zip(spans, supports, stations, strict=True)
    ]
    matrices, owners = {}, {}
    for effect in EFFECTS:
        blocks = [each[effect] for each in found]
        matrices[effect] = csr_array(block_diag(blocks, format="csc")[:, np.argsort(order)])
        owners[effect] = np.repeat(np.arange(len(beams)), [len(block) for block in blocks])
    return Layer(tuple(beams), tuple(spans), matrices, owners)
