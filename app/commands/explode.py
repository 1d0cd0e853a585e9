"""`kentledge explode`."""

from pathlib import Path
from typing import Annotated

import typer

from .common import refusing_bad_input


def explode(
    file: Annotated[Path, typer.Argument(help="The scheme file.")],
    out: Annotated[Path, typer.Option("--out", help="Where to write the exploded scheme.")],
    structure: Annotated[
        list[str] | None, typer.Option("--structure", help="Explode only this one. Give it again for more.")
    ] = None,
) -> None:
    """Write the same scaffold as custom structures: plain standards, members, decks and supports."""
    from ...model import load, save
    from ...model.explode import exploded

    with refusing_bad_input():
        save(exploded(load(file), structure or None), out, source=file)
    typer.echo(str(out))
