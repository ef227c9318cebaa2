"""Numbers written in digits, in English words or in Chinese characters."""

import math
import re
from collections.abc import Sequence

from expert.language.vocabulary import data

DIGITS = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?(?:e[-+]?\d+)?|\.\d+"

_CHINESE = dict(zip("零一二三四五六七八九两〇", (*range(10), 2, 0), strict=True))
_CHINESE_SCALES = {"十": 10, "百": 100, "千": 1000}

Numeral = tuple[float, int]
"""A value, and the place of the first word after it."""


def read_number(words: Sequence[str], start: int) -> Numeral | None:
    """Read the number that begins at ``start``, if one does.

    >>> read_number("two hundred and fifty mm".split(), 0)
    (250.0, 4)
    >>> read_number("one and a half".split(), 0), read_number("四分之三", 0)
    ((1.5, 4), (0.75, 4))
    """
    word = _at(words, start)
    if word in ("minus", "negative", "负") and (after := _whole(words, start + 1)):
        return -after[0], after[1]
    if word == "半":
        return 0.5, start + 1
    if word in ("pi", "π"):
        return _continued(words, math.pi, start + 1)
    if word in ("half", "quarter"):
        return 1 / _part(word), start + 1
    if word in ("a", "an") and _part(_at(words, start + 1)):
        return 1 / _part(words[start + 1]), start + 2
    whole = _whole(words, start)
    return whole and _continued(words, *whole)


def _at(words: Sequence[str], place: int) -> str:
    return words[place] if place < len(words) else ""


def _part(word: str) -> int:
    parts: dict[str, int] = data("numbers")["parts"]
    return parts.get(word.removesuffix("s"), 0)


def _continued(words: Sequence[str], value: float, end: int) -> Numeral:
    """Read what makes a fraction of a whole number."""
    word = _at(words, end)
    if word == "/" and (below := _whole(words, end + 1)) and below[0]:
        return value / below[0], below[1]
    mixed = re.fullmatch(r"(\d)/(\d\d?)", "".join(words[end : end + 3]))
    if mixed and int(mixed[1]) < int(mixed[2]):
        return value + int(mixed[1]) / int(mixed[2]), end + 3
    if word == "分" and _at(words, end + 1) == "之" and value and (top := _whole(words, end + 2)):
        return top[0] / value, top[1]
    if part := 2 if word == "半" else _part(word):
        return value / part, end + 1
    if word == "and" and _at(words, end + 1) in ("a", "one") and _part(_at(words, end + 2)):
        return value + 1 / _part(words[end + 2]), end + 3
    if word in ("point", "点"):
        digits = {**data("numbers")["small"], **_CHINESE}
        decimals = ""
        while _at(words, end + 1 + len(decimals)) in digits and len(decimals) < 6:
            decimals += str(digits[words[end + 1 + len(decimals)]])[0]
        if decimals:
            return value + float(f"0.{decimals}"), end + 1 + len(decimals)
    return value, end


def _whole(words: Sequence[str], start: int) -> Numeral | None:
    word = _at(words, start)
    if re.fullmatch(f"-?(?:{DIGITS})", word):
        return float(word.replace(",", "")), start + 1
    if word in _CHINESE or word in _CHINESE_SCALES:
        return _chinese(words, start)
    return _english(words, start)


def _english(words: Sequence[str], start: int) -> Numeral | None:
    small, scales = data("numbers")["small"], data("numbers")["scales"]
    thousands, value, end, room = 0, 0, start, 100
    if _at(words, end) == "a" and _at(words, end + 1) in scales:
        end += 1
    while True:
        word = _at(words, end)
        if word in small and small[word] < room:
            value += small[word]
            room = 10 if small[word] >= 20 else 0
        elif word == "hundred" and value < 100:
            value, room = (value or 1) * 100, 100
        elif word == "thousand" and not thousands:
            thousands, value, room = (value or 1) * 1000, 0, 100
        elif not (word == "and" and end > start and room == 100 and _at(words, end + 1) in small):
            return (float(thousands + value), end) if end > start else None
        end += 1


def _chinese(words: Sequence[str], start: int) -> Numeral:
    total, digit, scale, end = 0, 0, 1, start
    while (word := _at(words, end)) in _CHINESE_SCALES or (word in _CHINESE and not digit):
        if word in _CHINESE_SCALES:
            scale = _CHINESE_SCALES[word]
            total, digit = total + (digit or 1) * scale, 0
        else:
            digit = _CHINESE[word]
            scale = scale if digit else 1
        end += 1
    # 一百二 is 120, and 一百零二 is 102.
    return float(total + digit * max(scale // 10, 1)), end
