"""The measures that a figure can be of, and the fact that it then gives."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from expert.language.conversions import CONVERSIONS
from expert.language.tokens import Bound, Fact, Reading, Token
from expert.language.vocabulary import data

# "Over 300 mm" and "a maximum swing of 45°" give the motion's extent, and set no limit.
_OF_EXTENT: dict[Bound | None, set[str]] = {"above": {"over"}, "max": {"up to", "最大"}}


@dataclass(frozen=True)
class Measure:
    """One row of the grammar's table of measures."""

    takes: str
    key: str = ""
    cues: str = ""
    hints: str = ""
    bound: str = ""
    convert: str = "same"
    range: str = ""
    start: str = ""

    def accepts(self, figure: Token) -> bool:
        """Say whether the figure is of a kind that this measure can have."""
        if not self.range if figure.has("range") else self.key == "x":
            return False
        if figure.has("crankangle") and self.key in ("swing", "output_sweep"):
            return False
        if figure.has("fraction") and (
            self.key == "dwell" or self.key.endswith(("sweep", "swing"))
        ):
            return "fraction" in self.takes
        return figure.has(*self.takes.split())


@cache
def measures() -> tuple[Measure, ...]:
    """Return the table of measures."""
    return tuple(Measure(**row) for row in data("grammar")["measure"])


def record(reading: Reading, figure: Token, measure: Measure) -> None:
    """Add the fact that a figure gives, unless a "no" or a limit stands in the way."""
    figure.used = figure.taken = True
    clause = reading.clause(figure)
    if figure.denial and any(fact.key == measure.key for fact in reading.facts):
        return  # "50, not 40"
    if not fits_bound(reading, figure, measure.bound):
        return
    value = _of_range(reading, figure, measure) if figure.has("range") else figure.value
    if measure.key == "max_links" and figure.bound == "below":
        value -= 1
    if measure.key in ("input_sweep", "output_sweep", "swing"):
        place = clause.index(figure)
        for sense in clause[max(place - 2, 0) : place + 3]:
            if sense.has("clockwise") and not sense.used:
                sense.used, value = True, -abs(value)
    value, place = CONVERSIONS[measure.convert](value), reading.tokens.index(figure)
    reading.facts.append(Fact(measure.key, value, place, figure.unit))
    if measure.start and figure.has("range"):
        reading.facts.append(Fact(measure.start, figure.value[0], place, weak=True))


def _of_range(reading: Reading, figure: Token, measure: Measure) -> Any:
    """Tell "swings from 40° to 50°", which is 10°, from "a swing of 40 to 50°", which is 45°."""
    clause = reading.clause(figure)
    blank = Token("", set())
    *_, verb, last = (blank, blank, *clause[: clause.index(figure)])
    passes = last.has("from", "between") and not verb.has("be", "of")
    of_a_size = verb.has("stroke") and not verb.has("move") and last.has("between")
    if measure.range != "span" or min(figure.value) <= 0 or (passes and not of_a_size):
        return CONVERSIONS[measure.range](*figure.value)
    reading.warnings.append(f'"{figure.text}" is a range, so I took its middle.')
    return sum(figure.value) / 2


def fits_bound(reading: Reading, figure: Token, side: str) -> bool:
    """Say whether a figure may fill a key that limits this side, and warn if it may not."""
    figure.tags.add("weighed")
    if figure.denial:
        reading.leave_out([figure], f'it comes with "{figure.denial}"')
        return False
    said = {"above": "min", "below": "max"}.get(figure.bound or "", figure.bound)
    if said and side not in ("", "both", said):
        limit = "a lower" if side == "min" else "an upper"
        words = reading.quote(*reading.words(figure))
        reading.warnings.append(f"I left out {words}: only {limit} limit can be required there.")
        return False
    signs = {each.text for each in reading.clause(figure)}
    if said and not side and not signs & _OF_EXTENT.get(figure.bound, set()):
        reading.take_as_exact(figure)
    return True
