"""Path generation with four links: starts from an atlas, then descent on many designs at once."""

from kinematics.synthesis.solver import Solver

_TYPES = """
    crank-rocker rocker-crank double-crank double-rocker triple-rocker slider-crank slider-rocker
    fixed-block oscillating-guide-bar rotating-guide-bar rocking-block
"""
TYPES = frozenset(_TYPES.split())

_SLIDER_DRIVEN = frozenset({"slider-crank", "slider-rocker", "fixed-block", "rocking-block"})

SOLVERS = (
    Solver("path", TYPES, f"{__name__}.generation:propose"),
    Solver("path", frozenset({"parallelogram", "elliptic-trammel"}), f"{__name__}.conics:propose"),
    Solver("path", _SLIDER_DRIVEN, f"{__name__}.sliding:propose"),
)
