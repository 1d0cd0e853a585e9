"""The general notes: what EN 12811-1 clause 8 and EN 12812 9.1.2 ask the site to be told."""

from collections.abc import Iterator

import numpy as np

from ...model.assembly import DECKING, Structure
from ...model.catalogue import Beam, Board, Coupler, FormworkBeam, Jack, Tube
from ...model.design_values import BESIDE_THE_PATCH, BIRDCAGE_PATCH, SERVICE_LOADS
from ...model.findings import Finding
from ...model.measures import is_facade
from ...model.site.wind import peak_pressure
from ...solver.actions.wind import WORKING_PRESSURE
from ...solver.report import Report
from ...solver.results import StructureReport
from ..fonts import wrap
from ..summaries import UNSTABLE_LOADS, description, failures, is_patch_loaded, is_unstable, lifts_named, systems_of
from .camera import set_out
from .pens import NOTE, is_plan_brace
from .shapes import TEXT_SIZE, XY, Text, View
from .stretches import span
from .studied import study_notes
from .view_builder import LEADING, ViewBuilder

COLUMN = 104.0
MOST_FINDINGS = 8
_MATERIALS = {"Tubes": Tube, "Couplers": Coupler, "Boards": Board, "Beams": Beam | FormworkBeam, "Jacks": Jack}


def loading_note(structure: Structure, result: StructureReport) -> str:
    if structure.is_shoring:
        return " ".join(result.site_notes[:1]) or "It could not be analysed, and must not be loaded."
    lifts, usual = structure.loaded_lifts, structure.load_class
    words = f"Load class {usual}, {SERVICE_LOADS[usual].uniform:g} kN/m². "
    for other in sorted({part.load_class for part in structure.components if part.load_class} - {usual}):
        where = lifts_named({part.lift for part in structure.components if part.load_class == other})
        words += f"Part of {where} is class {other}, {SERVICE_LOADS[other].uniform:g} kN/m². "
    if is_patch_loaded(structure, result):
        words += f"That load may cover {BIRDCAGE_PATCH:g} m² of the deck, with {BESIDE_THE_PATCH:g} kN/m² on the rest. "
    if len({part.lift for part in structure.of_kind(*DECKING)}) > lifts:
        words += f"Load at most {lifts} lift{'s' if lifts > 1 else ''} in full and one more to half."
    else:
        words += "Every deck may be fully loaded."
    classes = (("Width", result.width_class), ("Headroom", result.headroom_class))
    return words + "".join(f" {name} class {value}." for name, value in classes if value)


def _supports(structure: Structure, result: StructureReport) -> Iterator[str]:
    if is_unstable(result):
        yield UNSTABLE_LOADS
        return
    if result.max_leg_load is None:
        yield "No leg loads could be found."
    else:
        yield f"The ground must carry a leg load of {result.max_leg_load:.1f} kN."
    anchors = len(structure.of_kind("anchor"))
    if result.ties:
        yield (
            f"At each of the {anchors} ties, the anchor and the wall must carry "
            f"up to {result.max_tie_load:.1f} kN of pull or push "
            f"together with {result.max_tie_shear:.1f} kN of shear along the wall. "
            f"The anchors are checked for a safe working load of {structure.tie_capacity:g} kN in tension and "
            f"{structure.tie_shear_capacity or structure.tie_capacity:g} kN in shear: use none weaker."
        )
    elif anchors:
        yield f"No loads could be found for the {anchors} ties."
    if ballast := sum(part.mass for part in structure.components if part.kind == "kentledge"):
        yield f"Fix {ballast:.0f} kg of kentledge where shown before building above the first lift."


def _arrangement(structure: Structure) -> Iterator[str]:
    """What the erector must keep to, and cannot scale from a drawing."""
    yield description(structure)
    gaps = {
        round(1000 * (span(run.rows)[0] - float(set_out(run, np.array([*run.wall.start, 0.0]))[1])))
        for run in structure.runs
        if run.wall and is_facade(structure)
    }
    if gaps:
        distance = f"{min(gaps)}" + (f" to {max(gaps)}" if len(gaps) > 1 else "")
        yield f"Set the inner standards' centres {distance} mm from the wall."
    if tied := {part.lift for part in structure.of_kind("anchor")}:
        yield f"Tie it at {lifts_named(tied)}, where shown."
    if level := {part.lift for part in structure.components if is_plan_brace(part)}:
        yield f"Fit the plan braces at {lifts_named(level)}{' (0 is the foot lift)' if 0 in level else ''}."
    for kind, name in (("base", "base jack"), ("head-jack", "head jack")):
        if jacks := [part.length for part in structure.components if part.kind == kind and isinstance(part.item, Jack)]:
            yield f"Extend no {name} further than drawn: at most {1000 * max(jacks):.0f} mm."
    if solidity := [wall.solidity for wall in structure.walls if wall.solidity]:
        yield f"The design relies on shelter from a wall that is {max(solidity):.0%} solid."


def wind_note(report: Report) -> str:
    top = max(level for structure in report.assembly.structures for run in structure.runs for level in run.levels)
    found = peak_pressure(report.scheme.conditions, top)
    speed = report.scheme.wind.speed
    if found is None:
        return "No wind was given, so the scaffold has not been checked for wind."
    if found[0] == 0:
        return "Designed for no wind: for use indoors only."
    source = f", from a basic wind speed of {speed:g} m/s" if speed else ""
    return f"Peak wind pressure {found[0]:.2f} kN/m² at the top deck{source}. Working wind {WORKING_PRESSURE:g} kN/m²."


def key_notes(report: Report) -> Iterator[str]:
    """What must be on every sheet that has room for it."""
    for structure, result in zip(report.assembly.structures, report.structures, strict=True):
        name = f"{structure.name}: " if len(report.structures) > 1 else ""
        yield name + loading_note(structure, result)
        yield name + " ".join(_supports(structure, result))


def _listed(findings: list[Finding], named: bool) -> list[str]:
    lines = [
        (f"{each.structure}, " if named and each.structure else "") + f"{each.clause}: {each.message}"
        for each in findings[:MOST_FINDINGS]
    ]
    return lines + ([f"The calculations list all {len(findings)}."] if len(findings) > MOST_FINDINGS else [])


def limits_of_use(report: Report) -> list[str]:
    assembly = report.assembly
    cladding = sorted({part.item.name.lower() for part in assembly.components if part.kind == "cladding"})
    tied = any(part.kind == "anchor" for part in assembly.components)
    ties, supports = ("ties and ", ", the wall and the anchors") if tied else ("", "")
    limits = [
        f"Designed with {' and '.join(cladding)} only where shown. Add no other cladding, sign, hoist or fan."
        if cladding
        else "Designed unclad. Add no sheeting, netting, sign, hoist or fan.",
        f"Fix the {ties}braces of each lift as it goes up, and take them off only as that lift comes down. "
        "Load no deck until it is complete and guarded.",
        f"Do not raise or alter the scaffold, or move {'a tie or ' if tied else ''}a brace, without a revised design.",
        f"A competent person must verify the ground{supports} for these loads (EN 12811-1 9.2).",
    ]
    if all(structure.is_shoring for structure in assembly.structures):
        limits[1:] = [
            "Do not alter it without a revised design. A competent person must verify the ground (EN 12812 7.5)."
        ]
    return limits


def general_notes(report: Report) -> list[tuple[str, list[str]]]:
    """Headings, each with its notes."""
    assembly = report.assembly
    site = report.scheme.site
    items = {part.item.code: part.item for part in assembly.components if not part.item.integral}.values()
    materials = [
        f"{label}: {'; '.join(names)}."
        for label, family in _MATERIALS.items()
        if (names := sorted({item.name for item in items if isinstance(item, family)}))
    ]
    if modular := [system.name for system in systems_of(report) if system.is_modular]:
        materials.insert(0, f"System: {'; '.join(modular)}.")
    basis = [
        f"Designed to {assembly.designed_to}. Dimensions are in millimetres and levels in metres. "
        "Loads are characteristic (unfactored).",
        wind_note(report),
        *([f"Snow and ice {site.snow:g} kN/m²."] if site.snow else []),
        *([f"Allowable bearing pressure taken as {site.bearing_pressure} kN/m²."] if site.bearing_pressure else []),
    ]
    several = len(report.structures) > 1
    sequence = [
        (f"{each.name}: " if several else "") + note for each in report.structures for note in each.site_notes[1:]
    ]
    by_status = {
        status: _listed([finding for finding in report.findings if finding.status == status], several)
        for status in ("not-checked", "warning")
    }
    groups = [
        ("Failures", _listed(failures(report), several)),
        ("Not checked", by_status["not-checked"]),
        ("Design basis", basis),
        ("Arrangement", [" ".join(_arrangement(each)) for each in assembly.structures if each.components]),
        ("Classes and loads", list(key_notes(report))),
        ("Materials", materials),
        ("Use and sequence", sequence),
        ("Limits", limits_of_use(report)),
        ("Ties and erection", list(study_notes(report))),
        ("Warnings", by_status["warning"]),
        ("Notes for this job", [line for line in report.scheme.project.notes.splitlines() if line.strip()]),
    ]
    return [(heading, notes) for heading, notes in groups if notes]


def note_columns(report: Report, room: XY) -> Iterator[View]:
    builder = ViewBuilder()
    level = 0.0
    number = 0
    pitch = TEXT_SIZE * LEADING
    for heading, notes in general_notes(report):
        for place, note in enumerate(notes):
            number += 1
            for row, line in enumerate(wrap(note, COLUMN - 7, TEXT_SIZE)):
                opens = place == row == 0
                if -level + pitch * (1 + 2.2 * opens + (row == 0)) > room[1] - 4:
                    yield builder.view()
                    builder = ViewBuilder()
                    level = 0.0
                if opens:
                    builder.add(Text(NOTE, (0, level - 2), heading, 3.0, bold=True))
                    level -= 7
                if row == 0:
                    builder.add(Text(NOTE, (5, level), f"{number}.", align="right"))
                builder.add(Text(NOTE, (7, level), line))
                level -= pitch
            level -= 1.0
    yield builder.view()
