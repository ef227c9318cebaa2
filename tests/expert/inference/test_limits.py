"""The bounds are checked against linkages that are driven through a turn."""

import numpy as np
import pytest

from expert.inference.limits import best_crank_rocker_angle, best_slider_crank_angle

TURN = np.linspace(0, 2 * np.pi, 3600, endpoint=False)
CRANK = np.exp(1j * TURN)


def time_ratio(output):
    out = (output.argmax() - output.argmin()) % len(TURN)
    return max(out, len(TURN) - out) / min(out, len(TURN) - out)


def test_the_slider_crank_bound_holds_and_is_reached():
    margins = []
    for rod, share in np.random.default_rng(0).uniform((1.3, 0.1), (4, 0.98), (200, 2)):
        rise = share * (rod - 1) - CRANK.imag
        ratio = time_ratio(CRANK.real + np.sqrt(rod**2 - rise**2))
        angle = np.degrees(np.arccos(np.abs(rise).max() / rod))
        margins.append(best_slider_crank_angle(ratio) - angle)
    assert -0.2 < min(margins) < 0.2


def test_the_crank_rocker_bound_holds_and_is_reached():
    margins = []
    for coupler, rocker, frame in np.random.default_rng(0).uniform(1.05, 4, (400, 3)):
        if 1 + 2 * max(coupler, rocker, frame) >= coupler + rocker + frame:
            continue
        diagonal = np.abs(frame - CRANK)
        opening = np.arccos((rocker**2 + diagonal**2 - coupler**2) / (2 * rocker * diagonal))
        output = np.degrees(np.angle(frame - CRANK) + opening)
        cosine = (coupler**2 + rocker**2 - diagonal**2) / (2 * coupler * rocker)
        bound = best_crank_rocker_angle(time_ratio(output), np.ptp(output))
        margins.append(bound - np.degrees(np.arccos(np.abs(cosine).max())))
    assert -0.2 < min(margins) < 0.2


@pytest.mark.parametrize(("ratio", "angle"), [(1.28, 40), (1.5, 27), (2, 11), (3, 0), (9, 0)])
def test_the_figures_that_the_rules_quote(ratio, angle):
    assert int(best_slider_crank_angle(ratio)) == angle


def test_where_crank_rockers_end():
    """K = 5 gives θ = 120°, which needs a swing above 60°."""
    assert best_crank_rocker_angle(5, 59) == best_crank_rocker_angle(1.2, 180) == 0
    assert best_crank_rocker_angle(5, 61) > 0
    assert int(best_crank_rocker_angle(1.2, 60)) == 40
