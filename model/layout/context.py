"""What a kind of structure is given with which to lay itself out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from ..assembly import Point, Structure
from ..catalogue import Catalogue
from ..errors import InputError
from ..findings import Finding
from ..keys import StructureKeys
from ..site.conditions import SiteConditions
from ..site.wind import peak_pressure
from .elements import Member
from .layout import Layout
from .sizes import SAME_SIZE, Sizes


class Trial(Protocol):
    """A layout that is roughly erected, to size its bracing. Runs count from 0."""

    def tubes(self, run: int) -> list[tuple[Point, Point, float]]:
        """The ends and the diameter of each."""
        ...

    def mass(self, run: int) -> float: ...

    def add_system_braces(self, braces: Sequence[Member]) -> None: ...


@dataclass
class Context:
    keys: StructureKeys
    sizes: Sizes
    catalogue: Catalogue
    site: SiteConditions
    trial: Callable[[Layout], Trial]
    erect: Callable[[Layout], Structure]
    findings: list[Finding] = field(default_factory=list)

    def wind_at(self, height: float) -> float:
        """The peak pressure, or nothing if the scheme gives no wind."""
        pressure, _ = peak_pressure(self.site, height) or (0.0, "")
        return pressure

    def refuse(self, key: str, message: str) -> InputError:
        return InputError(f"{self.keys.name}: {key}: {message}")

    def cannot_honour(self, key: str, instead: str, advice: str = "") -> None:
        """Say that a key is not built as it is written, and what stands in its place."""
        message = f"{self.sizes.name} cannot honour '{key}': {instead}."
        advice = advice or "Change the key to suit, or choose another system."
        self.findings.append(Finding("system", "Scheme", "warning", self.keys.name, message, advice=advice))

    def leaves_out(self, reasons: dict[str, str]) -> None:
        """Of these keys, each that is given a value other than its default has no effect, for its reason."""
        for key, reason in reasons.items():
            value = getattr(self.keys, key)
            if key in self.keys.model_fields_set and value and value != type(self.keys).model_fields[key].default:
                self.cannot_honour(key, reason, "Leave the key out, or choose another system.")

    def nearest(self, key: str, wanted: Sequence[float], sizes: Sequence[float]) -> tuple[float, ...]:
        """Each length as the nearest of the system's, which is said. With no `sizes`, any length will do."""
        if not sizes:
            return tuple(wanted)
        built = tuple(min(sizes, key=lambda size, length=length: abs(size - length)) for length in wanted)
        changes = dict.fromkeys(
            f"{a:g} m as {b:g} m" for a, b in zip(wanted, built, strict=True) if abs(a - b) > SAME_SIZE
        )
        if changes:
            self.cannot_honour(key, f"it builds {', and '.join(changes)}")
        return built

    def on_nodes(self, key: str, heights: Sequence[float]) -> tuple[float, ...]:
        """Heights from ledger to ledger, as the system's nodes allow."""
        step = self.sizes.node_spacing
        return self.nearest(key, heights, [round(step * count, 6) for count in range(1, 100)] if step else ())
