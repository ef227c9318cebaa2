"""Times in seconds and crank angles, as parts of one turn of the crank."""

import math
from itertools import pairwise

from expert.language.tokens import Reading, Token

_NEAR = 3


def share_cycle(reading: Reading) -> None:
    """Turn seconds into crank angles if the cycle's time is known, and tag the two strokes' parts.

    Two angles that make a whole turn between them, beside both strokes, get the tag ``part``.
    """
    times = _figures(reading, "seconds")
    period = _period(reading, times)
    for token in times:
        if period and not token.used and token.value < period:
            token.tags = {"number", "angle", "turns", "crankangle"}
            token.value *= 360 / period
    if reading.mentions("back", "forth") and not reading.mentions("dwell"):
        for pair in pairwise(_figures(reading, "angle", "percent", "fraction")):
            angles = [each.value * (1 if each.has("angle") else 360) for each in pair]
            if math.isclose(sum(angles), 360):
                for token, angle in zip(pair, angles, strict=True):
                    token.tags, token.value = {"number", "angle", "part"}, angle


def _figures(reading: Reading, *tags: str) -> list[Token]:
    return [
        each for each in reading.tokens if each.has(*tags) and not (each.has("range") or each.taken)
    ]


def _period(reading: Reading, times: list[Token]) -> float | None:
    """Return the seconds that one turn takes: as said, from the speed, or as its parts add up."""
    whole = min(times, key=lambda token: _from_cycle(reading, token), default=None)
    speed = next((token for token in _figures(reading, "rpm") if token.value > 0), None)
    if speed and times:
        speed.used = speed.taken = True
        return float(60 / speed.value)
    if whole and _from_cycle(reading, whole) <= _NEAR:
        _give_unit(reading, times)
        longest = max(times, key=lambda token: token.value)
        if len(times) > 1 and _from_cycle(reading, longest) <= _NEAR:
            longest.used = longest.taken = True
            return float(longest.value)
    if len(times) > 1 and reading.mentions("dwell"):
        for token in times:
            token.used = not any(t.has("dwell", "back", "forth") for t in reading.clause(token))
        return float(sum(token.value for token in times))
    return None


def _from_cycle(reading: Reading, time: Token) -> float:
    """Return how many words part a time from "cycle" in its clause."""
    clause = reading.clause(time)
    place = clause.index(time)
    return min((abs(n - place) for n, t in enumerate(clause) if t.has("cycle")), default=math.inf)


def _give_unit(reading: Reading, times: list[Token]) -> None:
    """Read "the return takes 2" as seconds."""
    for before, token in zip(reading.tokens, reading.tokens[1:], strict=False):
        if (
            before.has("duration", "cycle")
            and token.has("bare")
            and not token.has("fraction", "range")
        ):
            token.tags = {"number", "seconds"}
            times.append(token)
