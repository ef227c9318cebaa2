"""The strokes of an SVG drawing, in the unit of its page, with y upwards from the lower edge."""

import io
import re
from typing import Any

import numpy as np
import svgelements as svg

from expert.files.curves.strokes import Stroke, limited
from expert.files.decoding import decode
from knowledge.errors import InputError

MAX_COPIES = 20

_SAMPLES = 8192
# svgelements has no error of its own. XML parsers raise a SyntaxError.
_DAMAGE = (
    SyntaxError,
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    ArithmeticError,
    RuntimeError,
)


def read_strokes(data: bytes) -> list[Stroke]:
    """Return a stroke for each part of each visible shape."""
    text = re.sub(r"^\s*<\?xml[^>]*>", "", decode(data).text)
    if len(re.findall(r"<(?:\w+:)?use\b", text)) > MAX_COPIES:
        raise InputError(f"it has more than {MAX_COPIES} clones (<use>). Keep only the path in it.")
    limited(re.finditer("<[^/]", text))
    try:
        page = svg.SVG.parse(io.StringIO(text), on_error="raise")
        scale, top = _page(page)
        shapes = [each for each in page.elements() if isinstance(each, svg.Shape)]
        paths = [abs(svg.Path(s)) for s in shapes if _shows(s)]
        limited(segment for path in paths for segment in path)
        parts = [list(part) for path in paths for part in path.as_subpaths()]
        return [_stroke(part, scale, top) for part in parts]
    except InputError:
        raise
    except _DAMAGE as error:
        where = f" ({error})" if isinstance(error, SyntaxError) else ""
        raise InputError(f"this is not valid SVG{where}. Save it again as plain SVG.") from error


def _shows(shape: Any) -> bool:
    clear = re.fullmatch(r"0(\.0*)?%?", str(shape.values.get("opacity", "")).strip())
    return not clear and shape.values.get("visibility") not in ("hidden", "collapse")


def _page(page: Any) -> tuple[float, float]:
    """Return the page's unit in pixels, and its height in that unit."""
    unit = re.search(r"(mm|cm|in|pt|pc)\s*$", str(page.values.get("width", "")))
    scale = float(svg.Length(f"1{unit[1]}").value(ppi=svg.DEFAULT_PPI)) if unit else 1.0
    has_height = page.viewbox is not None or str(page.values.get("height", "%"))[-1] != "%"
    return scale, float(page.height) / scale if has_height else 0.0


def _stroke(segments: list[Any], scale: float, top: float) -> Stroke:
    curves = sum(isinstance(segment, svg.Curve) for segment in segments)
    steps = np.linspace(0, 1, max(8, _SAMPLES // max(1, curves)) + 1)[1:]
    first = segments[0]
    points = [] if isinstance(first, svg.Move) else [first.start]
    for segment in segments:
        points += list(segment.npoint(steps)) if isinstance(segment, svg.Curve) else [segment.end]
    return Stroke([complex(p[0] / scale, top - p[1] / scale) for p in points], curves > 0)
