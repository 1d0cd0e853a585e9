"""Every check of every part. They are packed in batches, so that a phone unpacks only the one that is asked for."""

import base64
import gzip
import json
from collections import defaultdict
from typing import Any

from ...model.assembly import Component
from ...model.estimating.lengths import length_text
from ...model.findings import worst_first
from ...model.revisions import Changes
from ...solver.report import Report
from ..summaries import kind_title, passes_last
from .markup import Markup, element, finding_block, joined, quiet, thread

BATCH = 200  # parts


def _of_part(report: Report, part: Component, remarks: list[Markup]) -> Markup:
    length = f"{length_text(part.stock_length)} · " if part.stock_length else ""
    findings = sorted(worst_first(report.findings_for(part.id)), key=passes_last)
    blocks = [finding_block(each, opened=not place or each.status == "fail") for place, each in enumerate(findings)]
    return joined(
        [
            element("h2", kind_title(part.kind)),
            element("p", part.id, class_="id"),
            quiet(f"{part.item.name} · {length}{part.mass:.1f} kg"),
            *remarks,
            *(blocks or [quiet("No check names this part.")]),
        ]
    )


def of_parts(report: Report, changes: Changes | None) -> dict[str, Any]:
    remarks: dict[str, list[Markup]] = defaultdict(list)
    for each in changes.parts if changes else ():
        if changes and each.change != "removed":
            remarks[each.part.id].append(element("p", f"Since {changes.since}: {each.how or each.change}."))
    for number, comment in enumerate(report.scheme.comment, 1):
        remarks[comment.component].append(thread(number, comment))
    parts = list(report.assembly.components)
    batches = []
    for first in range(0, len(parts), BATCH):
        pages = [_of_part(report, part, remarks[part.id]) for part in parts[first : first + BATCH]]
        batches.append(base64.b64encode(gzip.compress(json.dumps(pages).encode(), mtime=0)).decode())
    return {"batch": BATCH, "workings": batches}
