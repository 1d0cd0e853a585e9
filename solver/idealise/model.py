"""The frame that stands for a group of structures (EN 12811-1 10.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model.assembly import Component, Structure
from ...model.catalogue import Beam, Jack, Tube
from ..frame import Frame
from ..frame.model import Flags, Floats, Indices
from .connections import Connections
from .footings import Footing
from .groups import Group
from .hooked_decks import HookedDeck
from .laws import LIFTING
from .lines import SPLICES, Role, coupler_item
from .members import Member
from .sections import Section, section_of


@dataclass(frozen=True, eq=False)
class Couplers:
    """The couplers of the frame. They are its first joints, and the jacks' overlaps follow them."""

    parts: tuple[Component, ...]
    stiff: Flags  # those that carry moment
    in_plan: Flags  # those of them that are on no standard
    offsets: Floats  # (couplers, 3), from each joint to where its second tube really passes
    rotational_moments: Floats  # the resistance of each about its standard, or 0 if it turns freely

    @cached_property
    def types(self) -> np.ndarray:
        return np.array([coupler_item(part).type for part in self.parts], str)

    @cached_property
    def spliced(self) -> Flags:
        return np.isin(self.types, SPLICES)


@dataclass(frozen=True, eq=False)
class Model:
    group: Group
    connections: Connections
    frame: Frame
    members: Mapping[str, Member]
    # The owner of each stiff link, which reaches from a node to a joint beside it. Their beams follow the members'.
    links: tuple[Component, ...]
    couplers: Couplers
    decks: tuple[HookedDeck, ...]  # Their bars are the frame's last joints, four to each.
    buckling_laws: Indices  # of the joints
    # The frame's supports are the bases, the anchors, the hangers, and then the forkheads that are held sideways.
    footings: Sequence[Footing]
    anchors: tuple[Component, ...]
    hangers: tuple[Component, ...]
    heads: tuple[Component, ...]
    fitting_nodes: Mapping[str, int]  # of each coupler, base plate, anchor and hanger of the frame
    load_nodes: Sequence[int | None]  # of each added load that is on a member
    class_factor: float = 1.0  # divides every resistance again (EN 12812 equation 10)

    @property
    def structure(self) -> Structure:
        return self.group.whole

    @cached_property
    def bases(self) -> tuple[Component, ...]:
        return tuple(footing.base for footing in self.footings)

    @property
    def deck_rows(self) -> slice:
        return slice(len(self.frame.joints.nodes) - 4 * len(self.decks), None)

    @property
    def anchor_rows(self) -> slice:
        return slice(len(self.bases), len(self.bases) + len(self.anchors))

    @property
    def hanger_rows(self) -> slice:
        return slice(self.anchor_rows.stop, self.anchor_rows.stop + len(self.hangers))

    @property
    def head_rows(self) -> slice:
        return slice(self.hanger_rows.stop, None)

    @property
    def is_held_at_top(self) -> bool:
        return len(self.frame.supports.nodes) > self.head_rows.start

    @cached_property
    def loose_bases(self) -> Indices:
        """The rows of those that are not fixed down."""
        return np.flatnonzero([not self.group.owners[base.id].anchored for base in self.bases])

    @property
    def weakest_footing(self) -> Footing:
        return min(self.footings, key=lambda footing: footing.friction)

    @cached_property
    def head_nodes(self) -> Indices:
        return np.array([self.members[head.id].first_node for head in self.heads], np.intp)

    @cached_property
    def parts(self) -> tuple[Component, ...]:
        """The component that each beam belongs to."""
        return (*(each.component for each in self.members.values() for _ in each.beams), *self.links)

    @cached_property
    def roles(self) -> np.ndarray:
        """Of each beam. A link has none."""
        return np.array([each.role for each in self.members.values() for _ in each.beams] + [""] * len(self.links))

    @cached_property
    def beam_at(self) -> Indices:
        """For each node of a member, a beam of that member which ends there."""
        beams = np.flatnonzero(self.roles != "")
        found = np.zeros(len(self.frame.nodes), np.intp)
        found[self.frame.beams[beams]] = beams[:, None]
        return found

    def beams_of(self, *roles: Role) -> Indices:
        return np.flatnonzero(np.isin(self.roles, roles))

    @cached_property
    def lengths(self) -> Floats:
        ends = self.frame.nodes[self.frame.beams]
        return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)

    @cached_property
    def _sections(self) -> tuple[list[Section], Indices]:
        items = {id(part.item): part for part in self.parts}
        numbers = {key: number for number, key in enumerate(items)}
        return [section(part) for part in items.values()], np.array([numbers[id(p.item)] for p in self.parts], np.intp)

    def section_values(self, name: str) -> Floats:
        factor = self.class_factor if name in ("squash_load", "plastic_moment", "plastic_shear") else 1.0
        sections, numbers = self._sections
        return np.array([getattr(shape, name) for shape in sections])[numbers] / factor

    def held_down(self) -> Frame:
        """The frame with bases that neither lift nor slide."""
        laws = tuple("rigid" if law == LIFTING else law for law in self.frame.laws)
        supports = replace(self.frame.supports, friction=None, eccentricity=None, moment_limit=None)
        return replace(self.frame, laws=laws, supports=supports)

    @cached_property
    def buckling_frame(self) -> Frame:
        """The frame with every coupler that is on no standard as a pin, and each loose deck as its secant.

        Those couplers' stiffness in plan shares out the loads. Counting on it against buckling would give the
        standards shorter effective lengths than the published ones, so it is left out, at every level (10.2.3.4.1).
        """
        return replace(self.frame, joints=replace(self.frame.joints, laws=self.buckling_laws))


def section(part: Component) -> Section:
    assert isinstance(part.item, Tube | Jack | Beam)
    return section_of(part.item)


def overlap(jack: Component) -> float:
    """How much of a jack's shaft is inside its standard."""
    assert isinstance(jack.item, Jack)
    return max(jack.item.length - jack.length, 0.01)
