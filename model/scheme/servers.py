r"""Which network paths a scheme may lead to.

Windows signs in to a server as soon as it is asked anything about \\server\share. A scheme may come from anyone, so
its word alone is not enough: the server must hold the scheme itself, or the user must have trusted it.
"""

import os
import re
from pathlib import Path

from ..errors import InputError
from ..files import read_text, replace_text, settings_folder

_ELSEWHERE = re.compile(r"\s*(//|/\?\?/|[a-z][a-z\d+.-]+://)", re.IGNORECASE)
_SHARE = re.compile(r"//(?:\?/UNC/)?(\w[\w.@-]*)/[^/]", re.IGNORECASE)


def is_network_address(name: str) -> bool:
    return bool(_ELSEWHERE.match(name.replace("\\", "/")))


def server_of(name: str) -> str:
    """The server of a path on a share, in small letters. Any other path or address has none."""
    share = _SHARE.match(name.replace("\\", "/"))
    return share[1].lower() if share else ""


def trusted_list() -> Path:
    return settings_folder() / "trusted-servers.txt"


def _listed() -> list[str]:
    return read_text(trusted_list()).splitlines() if os.path.isfile(trusted_list()) else []


def is_trusted(server: str, folder: Path) -> bool:
    """`folder` holds the scheme. The real path of a mapped drive names its server."""
    own = {server_of(os.path.abspath(folder)), server_of(os.path.realpath(folder))}
    return bool(server) and (server in own or server in {line.strip().strip("\\/").lower() for line in _listed()})


def trust(server: str) -> None:
    """Raises InputError if the list cannot be saved."""
    path = trusted_list()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be saved ({error.strerror}).") from error
    replace_text(path, "".join(f"{line}\n" for line in (*_listed(), server)))
