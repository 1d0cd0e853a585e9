# PyInstaller's recipe. installers/build.py runs it, in an environment in which Kentledge is installed.

import re
import sys
from importlib import metadata
from importlib.resources import files
from pathlib import Path
from pkgutil import iter_modules

from kentledge.render.review import THREE_FILE, THREE_PACKAGE
from PIL import Image
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

sys.path.insert(0, SPECPATH)
from licences import notice

PARTS = [f"kentledge.{name}" for name in ("app", "model", "render", "resources", "solver")]
VERSION = metadata.version("kentledge")
# Each of these would bring libraries that the window never uses.
UNUSED_QT = re.compile(
    r"Qt/(plugins/(egldevice|generic|network|tls|wayland|platformthemes/libqgtk|platforms/libq(?!xcb|cocoa))"
    r"|translations)|Qt6(Wayland|WlShell|EglF)"
)


def icon():
    picture = QImage(512, 512, QImage.Format.Format_RGBA8888)
    picture.fill(0)
    with QPainter(picture) as painter:
        QSvgRenderer(str(files("kentledge.resources") / "icons" / "kentledge.svg")).render(painter)
    path = Path(workpath, "kentledge.icns" if sys.platform == "darwin" else "kentledge.ico")
    Image.frombytes("RGBA", (512, 512), bytes(picture.constBits())).save(path)
    return str(path)


def parts_of_vtk():
    """pyvista loads them by name when they are first needed, so no import statement shows them."""
    named = set(re.findall(r"vtk\w+", "".join(file.read_text("utf-8") for file in files("pyvista").rglob("*.py"))))
    modules = [module.name for module in iter_modules([str(files("vtkmodules"))]) if module.name in named]
    helpers = [*collect_submodules("vtkmodules.util"), *collect_submodules("vtkmodules.numpy_interface")]
    return [*(f"vtkmodules.{name}" for name in modules), *helpers]


def is_the_systems(source):
    """On Linux these stay out. An older libstdc++ or libxcb in the bundle would break the system's Mesa."""
    system = sys.platform == "linux" and source.startswith(("/lib", "/usr/lib")) and not source.startswith(sys.prefix)
    return system and "python" not in source


analysis = Analysis(
    [str(Path(SPECPATH, "entry.py"))],
    hiddenimports=[
        *(module for part in PARTS for module in collect_submodules(part)),
        THREE_PACKAGE,
        *parts_of_vtk(),
        *collect_submodules("pyvista", lambda name: not re.search(r"\.(ext|trame|jupyter|demos|examples|_cli)", name)),
    ],
    # IfcOpenShell looks for a schema beside its library, which it may have loaded through a link in the top folder.
    binaries=[(str(f), to) for f in files("ifcopenshell").glob("*parse_schema_ifc4.*") for to in ("ifcopenshell", ".")],
    datas=[
        *collect_data_files("kentledge.resources"),
        (str(files("kentledge.solver.frame") / "opensees_program.py"), "kentledge/solver/frame"),
        *copy_metadata("kentledge"),
        # review.html carries three.js and its licence.
        *collect_data_files(THREE_PACKAGE, includes=[THREE_FILE]),
        *copy_metadata(THREE_PACKAGE),
    ],
    excludes=["tkinter", "readline", "setuptools", "pkg_resources", "vtk", "PySide6.QtNetwork"],
    hooksconfig={"matplotlib": {"backends": ["Agg", "QtAgg"]}},
)


def kept(entries):
    dropped = {Path(name).name for name, source, _ in entries if UNUSED_QT.search(name) or is_the_systems(source)}
    # pip records in direct_url.json the folder that the bundle was built from.
    return [entry for entry in entries if Path(entry[0]).name not in dropped | {"direct_url.json"}]


contents = kept(analysis.binaries + analysis.datas)
licences = Path(workpath, "third-party-licences.txt")
licences.write_text(notice(entry[1] for entry in (*contents, *analysis.pure, *analysis.scripts)), encoding="utf-8")
modules, picture = PYZ(analysis.pure), icon()
# Windows does not tell Kentledge.exe from kentledge.exe, so the names differ by more than their case.
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=picture)
    for name, console in (("kentledge", True), ("kentledge-window", False))
]
bundle = COLLECT(*programs, contents, [(licences.name, str(licences), "DATA")], name="kentledge")

if sys.platform == "darwin":
    scheme = {"CFBundleTypeName": "Scaffold scheme", "CFBundleTypeRole": "Editor", "CFBundleTypeExtensions": ["scaffold"]}
    facts = {"CFBundleExecutable": "kentledge-window", "CFBundleDocumentTypes": [scheme], "LSBackgroundOnly": False}
    BUNDLE(bundle, name="Kentledge.app", icon=picture, bundle_identifier="kentledge", version=VERSION, info_plist=facts)
