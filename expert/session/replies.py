"""Read a line as the answer to the open question, or as a statement."""

import re

from expert.commands.table import commands
from expert.language.answers import flatten
from expert.language.requests import reply_kind
from expert.language.understanding import Understanding, state, understand
from expert.session.question import Question
from expert.session.values import key_named, read_value
from knowledge.errors import InputError, suggest
from knowledge.fields import Document, shown

_FORMULA = re.compile(r"(?:y\s*=)?(?:[a-z]+\d*\s*\(|[\d\s.()^*/+²³-]|x|pi|e)+", re.IGNORECASE)
_FIGURES = re.compile(r"[-+\d\s.,\[\]()]+|nan|inf", re.IGNORECASE)


def direct_answer(question: Question, line: str, answers: Document) -> Understanding | None:
    """Return the answer if the line is nothing but one: a choice, yes or no, a figure."""
    name = question.keys[0]
    key = key_named(name, answers)
    choices = list(question.choices or key.choices)
    word = line.lower().rstrip(".")
    if choices and word.isdecimal() and len(word) < 9:
        if not 1 <= int(word) <= len(choices):
            raise InputError(f"there is no choice {word}. Pick one from 1 to {len(choices)}.")
        return state({name: choices[int(word) - 1]}, answers)
    if word in choices:
        return state({name: word}, answers)
    first, _, rest = line.replace("，", ",").partition(",")
    if (kind := reply_kind(first)) in ("yes", "no"):
        if question.yes_or_no or not (question.why or choices):
            return _with_more(state({name: kind == "yes"}, answers), rest)
        if not rest:
            raise InputError(f"this is no yes-or-no question. {question.ask}")
    if name == "function" and "x" in word and _FORMULA.fullmatch(line):
        return read_value(key, line.rpartition("=")[2], answers)
    if _FIGURES.fullmatch(line) and not (question.columns or choices or question.trials):
        if len(question.keys) > 1:
            raise InputError(f"is that {line} degrees or {line} mm? Give it with its unit.")
        return read_value(key, line, answers)
    if name in ("title", "unit") and line.split()[0] not in commands():
        return read_value(key, line, answers)
    return None


def _with_more(first: Understanding, sentence: str) -> Understanding:
    """Join a yes or no with whatever follows it: "yes, but no gears"."""
    if not sentence.strip():
        return first
    more = understand(sentence, first.answers)
    return Understanding(
        state(flatten(first.understood) | flatten(more.understood), more.answers).understood,
        more.answers,
        tuple(dict.fromkeys(first.said + more.said)),
        more.unknown,
        first.warnings + more.warnings,
    )


def statement(sentence: str, question: Question | None, answers: Document) -> Understanding:
    """Return what a sentence states. One that states nothing is bad input."""
    heard = understand(sentence, answers, question.keys if question else ())
    if not heard.said and question and question.keys == ("time_ratio",):
        heard = understand(f"return {sentence}", answers)
    if heard.said:
        return heard
    if heard.warnings:
        raise InputError(" ".join(heard.warnings) + " Your answers are as they were.")
    words = sentence.split()
    cure = suggest(words[0], commands())
    if not (cure.startswith("Did") and heard.unknown[:1] == (words[0].lower(),) and len(words) < 4):
        cure = "'help sentences' shows what you can say, and 'help' lists the commands."
    if not heard.unknown:
        raise InputError(f"I found no requirement in {shown(sentence)}. {cure}")
    unknown = ", ".join(f'"{word[:40]}"' for word in heard.unknown[:12])
    raise InputError(f"I did not understand {unknown}, so nothing has changed. {cure}")
