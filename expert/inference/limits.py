"""The best transmission angle that any four-link quick return can have.

Put the crank's pivot at the origin. At the two limit positions the crank and the coupler are in
line, so the output pin lies at distances l + r = 1 and l − r = t, the extreme-position angle θ
apart. That leaves the one free choice t, which is scanned. Angles are in degrees.
"""

import numpy as np

from kinematics.arrays import Floats
from kinematics.tasks.quick_return import extreme_angle_of

_FOLDED = np.linspace(0, 1, 2002)[1:-1]
_CRANK, _COUPLER = (1 - _FOLDED) / 2, (1 + _FOLDED) / 2


def extreme_angle(time_ratio: float) -> float:
    """Return θ in degrees."""
    return float(np.degrees(extreme_angle_of(time_ratio)))


def best_slider_crank_angle(time_ratio: float) -> float:
    """Return the bound for offset slider-cranks. It is 0 from K = 3, where there are none.

    >>> round(best_slider_crank_angle(1.25))
    43
    """
    near = _FOLDED * np.exp(1j * extreme_angle_of(time_ratio))
    offset = near.imag / np.abs(1 - near)
    # The foot of the offset must lie outside the stroke, or the limits are on two branches.
    one_branch = near.real > _FOLDED**2
    return _best(((_CRANK + offset) / _COUPLER)[one_branch])


def best_crank_rocker_angle(time_ratio: float, swing: float) -> float:
    """Return the bound for crank-rockers. It is 0 unless θ − 90° < swing / 2 < 90°.

    >>> round(best_crank_rocker_angle(1, 60))
    60
    """
    if swing >= 180:
        return 0.0
    near = _FOLDED * np.exp(1j * extreme_angle_of(time_ratio))
    sideways = np.array([[0.5j], [-0.5j]]) / np.tan(np.radians(max(swing, 1e-3)) / 2)
    pivot = (1 + near) / 2 + sideways * (1 - near)
    one_branch = pivot.imag * (pivot * near.conj()).imag > 0
    frame, rocker = np.abs(pivot), np.abs(1 - pivot)
    diagonals = np.array([frame - _CRANK, frame + _CRANK])
    cosines = (_COUPLER**2 + rocker**2 - diagonals**2) / (2 * _COUPLER * rocker)
    return _best(np.abs(cosines).max(axis=0)[one_branch & (frame > _CRANK)])


def _best(cosines: Floats) -> float:
    return float(np.degrees(np.arccos(cosines.min(initial=1.0))))
