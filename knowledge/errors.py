"""The one exception for bad input."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Something a user gave cannot be used. The message names the place and the cure."""


def suggest(word: str, known: Iterable[str]) -> str:
    """Return the cure for an unknown word: the nearest known one, or else all of them.

    >>> suggest("pozes", ["poses", "points"])
    "Did you mean 'poses'?"
    """
    choices = {choice.lower(): choice for choice in sorted(known)}
    nearest = get_close_matches(word.lower()[:100], choices, n=1)
    if nearest:
        return f"Did you mean {choices[nearest[0]]!r}?"
    return f"Choose from: {', '.join(choices.values())}."
