"""Split a typed expression into numbers, whitelisted names and signs."""

import math
import re
import unicodedata
from typing import NamedTuple

from kinematics.expressions.tree import FUNCTIONS
from knowledge.errors import InputError, suggest

CONSTANTS = {"pi": math.pi, "e": math.e}

_SPELLINGS = {
    "π": "pi",
    "log": "ln",
    "lg": "log10",
    "tg": "tan",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "√": "sqrt",
    "**": "^",
}
_NAMES = sorted({"x", *CONSTANTS, *FUNCTIONS, *_SPELLINGS}, key=len, reverse=True)
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)|"
    + "|".join(map(re.escape, _NAMES))
    + r"|[-+*/^()|°]"
)
_SIGNS = str.maketrans("−–×·⋅∙÷⁄[]{}", "--****//()()")
_SUPERSCRIPTS = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LEFT_SIDE = re.compile(r"\s*(?:[a-z]\s*(?:\(\s*x\s*\))?\s*=){1,2}")
_WORD = re.compile(r"[^\W\d]+")


class Token(NamedTuple):
    """A name or sign in its one spelling, or ``number`` with its value; and how it was typed."""

    kind: str
    typed: str
    value: float = 0.0


def tokens(text: str, place: str) -> list[Token]:
    """Return the tokens of the text after any ``y =``."""
    plain = _SUPERSCRIPTS.sub(lambda power: f"^({power[0]})", text)
    plain = unicodedata.normalize("NFKC", plain).lower().translate(_SIGNS)
    start = left.end() if (left := _LEFT_SIDE.match(plain)) else 0
    found = []
    while start < len(plain):
        if plain[start].isspace():
            start += 1
            continue
        match = _TOKEN.match(plain, start)
        if match is None:
            raise InputError(f"{place} has {_unknown(plain, start)}")
        typed, start = match[0], match.end()
        kind = _SPELLINGS.get(typed, typed)
        if match["number"]:
            found.append(Token("number", typed, float(typed)))
        else:
            found.append(Token(kind, typed, CONSTANTS.get(kind, 0.0)))
    return found


def _unknown(text: str, start: int) -> str:
    for word in _WORD.finditer(text):
        if word.start() <= start < word.end():
            if len(word[0]) == 1:
                return f"the letter {word[0]!r}. Write the variable as x, and numbers for the rest."
            names = [name for name in _NAMES if name.isascii() and name.isalnum()]
            return f"the unknown name {word[0][:40]!r}. {suggest(word[0], names)}"
    if text[start] == ",":
        return "a comma. Write decimals with a point; each function takes one argument."
    return f"the sign {text[start]!r}. Use numbers, x, + - * / ^, brackets and named functions."
