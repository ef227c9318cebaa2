"""Numbers with their units, and the ranges, proportions and tables that they form."""

from collections.abc import Sequence
from functools import cache

from expert.language.numerals import read_number
from expert.language.tokens import Token, join
from expert.language.vocabulary import data, phrases, units

_BETWEEN_ROWS = ("minor", "article", "comma", "and", "or", "to", "stop", "position", "with")


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(words[0] for words in phrases(data("numbers")[name]))


def figure_at(words: Sequence[str], start: int) -> tuple[Token, int] | None:
    """Return the figure that begins at ``start``, and its end. Angles come out in degrees."""
    number = read_number(words, start)
    if number is None:
        unit = _unit_at(words, start + 1, 1) if words[start] in ("a", "an") else None
        if unit is None or unit[0] not in ("mm", "cm", "m", "in", "degree"):
            return None
        number = (1.0, start + 1)
    value, end = number
    token = Token("", {"number", "bare"}, value)
    if 0 < value < 1 and (words[start].isalpha() or "/" in words[start:end]):
        token.tags = {"number", "bare", "fraction"}
    while token.has("bare", "percent") and (unit := _unit_at(words, end, token.value)):
        if token.has("percent") and unit[0] != "turn":
            break
        _apply(token, unit[0])
        end = unit[1]
    if token.has("angle") and token.value == 360:
        token.tags.add("wholeturn")
    if token.has("angle", "bare") and token.value == 90:
        token.tags.add("rightangle")
    token.text = join(list(words[start:end]))
    return token, end


def _apply(token: Token, name: str) -> None:
    unit = data("numbers")["units"][name]
    token.tags = {"number", unit["dimension"], *(["turns"] if name == "turn" else [])}
    if unit["dimension"] != "length":
        token.value *= unit["size"]
    elif unit["size"]:
        token.unit = name


def _unit_at(words: Sequence[str], start: int, value: float) -> tuple[str, int] | None:
    place = start
    while 0 < value <= 1 and place < len(words) and words[place] in _listed("linkers"):
        place += 1
    end, unit = units().longest(words, place)
    if end == place:
        return None
    if unit.value == "turn" and value > 1:
        return None
    if words[place] == "in" and end < len(words) and words[end] in _listed("not_inches"):
        return None
    return str(unit.value), end


def join_figures(tokens: list[Token]) -> list[Token]:
    """Join "1 to 10", "2:1", neighbouring rows and runs of unknown Chinese characters."""
    joined: list[Token] = []
    for token in tokens:
        if not (_extend_table(joined, token) or _extend_figure(joined, token)):
            if (
                joined
                and not (token.tags or joined[-1].tags)
                and min(token.text, joined[-1].text) >= "\u2e80"
            ):
                joined[-1].text += token.text
            else:
                joined.append(token)
    for token in joined:
        if token.has("table"):
            shape = len(token.value), len(token.value[0])
            token.tags.add(f"table{shape[1]}")
            token.tags |= {(1, 2): {"pair"}, (2, 2): {"corners"}, (1, 4): {"corners"}}.get(
                shape, set()
            )
    return joined


def _extend_table(joined: list[Token], token: Token) -> bool:
    place = len(joined) - 1
    while token.has("table") and place >= 0 and joined[place].has(*_BETWEEN_ROWS):
        place -= 1
    if not (token.has("table") and place >= 0 and joined[place].has("table")):
        return False
    joined[place].value += token.value
    joined[place].text += f" {token.text}"
    del joined[place + 1 :]
    return True


def _extend_figure(joined: list[Token], token: Token) -> bool:
    if len(joined) < 2 or not (token.has("number") and joined[-2].has("number")):
        return False
    first, middle = joined[-2:]
    before = joined[-3] if len(joined) > 2 else Token("", set())
    if (
        first.has("range")
        or token.has("range")
        or not (first.has("bare") or first.tags == token.tags)
    ):
        return False
    if first.unit not in (None, token.unit):
        return False
    if middle.text in (":", "比") and token.value and token.has("bare"):
        first.tags, first.value = {"number", "proportion"}, first.value / token.value
    elif middle.has("to") or middle.text == "~" or (middle.has("and") and before.has("between")):
        revised = any(each.has("change") for each in joined[-8:])
        first.tags = token.tags - {"wholeturn"} | (set() if revised else {"range"})
        first.value, first.unit = token.value if revised else (first.value, token.value), token.unit
    else:
        return False
    first.text = join([first.text, middle.text, token.text])
    joined.pop()
    return True
