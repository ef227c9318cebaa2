"""Function generation with four links: precision points, least squares and minimax."""

from kinematics.synthesis.solver import Solver

_TYPES = """
    crank-rocker rocker-crank double-crank double-rocker triple-rocker parallelogram slider-crank
    slider-rocker fixed-block oscillating-guide-bar rotating-guide-bar rocking-block scotch-yoke
    tangent elliptic-trammel oldham
"""
TYPES = frozenset(_TYPES.split())

SOLVERS = (Solver("function", TYPES, f"{__name__}.generation:propose"),)
