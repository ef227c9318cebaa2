"""Tie each figure to the word that says what it measures, by a beam search over their distances."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from expert.language.measures import Measure, measures
from expert.language.tokens import Reading, Token
from expert.language.vocabulary import tag_set

# A tie costs the width of the words between a figure and its cue, plus these. They were set on the
# labelled sentences of the tests.
_HINT = 2.5
_HINT_AT_HAND = 1.0
_OTHER_CLAUSE = 4.0
_SAME_KEY_AGAIN = 3.0
_UNTIED = 11.0
_NEAR_TIE = 1.0

_FARTHEST = 16
_MOST_OPTIONS = 6
_BEAM = 30


@dataclass(frozen=True)
class Tie:
    """A figure with its ``cue``. ``rivals`` are its other ties that cost little more, or less."""

    figure: Token
    cue: Token
    measure: Measure
    cost: float
    rivals: tuple["Tie", ...] = ()


def best_ties(reading: Reading, figures: list[Token]) -> tuple[Tie, ...]:
    """Return the cheapest set of ties in which no cue has two figures of one dimension."""
    beam: list[tuple[float, tuple[Tie, ...]]] = [(0.0, ())]
    for figure in figures:
        options = sorted(_ties(reading, figure), key=lambda tie: tie.cost)[:_MOST_OPTIONS]
        options = [
            replace(tie, rivals=tuple(each for each in options if each.cost < tie.cost + _NEAR_TIE))
            for tie in options
        ]
        grown = [(cost + _UNTIED, ties) for cost, ties in beam]
        for cost, ties in beam:
            for tie in options:
                if not any(_compete(tie, other) for other in ties):
                    again = any(other.measure.key == tie.measure.key for other in ties)
                    grown.append((cost + tie.cost + _SAME_KEY_AGAIN * again, (*ties, tie)))
        beam = sorted(grown, key=lambda entry: entry[0])[:_BEAM]
    return beam[0][1]


def _compete(tie: Tie, other: Tie) -> bool:
    if tie.figure.denial or other.figure.denial:
        return False
    if tie.cue is not other.cue:
        # Only its own name gives a key a second figure, which is then a contradiction.
        hinted = not all(each.cue.has(*each.measure.cues.split()) for each in (tie, other))
        return hinted and tie.measure.key == other.measure.key != ""
    return tie.measure.key == other.measure.key or "bare" in tie.figure.tags | other.figure.tags


def _ties(reading: Reading, figure: Token) -> Iterator[Tie]:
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
                yield Tie(figure, cue, measure, distance + _strain(figure, measure))
            elif cue.has(*measure.hints.split()) and _within_earshot(cue, figure):
                at_hand = (
                    _HINT_AT_HAND if cue.has("move", "slide") and other == place - 1 else _HINT
                )
                hint = 0 if cue.has("within") and not between else at_hand
                yield Tie(figure, cue, measure, distance + hint + _strain(figure, measure))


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
