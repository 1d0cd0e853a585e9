"""`kentledge yard`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .common import refusing_bad_input, remark

if TYPE_CHECKING:
    from ...model.catalogue import Catalogue
    from ...model.estimating.yard import Yard


def _matched(yard: "Yard", entry: str, catalogue: "Catalogue") -> "Yard":
    from ...model import InputError
    from ...model.catalogue import Item
    from ...model.errors import suggest
    from ...model.estimating.matching import settled

    label, _, code = (part.strip() for part in entry.rpartition("="))
    if not (label and code):
        raise InputError(f"--match {entry}: write it as ROW=ITEM, or as ROW=none to leave the row out.")
    rows = [row for row in yard.stock if label.casefold() in (row.code.casefold(), row.name.casefold())]
    if not rows:
        known = (row.code or row.name for row in yard.unsettled or yard.stock)
        raise InputError(f"--match {entry}: the yard has no row '{label}'. {suggest(label, known)}")
    item = None if code.casefold() == "none" else catalogue.get(Item, code)
    return yard.with_stock(settled(row, item) if row in rows else row for row in yard.stock)


def _apply(yard: "Yard", file: Path) -> None:
    from ...model import InputError, build, load, save
    from ...model.estimating.yard import record_lengths
    from ...model.scheme import parse, to_table

    scheme = load(file)
    table = to_table(scheme)
    record_lengths(table, yard, scheme)
    changed = parse(table, str(file), file.parent)
    if changed.stock_lengths == scheme.stock_lengths:
        return remark(f"{file} already has the yard's lengths.")
    try:
        assembly = build(changed)
    except InputError as error:
        raise InputError(f"{file}: cannot be laid out with the yard's lengths, and was not changed: {error}") from None
    save(changed, file)
    remark(f"{file} is now laid out with the yard's lengths. Check it again.")
    for finding in assembly.findings:
        remark(finding.message)


def _print(yard: "Yard", path: Path) -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    from ...model.estimating.lengths import length_text

    counts = (Column(title, justify="right") for title in ("Length", "In yard", "Sale", "Weekly hire"))
    table = Table(*(Column(title, overflow="fold") for title in ("Code", "Name", "Our item")), *counts, box=None)
    for row in yard.stock:
        item = row.item or ("left out" if row.settled else "NOT MATCHED")
        length = length_text(row.length, yard.units) if row.length else ""
        quantity = "" if row.quantity is None else f"{row.quantity:.10g}"
        # Text, not str: a name must never be read as markup.
        table.add_row(
            *map(Text, (row.code, row.name, item, length, quantity, str(row.sale or ""), str(row.hire or "")))
        )
    typer.echo(f"{yard.name or 'The yard'}, kept in {path}")
    Console(highlight=False).print(table)
    for note in yard.notes:
        remark(note)
    for row in yard.unsettled:
        remark(f"'{row.label}' is not matched. {row.doubt}".strip())
    if yard.unsettled:
        remark("Settle them in the window, or with --match ROW=ITEM.")


def yard(
    source: Annotated[
        Path | None, typer.Argument(metavar="[LIST]", help="Your list as CSV or xlsx, a yard, 'imperial' or 'metric'.")
    ] = None,
    match: Annotated[
        list[str] | None, typer.Option(metavar="ROW=ITEM", help="Say which item a row is, or 'none'. Repeatable.")
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="HEADING", help="Read the list without this column. Repeatable.")
    ] = None,
    apply: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Lay a scheme out with the yard's lengths. Repeatable.")
    ] = None,
) -> None:
    """Read your firm's list into the yard that is kept for every job, and show it."""
    from ...model import InputError, load
    from ...model.catalogue import shipped_catalogue
    from ...model.estimating.yard_file import kept_yard, kept_yard_path, save_yard, taken_in
    from ...model.scheme.catalogues import whole_catalogue

    with refusing_bad_input():
        if ignore and not source:
            raise InputError("--ignore: is for a list that is being read. Name the list too.")
        catalogue, held = whole_catalogue(load(apply[0])) if apply else shipped_catalogue(), kept_yard()
        if source:
            held = taken_in(held, source, catalogue, ignore or ())
        if held is None:
            raise InputError("There is no yard yet. Name your firm's list, or 'imperial' or 'metric'.")
        for entry in match or ():
            held = _matched(held, entry, catalogue)
        if source or match:
            save_yard(held, kept_yard_path())
        _print(held, kept_yard_path())
        for file in apply or ():
            _apply(held, file)
