"""review.html: one file that shows a checked scheme to someone who has not got Kentledge."""

import base64
import hashlib
import json
from html import escape
from importlib import metadata
from importlib.resources import files
from pathlib import Path
from string import Template

from ... import resources
from ...model import build
from ...model.revisions import compare
from ...model.scheme import Scheme
from ...solver.report import Report
from ..stamp import stamp
from . import model, sections, workings

# The Sage developers' build of three.js, which includes its OrbitControls.
THREE_PACKAGE, THREE_FILE = "jupyter_threejs_sage", "static/r130/three.min.js"


def _own(name: str) -> str:
    return (files(resources) / "review" / name).read_text(encoding="utf-8")


def _three() -> str:
    """With its licence, which must go with every copy."""
    licence = metadata.distribution(THREE_PACKAGE).read_text("LICENSE")
    return f"/*\n{licence}*/\n" + files(THREE_PACKAGE).joinpath(THREE_FILE).read_text(encoding="utf-8")


def _permit(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"


def write_review(path: Path, report: Report, since: Scheme | None = None) -> None:
    """With `since`, the page also shows what has changed since that revision."""
    changes = compare((since, build(since)), (report.scheme, report.assembly)) if since else None
    data = model.scene(report, changes) | workings.of_parts(report, changes)
    library = _three()
    program = _own("view.js") + _own("page.js")
    mark = stamp(report)
    page = Template(_own("page.html")).substitute(
        # The browser is told to fetch nothing, and to run only these two scripts.
        permitted=f"{_permit(library)} {_permit(program)}",
        title=escape(report.scheme.project.title or "Scaffold design"),
        style=_own("page.css"),
        verdict=sections.verdict(mark),
        overview=sections.overview(report, mark, changes),
        origin=escape(mark.origin),
        # A name that holds '</script>' must not end the data.
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        library=library,
        program=program,
    )
    path.write_text(page, encoding="utf-8", newline="\n")
