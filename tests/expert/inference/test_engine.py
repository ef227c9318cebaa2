import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from expert.inference.advisor import conclusions, reason
from expert.inference.engine import engine_name
from expert.inference.matching import plain_matcher
from kinematics.tasks.brief import read_brief
from knowledge.rules.rule import ORDERINGS, Condition, Rule

adapter = pytest.importorskip("expert.inference.durable_adapter")

# Values on which durable-rules itself stumbles are here on purpose.
NAMES = st.sampled_from(["a", "b", "c.d", "id", "sid", "$s"])
NUMBERS = st.sampled_from([0, 1, 1e-9, 1e16, -2.5])
VALUES = NUMBERS | st.booleans() | st.sampled_from(["1", "true", "unknown", '"', "曲柄"])
CONDITIONS = st.builds(
    Condition, NAMES, st.sampled_from(["is", "not"]), st.tuples(VALUES) | st.tuples(VALUES, VALUES)
) | st.builds(Condition, NAMES, st.sampled_from(list(ORDERINGS)), st.tuples(NUMBERS | NAMES))


def rules_of(conditions):
    return [Rule(f"r{n}", "test", "read", tuple(each), "So.") for n, each in enumerate(conditions)]


def run_python(code, **environment):
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@given(
    st.lists(st.lists(CONDITIONS, min_size=1, max_size=3), max_size=12),
    st.lists(st.dictionaries(NAMES, VALUES), min_size=1, max_size=4),
)
def test_both_matchers_agree_on_any_rules(conditions, fact_sets):
    rules = rules_of(conditions)
    durable, plain = adapter.durable_matcher(rules), plain_matcher(rules)
    assert list(map(durable, fact_sets)) == list(map(plain, fact_sets))


@given(
    st.fixed_dictionaries(
        {},
        optional={
            "task": st.sampled_from(["motion", "function", "quick-return", "dwell"]),
            "input": st.sampled_from(["rotating", "oscillating", "sliding"]),
            "output": st.sampled_from(["rotating", "oscillating", "sliding", "general"]),
            "load": st.sampled_from(["light", "heavy"]),
            "reversible": st.booleans(),
            "require": st.fixed_dictionaries(
                {"sliders": st.booleans(), "full_rotation": st.booleans()},
                optional={"max_links": st.integers(4, 8), "types": st.just(["six-bar", "oldham"])},
            ),
        },
    )
)
def test_both_matchers_give_the_same_advice(document):
    brief = read_brief(document)
    durable = conclusions(reason(brief, matcher=adapter.durable_matcher))
    assert durable == conclusions(reason(brief, matcher=plain_matcher))


@pytest.mark.parametrize(
    "conditions",
    [
        [[Condition("f0", "is", (1,))]] * 300,
        [[Condition(f"f{n}", "is", (1,))] for n in range(600)],
        [[Condition("f0", "is", (n,))] for n in range(600)],
        [[Condition(f"f{n + k}", "at_least", (1,)) for k in range(16)] for n in range(0, 580, 9)],
    ],
    ids=["one pattern", "many facts", "many values", "long rules"],
)
def test_rules_beyond_the_limits_of_durable_rules(conditions):
    rules, facts = rules_of(conditions), {f"f{n}": 1 for n in range(600)}
    assert adapter.durable_matcher(rules)(facts) == plain_matcher(rules)(facts) != []


def test_ctrl_c_is_not_swallowed_and_leaves_no_state(monkeypatch):
    rules = rules_of([[Condition("a", "is", (1,))]])
    match = adapter.durable_matcher(rules)

    def interrupt(*_):
        raise KeyboardInterrupt

    for name in ("assert_fact", "start_action_for_state", "complete_and_start_action"):
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(adapter.durable_rules_engine, name, interrupt)
            match({"a": 1})
        assert (match({"a": 1}), match({"a": 2})) == (rules, [])


ADVISE = """
from expert.inference.advisor import advise
from expert.inference.engine import engine_name
from kinematics.tasks.brief import read_brief
advise(read_brief({}))
print(engine_name(), advise(read_brief({"task": "dwell"})).candidates[0].type)
"""


def test_durable_rules_survives_memory_that_is_not_blank():
    assert run_python(ADVISE, MALLOC_PERTURB_="165") == f"{engine_name()} stephenson-3"
    assert engine_name().startswith("durable-rules 2.")


def test_the_built_in_matcher_takes_over():
    without = "import sys; sys.modules['durable_rules_engine'] = None"
    assert run_python(without + ADVISE) == "built-in matcher stephenson-3"
