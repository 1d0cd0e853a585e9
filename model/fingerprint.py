"""A short name for one design: what is built, what it is made of, and what loads it."""

import hashlib
import json
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BaseModel

from .assembly import Assembly, Structure
from .catalogue import Item
from .edits.points import STRAY_CHECK
from .scheme import Scheme
from .scheme.design import PAPERWORK
from .scheme.references import LOGO_CHECK

LENGTH = 12
STEP = 1e-4  # m, kN or kg
# Sizes often end on exactly half a step, where the last bit of a float would decide how they round.
_OFF_ROUND = 0.3183
# These act through the assembly, so neither a file's place nor an item that is not used counts.
_SEEN_IN_THE_ASSEMBLY = {"format", "edit", "catalogue", "catalogue_files", "stock_lengths"}
_TITLES = {"name", "supplier"}
_OF_THE_LISTING = {"code", "name", "source", "assumed", "stock"}


def _given(value: Any) -> Any:
    """Defaults are left out, so that a key added in a later version does not undo every signature."""
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        keys = {name: _given(getattr(value, name)) for name in fields.keys() - _TITLES if not fields[name].exclude}
        return {name: each for name, each in keys.items() if each != _given(fields[name].default)}
    return [_given(each) for each in value] if isinstance(value, tuple) else value


def design_keys(scheme: Scheme) -> dict[str, Any]:
    """The keys that describe the structures and their loads, where they differ from their defaults."""
    keys = {name: value for name, value in _given(scheme).items() if name not in PAPERWORK | _SEEN_IN_THE_ASSEMBLY}
    return keys | {"rules": scheme.project.rules}


def item_values(item: Item) -> dict[str, Any]:
    """Its sizes, weights and strengths, without what it is called."""
    return {name: value for name, value in _given(item).items() if name not in _OF_THE_LISTING}


def in_steps(numbers: ArrayLike) -> list[Any]:
    return np.floor(np.asarray(numbers, dtype=float) / STEP + _OFF_ROUND).astype(np.int64).tolist()


def _as_built(structure: Structure) -> dict[str, Any]:
    """Parts go by their places in the list, since an id starts with its structure's name."""
    parts = structure.components
    places = {part.id: place for place, part in enumerate(parts)}
    items = {part.item.code: part.item for part in parts}
    return {
        "items": {code: item_values(item) for code, item in items.items()},
        "parts": [
            (part.kind, part.item.code, part.load_class, [places.get(name) for name in part.joins]) for part in parts
        ],
        "sizes": in_steps([(*part.start, *part.end, *part.across, part.width, part.thickness) for part in parts]),
        "outlines": [in_steps(part.outline) for part in parts if part.outline],
        "loads": [
            (places.get(load.component), in_steps((*load.at, *load.force)), load.permanent) for load in structure.loads
        ],
    }


def fingerprint(scheme: Scheme, assembly: Assembly) -> str:
    """The `assembly` is the one built from the scheme."""
    not_built = [finding.check for finding in assembly.findings if finding.check not in (LOGO_CHECK, STRAY_CHECK)]
    content = [design_keys(scheme), [_as_built(structure) for structure in assembly.structures], not_built]
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()[:LENGTH]
