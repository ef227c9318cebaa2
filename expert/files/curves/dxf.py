"""The strokes in the model space of a DXF drawing, in its own units, seen from above."""

import io
import struct
from typing import Any

from ezdxf import disassemble, recover
from ezdxf import path as paths
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader

from expert.files.curves.strokes import Stroke, limited
from expert.files.decoding import decode
from expert.muting import muted
from knowledge.errors import InputError

_READ = {"POINT", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"}
_SAMPLES = 4096
# A damaged file makes ezdxf raise these as well as its own errors.
_DAMAGE = (
    DXFError,
    struct.error,
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    ArithmeticError,
    RuntimeError,
    AssertionError,
    StopIteration,
)


def read_strokes(data: bytes) -> list[Stroke]:
    """Return a stroke for each visible line and curve, and one of a single point for each point."""
    try:
        with muted("ezdxf"):
            drawing = _load(data)
            wanted = _visible(drawing)
            return [_stroke(each, max(8, _SAMPLES // len(wanted))) for each in wanted]
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError("this is no DXF file, or a damaged one. Save it again as DXF.") from error


def _load(data: bytes) -> Drawing:
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    lines = [line.rstrip() for line in decode(data).text.strip().split("\n")]
    drawing, auditor = recover.read(io.BytesIO("\n".join([*lines, ""]).encode()))
    if auditor.has_errors or "EOF" not in lines[-20:]:
        raise ValueError("parts of the drawing are lost")
    return drawing


def _visible(drawing: Drawing) -> list[Any]:
    """Return the curves and points that show. A hidden block hides all that is in it."""
    hidden = {each.dxf.name.lower() for each in drawing.layers if each.is_off() or each.is_frozen()}

    def shows(entity: Any) -> bool:
        return entity.dxf.layer.lower() not in hidden and not entity.dxf.get("invisible")

    drawn = filter(shows, drawing.modelspace().query(" ".join({*_READ, "INSERT"})))
    entities = limited(disassemble.recursive_decompose(drawn))
    return [each for each in entities if each.dxftype() in _READ and shows(each)]


def _stroke(entity: Any, samples: int) -> Stroke:
    if entity.dxftype() == "POINT":
        vertices, curved = [entity.dxf.location], False
    elif entity.dxftype() == "SPLINE":
        vertices, curved = list(entity.construction_tool().approximate(samples)), True
    else:
        path = paths.make_path(entity, segments=16)
        curved = path.has_curves
        vertices = list(path.approximate(max(4, samples // max(1, len(path)))))
    return Stroke([complex(vertex.x, vertex.y) for vertex in vertices], curved)
