"""Clauses, and what each "no" and each "at least" applies to."""

from itertools import pairwise

from expert.language.tokens import Bound, Reading, Token
from expert.language.vocabulary import data, tag_set

_BOUNDS: dict[str, Bound] = {
    "more": "above",
    "less": "below",
    "atleast": "min",
    "atmost": "max",
    "ormore": "min",
    "orless": "max",
}
_OPPOSITE: dict[Bound, Bound] = {"above": "max", "below": "min", "min": "below", "max": "above"}
_LINKS = {"four-bar": 4, "six-bar": 6, "eight-bar": 8}
_AFTER_A_FEELING = ("to", "of", "about", "by", "with", "on")
_DRIVERS = ("motor", "crank", "rotate", "full", "wholeturn")


def bind(reading: Reading) -> None:
    """Number the clauses, then tie each bound and each negation to its word."""
    clause = 0
    for token in reading.tokens:
        clause += token.has("stop", "comma", "and")
        token.clause = clause
    for token in reading.tokens:
        if token.has("number", "fourlinks") or token.value in list(_LINKS):
            _bind_bound(reading, token)
    for token in reading.tokens:
        if token.has("not", "banned"):
            _bind_denial(reading, token)


def _bind_bound(reading: Reading, figure: Token) -> None:
    clause = reading.clause(figure)
    place = clause.index(figure)
    reach = len(clause) if figure.has("number") else 2
    before = _until_figure(clause[:place][::-1])[:reach]
    after = _until_figure(clause[place + 1 :])[:reach]
    followed = any(each.has("number") for each in clause[place + 1 :])
    signs = [each for each in after[:3] if each.has("ormore", "orless")]
    compared = [
        word
        for share, word in pairwise(clause)
        if share.has("percent", "times", "fraction") and word.has("more", "less")
    ]
    before = [each for each in before if each not in compared]
    signs += [each for each in before if each.has("more", "less", "atleast", "atmost")]
    signs += [each for each in after if each.has("atleast", "atmost") and not followed]
    for word in before[:1]:
        word.used |= word.has("better")  # Every limit is one that may be bettered.
    if sign := next((each for each in signs if not each.used), None):
        sign.used = True
        for extreme in before:  # "The minimum angle is above 40" has one limit.
            extreme.used |= extreme.has("atleast", "atmost")
        figure.tags.add("limited")
        figure.bound = next(bound for tag, bound in _BOUNDS.items() if sign.has(tag))
        if not figure.has("number"):
            figure.tags, figure.value = {"number", "counted"}, _LINKS.get(figure.value, 4)
        elif figure.has("wholeturn") and figure.bound == "below":
            figure.bound, figure.denial = None, sign.text  # Less than 360° is no whole turn.


def _until_figure(tokens: list[Token]) -> list[Token]:
    return tokens[: next((n for n, each in enumerate(tokens) if each.has("number")), len(tokens))]


def _bind_denial(reading: Reading, denial: Token) -> None:
    target = _target(reading, denial)
    if target is None:
        _withhold_clause(reading, denial)
        return
    denial.used = True
    if target.denial and (denial.has("or") or (denial.text, target.denial) == ("no", "not")):
        return  # "neither … nor" and "don't want no" deny once.
    for token in _with_fellows(reading, target, denial):
        if token.bound:
            token.bound = _OPPOSITE[token.bound]
        elif token.has("number") and any(each.has("worse") for each in reading.clause(token)):
            next(each for each in reading.clause(token) if each.has("worse")).used = True
        else:
            token.denial = "" if token.denial else denial.text
            token.tags ^= {"denied"}
            token.tags |= denial.tags & {"needless"}


def _target(reading: Reading, denial: Token) -> Token | None:
    clause = reading.clause(denial)
    place = clause.index(denial)
    after, before = clause[place + 1 :], clause[:place][::-1]
    telling = [each for each in after if not each.tags & tag_set("skipped")]
    if telling and telling[0].has("offset", "slide") and not any(each.bound for each in after):
        return telling[0]
    if denial.has("banned"):
        return _first_target(before) or _first_target(after) or _referred_to(reading, denial)
    if target := _first_target(after):
        if _may_deny_again(after[: after.index(target)]):
            return None
        _mute(after[: after.index(target)])
        return target
    if any(not each.has("allow", "banned") for each in telling) or _looks_ahead(denial, after):
        return None
    return _first_target(before) or _referred_to(reading, denial)


def _may_deny_again(between: list[Token]) -> bool:
    """Say whether an unknown word could undo the "no", as in "not | allergic to | gears"."""
    return any(
        not word.tags and following.text in _AFTER_A_FEELING
        for word, following in pairwise(between)
    )


def _looks_ahead(denial: Token, after: list[Token]) -> bool:
    """Say whether a "no" is about the words after it alone, as in "without noise"."""
    return denial.has("without") and bool(after)


def _first_target(tokens: list[Token]) -> Token | None:
    kinds = (tag_set("targets"), tag_set("lesser_targets"))
    return next((token for tags in kinds for token in tokens if token.tags & tags), None)


def _referred_to(reading: Reading, denial: Token) -> Token | None:
    """Return what is meant in "Sliders? No." or in "gears are noisy, so avoid them"."""
    clause = reading.clause(denial)
    if not all(
        each is denial or each.has("stop", "comma", "and", "minor", "be") for each in clause
    ):
        return None
    pointed = any(each.has("them") or "them" in each.text for each in clause)
    if clause[0].text == "." and not pointed:
        return None
    earlier = [
        each
        for each in reading.tokens[: reading.tokens.index(denial)]
        if each.has("slider", "gear", "type") and (pointed or each.clause == denial.clause - 1)
    ]
    return earlier[-1] if earlier and not earlier[-1].denial else None


def _mute(tokens: list[Token]) -> None:
    """Keep the motions between a "no" and its word from being read as wanted."""
    for token in tokens:
        token.used |= token.text == "more"  # "No more gears" compares nothing.
        if token.has("verb"):
            token.tags -= {"motion", "verb", "slide"}


def _with_fellows(reading: Reading, target: Token, denial: Token) -> list[Token]:
    """Return the target and whatever is listed with it."""
    tokens = reading.tokens
    if target.has(*_DRIVERS):
        later = tokens[tokens.index(target) :]
        return [each for each in later if each.clause == target.clause and each.has(*_DRIVERS)]
    forward = tokens.index(denial) < tokens.index(target)
    rest = tokens[tokens.index(target) + 1 :] if forward else tokens[: tokens.index(target)][::-1]
    kin = [tags.split() for tags in data("grammar")["lists"]]
    fellows, joiner = [target], None
    for token in rest:
        if token.has("not", "banned", "stop"):
            break
        if token.has("and", "or", "comma"):
            joiner = token
        elif joiner and token.tags & tag_set("targets") and not token.has("number"):
            same = any(token.has(*tags) and fellows[-1].has(*tags) for tags in kin)
            if not (joiner.has("or") or (same and _stands_bare(reading, token, target))):
                break
            fellows.append(token)
            joiner = None
        elif token.tags and not token.has("minor", "article"):
            break
    return fellows


def _stands_bare(reading: Reading, token: Token, target: Token) -> bool:
    """Say whether a listed word has nothing said of it in its own clause."""
    clause = reading.clause(token)
    before = clause[: clause.index(token)]
    if token.clause == target.clause:
        return True
    if any(each.has("allow", "be", "only", "not", "banned", "wanted") for each in clause):
        return False
    later = reading.tokens[reading.tokens.index(token) :]
    last = clause[0].has("comma") and not any(each.has("and", "or") for each in later)
    # "Not a crank-rocker, a drag link" and "no gears and a slider that moves 45 mm" want one.
    wants_one = last or any(each.has("number") for each in clause)
    return not any(each.has("with") or (wants_one and each.has("article")) for each in before)


def _withhold_clause(reading: Reading, denial: Token) -> None:
    words = reading.words(denial)
    if denial in words and _looks_ahead(denial, tail := words[words.index(denial) + 1 :]):
        words = [denial, *tail]
    if words:
        reading.leave_out(words, f'I could not tell what "{denial.text}" applies to')
