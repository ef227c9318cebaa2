"""Tie each figure to the word that says what it measures."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from expert.language.conversions import CONVERSIONS
from expert.language.tokens import Fact, Reading, Token
from expert.language.vocabulary import data, tag_set

_HINT = 2.5
_OTHER_CLAUSE = 4.0
_SAME_KEY_AGAIN = 3.0
_UNTIED = 11.0
_FARTHEST = 16
_BEAM = 30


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
        if figure.has("fraction") and self.key == "dwell":
            return "fraction" in self.takes
        return figure.has(*self.takes.split())


@dataclass(frozen=True)
class _Tie:
    figure: Token
    cue: Token
    measure: Measure
    cost: float


@cache
def measures() -> tuple[Measure, ...]:
    """Return the table of measures."""
    return tuple(Measure(**row) for row in data("grammar")["measure"])


def tie_figures(reading: Reading, expected: tuple[str, ...]) -> None:
    """Add a fact for each figure. One with no cue goes to the first ``expected`` key it suits."""
    figures = [each for each in reading.tokens if each.has("number") and not each.taken]
    for tie in sorted(_best_ties(reading, figures), key=lambda tie: bool(tie.figure.denial)):
        for token in reading.clause(tie.cue):
            token.used |= token is tie.cue or token.has(
                *tie.measure.cues.split(), *tie.measure.hints.split()
            )
        tie.cue.tags.add("measured")
        # "The input turns 60°" does not make it a crank.
        if tie.measure.key.endswith("_sweep") and tie.cue.has("rotate", "sweep"):
            tie.cue.tags -= {"motion", "verb", "swing", "rotate"}
        if tie.measure.key:
            _record(reading, tie.figure, tie.measure)
        else:
            tie.figure.used = tie.figure.taken = True
            reading.warnings.append(
                f"I cannot require {reading.quote(tie.cue, tie.figure)}: the search chooses sizes."
            )
    implied = tuple(
        key
        for tag, keys in data("grammar")["unnamed"].items()
        if any(token.has(tag) for token in reading.tokens)
        for key in keys.split()
    )
    for figure in figures:
        if not all(token.tags for token in reading.clause(figure)):
            continue  # The unknown word may be what the figure measures.
        keys = expected if figure.has("bare") else expected + implied
        fitting = (m for key in keys for m in measures() if m.key == key and m.accepts(figure))
        free = (m for m in fitting if all(fact.key != m.key for fact in reading.facts))
        if not figure.taken and (measure := next(free, None)):
            _record(reading, figure, measure)
    _read_bare_cues(reading)
    _mark_repeated_cues(reading)


def _mark_repeated_cues(reading: Reading) -> None:
    """Count as understood each further word for a key that has its figure."""
    keys = {fact.key for fact in reading.facts}
    cues = [cue for measure in measures() if measure.key in keys for cue in measure.cues.split()]
    for token in reading.tokens:
        token.used |= token.has(*cues) and not token.denial


def _best_ties(reading: Reading, figures: list[Token]) -> tuple[_Tie, ...]:
    """Return the cheapest set of ties in which no cue has two figures of one dimension."""
    beam: list[tuple[float, tuple[_Tie, ...]]] = [(0.0, ())]
    for figure in figures:
        options = sorted(_ties(reading, figure), key=lambda tie: tie.cost)[:6]
        grown = [(cost + _UNTIED, ties) for cost, ties in beam]
        for cost, ties in beam:
            for tie in options:
                if not any(_compete(tie, other) for other in ties):
                    again = any(other.measure.key == tie.measure.key for other in ties)
                    grown.append((cost + tie.cost + _SAME_KEY_AGAIN * again, (*ties, tie)))
        beam = sorted(grown, key=lambda entry: entry[0])[:_BEAM]
    return beam[0][1]


def _compete(tie: _Tie, other: _Tie) -> bool:
    if tie.cue is not other.cue or tie.figure.denial or other.figure.denial:
        return False
    return tie.measure.key == other.measure.key or "bare" in tie.figure.tags | other.figure.tags


def _ties(reading: Reading, figure: Token) -> Iterator[_Tie]:
    place = reading.tokens.index(figure)
    suited = [measure for measure in measures() if measure.accepts(figure)]
    named = {tag for measure in suited for tag in f"{measure.cues} {measure.hints}".split()}
    first = max(place - _FARTHEST, 0)
    for other, cue in enumerate(reading.tokens[first : place + _FARTHEST + 1], first):
        if cue.taken or cue.tags.isdisjoint(named):
            continue
        between = reading.tokens[min(place, other) + 1 : max(place, other)]
        distance = sum(map(_width, between)) + _OTHER_CLAUSE * abs(cue.clause - figure.clause)
        distance += 0.1 if other > place else 0
        for measure in suited:
            too_few = figure.value in (1, 2, 3) and not figure.bound
            if measure.key == "max_links" and (too_few or distance >= _OTHER_CLAUSE):
                continue
            if cue.has(*measure.cues.split()):
                yield _Tie(figure, cue, measure, distance + _strain(figure, measure))
            elif cue.has(*measure.hints.split()) and _within_earshot(cue, figure):
                hint = 0 if cue.has("within") and not between else _HINT
                yield _Tie(figure, cue, measure, distance + hint + _strain(figure, measure))


def _within_earshot(hint: Token, figure: Token) -> bool:
    """A hint reaches forward into a later clause, though not to a limit that has no unit."""
    if figure.bound and figure.has("bare"):
        return hint.clause == figure.clause
    return hint.clause <= figure.clause


def _width(token: Token) -> float:
    if token.has("number"):
        return 1.5
    return 0.15 if token.tags & tag_set("slight") else 0.6


def _strain(figure: Token, measure: Measure) -> float:
    """A figure with a bound more likely belongs to a key that is a limit."""
    return -1.5 if figure.bound and measure.bound else 0


def _record(reading: Reading, figure: Token, measure: Measure) -> None:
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
    words = reading.quote(
        *(t for t in reading.clause(figure) if t is figure or not t.has("stop", "comma", "and"))
    )
    if figure.denial:
        reading.warnings.append(f'I left out "{figure.text}", as it comes with "{figure.denial}".')
        return False
    said = {"above": "min", "below": "max"}.get(figure.bound or "", figure.bound)
    if said and side not in ("", "both", said):
        limit = "a lower" if side == "min" else "an upper"
        reading.warnings.append(f"I left out {words}: only {limit} limit can be required there.")
        return False
    if said and not side and not any(t.text in ("over", "up to") for t in reading.clause(figure)):
        reading.warnings.append(f'I took "{figure.text}" as the figure to meet, not as a limit.')
    return True


def _read_bare_cues(reading: Reading) -> None:
    """Remove the key of a cue that has no figure but a "no" or a "never mind"."""
    for place, cue in enumerate(reading.tokens):
        named = [m for m in measures() if m.key and cue.has(*m.cues.split())]
        if cue.used or cue.taken or not named or cue.has(*tag_set("not_withdrawn")):
            continue
        clause = reading.clause(cue)
        if any(each.has("number") or not each.tags for each in clause):
            continue
        waived = any(each.has("allow") or each.text == "any" for each in clause)
        if not cue.denial and any(each.has("unchanged") for each in clause):
            cue.used = True
            reading.remarks.append(f"The {named[0].key.replace('_', ' ')} stays as it was.")
        elif cue.denial or waived:
            cue.used = cue.taken = True
            reading.facts.append(Fact(named[0].key, None, place))
