"""The one table reader: poses, points and pairs, from a file or from pasted text.

Graphs are read from the same grid of cells, by :mod:`expert.atlas.graph_tables`.

No row is dropped silently: a row is data, or a title or header above the data, or a comment, or
it gets a warning or an error that names it.

>>> parse_table("θ [°];X (mm);Y (mm)\\n30;1,5;−2\\n", ("x", "y", "angle")).rows
[[1.5, -2.0, 30.0]]
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from expert.files.decoding import decode, read_bytes
from expert.files.messages import within
from expert.files.table.columns import Columns
from expert.files.table.grid import Grid, check_size
from expert.files.table.layout import find_layout
from expert.files.table.numbers import Numbers
from expert.files.table.splitting import split_text
from knowledge.errors import InputError

_MOST_WARNINGS = 10
_OTHER_WORKBOOKS = (".ods", ".numbers", ".xlsb")
_ZIP_MARK = b"PK\x03\x04"
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"  # It starts .xls files, and xlsx files with a password.


@dataclass(frozen=True)
class Table:
    """Rows of numbers in the order of the wanted columns, with angles in degrees.

    ``optional`` holds the optional columns that were there. ``closed`` is true of the points of a
    drawn curve that returns to its start. Showing the ``warnings`` is left to the caller.
    """

    rows: list[list[float]]
    warnings: tuple[str, ...] = ()
    optional: dict[str, list[float]] = field(default_factory=dict)
    closed: bool = False


def read_table(path: Path, columns: Sequence[str] = (), optional: Sequence[str] = ()) -> Table:
    """Read text, an xlsx workbook or, for x and y, a curve in an SVG or DXF drawing.

    Without ``columns``, return all the numbers, less a header and a column of row names.
    """
    data = read_bytes(path)
    with within(path):
        table = _read(data, path.suffix.lower(), columns, optional)
    return replace(table, warnings=tuple(f"{path}: {warning}" for warning in table.warnings))


def parse_table(text: str, columns: Sequence[str] = (), optional: Sequence[str] = ()) -> Table:
    """Read pasted text as :func:`read_table` reads a file."""
    return _table(split_text(text, len(columns)), columns, optional)


def workbook_grid(data: bytes, suffix: str, width: int) -> Grid | None:
    """Return the cells, if this is a workbook. Rows of ``width`` numbers are wanted (0 for any)."""
    if suffix.lower() in _OTHER_WORKBOOKS or data.startswith(_OLD_OFFICE_MARK):
        raise InputError(
            "this kind of workbook cannot be read. Save it as xlsx or CSV, with no password."
        )
    if not data.startswith(_ZIP_MARK):
        return None
    from expert.files.table.workbooks import read_workbook

    return read_workbook(data, width)


def _read(data: bytes, suffix: str, columns: Sequence[str], optional: Sequence[str]) -> Table:
    if suffix in (".svg", ".dxf"):
        if tuple(columns) != ("x", "y"):
            raise InputError(
                f"a drawing gives only x and y, not {', '.join(columns) or 'a table'}. "
                "Give a CSV or xlsx file."
            )
        from expert.files.curves.path import read_curve

        curve = read_curve(data, suffix)
        return Table([[p.real, p.imag] for p in curve.points], curve.warnings, closed=curve.closed)
    if grid := workbook_grid(data, suffix, len(columns)):
        return _table(grid, columns, optional)
    return parse_table(decode(data).text, columns, optional)


def _table(grid: Grid, columns: Sequence[str], optional: Sequence[str]) -> Table:
    widest = max((len(line.cells) for line in grid.lines if not line.comment), default=0)
    check_size(len(grid.lines), len(grid.lines) * widest, widest)
    layout = find_layout(grid.lines, columns)
    numbers = Numbers.of((cell for row in layout.rows for cell in row.cells), grid.decimal_comma)
    reader = Columns(layout, numbers)
    values = reader.named(columns, optional) if columns else {}
    wanted = [values.pop(name) for name in columns] if columns else reader.all()
    warnings = [*grid.warnings, *numbers.warnings, *reader.warnings, *layout.warnings]
    if (more := len(warnings) - _MOST_WARNINGS) > 0:
        warnings[_MOST_WARNINGS:] = [f"there are {more} more warnings like these."]
    return Table([list(row) for row in zip(*wanted, strict=True)], tuple(warnings), values)
