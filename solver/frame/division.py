"""Divides the few beams whose axial force varies too much along them for one set of stability functions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .beams import local_axes
from .model import Floats, Frame, Indices, LoadCase, PointLoads
from .results import Solved, Unstable

# A beam is divided when its axial force changes along it by more than this, in EI/L². Undivided, a cantilever's
# buckling load would then be out by 0.4 %; other beams' by less.
VARIATION = 0.05
MOST_PIECES = 32
# A bow is carried by pieces as the polygon through it and a small bow on each, which needs this many to be close.
FEWEST_BOWED_PIECES = 4
SHORTEST_PIECE = 0.005


@dataclass(frozen=True)
class Division:
    """A frame's beams as pieces, in order along each beam. The nodes between pieces follow the frame's own."""

    whole: Frame
    beams: Indices
    start: Floats
    end: Floats

    @classmethod
    def for_cases(cls, frame: Frame, cases: Sequence[LoadCase], factors: Sequence[float]) -> "Division | None":
        """Fine enough for each case's loads times its factor. None if no beam needs dividing."""
        count = len(frame.beams)
        if not count:
            return None
        span = _spans(frame)
        sections = np.asarray(frame.sections, dtype=float)
        length = np.linalg.norm(span, axis=1)
        softness = length / (sections[:, 0] * sections[:, 3:5].min(axis=1))
        variation = np.zeros(count)
        bowed = np.zeros(count, dtype=bool)
        cuts = []
        for case, factor in zip(cases, factors, strict=True):
            change = np.zeros(count)
            if case.bows is not None:
                bowed |= np.any(case.bows, axis=1)
            if case.beam_loads is not None:
                change += np.abs(np.einsum("ij,ij->i", case.beam_loads, span)) * length
            if (loads := case.point_loads) is not None and len(loads.beams):
                beams, fractions = np.asarray(loads.beams, dtype=np.intp), np.asarray(loads.fractions)
                steps = np.abs(np.einsum("ij,ij->i", loads.forces, span[beams]))
                steps = steps * (np.abs(fractions - 0.5) < 0.5 - 1.1 * SHORTEST_PIECE)
                # A large step in the axial force gets a node of its own, and then makes no error. On a bow a
                # small one matters too, since it acts off the chord.
                large = steps * softness[beams] * factor > np.where(bowed[beams], 0.1, 4) * VARIATION
                cuts.append(beams[large] + fractions[large])
                change += np.bincount(beams, steps * ~large, count)
            np.maximum(variation, change * softness * factor, out=variation)
        cut = np.unique(np.concatenate([np.zeros(0), *cuts]))
        pieces = np.clip(np.ceil(np.sqrt(2 * variation / VARIATION)) * (variation > VARIATION), 1, MOST_PIECES).astype(
            np.intp
        )
        divided = pieces > 1
        divided[cut.astype(np.intp)] = True
        pieces[divided & bowed] = np.maximum(pieces[divided & bowed], FEWEST_BOWED_PIECES)
        if not divided.any():
            return None
        beams = np.repeat(np.arange(count), pieces)
        even = beams + (np.arange(len(beams)) - np.searchsorted(beams, beams)) / pieces[beams]
        starts = np.sort(np.concatenate([even, cut]))
        starts = starts[np.diff(starts, prepend=-1.0) > SHORTEST_PIECE]
        beams = starts.astype(np.intp)
        ends = np.append(starts[1:], count) - beams
        return cls(frame, beams, starts - beams, ends.astype(np.float64))

    @cached_property
    def _inner(self) -> Indices:
        """The pieces that start at a new node."""
        return np.flatnonzero(self.start > 0)

    def frame(self) -> Frame:
        whole, inner = self.whole, self._inner
        ends = np.asarray(whole.beams)[self.beams]
        ends[inner, 0] = ends[inner - 1, 1] = len(whole.nodes) + np.arange(len(inner))
        outer = np.column_stack([self.start == 0, self.end == 1])
        return replace(
            whole,
            nodes=self._at_nodes(whole.nodes),
            beams=ends,
            sections=np.asarray(whole.sections)[self.beams],
            hinges=None if whole.hinges is None else np.asarray(whole.hinges, dtype=bool)[self.beams] & outer,
            orientation=local_axes(_spans(whole), whole.orientation)[self.beams, 2],
        )

    def _at_nodes(self, values: Floats) -> Floats:
        """Extends values at the frame's nodes to the new ones, in straight lines."""
        values = np.asarray(values, dtype=float)
        inner = self._inner
        first, second = values[np.asarray(self.whole.beams)[self.beams[inner]].T]
        return np.vstack([values, first + self.start[inner, None] * (second - first)])

    def case(self, case: LoadCase) -> LoadCase:
        inner = self._inner
        count = len(self.whole.nodes)
        changes: dict[str, object] = {}
        if case.node_loads is not None:
            changes["node_loads"] = np.vstack([case.node_loads, np.zeros((len(inner), 6))])
        if case.beam_loads is not None:
            changes["beam_loads"] = np.asarray(case.beam_loads)[self.beams]
        if (loads := case.point_loads) is not None:
            beams = np.asarray(loads.beams, dtype=np.intp)
            piece = np.searchsorted(self.beams + self.start, beams + np.clip(loads.fractions, 0, 1 - 1e-6), "right") - 1
            fractions = (loads.fractions - self.start[piece]) / (self.end - self.start)[piece]
            changes["point_loads"] = PointLoads(piece, np.clip(fractions, 0.0, 1.0), loads.forces)
        offsets = self._at_nodes(np.zeros((count, 3)) if case.offsets is None else case.offsets)
        if case.bows is not None:
            bows = np.asarray(case.bows)[self.beams]
            first, middle, last = np.sin(np.pi * np.array([self.start, (self.start + self.end) / 2, self.end]))
            offsets[count:] += (bows * first[:, None])[inner]
            changes["bows"] = bows * (middle - (first + last) / 2)[:, None]
        return replace(case, offsets=offsets, **changes)

    def join(self, result: Solved | Unstable) -> Solved | Unstable:
        """The result for the pieces, as a result for the whole beams."""
        count = len(self.whole.nodes)
        firsts = np.flatnonzero(self.start == 0)
        if isinstance(result, Solved):
            ends = [result.end_forces[firsts, 0], result.end_forces[self.end == 1, 1]]
            return replace(
                result,
                displacements=result.displacements[:count],
                axial=np.add.reduceat(result.axial * (self.end - self.start), firsts),
                end_forces=np.stack(ends, axis=1),
                moment=np.maximum.reduceat(result.moment, firsts),
                shear=np.maximum.reduceat(result.shear, firsts),
                torsion=result.torsion[firsts],
            )
        if result.node is not None and result.node < count:
            return replace(result, shape=result.shape[:count])
        beam = int(self.beams[result.beam if result.node is None else self._inner[result.node - count]])
        place = f"Beam {result.beam}" if result.node is None else f"node {result.node}"
        reason = result.reason.replace(place, f"Beam {beam}" if result.node is None else f"beam {beam}")
        return replace(result, reason=reason, node=None, beam=beam, shape=result.shape[:count])


def _spans(frame: Frame) -> Floats:
    return np.diff(np.asarray(frame.nodes, dtype=float)[np.asarray(frame.beams)], axis=1)[:, 0]
