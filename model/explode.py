"""Turns structures into custom ones, which list what they are made of."""

from collections.abc import Collection
from typing import Any

from .assembly import Structure
from .errors import InputError, suggest
from .scheme import Scheme, to_table
from .scheme.catalogues import catalogue_for
from .scheme.file import validated
from .scheme.references import require_catalogues
from .structure_builder import StructureBuilder
from .structures import custom, kind_of
from .structures.custom.keys import Custom
from .structures.custom.laying_out import written_out

# Sizes are written with the fewest of these decimals that give the same parts.
_DECIMALS = (5, 7, 9, 12)


def _parts(structure: Structure) -> dict[str, tuple[str, float | None, int]]:
    return {part.id: (part.item.code, part.stock_length, len(part.outline)) for part in structure.components}


def _as_custom(builder: StructureBuilder) -> dict[str, Any]:
    parts = _parts(builder.erect())
    for decimals in _DECIMALS:
        table = written_out(builder.layout, builder.materials.keys, decimals)
        try:
            if _parts(builder.for_another(Custom.model_validate(table)).erect()) == parts:
                return table
        except InputError:
            continue
    raise InputError(
        f"{builder.keys.name}: cannot be exploded, because one of its sizes is on the very edge between two ways of "
        "making it up. Change a length by a millimetre."
    )


def exploded(scheme: Scheme, names: Collection[str] | None = None) -> Scheme:
    """With the named structures, or all of them, as custom ones. Every part keeps its id, so the edits still hold."""
    require_catalogues(scheme)
    known = [structure.name for structure in scheme.structures]
    if unknown := [name for name in names or () if name not in known]:
        raise InputError(f"there is no structure '{unknown[0][:60]}'. {suggest(unknown[0], known)}")
    catalogue, table = catalogue_for(scheme), to_table(scheme)
    chosen = [
        each for each in scheme.structures if not isinstance(each, Custom) and (names is None or each.name in names)
    ]
    for structure in chosen:
        heading = kind_of(structure).table
        kept = [
            entry
            for entry, keys in zip(to_table(scheme)[heading], getattr(scheme, heading), strict=True)
            if all(keys is not each for each in chosen)
        ]
        table = {name: kept if name == heading else value for name, value in table.items() if kept or name != heading}
        table.setdefault(custom.KIND.table, []).append(
            _as_custom(StructureBuilder(structure, catalogue, scheme.conditions))
        )
    read = {name: getattr(scheme, name) for name, field in Scheme.model_fields.items() if field.exclude}
    return validated(table, "the exploded scheme").model_copy(update=read)
