"""Tables and figures, laid out the same way by every command."""

import math
from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Table


def figure(value: float, scale: float | None = None, digits: int = 5) -> str:
    """Return a number to as many decimals as ``scale``, or itself, has significant digits.

    >>> figure(123.456789), figure(-1e-12, scale=100), figure(0.00123456)
    ('123.46', '0', '0.0012346')
    """
    size = abs(value if scale is None else scale)
    decimals = max(0, digits - 1 - math.floor(math.log10(size))) if size else 0
    text = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def lower_bound(angle: float, decimals: int = 1) -> str:
    """Return an angle in degrees, rounded down so that "at least" stays true.

    >>> lower_bound(math.radians(39.97)), lower_bound(math.radians(30), 0)
    ('39.9°', '30°')
    """
    scale = 10**decimals
    return f"{math.floor(scale * math.degrees(angle) + 1e-6) / scale:.{decimals}f}°"


def coordinates(parts: Sequence[float], scale: float | None = None) -> str:
    """Return a point or an axis."""
    size = scale or max(map(abs, parts))
    return f"({', '.join(figure(part, size) for part in parts)})"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], right: Iterable[int] = ()) -> Table:
    """Return a plain table. The columns numbered in ``right`` are set flush right."""
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    flush_right = set(right)
    for n, name in enumerate(header):
        result.add_column(name, justify="right" if n in flush_right else "left", overflow="fold")
    for row in rows:
        result.add_row(*row)
    return result


def labelled(rows: Iterable[tuple[str, str]]) -> Table:
    """Return labels on the left, each with its text wrapped beside it."""
    result = Table.grid(padding=(0, 1))
    result.add_column(style="bold", no_wrap=True)
    result.add_column(overflow="fold")
    for row in rows:
        result.add_row(*row)
    return result
