"""Which format a file is to have, and whether so many results can go there."""

from collections.abc import Collection
from pathlib import Path

from expert.atlas.formats import SUFFIXES
from expert.phrases import series
from knowledge.errors import InputError

MOST_ON_A_SHEET = 10_000
MOST_IN_ONE_REPLY = 1_000_000
MOST_IN_A_STREAM = 500_000_000


def format_of(name: str, allowed: Collection[str]) -> str:
    """Return the format that a file's suffix stands for."""
    form = SUFFIXES.get(Path(name).suffix.lower())
    if form is None or form not in allowed:
        choices = series([suffix for suffix, each in SUFFIXES.items() if each in allowed], "or")
        raise InputError(f"cannot tell the format of {name!r}. End its name in {choices}.")
    return form


def check_room(count: float, size: str, most: int, place: str, cure: str) -> None:
    """Refuse more results than a place can hold. ``size`` is their number in words."""
    if count > most:
        raise InputError(f"that is {size}, and {place} holds at most {most:,}. {cure}")
