"""What the readers of drawings hand on: strokes, which are joined later."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

from knowledge.errors import InputError

MAX_PIECES = 20_000

_Piece = TypeVar("_Piece")


@dataclass(frozen=True)
class Stroke:
    """The corners of straight lines or, if ``curved``, points close together along a curve."""

    points: list[complex]
    curved: bool = False


def limited(pieces: Iterable[_Piece]) -> list[_Piece]:
    """Return the pieces of a drawing, refusing too many before they are all made."""
    taken = list(islice(pieces, MAX_PIECES + 1))
    if len(taken) > MAX_PIECES:
        raise InputError(
            f"it has more than the limit of {MAX_PIECES:,} pieces. Keep only the path in it."
        )
    return taken
