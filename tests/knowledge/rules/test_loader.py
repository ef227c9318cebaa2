import re
from pathlib import Path

import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st

from expert.inference.advisor import advise
from kinematics.tasks.brief import KINDS, read_brief
from knowledge.errors import InputError
from knowledge.rules.loader import MAX_BYTES, load_rules, rule_base
from knowledge.rules.rule import STAGES
from knowledge.rules.vocabulary import SOURCES, TASKS, TERMS

GOOD = """
[[rule]]
id = "dusty"
when.load = "heavy"
when.type.sliders.above = 0
then.prefer = -2
because = "Dust wears the {type.name}."
"""
WHEN = 'when.load = "heavy"'
THEN = "then.prefer = -2"


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "mine.toml"
    path.write_bytes(text.encode(encoding))
    return load_rules([path])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_rule_comes_first(tmp_path, encoding):
    text = GOOD.replace("\n", "\r\n").replace(WHEN, 'when.Load = "HEAVY"')
    rule = load(tmp_path, text, encoding).rules[0]
    assert (rule.id, rule.stage, rule.preference, rule.per_type) == ("dusty", "prefer", -2, True)
    assert list(map(str, rule.conditions)) == ["load is heavy", "type.sliders is above 0"]


def test_an_edited_file_is_read_again_and_a_repeated_one_once(tmp_path):
    load(tmp_path, GOOD)
    assert load(tmp_path, GOOD.replace("-2", "-7")).rules[0].preference == -7
    twice = load_rules([tmp_path / "mine.toml", tmp_path / "mine.toml"])
    assert len(twice.rules) == len(load_rules().rules) + 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (WHEN, 'when.lode = "heavy"', "Did you mean 'load'"),
        (WHEN, 'when.load = "heavvy"', "Did you mean 'heavy'"),
        (WHEN, "when.load = 1", "a word in quotes"),
        (WHEN, "when.load = []", "empty list"),
        (WHEN, "when.load.above = 1", "not a number"),
        (WHEN, "when.swing.abov = 1", "Did you mean 'above'"),
        (WHEN, 'when.swing.above = "strok"', "Did you mean 'stroke'"),
        (WHEN, "when.swing.above = [1]", "Give a number"),
        (WHEN, "when.swing.above = true", "not a number"),
        (WHEN, "when.swing = nan", "finite"),
        (WHEN, "when.reversible = 1", "true or false"),
        (WHEN, 'when.type.id = "slider-crnk"', "Did you mean 'slider-crank'"),
        (WHEN, "when.a.b.c.d.e.f.g = 1", "up to 4 words"),
        (WHEN, "when.search.done = true", "before it is concluded"),
        (WHEN, 'stage = "read"', "before there are any"),
        (WHEN, 'stage = "last"', "not known"),
        (THEN, "then.prefr = 1", "Did you mean 'prefer'"),
        (THEN, "then.prefer = 0", "concludes nothing"),
        (THEN, "then.prefer = 1e9", "from -100 to 100"),
        (THEN, 'then = "reject"', "Give a table"),
        (THEN, "", "lacks 'then'"),
        (THEN, 'then.set.load = "light"', "is a given fact"),
        (THEN, "then.set.need.crank = 3", "true or false"),
        (THEN, 'then.set.type.idle = true\nstage = "widen"', "may still conclude it"),
        (THEN, 'then.reject = true\nstage = "widen"', "too late"),
        ("{type.name}", "{type.__class__}", "there is no fact"),
        ("Dust", "\\u001b[31mDust", "control character"),
        ("because", "becuase", "Did you mean 'because'"),
    ],
)
def test_a_malformed_rule_is_refused_with_its_file_and_id(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        load(tmp_path, GOOD.replace(old, new))
    assert "mine.toml, rule 'dusty'" in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no rules"),
        ("[rule]\nid = 'a'", "[[rule]]"),
        ("[[rule]\n", "line 1"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("format = 2" + GOOD, "Upgrade"),
        (GOOD.replace('id = "dusty"', ""), "rule 1 has no id"),
        (GOOD * 2, "Rename it"),
        (GOOD.replace("dusty", "no-gears"), "built-in"),
        ("#" * (MAX_BYTES + 1), "Divide it"),
    ],
    ids=range(9),
)
def test_a_malformed_file_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        load(tmp_path, text)
    assert "mine.toml" in str(caught.value)


def test_a_file_that_cannot_be_read(tmp_path):
    for path in (tmp_path / "absent.toml", tmp_path, Path("~no-such-user/a"), Path("a\0")):
        with pytest.raises(InputError, match="cannot be read"):
            load_rules([path])
    with pytest.raises(InputError, match="UTF-8"):
        load(tmp_path, GOOD.replace("Dust", "灰尘"), "gbk")


WORDS = st.sampled_from(
    [
        *("load", "swing", "type.links", "type.id", "need.crank", "mine", "type.mine", "step"),
        *("heavy", "unknown", "above", "not", "reject", "prefer", "set", "size", "note", "quick"),
        *("id", "when", "then", "because", "remedy", "stage", "{load}", "{", *STAGES),
    ]
)
SCALARS = WORDS | st.booleans() | st.floats() | st.integers() | st.text(max_size=5) | st.dates()
VALUES = st.recursive(
    SCALARS, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3)
)
PLACES = st.sampled_from(
    [
        *("id", "stage", "because", "remedy", "when", "then", "when load", "when swing"),
        *("when swing above", "when type.id not", "then reject", "then prefer", "then size"),
        *("then set", "then set mine", "then set need.output", "then set atlas.links"),
    ]
)


@settings(max_examples=120)
@given(st.lists(st.tuples(PLACES, VALUES), max_size=2))
def test_any_rule_gives_advice_or_a_clear_error(tmp_path_factory, changes):
    rule = {"id": "mine", "when": {"load": "heavy"}, "then": {"note": True}, "because": "So."}
    for place, value in changes:
        *outer, last = place.split()
        table = rule
        for key in outer:
            if not isinstance(table.get(key), dict):
                table[key] = {}
            table = table[key]
        table[last] = value
    path = tmp_path_factory.getbasetemp() / "mine.toml"
    path.write_text(tomli_w.dumps({"rule": [rule]}), "utf-8")
    try:
        advice = advise(read_brief({"load": "heavy"}), [path])
    except InputError as error:
        assert "mine.toml, rule" in str(error)
    else:
        assert all(candidate.reasons for candidate in advice.candidates)


@given(st.integers(0, len(GOOD)), st.integers(0, 12), st.text(max_size=6))
def test_any_text_gives_rules_or_a_clear_error(start, length, inserted):
    try:
        base = rule_base((("mine.toml", GOOD[:start] + inserted + GOOD[start + length :]),))
    except InputError as error:
        assert "mine.toml" in str(error)
    else:
        assert base.rules[0].source == "mine.toml"


def test_the_vocabulary_knows_every_kind_of_task():
    assert set(TASKS) == set(KINDS)
    known = TERMS.keys() | load_rules().derived.keys()
    assert {name for names in SOURCES.values() for name in names} | SOURCES.keys() <= known


def test_the_manual_lists_every_given_fact():
    page = (Path(__file__).parents[3] / "docs" / "rules.md").read_text("utf-8")
    assert [name for name in TERMS if f"`{name}`" not in page] == []
