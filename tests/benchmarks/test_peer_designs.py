import pytest

from benchmarks.peer_designs import judge_four_bar
from tests.independent import samples

SOURCE = samples.four_bar(25, 55, 40, 50)
PINS = [complex(*joint["at"]) for joint in SOURCE["joints"]]


def least_error(task, pins):
    return min((v.max_error / v.size for v in judge_four_bar(task, pins) if v.ok), default=1)


@pytest.mark.parametrize("pins", [PINS, PINS[::-1]])
@pytest.mark.parametrize("inputs", [[0, 47.3, 151.9, 300.1], [0, -20.7, -99.2, -340.4]])
def test_a_true_design_is_exact_in_either_sense_and_from_either_side(pins, inputs):
    assert least_error({"task": "motion", "poses": samples.poses(SOURCE, inputs)}, pins) < 1e-9


def test_points_out_of_order_are_missed():
    points = samples.points(SOURCE, [0, 180, 90, 270])
    assert least_error({"task": "path", "points": points}, PINS) > 0.05
