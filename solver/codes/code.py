"""What a design code gives for the structures that it governs."""

from collections.abc import Sequence
from typing import Protocol

from ...model.assembly import Structure
from ..actions.combination import Combination
from ..analysis.problem import Analysis, Problem
from ..results import StructureReport
from ..verification import Checked


class Code(Protocol):
    structures: Sequence[Structure]

    def combinations(self) -> list[Combination]:
        """The first is the permanent load alone."""
        ...

    def check_locally(self, problem: Problem) -> Checked:
        """Its own checks that need no forces from the frame."""
        ...

    def check_frame(self, analysis: Analysis) -> Checked:
        """The checks of the whole frame. Where codes share a frame, only the strictest is asked."""
        ...

    def check_results(self, analysis: Analysis) -> Checked:
        """Its own checks that need the frame's forces."""
        ...

    def describe(self, analysis: Analysis, report: StructureReport) -> StructureReport:
        """Adds its loads, its model and its assumptions in words."""
        ...


class Unsupported(Exception):
    """A single edit has broken the way from the load to the ground."""

    def __init__(self, message: str, components: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.components = tuple(components)
