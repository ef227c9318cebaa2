import math
from itertools import combinations

import numpy as np
import pytest

from kinematics.arrays import cross, dot
from kinematics.geometry.arm import postures
from kinematics.geometry.curvature import InstantMotion
from kinematics.geometry.elements import AtInfinity, Circle, Line
from kinematics.geometry.instant_centres import centrodes, instant_centres
from kinematics.geometry.tracing import trace
from kinematics.model.documents import read_mechanism
from kinematics.model.four_link import four_bar, four_bar_at, slider_crank
from kinematics.model.mechanism import Mechanism, gears, pin, slider
from kinematics.simulation.planar import PlanarSimulation
from kinematics.simulation.simulation import simulate
from kinematics.spherical.four_bar import hookes_joint
from knowledge.errors import InputError
from tests.independent import samples
from tests.independent.simulator import Simulator

TRAMMEL = Mechanism(
    (
        slider("S", ("frame", "one"), 3, 1),
        pin("A", ("one", "rod"), 3),
        pin("B", ("rod", "two"), 4j),
        slider("T", ("frame", "two"), 4j, 1j),
    ),
    "frame",
    "S",
)


def instant(document):
    mechanism = read_mechanism(document)
    return InstantMotion.of(PlanarSimulation(mechanism), mechanism.output.link), mechanism


def path_curvature(document, point):
    """Curvature, its rate by the input, and the normal, from the independent simulator's path."""
    steps = np.linspace(-0.03, 0.03, 13)
    traced = document | {"output": document["output"] | {"point": [point.real, point.imag]}}
    path = Simulator(traced).at(np.degrees(steps)).output_point - point
    _, first, second, third = np.polyfit(steps, path, 8)[::-1][:4] * [1, 1, 2, 6]
    speed = abs(first)
    rate = cross(first, third) / speed**3 - 3 * cross(first, second) * dot(first, second) / speed**5
    return cross(first, second) / speed**3, rate, 1j * first / speed


@pytest.mark.parametrize("seed", range(10))
def test_euler_savary_agrees_with_the_simulated_path(seed):
    document = samples.random_mechanism(seed)
    motion, mechanism = instant(document)
    point = mechanism.output.point
    curvature, _, normal = path_curvature(document, point)
    assert motion.centre_of_curvature(point) - point == pytest.approx(normal / curvature, rel=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_the_ball_point_has_no_curvature_and_no_rate_of_curvature(seed):
    document = samples.random_mechanism(seed)
    motion, mechanism = instant(document)
    ball = motion.ball_point()
    curvature, rate, _ = path_curvature(document, ball)
    scale = min(mechanism.size, abs(ball - motion.pole))
    assert abs(curvature) * scale < 1e-6
    assert abs(rate) * scale < 1e-4
    assert abs(path_curvature(document, mechanism.output.point)[1]) * mechanism.size > 1e-3


@pytest.mark.parametrize("seed", range(4))
def test_the_cubic_holds_the_pins_and_its_centres_lie_on_the_centre_point_curve(seed):
    document = samples.random_four_bar(seed)
    motion, mechanism = instant(document)
    cubic, centres = motion.stationary_curvature(), motion.centre_point_curve()
    a0, a, b, b0 = (joint.at for joint in mechanism.joints)
    assert np.abs([*cubic(np.array([a, b])), *centres(np.array([a0, b0]))]).max() < 1e-7
    curve = trace(cubic, a, mechanism.size)
    point = curve[np.nanargmax(np.abs(curve - motion.pole))]
    assert abs(path_curvature(document, point)[1]) * mechanism.size < 1e-4
    centre = motion.centre_of_curvature(point)
    assert abs(centres(centre)) < 1e-7 * (1 + abs(centre - a) / mechanism.size) ** 3


def test_a_lambda_linkage_traces_with_its_ball_point_and_the_cubic_falls_apart():
    # The tracer's height is (3 - cos t) sqrt(64 / (10 - 6 cos t) - 1), flat in cos t at t = 180°.
    mechanism = four_bar(1, 4, 4, 3, math.pi)
    motion = InstantMotion.of(PlanarSimulation(mechanism), "coupler")
    assert motion.ball_point() == pytest.approx(3 + 48**0.5 * 1j, abs=1e-6)
    assert [type(piece) for piece in motion.stationary_curvature().pieces()] == [Circle, Line]


def test_watts_linkage_has_its_pole_at_infinity_and_a_line_of_ball_points():
    motion = InstantMotion.of(PlanarSimulation(four_bar_at(-4 + 1j, 1j, -1j, 4 - 1j)), "coupler")
    assert motion.pole.direction == pytest.approx(1)
    assert motion.inflection_circle().nearest(0j) == pytest.approx(0, abs=1e-9)
    assert motion.ball_point() == motion.inflection_circle()
    assert motion.centre_of_curvature(1j) == pytest.approx(-4 + 1j)
    assert isinstance(motion.centre_of_curvature(0j), AtInfinity)


def test_the_trammel_rolls_cardans_circles():
    simulation = PlanarSimulation(TRAMMEL)
    fixed, moving = centrodes(simulation, "rod", np.linspace(-6, 1.5, 9))
    assert np.abs(fixed) == pytest.approx(5)
    assert np.abs(moving - (1.5 + 2j)) == pytest.approx(2.5)
    ball = InstantMotion.of(simulation, "rod").ball_point()
    assert (ball.centre, ball.radius) == pytest.approx((1.5 + 2j, 2.5))


def test_centrodes_roll_without_slipping():
    simulation = PlanarSimulation(four_bar(40, 35, 45, 15))
    fixed, moving = centrodes(simulation, "coupler", np.linspace(0, 1, 400))
    assert np.abs(np.diff(fixed)) == pytest.approx(np.abs(np.diff(moving)), rel=1e-4)


def test_a_link_on_a_fixed_pin_has_stationary_curvature_everywhere():
    motion = InstantMotion.of(PlanarSimulation(four_bar(25, 55, 40, 50)), "rocker")
    assert motion.stationary_curvature().everywhere
    assert motion.ball_point() is None
    assert motion.centre_of_curvature(7 + 3j) == pytest.approx(50)


def test_the_frame_and_inputs_out_of_reach_are_refused():
    simulation = PlanarSimulation(four_bar(40, 55, 25, 50))
    with pytest.raises(InputError, match="stands still"):
        InstantMotion.of(simulation, "frame")
    with pytest.raises(InputError, match="out of reach"):
        InstantMotion.of(simulation, "coupler", 3.0)
    with pytest.raises(InputError, match="out of reach"):
        instant_centres(simulation, 3.0)


def six_bar(seed):
    document = samples.random_four_bar(seed)
    four = read_mechanism(document)
    c = four.output.point
    d, d0 = c + four.size * np.random.default_rng(seed).normal(size=4).view(complex)
    added = pin("C", ("coupler", "rod"), c), pin("D", ("rod", "block"), d)
    return Mechanism((*four.joints, *added, slider("S", ("frame", "block"), d, d0)), "frame", "A0")


GEARED = Mechanism(
    (
        pin("A0", ("frame", "one"), 0),
        pin("A", ("one", "left"), 1j),
        pin("C", ("left", "right"), 2 + 4j),
        pin("B", ("two", "right"), 4),
        pin("B0", ("frame", "two"), 3),
        gears("G", ("one", "two"), "frame", -2),
    ),
    "frame",
    "A0",
)


@pytest.mark.parametrize(
    "mechanism",
    [
        *(read_mechanism(samples.random_mechanism(n)) for n in range(6)),
        *map(six_bar, range(4)),
        GEARED,
        TRAMMEL,
    ],
)
def test_instant_centres_obey_kennedys_theorem(mechanism):
    centres = instant_centres(PlanarSimulation(mechanism), 0.01)

    def homogeneous(place):
        if isinstance(place, AtInfinity):
            return [place.direction.real, place.direction.imag, 0]
        own = (place - mechanism.joints[0].at) / mechanism.size
        return np.array([own.real, own.imag, 1]) / math.hypot(abs(own), 1)

    for trio in combinations(mechanism.links, 3):
        rows = [homogeneous(centres[pair]) for pair in combinations(trio, 2)]
        assert abs(np.linalg.det(rows)) < 1e-9


def test_joints_are_their_own_centres_even_at_a_limit_position():
    centres = instant_centres(PlanarSimulation(slider_crank(1, 3)))
    assert centres["frame", "slider"].direction == pytest.approx(1j)
    assert centres["frame", "coupler"] == pytest.approx(4)
    assert centres["crank", "coupler"] == pytest.approx(1)
    assert instant_centres(PlanarSimulation(GEARED))["one", "two"] == pytest.approx(2)


@pytest.mark.parametrize("seed", range(10))
def test_both_postures_of_an_arm_put_the_hand_in_place(seed):
    random = np.random.default_rng(seed)
    lengths, angles = random.uniform(0.5, 3, 3), random.uniform(-3, 3, 3)
    hand = (lengths * np.exp(1j * np.cumsum(angles))).sum()
    found = postures(tuple(lengths), hand, angles.sum())
    assert sum(each.angles == pytest.approx(tuple(angles)) for each in found) == 1
    assert found[0].angles[1] == pytest.approx(-found[1].angles[1])
    for each in found:
        assert (lengths * np.exp(1j * np.cumsum(each.angles))).sum() == pytest.approx(hand)


def test_an_arm_at_full_stretch_has_one_posture_and_beyond_it_none():
    assert [each.angles for each in postures((2, 1, 1), 4 + 0j, 0)] == [(0, 0, 0)]
    assert postures((2, 1, 1), 4.1 + 0j, 0) == []
    with pytest.raises(InputError, match="anywhere"):
        postures((2, 2, 1), 1 + 0j, 0)


@pytest.mark.parametrize("seed", range(6))
def test_the_centrodes_bend_as_three_close_points_of_them_do(seed):
    motion, mechanism = instant(samples.random_four_bar(seed))
    both = centrodes(PlanarSimulation(mechanism), mechanism.output.link, [-1e-3, 0, 1e-3])
    for seen, (a, b, c) in zip((motion, motion.inverse()), both, strict=True):
        a, c = a - b, c - b
        centre = (abs(a) ** 2 * c - abs(c) ** 2 * a) / (2j * cross(a, c))
        assert seen.centrode_centre() - b == pytest.approx(centre, rel=1e-3)


def test_the_trammels_centrodes_curve_about_the_crossing_and_the_middle_of_the_rod():
    motion = InstantMotion.of(PlanarSimulation(TRAMMEL), "rod")
    assert motion.centrode_centre() == pytest.approx(0, abs=1e-5)
    assert motion.inverse().centrode_centre() == pytest.approx(1.5 + 2j, abs=1e-5)
    assert (
        InstantMotion.of(PlanarSimulation(four_bar(2, 7, 5, 6)), "crank").centrode_centre() is None
    )


@pytest.mark.parametrize("find", [InstantMotion.of, lambda *given: centrodes(*given, [0])])
def test_an_unknown_link_and_a_spherical_mechanism_are_refused(find):
    with pytest.raises(InputError, match="no link 'Z'"):
        find(simulate(four_bar(25, 55, 40, 50)), "Z")
    with pytest.raises(InputError, match="planar mechanism"):
        find(simulate(hookes_joint(0.3)), "coupler")


def test_an_arm_needs_three_lengths():
    assert len(postures([5, 5, 1], 7, 0)) == 2
    with pytest.raises(InputError, match="hand is missing"):
        postures((1, 1), 1, 0)
