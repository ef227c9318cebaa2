"""The grid of an xlsx workbook."""

import io
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import openpyxl

from expert.files.table.grid import Grid, Line, check_size, line_of, plain
from expert.files.table.numbers import is_number
from expert.files.table.splitting import COMMENT, split_text
from knowledge.errors import InputError
from knowledge.fields import shown

MAX_UNPACKED_MEGABYTES = 64

# openpyxl has no error of its own for a damaged workbook. XML parsers raise a SyntaxError.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    SyntaxError,
    LookupError,
    ValueError,
    TypeError,
    AttributeError,
    RuntimeError,
)
_ROWS_OF_A_SHEET = 2**20


def read_workbook(data: bytes, width: int) -> Grid:
    """Return the one visible sheet that holds a table; of several, the one that was open."""
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _sheets(data)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError("this is no xlsx workbook, or a damaged one. Save it again.") from error
    grids = {name: _grid(lines, width) for name, lines in sheets.items()}
    tables = [name for name, grid in grids.items() if _holds_table(grid, width)]
    if not tables:
        return next((grid for grid in grids.values() if grid.lines), Grid([]))
    grid = grids[tables[0]]
    if tables[1:]:
        note = (
            f"{len(tables)} sheets hold tables, and only {shown(tables[0])} is read. "
            "To use another, save the workbook with that sheet open."
        )
        return replace(grid, warnings=[note])
    return grid


def _sheets(data: bytes) -> dict[str, list[Line]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 2**20:
            raise InputError(
                f"it unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MB. "
                "Copy the table into a new workbook."
            )
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    visible.sort(key=lambda sheet: sheet is not values.active)
    return {sheet.title: list(_lines(sheet, formulas[sheet.title])) for sheet in visible}


def _lines(values: Any, formulas: Any) -> Iterator[Line]:
    """Yield a sheet's rows. A formula with no saved value stays as text, so that it is missed."""
    values.reset_dimensions()
    formulas.reset_dimensions()
    lines = cells = 0
    for number, (row, typed) in enumerate(zip(values.rows, formulas.values, strict=True), 1):
        texts = [_text(cell, formula) for cell, formula in zip(row, typed, strict=True)]
        lines, cells = lines + any(texts), cells + len(texts)
        check_size(number if number > _ROWS_OF_A_SHEET else lines, cells)
        if any(texts):
            first = next(n for n, text in enumerate(texts) if text)
            comment = COMMENT.match(texts[first])
            text = "\t".join(texts).strip()
            texts[first] = texts[first][comment.end() if comment else 0 :]
            if (line := line_of(number, texts, text, comment is not None)).cells:
                yield line


def _text(cell: Any, formula: object) -> str:
    value = cell.value
    if value is None:
        return "" if formula is None or cell.data_type == "str" else str(formula)
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from being read as a thousand and more.
        return f"{value!r}0" if repr(value)[-4:-3] == "." else repr(value)
    return " ".join(plain(str(value)).split())


def _grid(lines: list[Line], width: int) -> Grid:
    """Return the lines as they are, unless a whole CSV text was pasted into one column."""
    if not lines or width == 1 or any(len(line.filled) > 1 for line in lines):
        return Grid(lines)
    texts = {line.number: line.text for line in lines}
    return split_text("\n".join(texts.get(n, "") for n in range(1, max(texts) + 1)), width)


def _holds_table(grid: Grid, width: int) -> bool:
    counts = (sum(is_number(cell.text) for cell in line.cells) for line in grid.lines[:200])
    return any(count >= (width or 2) for count in counts)
