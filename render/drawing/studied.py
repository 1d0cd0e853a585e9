"""What the studies put on the drawings: the critical ties, and notes on removing ties and on erection."""

from collections.abc import Iterator

from ...model.wording import listed
from ...solver.report import Report
from ...solver.studies import Erection, TieRemoval


def critical_anchors(report: Report) -> frozenset[str]:
    studies = (study for study in report.studies if isinstance(study, TieRemoval))
    return frozenset(tie.anchor for study in studies for tie in study.critical)


def study_notes(report: Report) -> Iterator[str]:
    for study in report.studies:
        if isinstance(study, TieRemoval) and study.ties:
            count, critical = len(study.ties), len(study.critical)
            if critical:
                yield f"Never take out a tie that is marked as critical ({critical} of the {count})."
            if critical < count:
                yield (
                    f"Any one {'other ' if critical else ''}tie may be taken out for a time, if all the rest are in. "
                    "Put it back before another is touched (EN 12811-1 6.1.2)."
                )
        elif isinstance(study, Erection):
            yield from _stage_notes(study, several=len(report.structures) > 1)


def _stage_notes(study: Erection, several: bool) -> Iterator[str]:
    for name in dict.fromkeys(stage.structure for stage in study.stages):
        own = [stage for stage in study.stages if stage.structure == name]
        weak = [stage.lift for stage in own if not stage.erecting.passes]
        exposed = [stage.lift for stage in own if stage.erecting.passes and not stage.left.passes]
        for lifts, words in (
            (weak, "it fails even in the working wind: it needs temporary ties or rakers, to a further design"),
            (exposed, "it must not be used or left standing: erect it only within the working wind"),
        ):
            if lifts:
                where = f"lift{'s' if len(lifts) > 1 else ''} {listed(lifts)}"
                yield (
                    f"{name}: " if several else ""
                ) + f"While it is going up, at {where} before the next ties are in, {words}."
