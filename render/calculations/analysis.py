"""The analysis: its model, loads, combinations, balance, buckling and reactions."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, KeepTogether

from ...model.weights import GRAVITY
from ...solver.report import Report
from ...solver.results import Outcome, StructureReport, SupportLoad
from ..pages import WIDTH, Figure, formula, paragraph, table
from ..summaries import UNSTABLE_LOADS, is_unstable
from .figures import mode_view
from .wording import figure, name_if_several

MOST_SUPPORTS = 24
_NO_FORCES = "The analysis gave no forces for this structure. The findings say why."


def model(report: Report) -> Iterator[Flowable]:
    said: set[str] = set()
    for structure in report.structures:
        yield from name_if_several(report, structure.name)
        if said.intersection(structure.modelling):
            yield paragraph("What is said of the structures above is not repeated.")
        yield from (paragraph(sentence, "item") for sentence in structure.modelling if sentence not in said)
        said.update(structure.modelling)
        if not structure.modelling:
            yield paragraph(_NO_FORCES)


def loads(report: Report) -> Iterator[Flowable]:
    for structure in report.structures:
        prefix = f"{structure.name}: " if len(report.structures) > 1 else ""
        for action in structure.actions:
            heading = paragraph(f"{prefix}{action.name} ({action.clause})", "heading")
            yield KeepTogether([heading, *map(formula, action.working)])
        if not structure.actions:
            yield paragraph(prefix + _NO_FORCES)


def _weakest(outcomes: Sequence[Outcome]) -> Outcome | None:
    rated = (outcome for outcome in outcomes if outcome.critical_factor is not None)
    return min(rated, key=lambda outcome: outcome.critical_factor or 0.0, default=None)


def _governing(report: Report, structure: StructureReport) -> list[Outcome]:
    """The first, and those that govern a check or buckling."""
    named = {finding.combination for finding in report.findings if finding.structure == structure.name}
    chosen = [*structure.outcomes[:1], _weakest(structure.outcomes)]
    return [each for each in structure.outcomes if each.name in named or any(each is other for other in chosen)]


def combination_table(outcomes: Sequence[Outcome]) -> Flowable:
    rows = [
        [each.name, each.description, figure(each.critical_factor), "yes" if each.reacted else "NO"]
        for each in outcomes
    ]
    return table(
        [("Combination", 5), ("Design loads", 6.5), (">Buckling factor", 1.4), (">Carried", 1.2)], rows, size=7.2
    )


def combinations(report: Report) -> Iterator[Flowable]:
    for structure in report.structures:
        yield from name_if_several(report, structure.name)
        if not structure.outcomes:
            yield paragraph(_NO_FORCES)
            continue
        families: dict[str, list[Outcome]] = defaultdict(list)
        for outcome in structure.outcomes:
            families[outcome.name.split(",")[0]].append(outcome)
        clause = "EN 12812 8.5" if structure.site_notes else "EN 12811-1 6.2.9.2"
        yield paragraph(f"{len(structure.outcomes)} combinations were analysed ({clause}), in these groups.")
        rows = [
            [
                name,
                str(len(group)),
                str(sum(each.reacted is None for each in group)),
                figure(least and least.critical_factor),
            ]
            for name, group in families.items()
            for least in [_weakest(group)]
        ]
        yield table([("Group", 3), (">Combinations", 1), (">Not carried", 1), (">Least buckling factor", 1.5)], rows)
        yield paragraph("The self-weight, and those that govern a check:", "lead")
        yield combination_table(_governing(report, structure))


def _unbalanced(outcome: Outcome) -> float:
    return math.hypot(*(load + held for load, held in zip(outcome.applied, outcome.reacted or (0, 0, 0), strict=True)))


def balance_table(outcomes: Sequence[Outcome]) -> Flowable:
    columns = [(f">{what} {axis}", 1.15) for what in ("Load", "React.") for axis in "xyz"]
    rows = [[each.name, *map(figure, (*each.applied, *(each.reacted or (None,) * 3)))] for each in outcomes]
    return table([("Combination", 6), *columns], rows, size=7.2)


def balance(report: Report) -> Iterator[Flowable]:
    for structure in report.structures:
        yield from name_if_several(report, structure.name)
        if structure.self_weight is not None:
            yield paragraph(
                f"The gear weighs {structure.mass:.0f} kg, which is {structure.mass * GRAVITY:.2f} kN. "
                f"The analysis applies {structure.self_weight:.2f} kN."
            )
        carried = [outcome for outcome in structure.outcomes if outcome.reacted is not None]
        if not carried:
            yield paragraph(_NO_FORCES)
            continue
        yield paragraph(
            f"In the {len(carried)} combinations that were carried, the sums of the design loads and of the reactions "
            f"differ by at most {max(map(_unbalanced, carried)):.4f}\N{NO-BREAK SPACE}kN. The governing ones, in kN:"
        )
        yield balance_table(_governing(report, structure))


def buckling(report: Report) -> Iterator[Flowable]:
    for built, structure in zip(report.assembly.structures, report.structures, strict=True):
        yield from name_if_several(report, structure.name)
        worst = _weakest(structure.outcomes) or next(
            (each for each in structure.outcomes if each.mode is not None), None
        )
        if worst is None:
            yield paragraph("No buckling factor could be found. The findings say why.")
            continue
        words = (
            f"The lowest elastic buckling factor on the design loads is {worst.critical_factor:.2f}, in '{worst.name}'."
            if worst.critical_factor is not None
            else f"The structure is a mechanism in '{worst.name}', and has no buckling factor."
        )
        if worst.mode is None or structure.skeleton is None:
            yield paragraph(words)
            continue
        view = Figure(mode_view(built, structure.skeleton, worst.mode, WIDTH / mm - 2))
        caption = paragraph("The mode, exaggerated: the parts that move are dark, over the unmoved frame.", "small")
        yield from (paragraph(words, "lead"), view, caption)


def support_tables(structure: StructureReport, most: int | None) -> Iterator[Flowable]:
    def largest(loads: Sequence[SupportLoad]) -> list[SupportLoad]:
        return sorted(loads, key=lambda load: -max(load.largest, -load.least))[:most]

    sorts = (
        ("Leg", structure.legs, ("Largest", "Least", "Sideways"), lambda leg: (leg.largest, leg.least, leg.shear)),
        (
            "Tie",
            structure.ties,
            ("Pull", "Push", "Shear"),
            lambda tie: (max(tie.largest, 0), max(-tie.least, 0), tie.shear),
        ),
    )
    for name, loads, headings, values in sorts:
        if loads:
            rows = [[load.component, *map(figure, values(load)), load.combination] for load in largest(loads)]
            yield table(
                [(name, 3), *((f">{heading}", 1.2) for heading in headings), ("Largest in", 6.5)], rows, size=7.2
            )
            if len(rows) < len(loads):
                yield paragraph(f"The {len(rows)} largest of {len(loads)}. The drawings show them all.", "small")


def supports(report: Report) -> Iterator[Flowable]:
    tied = any(structure.ties for structure in report.structures)
    together = " An anchor must carry its shear along the wall together with its pull."
    yield paragraph("Characteristic loads in kN." + together * tied)
    for structure in report.structures:
        yield from name_if_several(report, structure.name)
        if is_unstable(structure):
            yield paragraph(UNSTABLE_LOADS)
        yield from support_tables(structure, MOST_SUPPORTS)
        if not structure.legs:
            yield paragraph(_NO_FORCES)
