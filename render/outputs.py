"""The files that an export can write, and which writer makes each."""

import os
from collections.abc import Callable, Collection, Iterable
from functools import cache
from pathlib import Path

from ..model.builder import build
from ..model.errors import InputError, suggest
from ..model.estimating.yard import Yard
from ..model.revisions import revision_name
from ..model.scheme import Scheme
from ..model.scheme.references import require_catalogues
from ..solver.handover import model_files
from ..solver.report import Report
from .calculations import write_calculations
from .delivery import deliver
from .drawing.arrangement import paper_size, sheets
from .drawing.pdf import write_pdf as write_drawings
from .estimate.documents import QUOTES, Estimating
from .estimate.gear import by_lift, changes_table
from .estimate.writers import write_csv, write_pdf, write_xlsx
from .gltf import write_gltf
from .ifc import write_ifc
from .review import write_review
from .site_pack import write_site_pack

USUAL = ("drawings.pdf", "calculations.pdf", "gear.csv", "gear.xlsx", "drawings.dxf")
Writers = dict[str, Callable[[Path], None]]


def _design_writers(report: Report, paper: str, appendix: bool, yard: Yard, since: Scheme | None) -> Writers:
    drawn = cache(lambda: sheets(report, paper))

    def dxf(path: Path) -> None:
        # ezdxf is slow to load.
        from .drawing.dxf import write_dxf

        write_dxf(report, drawn(), path)

    return {
        "drawings.pdf": lambda path: write_drawings(drawn(), path, report.scheme.project.title or "Drawings"),
        "drawings.dxf": dxf,
        "calculations.pdf": lambda path: write_calculations(path, report, appendix),
        "site-pack.pdf": lambda path: write_site_pack(path, report, by_lift(report.assembly, yard)),
        "review.html": lambda path: write_review(path, report, since),
        "model.ifc": lambda path: write_ifc(path, report),
        "model.glb": lambda path: write_gltf(path, report),
    }


def _model_writers(report: Report) -> Writers:
    def writer(text: Callable[[], str]) -> Callable[[Path], None]:
        def write(path: Path) -> None:
            path.write_text(text(), encoding="utf-8")

        return write

    return {name: writer(text) for name, text in model_files(report).items()}


def _change_writers(report: Report, earlier: Scheme, yard: Yard) -> Writers:
    require_catalogues(earlier)
    built = build(earlier)
    table = changes_table(built, report.assembly, f"Compared with {revision_name(earlier, built)}.", yard)
    return {
        "changes.csv": lambda path: write_csv(path, report, table),
        "changes.xlsx": lambda path: write_xlsx(path, report, [table]),
        "changes.pdf": lambda path: write_pdf(path, report, "Changes to the gear list", [table]),
    }


def export(
    report: Report,
    folder: str | os.PathLike[str],
    *,
    only: Iterable[str] = (),
    also: Iterable[str] = (),
    paper: str = "A3",
    appendix: bool = False,
    prices: str | os.PathLike[str] | None = None,
    yard: Yard | str | os.PathLike[str] | None = None,
    since: Scheme | None = None,
    scheme: Scheme | None = None,
    set_aside: Collection[str] = (),
    tell: Callable[[str], object] | None = None,
) -> tuple[Path, ...]:
    """Write the documents of a checked scheme, all or none. Raises InputError with the reason.

    The usual five files are written, with a quote if `prices` names a price list, and the changes in gear if `since`
    is an earlier scheme. `only` names files to write instead, and `also` files to add. Give the `scheme` as it now
    stands if it may have been edited since the check: a report of any other is refused. The lists use the codes, names
    and quantities of a `yard`, and a quote can be asked for if that has prices.

    A file that someone has changed is never overwritten. It stops the export, unless `set_aside` names it to be moved
    into a folder of its own. `tell` hears a sentence about any file that was kept, and about the prices and the stock.
    """
    if scheme is not None and scheme != report.scheme:
        raise InputError("The scheme has changed since it was checked. Check it again, then export.")
    if not report.assembly.by_id:
        require_catalogues(report.scheme)
        raise InputError("The scheme has no components, so there is nothing to export. Add a structure.")
    paper_size(paper)
    estimating = Estimating(report, yard, prices)
    lists = estimating.writers()
    asked: Writers = {} if prices is None else {name: lists[name] for name in QUOTES}
    if since is not None:
        asked |= _change_writers(report, since, estimating.yard)
    models = _model_writers(report)
    writers = _design_writers(report, paper, appendix, estimating.yard, since) | lists | models | asked
    names = [*(tuple(only) or (*USUAL, *asked)), *also]
    # One name asks for that model of every structure.
    names = [each for name in names for each in [m for m in models if m.endswith(f"-{name}")] or [name]]
    for name in (name for name in names if name not in writers):
        needs = {
            "quote": "Give a price list (--prices), or a yard with prices.",
            "changes": "Give the earlier scheme (--since).",
        }
        cure = needs.get(Path(name).stem) if not any(Path(each).stem == Path(name).stem for each in writers) else None
        raise InputError(f"{name}: is not a file that this export can write. {cure or suggest(name, writers)}")
    if prices is not None and Path(prices).resolve() in {Path(folder, name).resolve() for name in names}:
        raise InputError(f"{prices}: this export would overwrite the price list. Give the list another name.")
    remarks = list(estimating.remarks(names))
    written = deliver({name: writers[name] for name in names}, Path(folder), set_aside=set_aside, tell=tell)
    if tell:
        for remark in remarks:
            tell(remark)
    return written
