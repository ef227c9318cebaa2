"""Changes that are counted from an earlier answer: "reduce the stroke by 50", "double it"."""

from expert.language.measures import Measure, measures
from expert.language.tokens import Fact, Reading, Token
from knowledge.fields import Document

REVISABLE = ("swing", "stroke", "length", "dwell")
"""The keys that "it" can stand for."""

_DIRECTIONS = ("up", "down", "tighten", "loosen")
_MOTIONS = ("move", "drives", "forth")
_MULTIPLES = ("times", "fraction")
_SHARES = (*_MULTIPLES, "percent")
_UNANSWERED = ""
_NO_FIGURE = "give the new figure itself"
_RATIOS = ("time_ratio", "max_link_ratio")
_SAME_FIGURE = {"stroke": "length", "swing": "output_sweep", "angle_tolerance": "tolerance"}


def read_steps(reading: Reading, earlier: Document) -> None:
    """Add a fact for each clause that changes an earlier figure by so much, or so many times."""
    for figure in (token for token in reading.tokens if token.has("number")):
        clause = reading.words(figure)
        shared = _shared_verb(reading, clause)
        clause = shared + clause
        if figure.has("range", "denied", "seconds", "pace", "unusable"):
            continue
        if _compares(clause):
            if any(token.has("thanbefore") for token in clause):
                reading.leave_out(clause, _NO_FIGURE)
            continue
        direction = _direction(clause, figure)
        scales = figure.has(*_SHARES) if reading.mentions("change") else figure.has(*_MULTIPLES)
        if direction is None and (figure.bound or not scales):
            continue
        named = _named(clause, figure, earlier)
        if direction is None and not figure.has("multiply"):
            named = [each for each in named if _is_scaled(each[0], clause, figure, earlier)]
        if named or (
            direction and direction.has("shift") and not direction.has(*_MOTIONS, "adding")
        ):
            chosen = dict(named if shared else named[:1])
            _record(reading, clause, figure, direction, chosen, earlier)
    _ask_for_figures(reading, earlier)


def _shared_verb(reading: Reading, clause: list[Token]) -> list[Token]:
    """Return the first half of "increase the swing and the dwell by 10°", given the second."""
    before = [each for each in reading.tokens if each.clause == clause[0].clause - 1]
    own = any(each.has(*_DIRECTIONS) for each in clause) or not any(t.has("by") for t in clause)
    if own or any(each.has("number") for each in before):
        return []
    return before if any(each.has("shift") for each in before) else []


def _ask_for_figures(reading: Reading, earlier: Document) -> None:
    """Warn of a change that does not say how much, as "a longer stroke" does not."""
    cues = [cue for each in measures() if each.key in earlier for cue in each.cues.split()]
    for token in reading.tokens:
        clause = reading.words(token)
        free = token.has("banned") or not (token.used or token.has(*_MOTIONS))
        if token.has(*_DIRECTIONS) and free and not _compares(clause):
            figure = any(each.has("number") for each in clause)
            no_more = token.has("more") and any(each.denial for each in clause)
            if figure or no_more or not any(each.has(*cues) for each in clause):
                continue
            if _figure_follows(reading, token):
                token.used = True
            else:
                reading.leave_out(clause, _NO_FIGURE)


def _figure_follows(reading: Reading, complaint: Token) -> bool:
    """Say whether the next clause has a figure and no subject: "too much swing, | make it 30"."""
    following = [each for each in reading.tokens if each.clause == complaint.clause + 1]
    cues = [cue for each in measures() for cue in each.cues.split()]
    return any(t.has("number") for t in following) and not any(t.has(*cues) for t in following)


def _compares(clause: list[Token]) -> bool:
    """Say whether the clause sets one stroke or link against another, or has several figures."""
    others = ("back", "forth", "quick", "than", "shortest", "longest")
    figures = sum(token.has("number") for token in clause)
    return figures > 1 or any(t.has(*others) and not t.has(*_DIRECTIONS) for t in clause)


def _direction(clause: list[Token], figure: Token) -> Token | None:
    """Return the word that makes a step of the figure: "50 mm longer", "reduce it by 50 mm"."""
    place = clause.index(figure)
    before = [each for each in clause[:place] if not each.has("minor", "article")]
    for token in clause[place + 1 : place + 2]:
        if token.has(*_DIRECTIONS) and not token.has("shift"):
            return token
    for token in before:
        at_once = token is clause[place - 1] and token.has("shift")
        if token.has(*_DIRECTIONS) and (at_once or before[-1].has("by")):
            return token
    return None


def _named(clause: list[Token], figure: Token, earlier: Document) -> list[tuple[str, Measure]]:
    """Return the answered keys that the clause may mean, or a mark that it names another key."""
    suited = [m for m in measures() if m.key and m.key != "x"]
    suited = [m for m in suited if figure.has(*_SHARES) or m.accepts(figure)]
    words = [token for token in clause if token is not figure]
    found = [m for m in suited if any(word.has(m.key, *m.cues.split()) for word in words)]
    keyed = [(m.key if m.key in earlier else _SAME_FIGURE.get(m.key, m.key), m) for m in found]
    if found:
        known = [each for each in keyed if each[0] in earlier and each[1].convert == "same"]
        new = any(token.has("shift") and token.has(*_MOTIONS, "adding") for token in clause)
        return known or ([] if new else [(_UNANSWERED, found[0])])
    if any(
        token.alien or token.has("faster", "size", "link", "rocker", "cargo") for token in clause
    ):
        return []
    given = {m.key: m for m in suited if m.key in REVISABLE and m.key in earlier}
    return list(given.items()) if len(given) == 1 else []


def _is_scaled(key: str, clause: list[Token], figure: Token, earlier: Document) -> bool:
    """Tell "half the stroke" from "a stroke of 1/2" and "dwell half the time"."""
    if key not in earlier or key in _RATIOS:
        return False
    if figure.has("times"):
        return True
    following = clause[clause.index(figure) + 1 :]
    shortened = any(each.has("down") for each in clause) and "/" not in figure.text
    of_it = figure.has("percent") or shortened or any(each.has("article") for each in following)
    return of_it and key not in ("dwell", "tolerance")


def _record(
    reading: Reading,
    clause: list[Token],
    figure: Token,
    direction: Token | None,
    named: dict[str, Measure],
    earlier: Document,
) -> None:
    if not (named and named.keys() <= earlier.keys()) or any(token.denial for token in clause):
        reading.leave_out(clause, _NO_FIGURE)
        return
    for token in clause:
        token.used = token.taken = bool(token.tags)
    if any(token.has("preposition") for token in clause):
        figure.bound = None  # "Raise the limit by 5"
    place = reading.tokens.index(figure)
    for key, measure in named.items():
        old, sign = earlier[key], _sign(direction, measure)
        if direction is None or (figure.has("times") and figure.value > 0):
            once_more = direction is not None and figure.value == 1  # 增加一倍 doubles it.
            reading.facts.append(Fact(key, old * (figure.value + once_more) ** sign, place))
        elif figure.has(*_SHARES):
            reading.facts.append(Fact(key, old * (1 + sign * figure.value), place))
        else:
            step = sign * figure.value * (-1 if old < 0 else 1)
            reading.facts.append(Fact(key, step, place, figure.unit, base=old))


def _sign(direction: Token | None, measure: Measure) -> int:
    if direction is None:
        return 1
    if direction.has("tighten", "loosen"):
        return 1 if direction.has("tighten") == (measure.bound == "min") else -1
    return -1 if direction.has("down") else 1
