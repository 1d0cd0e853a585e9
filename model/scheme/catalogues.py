"""The catalogue that one scheme is built from."""

from dataclasses import replace

from ..catalogue import Catalogue, as_listed, shipped_catalogue
from ..errors import InputError, suggest
from .scheme import CATALOGUES, Scheme


def whole_catalogue(scheme: Scheme) -> Catalogue:
    """With every length that is made, whatever the yard holds."""
    catalogue = shipped_catalogue()
    if len(scheme.included) != len(scheme.catalogue_files):
        raise InputError("catalogue_files: have not been read. Save the scheme and load it again.")
    for name, tables in zip(scheme.catalogue_files, scheme.included, strict=True):
        catalogue = catalogue.extended(tables, name)
    catalogue = catalogue.extended(scheme.catalogue, "catalogue")
    if tested := scheme.wind.netting_coefficients:
        catalogue = catalogue.extended(
            {"part": {"netting": {"force_coefficients": tested}}}, "wind.netting_coefficients"
        )
    return catalogue


def catalogue_for(scheme: Scheme) -> Catalogue:
    """What the scheme is laid out from."""
    whole = whole_catalogue(scheme)
    items = dict(whole.items)
    for written, lengths in scheme.stock_lengths.items():
        item = items.get(as_listed(written, items))
        if item is None and scheme.lacks(CATALOGUES):
            continue  # it may be in the file that was not read, which has its own finding
        if item is None or not item.stock:
            stocked = [code for code, each in items.items() if each.stock]
            raise InputError(
                f"stock_lengths: '{written}' is not an item with stock lengths. {suggest(written, stocked)}"
            )
        if unmade := [length for length in lengths if item.modular and length not in item.stock]:
            made = ", ".join(f"{length:g}" for length in item.stock)
            raise InputError(f"stock_lengths: '{written}' is not made {unmade[0]:g} m long. Use any of: {made}.")
        assumed = tuple(name for name in item.assumed if name != "stock")
        items[item.code] = item.model_copy(update={"stock": tuple(sorted(set(lengths))), "assumed": assumed})
    return replace(whole, items=items)
