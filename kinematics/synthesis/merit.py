"""What makes one working design a better machine than another. Lower penalties are better.

The searches choose by these penalties and the ranking adds them up, so the two agree. Only the
general optimiser has its own, which must be residuals that vanish for a good design. A penalty of 1
is about the gap between a transmission angle of 90° and one of 30°. Each takes numbers or arrays.
"""

import math
from typing import Any

import numpy as np

FAIR_TRANSMISSION = math.radians(15)
"""An exact design with this transmission angle ends the search for one."""

SLIDER = 0.3
"""The penalty for each sliding joint, which wears and needs a guide."""


def ease(transmission: Any, clearance: Any) -> Any:
    """Return the transmission angle, or less where a block passes close to its guide's pivot.

    Such a guide bar keeps an angle of 90°, yet it whips round and needs a large torque.
    """
    return np.minimum(transmission, 2.5 * clearance)


def transmission_penalty(angle: Any) -> Any:
    """Grow steadily as the angle falls, and steeply near a dead point."""
    lack = 1 - angle / (np.pi / 2)
    return 2.2 * lack**2 + 0.1 * (1 / np.sin(np.maximum(angle, 1e-2)) - 1)


def drive_penalty(turns: Any, whole_turn_angle: Any, slides: bool, wish: str | None) -> Any:
    """Favour the input that the user has; without a word on that, a crank for a motor."""
    if wish == "sliding":
        return 0.0 if slides else 1.5
    if slides:
        return 0.8 if wish is None else 2.0
    if wish == "oscillating":
        return 0.0
    no_crank = 0.4 if wish is None else 1.5
    crank = np.minimum(0.9 * no_crank, 0.25 * transmission_penalty(whole_turn_angle))
    return np.where(turns, crank, no_crank)


def ratio_penalty(link_ratio: Any) -> Any:
    """Grow with the longest link over the shortest."""
    return 0.05 * np.log(link_ratio) + 0.3 * np.log(np.maximum(link_ratio / 3, 1)) ** 2


def size_penalty(bulk: Any, overhang: Any) -> Any:
    """Grow with the mechanism's extent over the task's size, and over its own shortest link."""
    return (
        0.5 * np.log(np.maximum(bulk / 1.5, 1)) ** 2
        + 0.3 * np.log(np.maximum(overhang / 5, 1)) ** 2
    )


def angle_weight(distance: float | None, angle: float | None) -> float:
    """Return the distance, in sizes of the task, that counts as much as an error of one radian.

    That is 1, unless both have a tolerance. Neither error is ever left to count for nothing.
    """
    return float(np.clip(distance / angle, 1e-2, 1e2)) if distance and angle else 1.0
