import math
from dataclasses import replace

import numpy as np
import pytest

from expert.drawing.animation import Animation
from expert.drawing.mechanisms import draw_design, draw_mechanism, scene_of
from expert.drawing.shapes import Circle, Colour, Curve, Dot, Label, Role, outline
from kinematics.model.documents import mechanism_document
from kinematics.model.four_link import four_bar, slider_crank
from kinematics.model.mechanism import Output
from kinematics.tasks.brief import read_brief
from kinematics.tasks.quick_return import QuickReturnTask
from kinematics.tasks.straight_line import StraightLineTask
from tests.expert.drawing.specimens import (
    FOUR_BAR,
    MECHANISMS,
    PLANAR,
    SPHERICAL,
    geared_five_bar,
    outcome_for,
)
from tests.independent.simulator import Simulator


def having(drawing, kind, *roles):
    return [shape for shape in drawing.shapes if isinstance(shape, kind) and shape.role in roles]


@pytest.mark.parametrize("name", ["four-bar", "slider-crank", "geared", "six-bar", "yoke"])
def test_pins_are_drawn_where_the_independent_simulator_puts_them(name):
    mechanism = PLANAR[name]
    truth = Simulator(mechanism_document(mechanism)).at([100.0])
    wanted = [truth.place(joint.name)[0] for joint in mechanism.joints if joint.kind == "R"]
    drawing = draw_mechanism(mechanism, math.radians(100))
    assert [dot.at for dot in having(drawing, Dot, Role.PIN, Role.PIVOT)] == pytest.approx(wanted)


@pytest.mark.parametrize("name", MECHANISMS)
def test_every_joint_is_named_and_the_view_holds_the_whole_motion(name):
    scene = scene_of(MECHANISMS[name])
    names = {joint.name for joint in scene.mechanism.joints if joint.kind != "gear"}
    view = scene.view.around(list(scene.view), margin=0.01)
    for value in scene.inputs[::45]:
        drawing = scene.at(value)
        assert {label.text for label in having(drawing, Label, Role.NAME)} == names
        points = outline(drawing.shapes)
        assert all(view.holds(point) for point in points[np.isfinite(points)])


def test_the_textbook_symbols_are_there():
    drawing = draw_mechanism(PLANAR["six-bar"])
    assert [plate.link for plate in having(drawing, Curve, Role.PLATE)] == ["bell"]
    assert len(having(drawing, Curve, Role.HATCH)) == 4
    assert len(having(drawing, Curve, Role.BLOCK)) == 1


def test_a_guide_holds_its_block_over_the_whole_stroke():
    drawing = draw_mechanism(slider_crank(20, 60))
    rails = [curve for curve in having(drawing, Curve, Role.GROUND) if not curve.closed]
    assert len(rails) == 2
    assert all(rail.points.real.min() < 40 and rail.points.real.max() > 80 for rail in rails)


@pytest.mark.parametrize(("ratio", "radii"), [(-3, [30, 10]), (-1, [20, 20]), (5, [50, 10])])
def test_pitch_circles_touch_and_are_inversely_as_the_speeds(ratio, radii):
    circles = having(draw_mechanism(geared_five_bar(ratio)), Circle, Role.PITCH)
    assert [circle.radius for circle in circles] == pytest.approx(radii)


def test_the_body_lies_on_each_pose_at_its_input():
    outcome = outcome_for()
    design, task = outcome.designs[0].design, outcome.brief.task
    for number, value in enumerate(design.inputs):
        drawing = draw_design(design, task, value)
        (body,) = having(drawing, Curve, Role.BODY)
        assert body.points == pytest.approx(having(drawing, Curve, Role.TARGET)[number].points)


def test_a_stroke_is_dimensioned():
    scene = scene_of(slider_crank(20, 60), QuickReturnTask(1.0, stroke=40), (0, math.pi))
    assert [label.text for label in having(scene.at(1.0), Label, Role.NOTE)] == ["40"]


def test_the_straight_part_of_hoekens_linkage_is_marked():
    bars = four_bar(1, 2.5, 2.5, 2, math.pi)
    tip = 2 * bars.joint("B").at - bars.joint("A").at
    hoeken = replace(bars, output=Output("coupler", tip))
    scene = scene_of(hoeken, StraightLineTask(4), (-math.pi / 2, math.pi / 2))
    ends = [dot.at for dot in having(scene.at(0), Dot, Role.TARGET)]
    assert sorted(ends, key=np.real) == pytest.approx([4j, 4 + 4j], abs=0.01)


def test_a_path_is_smooth_where_the_point_moves_fast():
    whipping = replace(PLANAR["guide-bar"], output=Output("guide", 50 + 80j))
    joints = (whipping.joints[0], *(replace(j, at=j.at * 2.4) for j in whipping.joints[1:3]))
    aimed = replace(joints[2], direction=(joints[1].at - 50) / abs(joints[1].at - 50))
    whipping = replace(whipping, joints=(*joints[:2], aimed, whipping.joints[3]))
    (path,) = [c for c in draw_mechanism(whipping).shapes if c.colour is Colour.GREEN]
    assert np.abs(np.diff(path.points)).max() < 4


def test_spherical_pins_are_projections_of_their_axes():
    scene = scene_of(SPHERICAL)
    truth = Simulator(mechanism_document(SPHERICAL)).at([70.0])
    seen = [scene.eye @ truth.place(joint.name)[0] for joint in SPHERICAL.joints]
    dots = having(scene.at(math.radians(70)), Dot, Role.PIN, Role.PIVOT)
    assert [dot.at for dot in dots] == pytest.approx([complex(x, y) for x, y, _ in seen])
    assert not any(dot.faint for dot in having(scene.at(0), Dot, Role.PIN, Role.PIVOT))


def test_a_frame_of_an_animation_is_the_drawing_at_that_input():
    animation = Animation(scene_of(FOUR_BAR, outcome_for().brief.task, (0.4, 1.0, 2.0)))
    sheet = animation.frame(2.5)
    shown = [mark.centre for mark in sheet.marks if mark.role is Role.PIN]
    pins = having(animation.scene.at(2.5), Dot, Role.PIN)
    assert shown == pytest.approx([sheet.scale * dot.at + sheet.origin for dot in pins])


def test_each_dwell_is_dimensioned_on_the_crank():
    task = read_brief({"task": "dwell", "dwell": 60, "second_dwell": 40, "stroke": 40}).task
    scene = scene_of(slider_crank(20, 60), task, np.radians([0, 60, 180, 220]).tolist())
    notes = [label.text for label in having(scene.at(0), Label, Role.NOTE)]
    assert notes == ["40", "60°", "40°"]


def test_a_rocker_that_hangs_down_has_its_bracket_above():
    drawing = draw_mechanism(four_bar(15, 55, 40, 50, mode=-1))
    feet = [bracket.points.imag.mean() for bracket in having(drawing, Curve, Role.GROUND)]
    assert np.sign(feet).tolist() == [-1, 1]
