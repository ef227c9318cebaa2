"""Motion generation with four links: two dyads carry the body through its poses."""

from kinematics.synthesis.solver import Solver

_TYPES = """
    crank-rocker rocker-crank double-crank double-rocker triple-rocker parallelogram
    antiparallelogram slider-crank slider-rocker fixed-block oscillating-guide-bar
    rotating-guide-bar rocking-block scotch-yoke tangent elliptic-trammel oldham
"""

SOLVERS = (Solver("motion", frozenset(_TYPES.split()), f"{__name__}.guidance:propose"),)
