"""A study's picture, which takes the place of the scheme in the view."""

from dataclasses import dataclass

from ....render.scene.colouring import Colouring
from ....render.scene.marks import Mark
from ....render.scene.parts import Flags, Parts


@dataclass(frozen=True)
class StudyOverlay:
    parts: Parts
    colouring: Colouring
    faded: Flags
    marks: tuple[Mark, ...] = ()
