"""Finds out whether the window can open. Qt and VTK abort the process when it cannot, so another one tries first."""

import multiprocessing
import os
import sys
from typing import Any

PATIENCE = 60  # seconds
LIBRARIES = (
    "On Debian or Ubuntu: sudo apt-get install libegl1 libgl1 libgl1-mesa-dri libdbus-1-3 libfontconfig1 "
    "libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 "
    "libxcb-render-util0 libxcb-shape0 libxcb-xinerama0"
)
NO_OPENGL = (
    "this display has no OpenGL 3.2. That is usual over a remote desktop. "
    "Update the graphics driver, or install Mesa's software renderer."
)


def _uses_x() -> bool:
    return sys.platform not in ("win32", "darwin")


def choose_platform() -> None:
    """VTK is surest under X, which Wayland desktops also provide."""
    if _uses_x() and os.environ.get("DISPLAY") and os.environ.get("QT_QPA_PLATFORM", "wayland").startswith("wayland"):
        os.environ["QT_QPA_PLATFORM"] = "xcb"


def _try_opening(connection: Any) -> None:
    """Before each step, send what it means if this process gets no further."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    cure = LIBRARIES if _uses_x() else "Install Kentledge again."
    try:
        from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext, QSurfaceFormat
    except ImportError as error:
        connection.send(f"a library is missing ({error}). {cure}")
        return
    connection.send(
        f"Qt cannot use the display. Check that it is running, and that Qt's libraries are installed. {cure}"
    )
    application = QGuiApplication([])
    connection.send(NO_OPENGL)
    wanted = QSurfaceFormat()
    wanted.setRenderableType(QSurfaceFormat.RenderableType.OpenGL)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    wanted.setVersion(3, 2)
    context = QOpenGLContext(application)
    surface = QOffscreenSurface()
    context.setFormat(wanted)
    surface.setFormat(wanted)
    surface.create()
    if context.create() and context.makeCurrent(surface):
        given = context.format()
        if (given.majorVersion(), given.minorVersion()) >= (3, 2) and not context.isOpenGLES():
            connection.send("")
    os._exit(0)


def obstacle() -> str:
    """Why the window cannot open, or nothing if it can."""
    if _uses_x() and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        return "there is no display."
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_try_opening, args=(theirs,), daemon=True)
    process.start()
    theirs.close()
    reason = "the test of the display did not start."
    try:
        while ours.poll(PATIENCE):
            reason = ours.recv()
    except (EOFError, OSError):
        pass
    process.kill()
    process.join()
    return reason
