"""The Linux libraries that Qt, OpenGL and the tests need. Windows and macOS bring their own."""

import ctypes
import os
import shutil
import subprocess
import sys
from typing import NamedTuple


class Need(NamedTuple):
    sign: str  # a library or a program whose presence shows that the need is met
    apt: str
    dnf: str


WINDOW = (
    Need("libEGL.so.1", "libegl1", "mesa-libEGL"),
    Need("libGL.so.1", "libgl1", "mesa-libGL"),
    Need("libGLX_mesa.so.0", "libglx-mesa0 libgl1-mesa-dri", "mesa-dri-drivers"),
    Need("libdbus-1.so.3", "libdbus-1-3", "dbus-libs"),
    Need("libfontconfig.so.1", "libfontconfig1 fonts-dejavu-core", "fontconfig dejavu-sans-fonts"),
    Need("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    Need("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
    Need("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
    Need("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
    Need("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
    Need("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
    Need("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
    Need("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
    Need("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
    Need("libxcb-xinerama.so.0", "libxcb-xinerama0", "libxcb"),
)
_XVFB = Need("Xvfb", "xvfb xauth", "xorg-x11-server-Xvfb")
BUNDLE = (Need("objdump", "binutils", "binutils"),)
_BROWSER = (Need("chromium", "chromium", "chromium"), Need("chromedriver", "chromium-driver", "chromedriver"))
TESTS = (
    _XVFB,
    *BUNDLE,
    *_BROWSER,
    Need("liblapack.so.3", "liblapack3", "lapack"),
    Need("makensis", "nsis", "mingw32-nsis"),
)
TRIAL = (_XVFB, Need("xdotool", "xdotool", "xdotool"))
VENV = (Need("", f"python3.{sys.version_info.minor}-venv", "python3"),)


def _is_met(need: Need) -> bool:
    if ".so" not in need.sign:
        return bool(need.sign and shutil.which(need.sign))
    try:
        ctypes.CDLL(need.sign)
    except OSError:
        return False
    return True


def _as_root() -> list[str] | None:
    """What to put before a command so that it runs as root with no password, if anything can."""
    if sys.platform == "linux" and os.geteuid() == 0:
        return []
    if shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0:
        return ["sudo", "-n"]
    return None


def install(needs: tuple[Need, ...]) -> bool:
    """Install what is missing if we have the right to, and otherwise print the command. True if nothing is left."""
    missing = [need for need in needs if not _is_met(need)] if sys.platform == "linux" else []
    if not missing:
        return True
    if shutil.which("apt-get"):
        packages = sorted({name for need in missing for name in need.apt.split()})
        commands = [["apt-get", "update", "-qq"], ["apt-get", "install", "-qq", "--no-install-recommends", *packages]]
    elif shutil.which("dnf"):
        commands = [["dnf", "install", "-y", *sorted({name for need in missing for name in need.dnf.split()})]]
    else:
        print("Install the packages that provide: " + ", ".join(need.sign or "venv" for need in missing))
        return False
    if (root := _as_root()) is not None:
        print("Installing system libraries.", flush=True)
        quiet = [*root, "env", "DEBIAN_FRONTEND=noninteractive"]
        # One stale source makes the update fail, and the packages may install all the same.
        statuses = [subprocess.call([*quiet, *command], stdout=subprocess.DEVNULL) for command in commands]
        if statuses[-1] == 0:
            return True
    print("Some system libraries are missing. Install them with:")
    print("  " + " && ".join(" ".join(["sudo", *command]) for command in commands), flush=True)
    return False
