"""The independent simulator against closed forms."""

import ast
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.independent import measures, samples
from tests.independent.samples import apex, document, four_bar, pin, placed, slider, slider_crank
from tests.independent.simulator import MobilityError, Simulator, UnreachableError

TURN = np.linspace(-360, 360, 49)
CRANK = np.exp(1j * np.radians(90 + TURN))


def test_it_imports_nothing_from_the_product():
    for path in Path(__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", "") or "", *(alias.name for alias in node.names)]
                assert not {n.split(".")[0] for n in names} & {"expert", "kinematics", "knowledge"}


@pytest.mark.parametrize("mode", [1, -1])
@pytest.mark.parametrize("scale, shift", [(1, 0), (1e-3, 40 - 70j), (1e4, 3e9j)])
def test_four_bar_at_any_scale_and_place(mode, scale, shift):
    simulator = Simulator(placed(four_bar(1, 3, 2.5, 3.2, mode=mode), shift, 0, scale))
    wanted = [apex(a, 3, 3.2, 2.5, mode) for a in CRANK]
    assert (simulator.at(TURN).place("B") - shift) / scale == approx(wanted, abs=1e-9)
    assert simulator.cycle == 1


def test_slider_crank_driven_at_either_end():
    mechanism = slider_crank(1, 3, 0.5)
    x = CRANK.real + np.sqrt(9 - (0.5 - CRANK.imag) ** 2)
    slide = x - x[24]
    assert Simulator(mechanism).at(TURN).value("S") == approx(slide, abs=1e-11)
    piston = Simulator(mechanism | {"input": "S"})
    assert piston.at(slide[21:28]).value("A0") == approx(TURN[21:28], abs=1e-9)
    assert piston.drive_to(5).input == approx(np.sqrt(16 - 0.25) - x[24], abs=1e-8)
    assert not piston.turns_fully()


def test_guide_bar_and_its_cylinder():
    mechanism = samples.guide_bar(1, 2.5)
    positions = Simulator(mechanism).at(TURN)
    arm = CRANK - 2.5
    assert positions.value("B0") == approx(np.degrees(np.angle(arm / arm[24])), abs=1e-9)
    assert positions.value("S") == approx(abs(arm) - abs(arm[24]), abs=1e-11)
    cylinder = Simulator(mechanism | {"input": "S"})
    assert cylinder.at(abs(arm[27]) - abs(arm[24])).value("A0") == approx([45])
    assert measures.transmission_angles(cylinder.at(0)) == approx([np.degrees(np.arctan(2.5))])


def test_input_at_a_moving_pin():
    mechanism = four_bar(3, 1, 3.2, 2.5, angle=60)
    simulator = Simulator(mechanism | {"input": "A"})
    assert simulator.turns_fully()
    assert simulator.at(TURN).value("A") == approx(TURN)
    assert not Simulator(mechanism).turns_fully()


def test_dead_points_lie_where_coupler_and_rocker_align():
    simulator = Simulator(four_bar(4, 5.5, 2.5, 5))
    for goal, diagonal in ((360, 8), (-360, 3)):
        stop = simulator.drive_to(goal)
        assert stop.kind == "dead point"
        assert stop.input == approx(np.degrees(np.arccos((41 - diagonal**2) / 40)) - 90, abs=1e-6)
    with pytest.raises(UnreachableError):
        simulator.at([0, 180])


@pytest.mark.parametrize("gap", [1e-3, 1e-6, 1e-9])
def test_a_narrow_gap_is_not_jumped_and_a_narrow_pass_keeps_its_branch(gap):
    assert Simulator(four_bar(1, 3, 2 - gap, 4)).drive_to(360) is not None
    passing = Simulator(four_bar(1, 3, 2 + gap, 4))
    assert passing.at(135).place("B")[0] == approx(apex(-(1j**0.5), 3, 4, 2 + gap))


def test_a_parallelogram_passes_change_points_only_if_allowed():
    mechanism = four_bar(1, 3, 1, 3)
    stop = Simulator(mechanism).drive_to(360)
    assert (stop.kind, stop.input) == ("change point", approx(90, abs=0.01))
    assert Simulator(mechanism, change_points=True).at(TURN).value("B0") == approx(TURN, abs=1e-6)
    assert Simulator(four_bar(4, 5.5, 2.5, 5), change_points=True).drive_to(360) is not None
    assert Simulator(four_bar(1, 3, 1, 3, angle=180)).drive_to(1).kind.startswith("singular")


def test_geared_five_bar_takes_two_turns():
    joints = [
        pin("A0", "frame crank", 0),
        pin("A", "crank left", 1j),
        pin("B", "left right", apex(1j, 4, 4, 4)),
        pin("C", "right wheel", 4),
        pin("C0", "frame wheel", 3),
        {"name": "G", "kind": "gear", "links": ["crank", "wheel"], "carrier": "frame"}
        | {"ratio": -0.5},
    ]
    simulator = Simulator(document(joints, "left", 0))
    wheel = 3 + np.exp(-0.5j * np.radians(TURN))
    wanted = [apex(a, 4, c, 4) for a, c in zip(CRANK, wheel, strict=True)]
    assert simulator.at(TURN).place("B") == approx(wanted)
    assert simulator.cycle == 2
    with pytest.raises(MobilityError, match="2 degrees"):
        Simulator(document(joints[:-1], "left", 0))


def test_peaucellier_with_pins_of_three_links_draws_a_line():
    b, c = apex(0, 3, 2, 1.5), apex(0, 3, 2, 1.5, -1)
    joints = [
        pin("A0", "frame crank", 1),
        pin("O", "frame upper lower", 0),
        pin("A", "crank ab ac", 2),
        pin("B", "upper ab bd", b),
        pin("C", "lower ac cd", c),
        pin("D", "bd cd", b + c - 2),
    ]
    traced = Simulator(document(joints, "bd", b + c - 2)).at(np.linspace(-60, 60, 9)).output_point
    assert traced.real == approx((9 - 2.25) / 2)
    assert np.ptp(traced.imag) > 3


def test_scotch_yoke_and_tangent_mechanism():
    ends = [pin("A0", "frame crank", 0), slider("S", "frame bar", 1, 1j)]
    yoke = [*ends, pin("A", "crank block", 1), slider("T", "bar block", 1, 1)]
    assert Simulator(document(yoke, "bar", 0)).at(TURN).value("S") == approx(-CRANK.real, abs=1e-9)
    tangent = [*ends, pin("A", "bar block", 1), slider("T", "crank block", 1, 1)]
    simulator = Simulator(document(tangent, "bar", 0))
    assert simulator.at([-45, 80]).value("S") == approx(np.tan(np.radians([-45, 80])))
    assert not simulator.turns_fully()


def test_hookes_joint():
    simulator = Simulator(samples.spherical_four_bar(90, 90, 90, 150, angle=0))
    turned = np.radians(TURN)
    wanted = np.unwrap(np.arctan2(np.sin(turned), np.cos(turned) * np.cos(np.radians(30))))
    assert abs(simulator.at(TURN).value("B0")) == approx(
        abs(np.degrees(wanted - wanted[24])), abs=1e-8
    )
    assert simulator.cycle == 1


@pytest.mark.parametrize("seed", range(12))
def test_random_mechanisms_are_well_proportioned_cranks(seed):
    make = samples.random_mechanism if seed % 4 else samples.random_spherical_four_bar
    mechanism = make(seed)
    simulator = Simulator(mechanism)
    assert mechanism == make(seed)
    assert simulator.cycle == 1
    assert measures.link_ratio(mechanism) <= samples.MAX_LINK_RATIO
    assert measures.least_transmission_angle(simulator, 0, 360) >= samples.MIN_TRANSMISSION_ANGLE
    inputs = samples.random_inputs(seed, 5)
    assert len(set(np.sign(np.diff(inputs)))) == 1
    assert 90 <= np.ptp(inputs) < 360
