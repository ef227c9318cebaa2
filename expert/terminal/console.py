"""The console that all readable output goes through."""

from rich.console import Console


def console(stderr: bool = False) -> Console:
    """Return a console that reads no markup, so users' text stays text.

    Style output with :class:`rich.text.Text` or ``style=``.
    """
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)
