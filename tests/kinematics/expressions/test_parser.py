import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kinematics.expressions.domain import first_undefined
from kinematics.expressions.parser import parse
from kinematics.tasks.brief import read_brief
from knowledge.errors import InputError

X = 0.7


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x^2", X**2),
        ("x**1.5", X**1.5),
        ("y = 2x", 2 * X),
        ("f(x)=3x²+x⁻¹", 3 * X**2 + 1 / X),
        ("-x^2", -(X**2)),
        ("2^-x", 2**-X),
        ("2^x^2", 2 ** (X**2)),
        ("1/2x", X / 2),
        ("1 - x - 1", -X),
        ("ln x + lg(x) + log(x) + log2(x)", 2 * math.log(X) + math.log10(X) + math.log2(X)),
        ("sin 2x cos x", math.sin(2 * X) * math.cos(X)),
        ("sin(x)^2 + sin^2 x + sin²(x)", 3 * math.sin(X) ** 2),
        ("sin(πx/2)", math.sin(math.pi * X / 2)),
        ("SIN(X°)", math.sin(math.radians(X))),
        ("√x·(x−1)(x+1)", math.sqrt(X) * (X * X - 1)),
        ("2e^x + 2e-1 + 2exp(x)", 4 * math.exp(X) + 0.2),
        ("2|x-1| + |x|", 2 * (1 - X) + X),
        ("ｙ＝（ｘ＋１）÷２", (X + 1) / 2),
        ("x" + "+x" * 249, 250 * X),
    ],
)
def test_reads_what_people_type(text, value):
    assert parse(text)(X) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os').system('true')", "unknown name '__import__'"),
        ("x.real", "the sign '.'"),
        ("sinn(x)", "Did you mean 'sin"),
        ("a*x", "letter 'a'"),
        ("1,5x", "comma"),
        ("(x+1", "lacks a closing"),
        ("x+1)", "out of place"),
        ("x2", "out of place"),
        ("x+", "ends where a value"),
        ("sin^-1(x)", "unclear power"),
        ("9^9^9^9", "enormous power"),
        ("x^1e9", "enormous power"),
        ("1e999x", "enormous number"),
        ("x + 1/0", "undefined"),
        ("(" * 100 + "x" + ")" * 100, "nested"),
        ("-" * 400 + "x", "nested"),
        ("sin^(" * 99, "nested"),
        ("x+" * 10**5, "characters long"),
    ],
    ids=lambda text: text[:20],
)
def test_refuses_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@pytest.mark.parametrize(
    ("text", "start", "end", "where"),
    [
        ("ln x", 0, 1, 0),
        ("1/(x - 0.31234)", 0, 1, 0.31234),
        ("1/(x^2 - 2)^2", 0, 2, math.sqrt(2)),
        ("(x - 1/3)^-2", 0, 1, 1 / 3),
        ("ln|x - 1/3|", 0, 1, 1 / 3),
        ("tan x", 0, math.pi / 2, math.pi / 2),
        ("atan(1/(3x - 1))", 0, 1, 1 / 3),
        ("sqrt((x - 1/3)^2 - 1e-14)", 0, 1, 1 / 3),
        ("sqrt(1 - x^2)", -1, 1, None),
        ("ln x", 1e-9, 1, None),
        ("1/exp(x)", 0, 100, None),
        ("1/(x^2 + 1e-8)", -1, 1, None),
        ("x^1.5 + asin x", 0, 1, None),
    ],
)
def test_finds_where_a_function_is_undefined(text, start, end, where):
    assert first_undefined(parse(text), start, end) == pytest.approx(where, abs=1e-6)


PIECES = [*"xxx20 +-*/^()()|°²πe,", ".5", "1e300", "sin", "tan", "ln", "sqrt", "exp", "y="]


@settings(max_examples=300)
@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_any_text_gives_a_task_or_a_clear_error(text):
    keys = {"function": text, "x": [0, 2], "input_sweep": 60, "output_sweep": 60}
    try:
        task = read_brief({"task": "function", **keys}).task
    except InputError as error:
        assert str(error).startswith(("function ", "the output ")) and str(error)[-1] in ".?"
    else:
        assert np.isfinite(task.wanted(task.samples(77))).all()


def _joined(parts):
    (left, a), sign, (right, b) = parts
    return f"({left}){sign}({right})", {"+": a + b, "-": a - b, "*": a * b, "": a * b}[sign]


TREES = st.recursive(
    st.just(("x", X)) | st.integers(0, 9).map(lambda n: (str(n), n)),
    lambda inner: (
        st.tuples(inner, st.sampled_from(["+", "-", "*", ""]), inner).map(_joined)
        | inner.map(lambda each: (f"cos({each[0]})", math.cos(each[1])))
    ),
    max_leaves=8,
)


@given(TREES)
def test_a_written_tree_reads_back_with_its_value(tree):
    assert parse(tree[0])(X) == pytest.approx(tree[1])
