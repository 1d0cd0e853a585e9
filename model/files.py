"""Reading files as people really save them, and writing them so that a crash loses nothing."""

import contextlib
import errno
import os
import shutil
import stat
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from .decoding import decode
from .errors import InputError
from .toml_text import tables_of

MEGABYTE = 10**6
LARGEST_FILE = 200 * MEGABYTE
LARGEST_TOML = MEGABYTE
_CURES = {
    errno.ENOSPC: "Make room on the disk, or save to another.",
    errno.EACCES: "Close it in any other program, or save to a folder that you may change.",
}
_PAUSES = (0.05, 0.2, 0.5)  # seconds
Result = TypeVar("Result")


class OutOfReach(InputError):
    """A file is missing, or the system will not hand it over. That says nothing of what it holds."""

    def __init__(self, path: Path, reason: str) -> None:
        super().__init__(path, reason)
        self.path, self.reason = path, reason

    def __str__(self) -> str:
        return f"{self.path}: cannot be read ({self.reason}). Check the name and the folder."


def settings_folder() -> Path:
    """The user's own, which the window and the command line share."""
    # Imported here, so that a check does not wait for it.
    from platformdirs import user_data_path

    return user_data_path("Kentledge", appauthor=False)


def patiently(action: Callable[[], Result]) -> Result:
    """Try again if a file is held, as a virus scanner or an indexer on Windows holds a new one for a moment."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def move(source: Path, target: Path) -> None:
    patiently(lambda: source.replace(target))


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    """All of an ordinary file. A device or a pipe might never answer, so it is refused unopened."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            what = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
            raise InputError(f"{path}: cannot be read (it is {what}). Name an ordinary file.")
        if status.st_size > largest:
            raise InputError(f"{path}: is over the limit of {largest // MEGABYTE} MB. Check that it is the right file.")
        # The files through which a kernel reports have no size, and some of them wait for ever.
        return patiently(path.read_bytes) if status.st_size else b""
    except (OSError, ValueError) as error:
        raise OutOfReach(path, getattr(error, "strerror", None) or str(error)) from error


def read_text(path: Path, largest: int = LARGEST_FILE) -> str:
    """The file's text with plain newlines, from UTF-8, UTF-16, UTF-32 or Windows-1252."""
    try:
        return decode(read_bytes(path, largest))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    try:
        return tables_of(text)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(read_text(path, LARGEST_TOML), path)


def _write_through(draft: Path, content: bytes, like: Path) -> None:
    with draft.open("xb") as stream:
        # Some shared drives keep no permissions.
        with contextlib.suppress(OSError):
            shutil.copymode(like, draft)
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def _settle(folder: Path) -> None:
    """Make the new names outlast a power cut. Windows cannot open a folder, and does not need to."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def replace_text(path: Path, text: str) -> None:
    """Write the file as UTF-8 in one step, and keep what it held as `NAME.bak`."""
    path, content = Path(os.path.realpath(path)), text.encode()
    draft, backup = (path.parent / f".kentledge-{uuid.uuid4().hex[:8]}.tmp" for _ in range(2))
    try:
        earlier = read_bytes(path) if path.exists() else None
        if earlier == content:
            return  # or saving twice would put this version in place of the one before it
        if earlier is not None and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            raise InputError(f"{path}: cannot be saved (it is read-only). Allow changes to it, or choose another name.")
        # Both are whole on the disk before either takes its name.
        _write_through(draft, content, path)
        if earlier is not None:
            _write_through(backup, earlier, path)
            move(backup, path.with_name(path.name + ".bak"))
        move(draft, path)
        _settle(path.parent)
    except OSError as error:
        cure = _CURES.get(error.errno or 0, "Choose another folder.")
        raise InputError(f"{path}: cannot be saved ({error.strerror}). {cure}") from error
    finally:
        for leftover in (draft, backup):
            with contextlib.suppress(OSError):
                leftover.unlink()
