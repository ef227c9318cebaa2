"""The type of a spherical linkage, and which of its links turn fully."""

from kinematics.model.mechanism import Mechanism
from kinematics.spherical.four_bar import QUADRANT, Arcs, arcs_of, is_quarter

FOUR_BAR = "spherical-four-bar"
SLIDER_CRANK = "spherical-slider-crank"


def classify(mechanism: Mechanism) -> str:
    """Return the type id; a linkage of more than four links has only its family's.

    One side link of 90° is a slider, unless it is named a quadrant. Hooke's joint has two, and
    is a four-bar.
    """
    arcs = arcs_of(mechanism)
    if arcs is None:
        return "spherical"
    slides = is_quarter(arcs.crank) != is_quarter(arcs.rocker) and QUADRANT not in mechanism.links
    return SLIDER_CRANK if slides else FOUR_BAR


def rotatability(arcs: Arcs) -> str:
    """Return the name of the planar four-bar whose links turn and rock in the same way.

    >>> rotatability(Arcs(0.4, 1.1, 0.9, 1.0))
    'crank-rocker'
    """
    driver, a, b, follower = arcs.turning_joints
    if driver:
        return "double-crank" if follower else "crank-rocker"
    if follower:
        return "rocker-crank"
    return "double-rocker" if a or b else "triple-rocker"
