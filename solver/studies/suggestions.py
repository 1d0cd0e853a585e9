"""Changes at particular places, chosen from where a layout fails and from how it buckles or sways."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...model.assembly import Point, Structure
from ...model.catalogue import Coupler
from ...model.edits.places import place_of
from ...model.findings import Finding
from ...model.layout.sizes import COUPLER_OFFSET
from ...model.scheme import Scheme
from ...model.scheme.catalogues import catalogue_for
from ...model.scheme.edits import Remove
from ...model.structures import kind_of
from ...model.structures.cures import FRAME, SWAY, among
from ...model.structures.facade.walls import takes_an_anchor
from ...model.structures.variables import Change
from ..frame.model import Floats
from ..results import Outcome
from .schemes import keys_of, system_of

Move = tuple[Change, ...]
# A fault in more components than this is not a local one.
FEW = 8
# How far along the scaffold a tie's help is felt, m. It only ranks the places; the check decides.
REACH = 3.0
# In ranking, a fault that has no figure counts as this utilisation.
FAIR_OVERLOAD = 1.5


@dataclass(frozen=True)
class TieSite:
    """A node of the row of standards next to the wall."""

    at: Point
    run: int
    grid_line: str
    lift: int
    tied: bool

    def tie(self, structure: Structure) -> Change:
        # By its node, so that it follows a later change of the bays or the lifts.
        at = place_of((self.at[0], self.at[1], self.at[2] - COUPLER_OFFSET), structure)
        return Change(
            f"tie {self.lift:03} {self.grid_line:>6}",
            "ties",
            f"Add a tie at lift {self.lift}: {self.grid_line}",
            edits=({"action": "add-tie", "structure": structure.name, "at": at},),
            overrides=("tie_every_bays", "tie_every_lifts"),
            placed=True,
        )


def tie_sites(structure: Structure) -> list[TieSite]:
    nodes: dict[tuple[int, str, int], Point] = {}
    for coupler in structure.of_kind("coupler"):
        parts = [structure.by_id.get(name) for name in coupler.joins]
        if not coupler.node or [part and part.kind for part in parts] != ["standard", "ledger"] or not parts[1]:
            continue
        run = structure.runs[parts[1].run]
        lift = parts[1].lift
        offset = np.subtract(coupler.node[:2], run.origin)
        if lift and run.wall and abs(offset @ run.outward - run.rows[0][1]) < 0.05:
            for label, station in run.frames:
                if abs(offset @ run.along - station) < 0.05:
                    nodes.setdefault((parts[1].run, f"{run.rows[0][0]}{label}", lift), coupler.node)
    ties = [(anchor.run, anchor.node) for anchor in structure.of_kind("anchor") if anchor.node]
    sites = []
    for (number, label, lift), node in sorted(nodes.items()):
        run = structure.runs[number]
        assert run.wall
        station = float(np.subtract(node[:2], run.wall.start) @ run.along)
        tied = any(
            abs(np.subtract(at[:2], node[:2]) @ run.along) + abs(at[2] - node[2]) < 0.3 for n, at in ties if n == number
        )
        if tied or takes_an_anchor(run.wall, station, node[2] - COUPLER_OFFSET):
            sites.append(TieSite(node, number, label, lift, tied))
    return sites


def _need(
    structure: Structure, sites: list[TieSite], faults: list[Finding], nodes: Floats, outcomes: Sequence[Outcome]
) -> Floats:
    """How much each site wants a tie: it is near what fails, and it moves in the mode or under the loads."""
    places = np.array([site.at for site in sites])
    nearest = [int(np.linalg.norm(nodes - place, axis=1).argmin()) for place in places]
    by_name = {outcome.name: outcome for outcome in outcomes}
    need = np.zeros(len(sites))
    for fault in faults:
        parts = [structure.by_id[name] for name in fault.components[:FEW] if name in structure.by_id]
        outcome = by_name.get(fault.combination or "")
        if not parts or outcome is None:
            continue
        shape = outcome.mode if among(fault.check, SWAY) or outcome.displacements is None else outcome.displacements
        movement = np.zeros(len(sites)) if shape is None else np.linalg.norm(shape[nearest, :2], axis=1)
        distances = np.linalg.norm(places[:, None] - np.array([part.centre for part in parts]), axis=2)
        nearness = (np.exp(-distances / REACH) / np.arange(1, len(parts) + 1)).sum(axis=1)
        need += min(fault.utilisation or FAIR_OVERLOAD, 5.0) * nearness * (0.2 + movement / max(movement.max(), 1e-9))
    return need.round(6)


def _free(scheme: Scheme, sites: Iterable[TieSite]) -> list[TieSite]:
    # Where the user took a tie out, the repair is to undo that edit, which a lock can forbid.
    removed = {tuple(e.component.split("/")[1:]) for e in scheme.edit if isinstance(e, Remove)}
    return [
        site
        for site in sites
        if not site.tied
        if not {
            (kind, site.grid_line.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), f"L{site.lift}") for kind in ("tie", "anchor")
        }
        & removed
    ]


def ties_beside(scheme: Scheme, structure: Structure, at: Point) -> tuple[Move, ...]:
    """Ties that could take the place of the one at a point, if that were out."""
    nearest = sorted(_free(scheme, tie_sites(structure)), key=lambda site: round(math.dist(site.at, at), 3))
    return tuple((site.tie(structure),) for site in nearest[:3])


def _ties(
    scheme: Scheme, structure: Structure, faults: list[Finding], nodes: Floats, outcomes: Sequence[Outcome]
) -> Iterator[Move]:
    sites = tie_sites(structure)
    free = _free(scheme, sites)
    if not free:
        return
    need = _need(structure, free, faults, nodes, outcomes)
    ranked = [free[index] for index in np.argsort(-need, kind="stable")]
    if len(free) <= 2 * FEW or len(faults[0].components) <= FEW:
        yield from ((site.tie(structure),) for site in ranked[:3])
    lines = {site.grid_line for site in sites if site.tied}
    lifts = [ranked[0].lift]
    if any(fault.check.startswith("base-") for fault in faults):
        lifts.append(1)
    for lift in dict.fromkeys(lifts):
        row = [site for site in free if site.lift == lift]
        yield tuple(site.tie(structure) for site in [s for s in row if s.grid_line in lines] or row)
    if len(free) <= 2 * FEW:
        yield from ((site.tie(structure),) for site in ranked[3:])


def _stronger_couplers(scheme: Scheme, structure: Structure, faults: Sequence[Finding]) -> Move:
    """Where only a few parts fail, the strongest coupler of the same sort in place of each.

    A single tube is never changed, since nobody could tell its grade from the others' on site."""
    names = dict.fromkeys(name for fault in faults for name in fault.components if name in structure.by_id)
    catalogue = catalogue_for(scheme)
    # The parts of one system do not fit another's.
    of_systems = {value for system in catalogue.systems.values() for _, value in system if isinstance(value, str)}
    couplers = [item for item in catalogue.items.values() if isinstance(item, Coupler) and item.code not in of_systems]
    move = []
    for part in (structure.by_id[name] for name in names) if len(names) <= FEW else ():
        if not isinstance(given := part.item, Coupler) or given.integral:
            continue
        wanted = "right-angle" if given.type == "putlog" else given.type
        alike = (item for item in couplers if item.type == wanted and not item.integral)
        if (best := max([given, *alike], key=lambda item: item.slip or 0.0)) is not given:
            edits = ({"action": "change-item", "component": part.id, "item": best.code},)
            words = f"Use '{best.name}' for: {part.id}"
            move.append(
                Change(f"item {part.id}", "couplers", words, edits=edits, overrides=("coupler_class",), placed=True)
            )
    return tuple(move)


def suggestions(
    scheme: Scheme, structure: Structure, faults: Sequence[Finding], nodes: Floats | None, outcomes: Sequence[Outcome]
) -> tuple[Move, ...]:
    """`nodes` and `outcomes` are those of the frame's analysis, if there was one."""
    failed = [fault for fault in faults if fault.status == "fail" and fault.combination]
    of_frame = [fault for fault in failed if among(fault.check, FRAME)]
    moves = [_stronger_couplers(scheme, structure, failed)] if failed else []
    ties = list(_ties(scheme, structure, of_frame, nodes, outcomes)) if of_frame and nodes is not None else []
    moves += ties[:5]
    if of_frame:
        keys = keys_of(scheme, structure.name)
        system = system_of(scheme, structure.name)
        moves += [(change,) for change in kind_of(keys).variables.stiffening(keys, structure, system)]
    return tuple(move for move in (*moves, *ties[5:]) if move)
