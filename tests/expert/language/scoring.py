"""Compare what was understood of a sentence with the facts expected of it.

Beside task keys, a label may hold `given` (the earlier answers), `gone` (the keys that the sentence
withdraws), `but` (the types that it excludes), `warns` (that a warning is called for) and `unread`
(the words that it should name as not understood).
"""

import tomllib
from pathlib import Path

import pytest

from expert.language.answers import flatten, nest
from expert.language.type_lists import others
from expert.language.understanding import understand

IMPLIED = {"task", "input", "output", "unit"}


def labelled(name):
    return tomllib.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def faults(sentence, expected):
    """Return the expected facts that were missed, the facts that are wrong, and the reading."""
    wanted = {key: value for key, value in expected.items() if key not in ("warns", "unread")}
    given = wanted.pop("given", {})
    reading = understand(sentence, nest(given))
    found, kept = flatten(reading.understood), flatten(reading.answers)
    if "but" in wanted:
        wanted["types"] = others(wanted.pop("but"))
    still_there = {key: None for key in wanted.pop("gone", ()) if key in kept}
    implied = IMPLIED | ({"full_rotation"} if found.get("input") == "rotating" else set())
    missed = {key: value for key, value in wanted.items() if key not in found.keys() & kept}
    missed |= still_there
    wrong = {
        key: value
        for key, value in found.items()
        if (not _same(value, wanted[key]) if key in wanted else key not in implied)
    }
    return missed, wrong, reading


def _same(value, wanted):
    return value == (pytest.approx(wanted, rel=1e-4) if isinstance(value, float) else wanted)
