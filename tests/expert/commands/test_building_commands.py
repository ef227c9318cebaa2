import json
import math

import pytest

from expert.commands.dispatch import run
from expert.commands.workspace import Workspace
from tests.independent import samples

TASK = 'task = "quick-return"\ntime_ratio = 1.0\nstroke = 40\n[require]\ntolerance = 0.1\n'


@pytest.fixture
def task(tmp_path):
    (tmp_path / "task.toml").write_text(TASK + 'types = ["slider-crank"]\n')
    return "task.toml"


def test_the_stroke_of_a_centred_slider_crank_depends_on_its_crank_alone(linkwright, task):
    result = linkwright("sensitivity", task, "--tolerance", 0.08, "--json").json
    slopes = {each["link"]: each["sensitivity"]["stroke"] for each in result["dimensions"]}
    assert slopes == pytest.approx({"frame": 0, "crank": 2, "coupler": 0}, abs=1e-6)
    stroke = result["errors"][0]
    assert (stroke["worst_case"], stroke["largest_tolerance"]) == pytest.approx((0.16, 0.05), 1e-4)
    text = " ".join(linkwright("sensitivity", task, "--tolerance", 0.08).out.split())
    assert "some builds will exceed the 0.1 allowed" in text and "will not jam" in text


def test_a_task_its_saved_result_and_the_session_agree(linkwright, task, tmp_path):
    (tmp_path / "saved.json").write_text(linkwright("design", task, "--json").out)
    words = ["--load", "-100", "--steps", "4"]
    result, session = linkwright("forces", task, *words, "--json").json, Workspace(in_session=True)
    run(["design", task], session)
    saved = linkwright("forces", "saved.json", 1, *words, "--json").json
    for other in (saved, run(["forces", *words], session).data):
        assert other["input_torque"]["values"] == pytest.approx(result["input_torque"]["values"])
    # With the crank square to the slide, the torque is the force times the crank.
    assert [abs(v) for v in result["input_torque"]["values"]] == pytest.approx([0, 2e3, 0, 2e3, 0])
    assert abs(result["input_torque"]["peak"]["value"]) > 2000


@pytest.mark.parametrize(
    "mechanism",
    [samples.four_bar(40, 55, 25, 50), samples.spherical_four_bar(20, 60, 50, 70)],
    ids=["with dead points", "spherical"],
)
@pytest.mark.parametrize("command", ["forces", "sensitivity"])
def test_a_mechanism_file(linkwright, tmp_path, mechanism, command):
    (tmp_path / "m.json").write_text(json.dumps(mechanism))
    shown, result = linkwright(command, "m.json"), linkwright(command, "m.json", "--json").json
    assert shown.status == 0 and max(map(len, shown.out.splitlines())) <= 80
    if command == "sensitivity":
        assert all(0 < e["statistical"] < e["worst_case"] < math.inf for e in result["errors"])
    else:
        ends = result["input_torque"]["values"][0]
        assert (ends is None) == ("dead point" in shown.out) == (mechanism["space"] == "planar")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["forces"], "'forces task.toml'"),
        (["forces", "task.toml", "--load", 1, 2], "give one force"),
        (["forces", "task.toml", "--load", "nan"], "finite"),
        (["forces", "task.toml", 9], "no design 9"),
        (["sensitivity", "task.toml", "--tolerance", 0], "above 0"),
    ],
)
def test_bad_input(linkwright, task, words, message):
    result = linkwright(*words)
    assert result.status == 2 and message in result.err
