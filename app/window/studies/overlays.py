"""What the view shows for a study: a repair with its new parts picked out, the critical ties, or a stage."""

from dataclasses import replace

import numpy as np

from ....model import build
from ....model.assembly import Assembly, Component
from ....render import palette
from ....render.scene.colouring import Colouring, rgb
from ....render.scene.marks import Ball, Label, Mark, Stroke
from ....render.scene.parts import Flags, Parts
from ....solver.studies import Proposal, TieRemoval
from ....solver.studies.stages import StageResult, as_far_as
from ..view.overlay import StudyOverlay

NEW = "#0f9d6b"
SOUND = palette.STATUS_COLOURS["pass"]
SAME = "#b9bec6"
# Beyond this many, marks for single parts would hide the scaffold.
MOST_MARKS = 60


def _coloured(title: str, rest: str, *groups: tuple[str, str, Flags], failing: Flags) -> Colouring:
    colours = np.tile(np.array(rgb(SAME), dtype=float), (len(failing), 1))
    for _, colour, flags in groups:
        colours[flags] = rgb(colour)
    return Colouring(title, (*((name, colour) for name, colour, _ in groups), (rest, SAME)), colours, failing)


def _place(part: Component) -> tuple[object, ...]:
    return (part.item.code, *(round(value, 2) for value in (*part.start, *part.end)))


def offer_overlay(title: str, offer: Proposal, given: Assembly) -> StudyOverlay:
    parts = Parts(build(offer.scheme))
    before = {_place(part): part for part in given.components}
    after = {_place(part): part for part in parts.assembly.components}
    added = [part for place, part in after.items() if place not in before]
    # Boards that are only cut to other lengths would hide the frame.
    boards = [sum(part.mass for part in each.values() if part.kind == "board") for each in (before, after)]
    if abs(boards[1] - boards[0]) < 0.03 * boards[0] and sum(part.kind == "board" for part in added) > 4:
        added = [part for part in added if part.kind not in ("board", "toeboard", "trapdoor")]
    new = parts.flags([part.id for part in added])
    gone = [part for place, part in before.items() if place not in after and part.kind in ("tie", "brace")]
    marks: list[Mark] = (
        [Stroke((part.start, part.end), "ink", "dashed") for part in gone] if len(gone) <= MOST_MARKS else []
    )
    anchors = [part for part in added if part.kind == "anchor"]
    marks += [Ball(part.start, 0.2, "accent") for part in anchors] if len(anchors) <= MOST_MARKS else []
    colouring = _coloured(f"Preview: {title}", "As it is now", ("New or moved", NEW, new), failing=new & False)
    if gone and len(gone) <= MOST_MARKS:
        colouring = replace(colouring, legend=(*colouring.legend, ("Dashed: taken away", "")))
    return StudyOverlay(parts, colouring, ~new & ~parts.round, tuple(marks))


def ties_overlay(study: TieRemoval, parts: Parts, chosen: int | None) -> StudyOverlay:
    critical, sound = (
        parts.flags([name for tie in study.ties if tie.critical == wanted for name in (tie.tie, tie.anchor)])
        for wanted in (True, False)
    )
    groups = (("✗ Critical tie", palette.FAIL, critical), ("✓ Passes without it", SOUND, sound))
    marks: list[Mark] = [
        Label(tie.at, tie.tie, "fail" if tie.critical else "accent", "tag", (0, -24))
        for place, tie in enumerate(study.ties)
        if place == chosen
    ]
    marks += [Label(tie.at, "✗", "fail", "tag") for tie in study.critical]
    marks += [Label(tie.at, "✓", "ink", "bubble") for tie in study.ties if not tie.critical]
    colouring = _coloured("Tie removal", "Other parts", *groups, failing=critical)
    return StudyOverlay(parts, colouring, ~critical & ~sound & ~parts.round, tuple(marks))


def stage_overlay(stage: StageResult, assembly: Assembly) -> StudyOverlay:
    structures = tuple(as_far_as(s, stage.lift) if s.name == stage.structure else s for s in assembly.structures)
    parts = Parts(replace(assembly, structures=structures))
    anchors = [part for part in parts.assembly.components if part.kind == "anchor"]
    ties = np.isin(parts.kinds, ("tie", "anchor"))
    title = f"Erected to lift {stage.lift}: {'passes' if stage.erecting.passes else 'fails'}"
    colouring = _coloured(title, "Erected", ("Ties that are in", SOUND, ties), failing=ties & False)
    return StudyOverlay(parts, colouring, ties & False, tuple(Ball(part.start, 0.12, "accent") for part in anchors))
