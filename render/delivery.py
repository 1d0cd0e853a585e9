"""Puts a set of files in a folder: all of them or none, and never in place of someone's own work."""

import contextlib
import datetime
import hashlib
import io
import json
import os
import shutil
import uuid
import zipfile
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import count
from pathlib import Path

from ..model.errors import InputError
from ..model.files import move, patiently

# Holds a checksum of each file as it was written. It is in the folder, so that it serves a colleague's export too.
RECORD = ".kentledge-export.json"
FORMS = ("blank-prices.csv",)  # written to be filled in
_UNTOUCHED = "No file has been changed."
_OUR_NAME = b"Kentledge"


def _content(path: Path) -> bytes:
    try:
        return patiently(path.read_bytes)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}), so it may hold your changes. "
            f"If it is open in another program, close it and export again. {_UNTOUCHED}"
        ) from error


def _checksum(path: Path) -> str:
    return hashlib.sha256(_content(path)).hexdigest()


def _record(folder: Path) -> dict[str, str]:
    """A record that is damaged proves nothing, like one that is missing."""
    with contextlib.suppress(ValueError):
        record = json.loads(_content(folder / RECORD)) if os.path.isfile(folder / RECORD) else None
        if isinstance(record, dict):
            return record
    return {}


def _bears_our_name(path: Path) -> bool:
    content = _content(path)
    with contextlib.suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(content)) as workbook:
        return _OUR_NAME in workbook.read("xl/sharedStrings.xml")
    return _OUR_NAME in content


def _unproved(folder: Path, names: Iterable[str]) -> list[str]:
    """Those that are in the folder, and are not as an export is known to have left them."""
    record = _record(folder)
    return [name for name in names if os.path.isfile(folder / name) and record.get(name) != _checksum(folder / name)]


def changed_files(folder: Path, names: Iterable[str]) -> list[str]:
    """Those that someone has changed or made. Raises InputError if one cannot be read.

    One of ours with no record, such as an earlier version wrote, is not among them: an export sets that aside."""
    record = _record(folder)
    return [name for name in _unproved(folder, names) if name in record or not _bears_our_name(folder / name)]


def _numbered(name: str) -> Iterator[str]:
    yield name
    for number in count(2):
        yield f"{Path(name).stem} ({number}){Path(name).suffix}"


def _name_for_form(folder: Path, name: str) -> str:
    """Its own name, or the next that holds no form that may have been filled in."""
    return next(each for each in _numbered(name) if not _unproved(folder, [each]))


def _folder_to_set_aside_in(folder: Path) -> Path:
    names = _numbered(f"set aside {datetime.date.today().isoformat()}")
    return next(folder / name for name in names if not os.path.lexists(folder / name))


def _refuse_if_held(target: Path) -> None:
    """Only Windows stops an open file being replaced. Elsewhere, the program's lock file is the only sign."""
    if target.is_dir():
        raise InputError(f"{target}: is a folder. Move it, or export to another place. {_UNTOUCHED}")
    if not target.exists():
        return
    for lock in (f"~${target.name}", f".~lock.{target.name}#"):
        if target.with_name(lock).exists():
            raise InputError(
                f"{target}: is open in another program. Close it and export again, or if it is not open, "
                f"delete '{lock}' beside it. {_UNTOUCHED}"
            )
    if not os.access(target, os.W_OK):
        raise InputError(f"{target}: is read-only. Allow changes to it, or export to another place. {_UNTOUCHED}")


def _refuse_if_in_use(folder: Path, names: Collection[str], set_aside: Collection[str]) -> None:
    for name in names:
        _refuse_if_held(folder / name)
    if changed := [name for name in changed_files(folder, names) if name not in set_aside]:
        lines = (f"{folder / name}: has been changed, or was not written by Kentledge." for name in changed)
        them = "them" if len(changed) > 1 else "it"
        raise InputError("\n".join(lines) + f" Rename or delete {them}, or export to another place. {_UNTOUCHED}")


def _swap(names: list[str], drafts: Path, earlier: Path, folder: Path, kept: Mapping[str, Path]) -> None:
    """The files that are replaced go to `earlier`, which is then deleted, or to their places in `kept`."""
    moves: list[tuple[Path, Path]] = []
    try:
        for name in names:
            steps = [(folder / name, kept.get(name, earlier / name))] if os.path.lexists(folder / name) else []
            for source, target in (*steps, (drafts / name, folder / name)):
                try:
                    move(source, target)
                except OSError as error:
                    raise InputError(
                        f"{folder / name}: cannot be replaced ({error.strerror}). "
                        f"If it is open in another program, close it and export again. {_UNTOUCHED}"
                    ) from error
                moves.append((source, target))
    except BaseException:
        try:
            for source, target in reversed(moves):
                move(target, source)
        except OSError as error:
            places = " and ".join(map(str, {earlier, *(path.parent for path in kept.values())}))
            raise InputError(
                f"{folder}: the export failed ({error.strerror}). Your earlier files are in {places}."
            ) from error
        raise
    shutil.rmtree(earlier, ignore_errors=True)


def deliver(
    writers: Mapping[str, Callable[[Path], None]],
    folder: Path,
    *,
    set_aside: Collection[str] = (),
    tell: Callable[[str], object] | None = None,
) -> tuple[Path, ...]:
    """Write every file aside first, then move them all into place, and move them back if one will not go.

    A changed file stops it, since an old document must not stay among new ones, unless it is one to `set_aside` in a
    folder of its own. One of the FORMS that has been filled in stays, and the new one takes another name.
    `tell` hears of either."""
    # Not a temporary directory: on Windows its files would keep permissions that shut out the user's colleagues.
    drafts, earlier = (folder / f".{purpose}-{uuid.uuid4().hex[:8]}" for purpose in ("drafts", "earlier"))
    aside = _folder_to_set_aside_in(folder)
    place = folder
    try:
        renamed = {name: _name_for_form(folder, name) for name in writers if name in FORMS}
        writers = {renamed.get(name, name): write for name, write in writers.items()}
        _refuse_if_in_use(folder, writers, set_aside)
        drafts.mkdir(parents=True)
        earlier.mkdir()
        checksums = {}
        for name, write in writers.items():
            place = folder / name
            write(drafts / name)
            checksums[name] = _checksum(drafts / name)
        place = folder
        # Again, because writing can take minutes.
        _refuse_if_in_use(folder, writers, set_aside)
        (drafts / RECORD).write_text(json.dumps(_record(folder) | checksums, indent=1), encoding="utf-8")
        if kept := {name: aside / name for name in _unproved(folder, writers)}:
            aside.mkdir()
        _swap([*writers, RECORD], drafts, earlier, folder, kept)
    except OSError as error:
        reason = error.strerror or error
        raise InputError(f"{place}: cannot be written ({reason}). Choose another folder. {_UNTOUCHED}") from error
    finally:
        shutil.rmtree(drafts, ignore_errors=True)
        for unused in (earlier, aside):
            with contextlib.suppress(OSError):
                unused.rmdir()
    remarks = [
        f"{name} may have been filled in, so it is kept. The blank one is {new}."
        for name, new in renamed.items()
        if new != name
    ]
    if kept:
        remarks.append(f"In case they hold your changes, the earlier files are kept in {aside}: {', '.join(kept)}.")
    if tell and remarks:
        tell(" ".join(remarks))
    return tuple(folder / name for name in writers)
