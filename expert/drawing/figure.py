"""Drawings as picture files."""

from collections.abc import Sequence
from pathlib import Path

from expert.drawing.layout import lay_out
from expert.drawing.shapes import Drawing
from expert.drawing.svg import svg
from expert.files.writing import replacing, write_text
from knowledge.errors import InputError

SUFFIXES = (".svg", ".png", ".pdf")


def check_figure_name(path: Path) -> None:
    """Refuse a file name whose ending is no picture format."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"cannot tell the format of {path}. End its name in .svg, .png or .pdf.")


def save_figure(
    drawings: Drawing | Sequence[Drawing], path: Path, columns: int | None = None, title: str = ""
) -> None:
    """Write one drawing, or several side by side, in the format that the suffix names."""
    check_figure_name(path)
    sheet = lay_out(drawings, columns, title)
    if path.suffix.lower() == ".svg":
        write_text(path, svg(sheet, title) + "\n")
        return
    from expert.drawing.painter import save_sheet

    with replacing(path) as scratch:
        save_sheet(sheet, scratch, path.suffix.lower()[1:])
