"""Where a grid's title, header and data are."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from expert.files.table.grid import Cell, Line
from expert.files.table.headings import INDEX, Heading, heading
from expert.files.table.numbers import UNITS, is_number
from expert.files.table.splitting import is_numbers, split_row
from knowledge.errors import InputError
from knowledge.fields import shown

_LONGEST_PREAMBLE = 200
_MOST_LINES_ON_ITS_SIDE = 50
_SUMMARY = re.compile(r"(totals?|sum|summe|mean|average|合计|总计|平均值?):?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """The data rows, and a heading for each column if there is a header."""

    headings: list[Heading] | None
    rows: list[Line]
    warnings: list[str]

    @property
    def width(self) -> int:
        return _usual_width(self.rows)

    def column(self, index: int) -> list[Cell]:
        return [row.cell(index) for row in self.rows]


def find_layout(lines: list[Line], columns: Sequence[str]) -> Layout:
    """Part the lines. Whatever is passed over, and might have been data, gets a warning."""
    lines = _upright(lines, columns)
    named = _named_header(lines, columns)
    start, headings = (named[0] + 1, named[1]) if named else (0, None)
    above = [line for line in lines[: max(0, start - 1)] if not line.comment]
    rows = [line for line in lines[start:] if not line.comment]
    warnings = [_passed_over(line, "a title") for line in above if _numbers(line) > 1]
    if not any(map(_numbers, rows)):
        raise InputError(_no_numbers(rows, columns))
    if headings is None:
        headings, rows = _unnamed_header(rows, warnings)
    if headings and all(text in UNITS or text == "-" for text in _unbracketed(rows[0]) if text):
        headings, rows = _with_units(headings, rows[0]), rows[1:]
    rows = _without_footer(rows, headings, warnings)
    one_short = headings and len(headings) == _usual_width(rows) - 1
    if headings and one_short and is_index([row.cells[0] for row in rows]):
        headings = [heading(INDEX), *headings]
    return Layout(headings, rows, warnings)


def is_index(cells: Sequence[Cell]) -> bool:
    """Return whether cells count the rows from 0 or 1, or are all names."""
    texts = [cell.text.rstrip(".):") for cell in cells]
    if all(re.match(r"[^\W\d]", text) and not is_number(text) for text in texts):
        return not any(text.lower() in ("nan", "inf", "na", "n/a", "null") for text in texts)
    counts = [re.sub(r"^0+(?=\d)|\.0+$", "", text) for text in texts]
    return any(counts == [str(start + n) for n in range(len(texts))] for start in (0, 1))


def _unbracketed(row: Line) -> list[str]:
    return [cell.text.lower().strip("()[]") for cell in row.cells]


def _with_units(headings: list[Heading], row: Line) -> list[Heading]:
    """Return the headings with the units that stand in a row below them."""
    units = dict(enumerate(map(UNITS.get, _unbracketed(row))))
    return [replace(each, unit=units.get(n) or each.unit) for n, each in enumerate(headings)]


def _numbers(line: Line) -> int:
    return sum(is_number(cell.text) for cell in line.cells)


def _usual_width(rows: Sequence[Line]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: widths[width])


def _passed_over(line: Line, role: str) -> str:
    return f"row {line.number}, {shown(line.text.strip())}, is taken as {role} and not as data."


def _no_numbers(rows: list[Line], columns: Sequence[str]) -> str:
    found = f"; row {rows[0].number} is {shown(rows[0].text.strip())}" if rows else ""
    return (
        f"it holds no rows of numbers{found}. Give {', '.join(columns) or 'numbers'} in each row."
    )


def _upright(lines: list[Line], columns: Sequence[str]) -> list[Line]:
    """Turn a table that has one row for each quantity, with its name first."""
    if not columns or len(lines) >= _MOST_LINES_ON_ITS_SIDE:
        return lines
    rows = [line for line in lines if not line.comment and len(line.cells) > 1 and _numbers(line)]
    names = [heading(row.cells[0].text) for row in rows]
    named = all(any(name.means(column) for name in names) for column in columns)
    numeric = all(_numbers(row) == len(row.filled) - 1 for row in rows)
    if not named or not numeric or len(rows) > len(columns) + 2:
        return lines
    turned = []
    for index in range(max(len(row.cells) for row in rows)):
        cells = [row.cell(index) for row in rows]
        turned.append(Line(rows[0].number, cells, ", ".join(cell.text for cell in cells)))
    return turned


def _named_header(lines: list[Line], columns: Sequence[str]) -> tuple[int, list[Heading]] | None:
    """Return the line, above the first full row of numbers, that names most wanted columns."""
    found = []
    for index, line in enumerate(lines[:_LONGEST_PREAMBLE]):
        if not line.comment and _numbers(line) >= max(len(columns), len(line.filled) - 1, 1):
            break
        below = [
            each for each in lines[index + 1 : index + 20] if not each.comment and _numbers(each)
        ]
        for texts in _splittings(line) if below else ():
            headings = [heading(text) for text in texts]
            count = sum(h.means_any(columns) or h.point is not None for h in headings)
            aligned = len(texts) - _usual_width(below) in (0, -1)
            own = texts == [cell.text for cell in line.cells] and not line.comment
            needed = 1 if own and len(texts) >= len(columns) else max(1, len(columns) - own)
            score = (count, aligned, not line.comment, own, index)
            if (aligned or own) and count >= needed:
                found.append((score, headings))
    if not found:
        return None
    score, headings = max(found, key=lambda each: each[0])
    return score[-1], headings


def _splittings(line: Line) -> list[list[str]]:
    """Return the ways to split a header, which need not have the separator of the data."""
    text = line.text.split(":")[-1] if line.comment else line.text
    ways = [[cell.text for cell in line.cells], re.split(r"\s{2,}", text.strip())]
    ways += [split_row(text, separator) for separator in ",;\t "]
    return [texts for texts in ways if len(texts) < 500 and not any(map(is_number, texts))]


def _unnamed_header(
    rows: list[Line], warnings: list[str]
) -> tuple[list[Heading] | None, list[Line]]:
    """Pass over titles, and take a row of words just above the numbers as the header."""
    width = _usual_width([row for row in rows if _numbers(row)])
    first = next((n for n, row in enumerate(rows) if _starts_data(row, width)), None)
    if first is None:
        return None, rows
    first += _numbers_its_columns(rows[first:])
    titles, headings = rows[:first], None
    if (
        titles
        and len(titles[-1].cells) == width
        and (width > 1 or not titles[-1].text[-1].isdigit())
    ):
        headings = [heading(cell.text) for cell in titles.pop().cells]
    warnings += [_passed_over(row, "a title") for row in titles if re.search(r"\d", row.text)]
    return headings, rows[first:]


def _numbers_its_columns(rows: list[Line]) -> bool:
    """Return whether the first row is a header such as ``,0,1,2`` over numbered rows."""
    corner, *counted = rows[0].cells
    if corner.text or len(counted) < 2 or len(rows) < 3:
        return False
    return is_index(counted) and is_index([row.cells[0] for row in rows[1:]])


def _starts_data(row: Line, width: int) -> bool:
    """Return whether a row is data, be it mistyped, and so must never pass for a title."""
    numeric = [bool(re.match(r"[-+.]?\d|nan$|#", cell.text.lower())) for cell in row.filled]
    if (all(numeric) and len(numeric) > 1) or is_numbers(row.text):
        return True
    return _numbers(row) > 0 and (len(row.cells) == width or 2 * _numbers(row) > len(row.filled))


def _without_footer(
    rows: list[Line], headings: list[Heading] | None, warnings: list[str]
) -> list[Line]:
    header = [each.text for each in headings or ()]
    repeats = [row for row in rows if [cell.text for cell in row.cells] == header]
    warnings += [_passed_over(row, "the header again") for row in repeats[:1]]
    rows = [row for row in rows if [cell.text for cell in row.cells] != header] or rows
    width, end = _usual_width(rows), len(rows)
    while end > 1 and _is_footer(rows[end - 1], width):
        end -= 1
    warnings += [_passed_over(row, "a note") for row in rows[end:]]
    return rows[:end]


def _is_footer(row: Line, width: int) -> bool:
    if _SUMMARY.fullmatch(row.filled[0].text):
        return True
    words = re.match(r"\W*[^\W\d]{2}", row.filled[0].text) and 2 * _numbers(row) < len(row.filled)
    return bool(words) and len(row.cells) != width
