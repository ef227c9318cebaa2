"""Plain aligned text. Thousands of rows must print at once, so it does not go through rich."""

from collections.abc import Iterator, Sequence
from textwrap import fill
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_MOST_ROWS_ON_A_SCREEN = 250
_ROWS_SHOWN_OF_MORE = 20
_NARROWEST_LAST_COLUMN = 24


def print_rows(
    console: "Console",
    header: Sequence[str],
    rows: Sequence[Sequence[object]],
    listing: bool = False,
) -> None:
    """Print a table whose last column wraps.

    A ``listing`` keeps to one line for each row in a pipe, and is cut short on a terminal.
    """
    cut = listing and console.is_terminal and len(rows) > _MOST_ROWS_ON_A_SCREEN
    shown = rows[:_ROWS_SHOWN_OF_MORE] if cut else rows
    first, *lines = _aligned(
        header, shown, None if listing and not console.is_terminal else console.width
    )
    console.print(first, style="bold", soft_wrap=True)
    console.out("\n".join(lines))
    if cut:
        console.print(f"... and {len(rows) - len(shown):,} more. --out FILE saves them all.")


def print_facts(console: "Console", facts: Sequence[tuple[str, str]]) -> None:
    """Print each fact beside its name, wrapped to the screen."""
    width = max(len(name) for name, _ in facts) + 2
    for name, text in facts:
        console.out(_wrapped(name.ljust(width), text, console.width))


def counted(count: int, word: str, plural: str = "") -> str:
    """Return a count with its noun.

    >>> counted(1, "chain"), counted(6856, "chain")
    ('1 chain', '6,856 chains')
    """
    return f"{count:,} {word if count == 1 else plural or word + 's'}"


def _aligned(
    header: Sequence[str], rows: Sequence[Sequence[object]], screen: int | None
) -> Iterator[str]:
    numeric = [isinstance(cell, int) for cell in rows[0]]
    table = [list(header), *([f"{c:,}" if isinstance(c, int) else str(c) for c in r] for r in rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = zip(row, widths, numeric, strict=True)
        *start, last = (cell.rjust(w) if right else cell.ljust(w) for cell, w, right in cells)
        lead = "".join(f"{cell}  " for cell in start)
        wraps = screen is not None and not numeric[-1]
        yield _wrapped(lead, last.rstrip(), screen or 0) if wraps else (lead + last).rstrip()


def _wrapped(lead: str, text: str, screen: int) -> str:
    width = max(screen, len(lead) + _NARROWEST_LAST_COLUMN)
    whole = fill(
        text,
        width,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return whole or lead.rstrip()
