import math
from dataclasses import astuple
from itertools import combinations, product

import numpy as np
import pytest

from kinematics.geometry.cubics import monomials
from kinematics.model.documents import mechanism_document
from kinematics.spherical.four_bar import Arcs, arcs_of, spherical_four_bar
from kinematics.spherical.rotations import (
    angle_between,
    arc,
    compose,
    inverse,
    normal,
    rotate,
    to_globe,
    unit,
)
from kinematics.synthesis.solver import Search
from kinematics.synthesis.spherical import dyads, function, guidance
from kinematics.tasks.brief import read_brief
from kinematics.verification.design import Design
from kinematics.verification.documents import design_document
from kinematics.verification.verifier import verify
from knowledge.errors import InputError
from tests.independent import samples
from tests.independent.judge import judge

FOUR_BAR, SLIDER_CRANK = "spherical-four-bar", "spherical-slider-crank"

# Five orientations with six real dyads, the most there can be. The dyads were computed once,
# apart from this project.
FIVE = [
    [1, 0, 0, 0],
    [0.37721, 0.82336, 0.38967, 0.16722],
    [0.0078934, 0.041131, 0.085164, -0.99549],
    [0.039457, 0.77456, -0.60494, -0.18041],
    [-0.30301, -0.36492, 0.85697, 0.20157],
]
SIX_DYADS = [
    [[-0.345487, -0.127406, 0.929735], [-0.151344, 0.912417, 0.38025]],
    [[0.286918, -0.614049, 0.73527], [0.836266, 0.45871, 0.300408]],
    [[0.197921, 0.206131, 0.958299], [-0.763626, 0.621338, 0.175538]],
    [[0.049279, -0.996951, 0.060507], [0.379823, -0.05888, 0.923184]],
    [[-0.74528, -0.665335, 0.04344], [-0.256811, 0.168527, 0.951655]],
    [[0.911715, -0.409978, 0.026329], [-0.289338, -0.6303, 0.72042]],
]
LOGARITHM = {
    "task": "function",
    "function": "log10(x)",
    "x": [1, 2],
    "input_sweep": 60,
    "output_sweep": 60,
}


def document(orientations=None, **keys):
    given = {} if orientations is None else {"orientations": np.array(orientations).tolist()}
    return {"task": "spherical-motion", **given, **keys}


def task_of(orientations=None, **keys):
    return read_brief(document(orientations, **keys)).task


def sampled(seed, count, mechanism=None):
    mechanism = mechanism or samples.random_spherical_four_bar(seed)
    axes = np.array([joint["axis"] for joint in mechanism["joints"]])
    return samples.orientations(mechanism, samples.random_inputs(seed, count)), axes


def slider_crank():
    mechanism = mechanism_document(spherical_four_bar(Arcs(*np.radians([25, 60, 90, 80]))))
    return mechanism | {"output": {"link": "coupler", "orientation": [0.5, 0.5, -0.5, 0.5]}}


def best(given, kind=FOUR_BAR):
    """Return the most accurate design, once the independent judge has passed it."""
    brief = read_brief(given)
    solver = function if brief.kind == "function" else guidance
    proposals = solver.propose(brief.task, Search(frozenset({kind}), brief.require))
    results = [verify(brief.task, brief.require, proposal) for proposal in proposals]
    designs = [each for each in results if isinstance(each, Design) and not each.shortfalls]
    design = min(designs, key=lambda each: round(each.error.max, 7))
    assert judge(given, design_document(design)).faults == []
    assert design.type == kind
    return design


def holds(found, fixed, moving):
    ends = np.array([[dyad.fixed, dyad.moving] for dyad in found])
    return np.abs(normal(ends, np.array([fixed, moving]))).max(axis=(1, 2)).min() < 1e-6


def test_five_orientations_give_all_six_dyads():
    found = dyads.all_dyads(task_of(FIVE))
    assert np.array([[d.fixed, d.moving] for d in found]) == pytest.approx(
        np.array(SIX_DYADS), abs=1e-6
    )


@pytest.mark.parametrize("seed", range(15))
def test_the_dyads_of_a_sampled_four_bar_are_found_and_every_dyad_is_true(seed):
    orientations, (a0, a, b, b0) = sampled(seed, 5)
    task = task_of(orientations)
    found = dyads.all_dyads(task)
    assert len(found) in (2, 4, 6)
    assert holds(found, a0, a) and holds(found, b0, b)
    for dyad in found:
        lengths = arc(np.array(dyad.fixed), rotate(task.turns, np.array(dyad.moving)))
        assert lengths == pytest.approx(dyad.arc, abs=1e-9)
        assert dyad.arc <= math.pi / 2


def test_the_sign_and_length_of_a_quaternion_do_not_matter():
    flipped = np.array(FIVE) * [[-1], [2], [-3], [1], [-1e-3]]
    assert all(holds(dyads.all_dyads(task_of(flipped)), *ends) for ends in SIX_DYADS)


@pytest.mark.parametrize("seed", range(5))
def test_all_six_poles_and_the_axes_lie_on_the_burmester_curves(seed):
    orientations, axes = sampled(seed, 4)
    task = task_of(orientations)
    cones = dyads.burmester_cones(task)
    pairs = list(combinations(task.turns, 2))
    poles = unit(np.array([compose(second, inverse(first))[1:] for first, second in pairs]))
    images = rotate(inverse(np.array([first for first, _ in pairs])), poles)
    assert np.abs(monomials(np.vstack([poles, axes[::3]])) @ unit(cones.fixed)).max() < 1e-10
    assert np.abs(monomials(np.vstack([images, axes[1:3]])) @ unit(cones.moving)).max() < 1e-10
    assert abs(monomials(axes[1]) @ unit(cones.fixed)) > 1e-5


def test_sliders_lie_on_a_cubic_for_three_orientations_and_are_points_for_four():
    orientations, (_, _, b, b0) = sampled(1, 4, slider_crank())
    cones = dyads.slider_cones(task_of(orientations[:3]))
    assert [monomials(b) @ cones.moving, monomials(b0) @ cones.fixed] == pytest.approx([0, 0])
    found = dyads.slider_dyads(task_of(orientations))
    assert holds(found, b0, b)
    assert {dyad.kind for dyad in found} == {"PR"}


def test_a_chosen_axis_gives_its_partner_unless_it_is_a_pole():
    orientations, (a0, a, _, _) = sampled(2, 3)
    task = task_of(orientations)
    assert holds([dyads.dyad_with(task, a0, fixed=True)], a0, a)
    assert holds([dyads.dyad_with(task, -a, fixed=False)], a0, a)
    with pytest.raises(InputError, match="is a pole"):
        dyads.dyad_with(task, task.turns[1, 1:], fixed=True)


@pytest.mark.parametrize(("count", "seed"), [(2, 0), (3, 1), (4, 2), (5, 3), (5, 4), (8, 5)])
def test_sampled_orientations_give_an_exact_design(count, seed):
    require = {"full_rotation": True, "min_transmission_angle": 29, "max_link_ratio": 6.1}
    design = best(document(sampled(seed, count)[0], require=require))
    assert design.error.max < 1e-7
    # No choice of antipodes gives shorter links within the link ratio.
    arcs = np.array(astuple(arcs_of(design.mechanism)))
    for signs in product((1, -1), repeat=4):
        other = np.where(signs == np.roll(signs, -1), arcs, math.pi - arcs)
        assert other.sum() > arcs.sum() - 1e-8 or other.max() > 6.1 * other.min()


@pytest.mark.parametrize("count", [3, 4, 5])
def test_a_slider_crank_is_found(count):
    design = best(document(sampled(3, count, slider_crank())[0]), SLIDER_CRANK)
    assert design.error.max < 1e-7
    assert arcs_of(design.mechanism).rocker == pytest.approx(math.pi / 2)


def test_a_link_of_ninety_degrees_is_pinned_where_sliders_are_refused():
    design = best(document(sampled(3, 5, slider_crank())[0], require={"sliders": False}))
    assert design.error.max < 1e-7


@pytest.mark.parametrize("key", ["fixed_axes", "moving_axes"])
def test_chosen_axes_are_kept(key):
    orientations, axes = sampled(6, 3)
    chosen = axes[::3] if key == "fixed_axes" else axes[1:3]
    design = best(document(orientations, **{key: (-2 * chosen).tolist()}))
    found = np.array([joint.axis for joint in design.mechanism.joints])
    assert min(np.abs(normal(found, order)).max() for order in (axes, axes[::-1])) < 1e-7


def test_the_best_fit_to_noisy_orientations_is_no_worse_than_their_source():
    exact = np.array(sampled(7, 40)[0])
    noisy = unit(exact + 0.004 * np.random.default_rng(0).normal(size=exact.shape))
    noise = np.degrees(angle_between(exact, noisy))
    assert 0.1 * noise.max() < best(document(noisy)).error.max <= noise.max()


def test_globe_poses_follow_the_papers_equations():
    """Li and Zhang's equations 2 and 3 place a point B from A, the arc AB and the heading."""
    longitude, latitude, heading, length = np.radians([40, 25, 70, 30])
    body = task_of(poses=[[40, 25, 70], [0, 0, 0]]).orientations[0]
    theta, phi = to_globe(rotate(body, np.array([np.cos(length), 0, np.sin(length)])))
    north = np.cos(latitude) * np.sin(length) * np.cos(heading)
    assert np.sin(phi) == pytest.approx(np.sin(latitude) * np.cos(length) + north)
    west = np.sin(heading) * np.sin(length) / np.cos(phi)
    assert np.sin(theta - longitude) == pytest.approx(-west)


@pytest.mark.parametrize(
    "poses",
    [
        [[0, 90, 0], [20, 65, 10], [50, 40, 5], [70, 25, -20]],
        [[0, 90, 0], [30, 0, 10], [0, -90, 40]],
        [[0, 90, 0], [0, 90, 30], [0, 90, 50], [0, 90, 20]],
        [[0, 0, 0], [100, 0, 0], [200, 0, 0], [300, 0, 0]],
    ],
)
def test_the_poles_of_the_globe_and_turns_about_one_axis_are_ordinary_input(poses):
    assert best(document(poses=poses)).error.max < 1e-7


@pytest.mark.parametrize(
    ("last", "chosen"),
    [(60, [[0, 0, 1], [1, 0, 0]]), (60, [[1, 2, -3]]), (250, [[0, 1, 1], [0, 0, -1]])],
)
def test_turns_about_one_axis_keep_the_chosen_axes(last, chosen):
    design = best(document(poses=[[0, 0, 0], [20, 0, 0], [last, 0, 0]], fixed_axes=chosen))
    fixed = np.array([joint.axis for joint in design.mechanism.joints])[::3]
    assert design.error.max < 1e-7
    assert np.abs(unit(np.array(chosen, float)) @ fixed.T).max(axis=1) == pytest.approx(1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"orientations": [[1, 0, 0, 0], [0, 0, 0, 0]]}, "row 2 is all zeros"),
        (
            {"orientations": [[1, 2, 0, 0], [1, 0, 0, 0], [-2, -4, 0, 0]]},
            "rows 1 and 3 are the same",
        ),
        ({"poses": [[10, 90, 20], [30, 90, 0]]}, "at a pole"),
        ({"poses": [[10, 95, 20], [30, 0, 0]]}, "row 1, latitude"),
        ({"orientations": FIVE, "poses": [[0, 0, 0], [1, 1, 1]]}, "Keep one"),
        ({"orientations": FIVE, "fixed_axes": [[0, 0, 1], [0, 0, -2]]}, "same axis twice"),
        ({"orientations": FIVE, "moving_axes": [[0, 0, 0]]}, "points nowhere"),
        ({"orientations": FIVE[:4]}, "five orientations"),
        ({"poses": [[10 * n, 0, 0] for n in range(5)]}, "about one axis"),
    ],
)
def test_bad_input_gets_a_clear_message(keys, message):
    with pytest.raises(InputError, match=message):
        dyads.all_dyads(task_of(**keys))


def test_the_tangent_law_gives_back_hookes_joint():
    inputs = np.radians(np.arange(0, 360, 15))
    outputs = np.unwrap(np.arctan2(np.sin(inputs), math.cos(math.radians(30)) * np.cos(inputs)))
    design = best({"task": "function", "pairs": np.degrees([inputs, outputs]).T.tolist()})
    assert np.degrees(astuple(arcs_of(design.mechanism))) == pytest.approx([90, 90, 90, 30])
    assert design.full_rotation


def test_a_function_generator_keeps_the_shaft_angle_and_meets_its_precision_points():
    design = best(LOGARITHM | {"shaft_angle": 60, "precision_points": 5})
    assert math.degrees(arcs_of(design.mechanism).frame) == pytest.approx(60)
    errors = np.array(design.error.curve)[:, 1]
    assert np.count_nonzero(np.diff(np.sign(errors))) == 5
    assert best(LOGARITHM | {"shaft_angle": 60}).error.max < design.error.max


def test_given_start_angles_are_kept():
    keys = {"shaft_angle": 90, "input_start_angle": 40, "output_start_angle": 70}
    a0, a, b, b0 = (np.array(j.axis) for j in best(LOGARITHM | keys).mechanism.joints)
    corners = arc(normal(a0, b0), normal(a0, a)), arc(normal(a0, b0), normal(b0, b))
    assert np.abs(np.cos(corners)) == pytest.approx(np.cos(np.radians([40, 70])))


def test_where_no_pair_of_dyads_works_each_one_gets_its_defect():
    brief = read_brief(document(FIVE))
    proposals = guidance.propose(brief.task, Search(frozenset({FOUR_BAR})))
    results = [verify(brief.task, brief.require, p) for p in proposals if "Burmester" in p.method]
    assert len(results) == 6 * 5
    assert {result.kind for result in results} == {"order", "circuit"}
