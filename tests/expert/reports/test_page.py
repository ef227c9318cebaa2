import html
import json
import math
import re
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest

from expert.drawing.mechanisms import scene_of
from expert.exports.subject import Subject
from expert.reports.notebook import outcome_html, ranked_svg
from expert.reports.page import report_page, write_mechanism_page
from expert.reports.plots import plots
from kinematics.model.documents import mechanism_document
from kinematics.model.four_link import four_bar
from kinematics.model.mechanism import Output
from kinematics.tasks.brief import read_brief
from kinematics.verification.design import Proposal
from kinematics.verification.verifier import verify
from tests.expert.drawing.specimens import FOUR_BAR, HOSTILE, MECHANISMS, outcome_for, renamed
from tests.independent.simulator import Simulator


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        if self.lasttag not in ("script", "style"):
            self.text += data


def test_the_page_holds_the_task_the_reasoning_and_all_about_the_design():
    text = Page(report_page(outcome_for(title="Oven door", unit="mm"))).text
    for expected in (
        *("Oven door", "Poses", "Design 1", "Crank-rocker", "It is the only one."),
        *("It has few links.", "Types rejected", "Scotch yoke", "It cannot turn."),
        *("Length (mm)", "A – B55", "Error (mm)", "Transmission angle (°)", "Output point (mm)"),
        *("Grease pin B.", "Free choices4", "left1.25", "transmission angle falls to"),
    ):
        assert expected in text


def test_a_miss_is_never_called_a_design():
    outcome = outcome_for(require={"min_transmission_angle": 85})
    text = Page(report_page(outcome)).text
    assert "No design meets this task" in text
    assert "Miss 1" in text
    assert "below the 85° required" in text
    assert "Design 1" not in text
    assert "A miss" in Subject.of(outcome, outcome.misses[0]).caption


def test_advice_on_an_unfinished_task_has_a_page():
    outcome = replace(outcome_for(), brief=read_brief({}), designs=(), sized=False)
    text = Page(report_page(outcome)).text
    assert "none has been sized" in text
    assert "It cannot turn." in text


def test_users_text_adds_no_element_or_attribute():
    plain = Page(report_page(outcome_for(title="a", unit="b")))
    source = report_page(outcome_for(renamed(FOUR_BAR, HOSTILE), title=HOSTILE, unit=HOSTILE))
    page = Page(source)
    assert page.tags == plain.tags
    assert [name for name, _ in page.attributes] == [name for name, _ in plain.attributes]
    assert '</script><img src=x onerror="alert(1)">&amp;' in page.text
    assert not re.search("[\x00\x1b\u202e]", source)


def test_the_page_refers_to_nothing_outside_itself_and_is_repeatable():
    source = report_page(outcome_for())
    places = [value for name, value in Page(source).attributes if name in ("href", "src")]
    assert all(place.startswith(("#", "data:")) for place in places)
    assert source == report_page(outcome_for())


@pytest.mark.parametrize("name", MECHANISMS)
def test_every_kind_of_mechanism_has_a_full_film(name, tmp_path):
    write_mechanism_page(Subject(MECHANISMS[name]), tmp_path / "page.html")
    source = (tmp_path / "page.html").read_text(encoding="utf-8")
    film = json.loads(re.search(r'application/json">(.*?)</script>', source)[1])
    moves = np.array(film["moves"], dtype=float)
    assert moves.shape[:2] == (len(MECHANISMS[name].links) - 1, len(film["inputs"]))
    assert np.isfinite(moves).all()
    assert not re.search(r"\bnan\b", source)


def test_the_transmission_plot_reaches_the_value_of_the_cosine_rule():
    chart = plots(scene_of(four_bar(25, 55, 40, 50, 0.0)), None, "")[0]
    least = math.degrees(math.acos((55**2 + 40**2 - 25**2) / (2 * 55 * 40)))
    assert chart.series[1].y.min() == pytest.approx(least)


def test_the_wanted_function_is_plotted_on_the_output():
    mechanism, inputs = four_bar(25, 55, 40, 50), [0, 20, 40, 60]
    outputs = Simulator(mechanism_document(mechanism)).at(inputs).output_value
    brief = read_brief({"task": "function", "pairs": (np.c_[inputs, outputs] + 7).tolist()})
    design = verify(brief.task, brief.require, Proposal(mechanism, (0, math.radians(60)), "given"))
    wanted = plots(scene_of(mechanism, brief.task, design.inputs), design, "")[-1].series[1]
    assert wanted.x == pytest.approx(inputs)
    assert wanted.y == pytest.approx(outputs, abs=1e-6)


def test_a_quick_return_plots_its_error_from_a_steady_stroke_and_the_wanted_limits():
    """A scotch yoke moves as 1 − cos φ, which is farthest from 2φ/π where sin φ = 2/π."""
    yoke = replace(MECHANISMS["yoke"], output=Output(joint="T"))
    crank, start = abs(10 + 15j), math.pi - math.atan2(15, 10)
    brief = read_brief({"task": "quick-return", "time_ratio": 1, "stroke": 2 * crank})
    design = verify(brief.task, brief.require, Proposal(yoke, (start, start + math.pi), "given"))
    error, _, output, _ = plots(scene_of(yoke, brief.task, design.inputs), design, "mm")
    worst = math.asin(2 / math.pi)
    behind = crank * (1 - math.cos(worst) - 2 * worst / math.pi)
    assert error.title == "Error from a steady slow stroke (mm)"
    assert error.series[0].y[:60].min() == pytest.approx(behind, rel=1e-3)
    assert error.remark == "at most 10.5% of the stroke"
    assert output.series[1].x == pytest.approx(math.degrees(start) + np.array([0, 180, 360]))
    assert output.series[1].y == pytest.approx(crank * np.array([-1, 1, -1]) - 10)


def test_a_notebooks_picture_has_the_tasks_title_and_unit():
    text = Page(ranked_svg(outcome_for(title="Door", unit="in"), 1)).text
    assert "Door: crank-rocker" in text
    assert re.search(r"\d in\b", text)


def test_a_notebook_gets_the_whole_page_in_one_frame():
    outcome = outcome_for(title=HOSTILE)
    frame = outcome_html(outcome)
    assert Page(frame).tags == ["iframe"]
    assert html.unescape(re.search('srcdoc="(.*)"', frame, re.S)[1]) == report_page(outcome)
