"""Clauses, and what each "no" and each "at least" applies to."""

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
_DRIVERS = ("motor", "crank", "rotate", "full", "wholeturn")


def bind(reading: Reading) -> None:
    """Number the clauses, then tie each bound and each negation to its word."""
    clause = 0
    for token in reading.tokens:
        clause += token.has("stop", "comma", "and")
        token.clause = clause
    for token in reading.tokens:
        if token.has("number") or (token.has("type") and token.value in _LINKS):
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
    signs += [each for each in before if each.has("more", "less", "atleast", "atmost")]
    signs += [each for each in after if each.has("atleast", "atmost") and not followed]
    if sign := next((each for each in signs if not each.used), None):
        sign.used = True
        figure.bound = next(bound for tag, bound in _BOUNDS.items() if sign.has(tag))
        if figure.has("type") and sign.text != "limit":
            figure.tags, figure.value = {"number", "counted"}, _LINKS[figure.value]


def _until_figure(tokens: list[Token]) -> list[Token]:
    return tokens[: next((n for n, each in enumerate(tokens) if each.has("number")), len(tokens))]


def _bind_denial(reading: Reading, denial: Token) -> None:
    target = _target(reading, denial)
    if target is None:
        _withhold_clause(reading, denial)
        return
    denial.used = True
    if denial.has("or") and target.denial:
        return
    for token in _with_fellows(reading, target, denial):
        if token.bound:
            token.bound = _OPPOSITE[token.bound]
        elif token.has("number") and any(each.has("worse") for each in reading.clause(token)):
            next(each for each in reading.clause(token) if each.has("worse")).used = True
        else:
            token.denial = "" if token.denial else denial.text
            token.tags ^= {"denied"}


def _target(reading: Reading, denial: Token) -> Token | None:
    clause = reading.clause(denial)
    place = clause.index(denial)
    after, before = clause[place + 1 :], clause[:place][::-1]
    near = [each for each in after if not each.tags or not each.tags <= tag_set("skipped")][:1]
    if near and near[0].has("offset", "slide") and not any(each.bound for each in after):
        return near[0]
    sides = (before, after) if denial.has("banned") else (after, before)
    for side in sides:
        for tags in (tag_set("targets"), tag_set("lesser_targets")):
            if target := next((each for each in side if each.tags & tags), None):
                if side is before and denial.has("not") and any(not each.tags for each in after):
                    return None
                _mute(side[: side.index(target)] if side is after else [])
                return target
    # "Sliders? No."
    earlier = [each for each in reading.tokens if each.clause == denial.clause - 1]
    alone = all(each is denial or each.has("stop", "comma", "minor") for each in clause)
    return next((each for each in earlier[::-1] if alone and each.has("slider", "gear")), None)


def _mute(tokens: list[Token]) -> None:
    """Keep the motions between a "no" and its word from being read as wanted."""
    for token in tokens:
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
    own = ("allow", "be", "only", "not", "banned", "with")
    wanted = ("use", "want", "need", "prefer", "keep", "yes", "try", "用", "要", "采用", "使用")
    clause = reading.clause(token)
    return token.clause == target.clause or not any(
        each.has(*own) or each.text in wanted for each in clause
    )


def _withhold_clause(reading: Reading, denial: Token) -> None:
    clause = [each for each in reading.clause(denial) if not each.has("stop", "comma", "and")]
    if not clause:
        return
    for token in clause:
        token.used = token.taken = bool(token.tags)
    reading.warnings.append(
        f'I could not tell what "{denial.text}" applies to, so I left out {reading.quote(*clause)}.'
    )
