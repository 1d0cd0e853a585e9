"""What has changed between two revisions of a scheme: its parts, and its keys."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import BaseModel

from .assembly import Assembly, Component
from .fingerprint import fingerprint, in_steps, item_values
from .messages import unit_of
from .scheme import Scheme
from .scheme.design import PAPERWORK
from .scheme.written import title_of, written

Change = Literal["added", "changed", "removed"]


@dataclass(frozen=True)
class PartChange:
    change: Change
    part: Component  # as it is now, unless it was removed
    how: str = ""  # of one that changed


@dataclass(frozen=True)
class KeyChange:
    owner: str  # a structure, a table or an item
    title: str
    before: str
    after: str


@dataclass(frozen=True)
class Changes:
    since: str  # names the earlier revision
    same_fingerprint: bool
    keys: tuple[KeyChange, ...]
    parts: tuple[PartChange, ...]

    def of(self, change: Change) -> list[Component]:
        return [each.part for each in self.parts if each.change == change]

    @property
    def sentence(self) -> str:
        if self.same_fingerprint:
            return f"The design is the same as in {self.since}."
        if not self.parts:
            return f"The design has changed since {self.since}, though every part is as it was."
        counts = Counter(each.change for each in self.parts)
        return (
            f"Parts since {self.since}: {counts['added']:,} added, {counts['changed']:,} moved or changed, "
            f"{counts['removed']:,} removed."
        )


def revision_name(scheme: Scheme, assembly: Assembly) -> str:
    return ", ".join(filter(None, (scheme.project.revision_words, f"scheme {fingerprint(scheme, assembly)}")))


def _places(parts: Sequence[Component]) -> list[Hashable]:
    """A part is where it was if its ends are, whatever it is called and whichever end comes first."""
    ends = in_steps([(part.start, part.end) for part in parts])
    return [
        (part.kind, *sorted(map(tuple, pair)), str(in_steps(part.outline)) if part.outline else "")
        for part, pair in zip(parts, ends, strict=True)
    ]


def _paired(earlier: Assembly, later: Assembly) -> Iterator[tuple[Component | None, Component | None, bool]]:
    """Each part as it was and as it is, and whether it has moved. Place comes first, since ids follow the bays."""
    before, after = list(earlier.components), list(later.components)
    waiting: dict[Hashable, list[Component]] = defaultdict(list)
    for place, part in zip(_places(before), before, strict=True):
        waiting[place].append(part)
    elsewhere = []
    for place, part in zip(_places(after), after, strict=True):
        if waiting[place]:
            yield waiting[place].pop(0), part, False
        else:
            elsewhere.append(part)
    left = {part.id: part for parts in waiting.values() for part in parts}
    yield from [(left.pop(part.id, None), part, True) for part in elsewhere]
    yield from ((part, None, True) for part in left.values())


def _added_loads(assembly: Assembly) -> dict[str, list[Any]]:
    loads = defaultdict(list)
    for load in (load for structure in assembly.structures for load in structure.loads):
        loads[load.component].append((in_steps((*load.at, *load.force)), load.permanent))
    return loads


def _part_changes(earlier: Assembly, later: Assembly, revalued: set[str]) -> Iterator[PartChange]:
    loads_before, loads_after = _added_loads(earlier), _added_loads(later)

    def differences(old: Component, new: Component, moved: bool) -> Iterator[str]:
        if moved:
            yield "moved" if abs(old.length - new.length) < 1e-3 else "another length"
        if old.item.code != new.item.code:
            yield f"was {old.item.name}"
        elif new.item.code in revalued:
            yield "other catalogue values"
        elif abs(old.width - new.width) + abs(old.thickness - new.thickness) > 1e-3:
            yield "another size"
        if old.load_class != new.load_class:
            yield "another load class"
        if loads_before.get(old.id) != loads_after.get(new.id):
            yield "another added load"

    for old, new, moved in _paired(earlier, later):
        if old and new:
            if how := ", ".join(differences(old, new, moved)):
                yield PartChange("changed", new, how)
        elif new:
            yield PartChange("added", new)
        elif old:
            yield PartChange("removed", old)


def _table_changes(owner: str, before: BaseModel, after: BaseModel) -> Iterator[KeyChange]:
    for name, field in type(after).model_fields.items():
        values = (getattr(before, name), getattr(after, name))
        old, new = (f"{written(each)} {unit_of(field) if each is not None else ''}".strip() for each in values)
        if old != new:
            yield KeyChange(owner, title_of(name, field), old, new)


def _list_changes(title: str, before: Sequence[Any], after: Sequence[Any]) -> Iterator[KeyChange]:
    old, new = Counter(map(written, before)), Counter(map(written, after))
    yield from (KeyChange(title, "Removed", each, "") for each in (old - new).elements())
    yield from (KeyChange(title, "Added", "", each) for each in (new - old).elements())


def _structure_changes(title: str, before: Sequence[Any], after: Sequence[Any]) -> Iterator[KeyChange]:
    old, new = ({each.name: each for each in structures} for structures in (before, after))
    gone, come = ([each for name, each in own.items() if name not in other] for own, other in ((old, new), (new, old)))
    pairs = [(old[name], each) for name, each in new.items() if name in old]
    if len(gone) == len(come) == 1:  # it has been renamed
        pairs.append((gone.pop(), come.pop()))
    for first, second in pairs:
        yield from _table_changes(second.name, first, second)
    yield from _list_changes(title, [each.name for each in gone], [each.name for each in come])


def _key_changes(earlier: Scheme, later: Scheme) -> Iterator[KeyChange]:
    if earlier.project.rules != later.project.rules:
        yield KeyChange("Project", "Rule set", earlier.project.rules, later.project.rules)
    structures = (*earlier.structures, *later.structures)
    for name, field in Scheme.model_fields.items():
        before, after, title = getattr(earlier, name), getattr(later, name), title_of(name, field)
        if before == after or field.exclude or name in PAPERWORK or name == "catalogue_files":
            continue
        if isinstance(after, BaseModel):
            yield from _table_changes(title, before, after)
        elif name == "stock_lengths":
            lengths = ((code, before.get(code), after.get(code)) for code in before | after)
            yield from (KeyChange(code, title, written(old), written(new)) for code, old, new in lengths if old != new)
        elif isinstance(after, tuple):
            compared = _structure_changes if (*before, *after)[0] in structures else _list_changes
            yield from compared(title, before, after)


def _item_changes(earlier: Assembly, later: Assembly) -> Iterator[KeyChange]:
    """Of the items that both use, in the catalogue's own keys and units."""
    before, after = ({part.item.code: part.item for part in each.components} for each in (earlier, later))
    for code in sorted(before.keys() & after.keys()):
        old, new = item_values(before[code]), item_values(after[code])
        for name in sorted(name for name in old | new if old.get(name) != new.get(name)):
            values = (written(getattr(items[code], name, None)) for items in (before, after))
            yield KeyChange(code, name, *values)


def compare(earlier: tuple[Scheme, Assembly], later: tuple[Scheme, Assembly]) -> Changes:
    """Each revision is a scheme and the assembly built from it."""
    items = tuple(_item_changes(earlier[1], later[1]))
    return Changes(
        revision_name(*earlier),
        fingerprint(*earlier) == fingerprint(*later),
        (*_key_changes(earlier[0], later[0]), *items),
        tuple(_part_changes(earlier[1], later[1], {each.owner for each in items})),
    )
