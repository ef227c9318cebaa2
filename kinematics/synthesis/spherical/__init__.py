"""Spherical four-bars and slider-cranks, for guidance and for function generation."""

from kinematics.synthesis.solver import Solver

_TYPES = frozenset({"spherical-four-bar", "spherical-slider-crank"})

SOLVERS = (
    Solver("spherical-motion", _TYPES, f"{__name__}.guidance:propose"),
    Solver("function", _TYPES, f"{__name__}.function:propose"),
)
