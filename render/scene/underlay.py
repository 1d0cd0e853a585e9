"""A DXF plan or a picture to trace over."""

import io
import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import shapely

from ...model import InputError
from ...model.assembly import PlanPoint
from ...model.files import MEGABYTE, read_bytes, read_text
from .camera import Floats

if TYPE_CHECKING:
    from ezdxf.document import Drawing
    from ezdxf.entities.dxfentity import DXFEntity

LARGEST_FILE = 100 * MEGABYTE
MOST_POINTS = 500_000
LARGEST_PICTURE = 4096  # pixels kept along a side, which any OpenGL 3.2 card can hold
STRAY = 100  # times the usual distance from the middle of the plan
JOINED = 0.001  # m: ends that are this close are one corner
OTHER_FORMATS = {".dwg": "Save the plan as DXF.", ".pdf": "Save the page as a PNG picture, or ask for the DXF."}
CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}


@dataclass(frozen=True, eq=False)
class Underlay:
    path: Path
    unit: float | None  # metres to one of the drawing's units or the picture's pixels; None until it is known
    curves: tuple[Floats, ...] = field(default=(), repr=False)  # each (points, 2), in the drawing's units
    pixels: np.ndarray | None = field(default=None, repr=False)

    @cached_property
    def polylines(self) -> list[Floats]:
        return [curve * (self.unit or 1.0) for curve in self.curves]

    @cached_property
    def segments(self) -> Floats:
        pairs = (np.stack([line[:-1], line[1:]], axis=1) for line in self.polylines)
        return np.concatenate([np.zeros((0, 2, 2)), *pairs])

    @cached_property
    def vertices(self) -> Floats:
        return np.pad(np.concatenate([np.zeros((0, 2)), *self.polylines]), ((0, 0), (0, 1)))

    @cached_property
    def extent(self) -> Floats:
        """Its lowest and its highest corner, without the strays that are often left near the origin."""
        if self.pixels is None:
            apart = np.linalg.norm(self.vertices - np.median(self.vertices, axis=0), axis=1)
            kept = self.vertices[apart <= STRAY * np.median(apart)] if np.median(apart) else self.vertices
            return np.array([kept.min(axis=0), kept.max(axis=0)])
        height, width = self.pixels.shape[:2]
        return np.array([(0, 0, 0), (width, height, 0)]) * (self.unit or 1.0)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        """An outline is often drawn as loose lines, so those that meet end to end are joined."""
        lines = [shapely.LineString(line) for line in self.polylines]
        loose = [line for line in lines if not line.is_closed]
        # Lines are often drawn twice, one over the other.
        distinct = (
            dict.fromkeys(shapely.normalize(shapely.set_precision(loose, JOINED, mode="pointwise"))) if loose else ()
        )
        joined = shapely.get_parts(
            shapely.line_merge(shapely.MultiLineString([line for line in distinct if line.length]))
        )
        return shapely.STRtree([*(line for line in lines if line.is_closed and line.length), *joined])

    def polyline_near(self, point: PlanPoint, reach: float) -> list[PlanPoint] | None:
        """The corners of the nearest line within reach, without those that lie on a straight."""
        found = self._tree.query_nearest(shapely.Point(point), max_distance=reach)
        if not len(found):
            return None
        line = self._tree.geometries[int(found.min())]
        line = shapely.LinearRing(line.coords) if line.is_closed and len(line.coords) > 3 else line
        return [(x, y) for x, y in line.simplify(0.005).coords]


def _document(path: Path) -> "Drawing":
    import ezdxf
    from ezdxf import recover

    raw = read_bytes(path, LARGEST_FILE)
    if raw.startswith(b"AutoCAD Binary DXF"):
        return ezdxf.readfile(path)  # pyright: ignore[reportPrivateImportUsage]
    # Only geometry and layers are used, so any encoding that keeps names apart will do.
    try:
        text = read_text(path, LARGEST_FILE)
    except InputError:
        text = raw.decode("latin-1").replace("\r\n", "\n")
    if not text.rstrip("\x1a \t\n").endswith("EOF"):
        raise ValueError("it does not end as a DXF file does")
    return recover.read(io.BytesIO("".join(f"{line.rstrip()}\n" for line in text.strip().split("\n")).encode()))[0]


def _curves(entities: Iterable["DXFEntity"], hidden: set[str], depth: int = 0) -> Iterator[Floats]:
    from ezdxf.entities.insert import Insert
    from ezdxf.entities.mline import MLine
    from ezdxf.path import make_path

    for entity in entities:
        if not entity.dxf.is_supported("layer") or entity.dxf.layer.lower() in hidden or entity.dxf.get("invisible", 0):
            continue
        if isinstance(entity, Insert) and depth < 16:
            for each in entity.multi_insert() if entity.mcount > 1 else (entity,):
                yield from _curves(each.virtual_entities(), hidden, depth + 1)
        elif isinstance(entity, MLine):
            yield from _curves(entity.virtual_entities(), hidden, depth)
        elif entity.dxftype() in CURVES:
            try:
                outline = make_path(entity)
            except TypeError:  # a mesh, which DXF also calls a polyline
                continue
            points = np.array([(point.x, point.y) for point in outline.flattening(1e9, segments=4)])
            if len(points) > 1 and np.isfinite(points).all():
                yield points


def read_dxf(path: Path) -> Underlay:
    """The visible lines of the model space. The unit is None if the drawing states none."""
    from ezdxf import units
    from ezdxf.lldxf.const import DXFError

    curves = []
    count = 0
    try:
        document = _document(path)
        hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
        for curve in _curves(document.modelspace(), hidden):
            curves.append(curve)
            if (count := count + len(curve)) > MOST_POINTS:
                raise InputError(f"{path}: has over {MOST_POINTS:,} points. Export only the building's outline.")
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror or error}).") from error
    except (DXFError, ValueError, LookupError, ArithmeticError, StopIteration, struct.error) as error:
        raise InputError(f"{path}: is not a whole DXF file ({error}). Save the plan again as DXF.") from error
    if not curves:
        raise InputError(f"{path}: has no visible lines in its model space. Turn on the layers of the walls.")
    # The format of release 12 has no units, and the reader would supply metres.
    code = document.units if (document.loaded_dxfversion or "") > "AC1009" else 0
    per_metre = units.METER_FACTOR[code] if 0 < code < len(units.METER_FACTOR) else None
    exact = {1: 0.0254, 2: 0.3048, 21: 1200 / 3937}
    return Underlay(path, exact.get(code, 1 / per_metre if per_metre else None), tuple(curves))


def read_picture(path: Path) -> Underlay:
    from PIL import Image, ImageOps

    raw = read_bytes(path, LARGEST_FILE)
    try:
        with Image.open(io.BytesIO(raw)) as opened:
            picture = (ImageOps.exif_transpose(opened) or opened).convert("RGBA")
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        raise InputError(f"{path}: cannot be read as a picture. Use a PNG or JPEG file.") from error
    picture.thumbnail((LARGEST_PICTURE, LARGEST_PICTURE))
    # On white, and washed out so that what is drawn over it stands out.
    paper = Image.new("RGBA", picture.size, "white")
    washed = Image.blend(Image.alpha_composite(paper, picture), paper, 0.35)
    return Underlay(path, None, pixels=np.array(washed.convert("RGB")))


def read_underlay(path: Path) -> Underlay:
    if cure := OTHER_FORMATS.get(path.suffix.lower()):
        raise InputError(f"{path}: {path.suffix[1:].upper()} files cannot be read. {cure}")
    return read_dxf(path) if path.suffix.lower() == ".dxf" else read_picture(path)
