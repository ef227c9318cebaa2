"""Designs are chosen by their place in a list, counted from 1."""

from collections.abc import Sequence
from typing import TypeVar

from knowledge.errors import InputError

_Entry = TypeVar("_Entry")


def numbered_design(designs: Sequence[_Entry], number: int) -> _Entry:
    """Return the design at a place, or say which places there are.

    >>> numbered_design(["best", "next"], 2)
    'next'
    """
    if 1 <= number <= len(designs):
        return designs[number - 1]
    cures = {0: "The list is empty.", 1: "There is only design 1."}
    cure = cures.get(len(designs), f"Choose from 1 to {len(designs)}.")
    raise InputError(f"there is no design {number}. {cure}")
