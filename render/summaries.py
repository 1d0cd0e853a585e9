"""What more than one document says about a job, so that they all say the same."""

import re
from collections import Counter
from html import escape

from ..model.assembly import DECKING, Structure
from ..model.catalogue.systems import System
from ..model.comments import tally
from ..model.findings import Finding
from ..model.measures import is_birdcage, is_facade
from ..model.scheme.catalogues import catalogue_for
from ..solver.highest import is_structural
from ..solver.report import Report
from ..solver.results import StructureReport
from .stamp import stamp

UNSTABLE_LOADS = "It is unstable, so its leg and tie loads are only a guide. Do not design for them."


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' if count != 1 else ''}"


def kind_title(kind: str) -> str:
    return kind.replace("-", " ").capitalize()


def lifts_named(lifts: set[int]) -> str:
    """Such as 'lifts 1 to 4 and 6'."""
    firsts, lasts = (sorted(lift for lift in lifts if lift + side not in lifts) for side in (-1, 1))
    spans = [
        each
        for first, last in zip(firsts, lasts, strict=True)
        for each in ([f"{first} to {last}"] if last > first + 1 else map(str, range(first, last + 1)))
    ]
    *others, last = spans
    return f"lift{'s' if len(lifts) > 1 else ''} " + (f"{', '.join(others)} and {last}" if others else last)


def lift_title(lift: int) -> str:
    return f"Lift {lift}" if lift else "Base and foot lift"


def _working_scaffold(structure: Structure) -> str:
    if is_facade(structure):
        return "façade scaffold"
    if is_birdcage(structure):
        return "birdcage"
    return "tower" if len(structure.bays) == 1 else "scaffold"


def description(structure: Structure) -> str:
    if structure.is_shoring:
        what = "falsework to EN 12812" if structure.concrete else "a load-bearing tower to EN 12813"
        return f"{structure.name} is {what}, on {counted(len(structure.of_kind('base')), 'leg')}."
    top, lifts = max(max(run.levels) for run in structure.runs), max(len(run.levels) for run in structure.runs)
    size = f"{counted(len(structure.bays), 'bay')} and {counted(lifts, 'lift')}, to a level of {top:+.3f} m"
    areas: Counter[int] = Counter()
    for part in structure.of_kind(*DECKING):
        areas[part.lift] += round(1e4 * part.length * part.width)
    partly = areas and min(areas.values()) < 0.8 * max(areas.values())
    decks = f" It is decked{', in whole or in part,' if partly else ''} at {lifts_named(set(areas))}." if areas else ""
    return (
        f"{structure.name} is a {_working_scaffold(structure)} of {size}, for load class {structure.load_class}.{decks}"
    )


def systems_of(report: Report) -> list[System]:
    """Those that stand. A structure that its system cannot build is in loose tube."""
    catalogue = catalogue_for(report.scheme)
    named = {system.code: system for system in (catalogue.system(each.system) for each in report.scheme.structures)}
    used = {part.item.code for part in report.assembly.components}
    return [system for system in named.values() if not system.is_modular or used & {system.standard, system.frame}]


def is_patch_loaded(structure: Structure, result: StructureReport) -> bool:
    """Whether its full load is allowed on one patch only. A birdcage keeps that limit even if it was not analysed."""
    return result.patch_loaded or is_birdcage(structure)


def is_unstable(result: StructureReport) -> bool:
    """Then its support loads come from first-order forces, which leave out the collapse."""
    return any(outcome.reacted is None for outcome in result.outcomes)


def failures(report: Report) -> list[Finding]:
    """Those of a whole structure lead, since a component's failure often follows from them."""
    of_components = {verification.rule.check for verification in report.verifications}
    failed = (finding for finding in report.findings if finding.status == "fail")
    return sorted(failed, key=lambda finding: finding.check in of_components)


def review_lines(report: Report) -> list[str]:
    """The highest utilisation, each signature that holds or has lapsed, and how many comments are open."""
    mark = stamp(report)
    lines = [f"{mark.highest.sentence}."] if mark.highest else []
    lines += [each.sentence for each in mark.standings if each.signature]
    if report.scheme.comment:
        lines.append(tally(report.scheme.comment))
    return lines


def key_figures(structure: StructureReport) -> str:
    figures = (
        ("critical factor {:.2f}", structure.critical_factor),
        ("largest leg load {:.1f} kN", structure.max_leg_load),
        ("largest tie load {:.1f} kN", structure.max_tie_load),
        ("largest tie shear {:.1f} kN", structure.max_tie_shear),
    )
    parts = [f"{structure.mass / 1000:.2f} t", structure.width_class, structure.headroom_class]
    parts += [text.format(value) for text, value in figures if value is not None]
    return ", ".join(filter(None, parts))


def passes_last(finding: Finding) -> tuple[bool, bool]:
    """A sort key. Of the passes, how hard the structure works comes before the rules on sizes."""
    passes = finding.status == "pass"
    return passes, passes and not is_structural(finding)


def subscripted(formula: str) -> str:
    """As HTML, with N_b,d as it is printed. Only a single letter is a symbol, so names are left alone."""
    return re.sub(r"(?<![\w'-])([^\W\d_])_(\w+(?:,\w+)*)", r"\1<sub>\2</sub>", escape(formula))
