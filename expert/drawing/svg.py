"""A sheet as SVG."""

from collections.abc import Iterable, Mapping
from html import escape

from expert.drawing.layout import Mark, Sheet
from expert.drawing.shapes import Circle, Label, Role
from expert.drawing.style import PAPER, Paint, font_size, paint_of, text_colour
from expert.drawing.text import printable
from kinematics.arrays import Points

_SANS = "font-family=\"'Helvetica Neue', Arial, 'Noto Sans CJK SC', sans-serif\""
_FONTS = {
    Role.NAME: "font-family=\"'STIX Two Text', 'Times New Roman', serif\" font-style=\"italic\"",
    Role.BOLD: f'{_SANS} font-weight="bold"',
}


def svg(sheet: Sheet, title: str = "", links: Mapping[str, int] | None = None) -> str:
    """Return an SVG element. Marks of the numbered ``links`` are tagged, for a page to move."""
    numbers = links or {}
    elements = [
        _element(mark, sheet.height, numbers.get(mark.link) if mark.link else None)
        for mark in sheet.marks
    ]
    return svg_frame(sheet.width, sheet.height, title, elements)


def svg_frame(width: float, height: float, title: str, elements: Iterable[str]) -> str:
    """Return an SVG element of white paper that holds these elements."""
    name = escape(printable(title) or "Drawing")
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
            f'viewBox="0 0 {width:g} {height:g}" role="img" aria-label="{name}" '
            'stroke-linecap="round" stroke-linejoin="round">',
            f'<rect width="{width:g}" height="{height:g}" fill="{PAPER}"/>',
            *elements,
            "</svg>",
        ]
    )


def paint_attributes(paint: Paint) -> dict[str, str]:
    """Return the SVG attributes that give a shape its look."""
    attributes = {"fill": paint.fill or "none", "stroke": paint.stroke}
    attributes["stroke-width"] = f"{paint.width:g}"
    if paint.fill_opacity < 1:
        attributes["fill-opacity"] = f"{paint.fill_opacity:.3g}"
    if paint.dashes:
        attributes["stroke-dasharray"] = " ".join(f"{dash:g}" for dash in paint.dashes)
    return attributes


def path_data(pieces: Iterable[Points], height: float) -> str:
    """Return the ``d`` of a path, with y turned downwards."""
    return "".join(
        "M" + " ".join(f"{z.real:.2f},{height - z.imag:.2f}" for z in piece.tolist())
        for piece in pieces
    )


def _element(mark: Mark, height: float, link: int | None) -> str:
    tag = "" if link is None else f' data-link="{link}"'
    if isinstance(mark, Label):
        halo = "" if mark.role is Role.NODE else f' stroke="{PAPER}" stroke-width="3"'
        return (
            f'<text{tag} x="{mark.at.real:.1f}" y="{height - mark.at.imag:.1f}" dy="0.33em" '
            f'text-anchor="middle" {_FONTS.get(mark.role, _SANS)} font-size="{font_size(mark):g}" '
            f'fill="{text_colour(mark)}"{halo} paint-order="stroke">{escape(mark.text)}</text>'
        )
    look = " ".join(f'{key}="{value}"' for key, value in paint_attributes(paint_of(mark)).items())
    if isinstance(mark, Circle):
        x, y = mark.centre.real, height - mark.centre.imag
        return f'<circle{tag} cx="{x:.2f}" cy="{y:.2f}" r="{mark.radius:.2f}" {look}/>'
    return f'<path{tag} d="{path_data(mark.pieces(), height)}" {look}/>'
