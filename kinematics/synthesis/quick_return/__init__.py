"""Quick-return drives with four links."""

from kinematics.synthesis.solver import Solver

_TYPES = {"crank-rocker", "slider-crank", "oscillating-guide-bar", "rocking-block", "scotch-yoke"}

SOLVERS = (Solver("quick-return", frozenset(_TYPES), f"{__name__}.four_link:propose"),)
