import math
from dataclasses import replace

import numpy as np
import pytest

from kinematics.analysis.classification import classify
from kinematics.model.documents import mechanism_document, read_mechanism
from kinematics.model.mechanism import Joint, Output
from kinematics.simulation.simulation import simulate
from kinematics.spherical.classification import rotatability
from kinematics.spherical.four_bar import (
    Arcs,
    arcs_of,
    four_bar_on,
    hookes_joint,
    loop_arcs,
    shortest_links,
    spherical_four_bar,
)
from kinematics.spherical.rotations import angle_between, compose, unit
from knowledge.errors import InputError
from knowledge.structure import JointKind
from tests.independent import measures, samples
from tests.independent.simulator import Simulator


def in_degrees(*arcs):
    return Arcs(*np.radians(arcs))


@pytest.mark.parametrize("joint", ["A0", "A", "B", "B0"])
@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_the_independent_simulator_from_any_input_joint(seed, joint):
    document = samples.random_spherical_four_bar(seed) | {"input": joint}
    mechanism = read_mechanism(document)
    simulation = simulate(mechanism)
    inputs = np.linspace(simulation.travel.low, simulation.travel.high, 9)[1:-1]
    expected = Simulator(document).at(np.degrees(inputs))
    body = compose(simulation.rotation("coupler", inputs), np.array(mechanism.output.orientation))
    assert angle_between(body, expected.output_orientation).max() < 1e-8
    pin = simulation.point("rocker", mechanism.joint("B").axis, inputs)
    assert pin == pytest.approx(expected.place("B"), abs=1e-8)
    assert simulation.value(joint, inputs) == pytest.approx(inputs)
    if "frame" in mechanism.joint(joint).links:
        angles = np.degrees(simulation.transmission(inputs))
        assert angles == pytest.approx(measures.transmission_angles(expected), abs=1e-6)


def test_a_six_bar_of_two_dyads_agrees_with_the_independent_simulator():
    four = spherical_four_bar(in_degrees(20, 60, 55, 65))
    added = [
        ("C", ("coupler", "rod"), (0.2, 0.9, 0.4)),
        ("D", ("rod", "lever"), (0.9, 0.1, -0.4)),
        ("D0", ("frame", "lever"), (-0.1, 0.4, -0.9)),
    ]
    joints = [Joint(n, JointKind.R, links, axis=tuple(unit(np.array(a)))) for n, links, a in added]
    six = replace(four, joints=(*four.joints, *joints), output=Output(joint="D0"))
    expected = Simulator(mechanism_document(six)).at([-15, 10, 20]).output_value
    assert np.degrees(simulate(six).value("D0", np.radians([-15, 10, 20]))) == pytest.approx(
        expected
    )
    assert classify(six) == "spherical"


@pytest.mark.parametrize("shaft_angle", [10, 30, 60])
def test_hookes_joint_follows_the_tangent_law(shaft_angle):
    mechanism = hookes_joint(math.radians(shaft_angle))
    simulation, inputs = simulate(mechanism), np.linspace(0, math.tau, 25)
    cosine = math.cos(math.radians(shaft_angle))
    expected = np.unwrap(np.arctan2(np.sin(inputs), cosine * np.cos(inputs)))
    assert simulation.value("B0", inputs) == pytest.approx(expected)
    least = simulation.least_transmission(0, math.tau)[1]
    assert math.degrees(least) == pytest.approx(90 - shaft_angle)
    assert classify(mechanism) == "spherical-four-bar"
    assert rotatability(arcs_of(mechanism)) == "double-crank"


def test_the_rule_for_turning_joints_agrees_with_driving_each_joint():
    random, seen = np.random.default_rng(0), set()
    for _ in range(25):
        mechanism = four_bar_on(unit(random.normal(size=(4, 3))))
        arcs = arcs_of(mechanism)
        driven = [simulate(replace(mechanism, input=joint.name)) for joint in mechanism.joints]
        assert arcs.turning_joints == tuple(each.travel.cycle is not None for each in driven)
        seen.add(rotatability(arcs))
    assert len(seen) == 5


def test_antipodes_shorten_the_links_and_keep_the_motion():
    axes = unit(np.random.default_rng(1).normal(size=(10, 4, 3)))
    signs, arcs = shortest_links(loop_arcs(axes))
    assert arcs == pytest.approx(loop_arcs(axes * signs[..., None]))
    assert ((arcs > math.pi / 2).sum(axis=1) <= 1).all()
    for before, after in zip(axes, axes * signs[..., None], strict=True):
        one, other = (simulate(four_bar_on(each)) for each in (before, after))
        inputs = [one.travel.high / 2]
        assert angle_between(*(s.rotation("coupler", inputs) for s in (one, other))) < 1e-9


def test_one_side_link_of_ninety_degrees_is_a_slider_unless_built_as_a_quadrant():
    mechanism = spherical_four_bar(in_degrees(20, 60, 90, 80))
    assert classify(mechanism) == "spherical-slider-crank"
    axes = np.array([joint.axis for joint in mechanism.joints])
    assert classify(four_bar_on(axes, sliders=False)) == "spherical-four-bar"


def test_inputs_out_of_reach_give_nan():
    simulation = simulate(spherical_four_bar(in_degrees(50, 40, 35, 60), math.radians(50)))
    assert simulation.travel.cycle is None
    assert np.isnan(simulation.point("coupler", [0, 0, 1], [math.pi])).all()


@pytest.mark.parametrize("arcs", [(0, 60, 60, 60), (10, 10, 10, 80)])
def test_arcs_that_make_no_loop_are_refused(arcs):
    with pytest.raises(InputError):
        spherical_four_bar(in_degrees(*arcs))


@pytest.mark.parametrize("angle", [0, math.pi / 2, 30, math.nan])
def test_hookes_joint_wants_an_acute_angle_in_radians(angle):
    with pytest.raises(InputError, match="in radians"):
        hookes_joint(angle)


def test_an_unknown_link_is_refused():
    with pytest.raises(InputError, match="no link 'cross'"):
        simulate(hookes_joint(0.5)).rotation("cross", [0])
