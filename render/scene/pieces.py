"""The boxes and cylinders that draw the parts. Most parts are one; an open one, such as a ladder, is several."""

import numpy as np

from ..solids import bars_of
from .camera import Floats
from .parts import Parts, frames
from .surroundings import prism


class Pieces:
    def __init__(self, parts: Parts) -> None:
        whole = np.ones(len(parts), dtype=bool)
        cut = []
        owners = []
        bars = []
        for row in np.flatnonzero(~parts.round & (parts.kinds != "coupler")).tolist():
            if len(own := bars_of(parts.components[row])) != 1:
                whole[row] = False
                cut += [] if own else [row]
                owners += [row] * len(own)
                bars += [(*bar.start, *bar.end, *bar.across, bar.width, bar.thickness, bar.round) for bar in own]
        numbers = np.array(bars, dtype=float).reshape(-1, 12)
        self.cut = np.array(cut, dtype=int)  # drawn from their outlines instead
        self.owners = np.concatenate([np.flatnonzero(whole), np.array(owners, dtype=int)])
        centres, axes, sizes = frames(numbers)
        self.centres = np.concatenate([parts.centres[whole], centres])
        self.axes = np.concatenate([parts.axes[whole], axes])
        self.sizes = np.concatenate([parts.sizes[whole], sizes])
        self.round = np.concatenate([parts.round[whole], numbers[:, 11] > 0])


def cut_piece(parts: Parts, row: int) -> Floats:
    """The triangles of a part that is cut to an outline."""
    level = parts.centres[row, 2]
    half = parts.sizes[row, 2] / 2
    return prism(parts.components[row].outline, level - half, level + half)
