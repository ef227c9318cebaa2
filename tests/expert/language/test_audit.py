"""Nothing that could turn a sentence's sense may pass without effect and without a word."""

import random
import re

import pytest

from expert.language.answers import nest
from expert.language.understanding import understand
from knowledge.errors import InputError
from tests.expert.language.scoring import labelled

SENTENCES = labelled("sentences.toml")
QUALIFIED = re.compile(
    r"\b(no|not|never|without|than|least|most|under|over|above|below|up to)\b|n't"
)


def reply(sentence, given):
    try:
        return understand(sentence, nest(given))
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    ("place", "change"),
    [
        (r"(?<![\w.])\d+", lambda found: str(int(found[0]) + 7)),
        (r"\b(should|must|is|are|can|will)\b", lambda found: f"{found[0]} not"),
        (r"(?<=[a-z] )\d+", lambda found: f"less than {found[0]}"),
    ],
    ids=["figure", "negation", "comparison"],
)
def test_a_changed_sentence_gets_a_changed_reply(place, change):
    plain = [each for each in SENTENCES if re.search(place, each) and not QUALIFIED.search(each)]
    for sentence in random.Random(0).sample(plain, 25):
        given = SENTENCES[sentence].get("given", {})
        before = reply(sentence, given)
        if "at most" not in " ".join(before.said):  # There, "less than" says nothing new.
            assert reply(re.sub(place, change, sentence, count=1), given) != before, sentence


@pytest.mark.parametrize(
    ("sentence", "named"),
    [
        ("the coupler must be longer than the frame", "longer than"),
        ("the rocker should be twice as long as the crank", "twice"),
        ("the input must not be a ram", "not"),
        ("no cylinder", "cylinder"),
        ("at most one slider", "one slider"),
        ("gears are the first to go", "gears"),
        ("I am not allergic to gears", "allergic"),
        ("we tried a scotch yoke", "scotch yoke"),
        ("the box is 40 mm", "40 mm"),
        ("the motor is 150 mm above the table", "150 mm"),
        ("the stroke is adjustable from 50 to 100 mm", "50 to 100"),
    ],
)
def test_what_cannot_be_used_is_named_and_sets_no_figure_or_limit(sentence, named):
    heard = understand(sentence, {})
    assert named in " ".join(heard.warnings)
    assert heard.answers.keys() <= {"task", "input", "output"} or heard.answers["require"] == {
        "full_rotation": True
    }


@pytest.mark.parametrize("sentence", ["set the colour to 3", "enlarge the nozzle by 5"])
def test_a_figure_of_something_else_revises_nothing(sentence):
    heard = understand(sentence, {"swing": 40})
    assert heard.answers == {"swing": 40}
    assert heard.unknown or heard.warnings


def test_a_limit_on_a_time_is_not_dropped():
    heard = understand("dwell for 0.5 s in a cycle of less than 2 s", {})
    assert heard.warnings == ('I took "2 s" as the figure to meet, not as a limit.',)


def test_less_than_a_whole_turn_is_no_full_rotation():
    heard = understand("the crank rotates through less than 360 degrees", {})
    assert heard.answers["require"] == {"full_rotation": False}


def test_a_count_of_rows_is_held_against_the_rows():
    assert "speak of 4" in understand("through 4 points: (0,0) (9,4) (20,5)", {}).warnings[0]
    assert not understand("through 3 points: (0,0) (9,4) (20,5)", {}).warnings


def test_a_length_with_two_likely_meanings_is_pointed_out():
    (warning,) = understand("the frame is to reciprocate 25 mm", {}).warnings
    assert {"frame", "stroke"} <= set(re.findall(r"\w+", warning))


def test_two_timed_tables_are_a_contradiction():
    table = "(0,0) at crank 0°, ({},1) at crank 40°, (4,1) at crank 90°"
    heard = understand(f"{table.format(2)}; no gears; {table.format(3)}", {})
    assert "contradicts" in heard.warnings[0]
