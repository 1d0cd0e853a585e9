"""The other files that a scheme names: its catalogues and its logo. One that is out of reach never stops it opening."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any

from ..errors import InputError
from ..files import LARGEST_TOML, MEGABYTE, OutOfReach, read_bytes, read_toml
from ..findings import Finding
from . import servers
from .limits import oversized
from .scheme import CATALOGUES, LOGO, Scheme, UnreadFile

LARGEST_LOGO = 10 * MEGABYTE
LOGO_CHECK, _CATALOGUE_CHECK = UNREAD_CHECKS = ("logo", "catalogue-file")


def _with_slashes(name: str) -> str:
    """Either slash divides folders, so that a scheme opens on any system."""
    if re.search(r"[\x00-\x1f]", name):
        raise InputError(f"{name!r} holds a control character. In quotation marks, write / in place of \\.")
    return name.replace("\\", "/")


@dataclass
class _Reader:
    """Reads files by their names in a scheme, and notes those that it cannot reach."""

    folder: Path
    unread: list[UnreadFile] = field(default_factory=list)

    def _path(self, key: str, name: str) -> Path | None:
        path, server = self.folder / _with_slashes(name), servers.server_of(name)
        if not servers.is_network_address(name) or servers.is_trusted(server, self.folder):
            return path
        reason = "it is on a server that you have not trusted" if server else "such an address is never opened"
        self.unread.append(UnreadFile(key, name, reason, server))
        return None

    def catalogues(self, scheme: Scheme) -> tuple[dict[str, Any], ...]:
        """One that is out of reach is empty."""
        catalogues, size = [], 0
        for name in scheme.catalogue_files:
            tables: dict[str, Any] = {}
            try:
                if path := self._path(CATALOGUES, name):
                    size += len(read_bytes(path, LARGEST_TOML))
                    tables = read_toml(path)
                    if fault := next(oversized(tables), None):
                        raise InputError(f"{path}: {fault}")
            except OutOfReach as error:
                self.unread.append(UnreadFile(CATALOGUES, name, error.reason))
            if size > LARGEST_TOML:
                raise InputError(f"together they are over the limit of {LARGEST_TOML // MEGABYTE} MB. Name fewer.")
            catalogues.append(tables)
        return tuple(catalogues)

    def logo(self, scheme: Scheme) -> bytes:
        name = scheme.project.logo
        try:
            if name and (path := self._path(LOGO, name)):
                return read_bytes(path, LARGEST_LOGO)
        except OutOfReach as error:
            self.unread.append(UnreadFile(LOGO, name, error.reason))
        return b""


def with_files_read(scheme: Scheme, source: str, folder: Path) -> Scheme:
    reader, contents = _Reader(folder), {}
    for holder, key, read in (("included", CATALOGUES, reader.catalogues), ("logo_image", LOGO, reader.logo)):
        try:
            contents[holder] = read(scheme)
        except InputError as error:
            raise InputError(f"{source}: {key}: {error}") from None
    return scheme.model_copy(update=contents | {"unread": tuple(reader.unread)})


def unread_findings(scheme: Scheme, components: tuple[str, ...] = ()) -> Iterator[Finding]:
    """A catalogue may change any item, so without it none of the `components` counts as checked."""
    for file in scheme.unread:
        advice = f"Connect its drive or put the file back, or correct '{file.key}'."
        if file.server:
            advice = (
                f"If '{file.server}' is your own server, trust it in the window, or add its name as a line of "
                f"{servers.trusted_list()}. Otherwise copy the file, and correct '{file.key}'."
            )
        cause = f"'{file.name}' was not read ({file.reason})"
        if file.key == LOGO:
            message = f"The logo {cause}, so the documents have none."
            yield Finding(LOGO_CHECK, "Scheme", "warning", "", message, advice=advice)
        else:
            message = f"The catalogue {cause}, so sizes and masses may be wrong, and nothing has been checked."
            yield Finding(_CATALOGUE_CHECK, "Scheme", "not-checked", "", message, components, advice=advice)


def require_catalogues(scheme: Scheme) -> None:
    """Raises InputError if one was not read, for work that has no meaning without it."""
    for finding in unread_findings(scheme):
        if finding.check == _CATALOGUE_CHECK:
            raise InputError(f"{finding.message} {finding.advice}")


def moved(scheme: Scheme, old: Path, new: Path) -> Scheme:
    """The scheme for the folder `new`, naming the same files as it did from the folder `old`."""
    real_old, real_new = os.path.realpath(old), os.path.realpath(new)

    def from_new(name: str) -> str:
        if PureWindowsPath(name).anchor or servers.is_network_address(name):
            return name
        try:
            path = os.path.relpath(os.path.join(real_old, _with_slashes(name)), real_new)
        except ValueError:
            # On another drive it needs its whole path. Not the real one, which turns a mapped drive into a server.
            path = os.path.abspath(os.path.join(old, _with_slashes(name)))
        return _with_slashes(path)

    if real_old == real_new:
        return scheme
    changes: dict[str, Any] = {}
    if scheme.catalogue_files:
        changes["catalogue_files"] = tuple(map(from_new, scheme.catalogue_files))
    if scheme.project.logo:
        changes["project"] = scheme.project.model_copy(update={"logo": from_new(scheme.project.logo)})
    return scheme.model_copy(update=changes)
