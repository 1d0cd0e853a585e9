"""Limits of size. They lie well above real jobs, and are tried before anything is built."""

import math
from collections.abc import Iterator
from typing import Any

from ..keys import StructureKeys
from ..layout.layout import LISTS
from ..messages import place
from ..structures import kind_of
from ..toml_text import DEEPEST, Location
from .scheme import Scheme

MOST_CELLS = 20_000
MOST_STRUCTURES = 200
MOST_ENTRIES = 1000
MOST_ELEMENTS = 10_000  # in each list of a layout that is written out
LONGEST_TEXT = 20_000
LARGEST_NUMBER = 1e15
# Where a list may be longer than MOST_ENTRIES, or must be shorter.
_LISTS: dict[Location, int] = {("edit",): 5000, ("catalogue_files",): 20}


def oversized(value: Any, location: Location = ()) -> Iterator[str]:
    """What is too large in a file's tables, whatever its key means."""
    if isinstance(value, dict | list | tuple):
        most = MOST_ELEMENTS if len(location) == 3 and location[2] in LISTS else _LISTS.get(location, MOST_ENTRIES)
        if len(location) > DEEPEST:
            yield f"{place(location[:3])}: has keys or lists over {DEEPEST} deep. Check its brackets."
        elif len(value) > most:
            yield f"{place(location) or 'the file'}: has {len(value):,} entries, and the limit is {most:,}. Use fewer."
        else:
            for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
                yield from oversized(inner, (*location, step))
    elif isinstance(value, str) and len(value) > LONGEST_TEXT:
        yield f"{place(location)}: has {len(value):,} characters, and the limit is {LONGEST_TEXT:,}. Shorten it."
    elif isinstance(value, int | float) and LARGEST_NUMBER < abs(value) < math.inf:
        yield f"{place(location)}: is too large for any key. The limit is {LARGEST_NUMBER:g}."


def cells(structure: StructureKeys) -> int:
    return kind_of(structure).count_bays(structure)


def too_much_to_build(scheme: Scheme) -> Iterator[str]:
    if (count := len(scheme.structures)) > MOST_STRUCTURES:
        yield f"has {count} structures, and the limit is {MOST_STRUCTURES}. Divide the job among several files."
    if (total := sum(map(cells, scheme.structures))) > MOST_CELLS:
        largest = max(scheme.structures, key=cells)
        yield (
            f"has about {total:,} bays, counting each lift, and the limit is {MOST_CELLS:,}. The largest structure is "
            f"'{largest.name}'. Check that its lengths are in metres, or divide the job among several files."
        )
