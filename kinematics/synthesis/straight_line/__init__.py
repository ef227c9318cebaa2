"""Straight-line guides: the named linkages, and four-link loops sized for the task."""

from kinematics.synthesis.path import TYPES as _LOOP_TYPES
from kinematics.synthesis.solver import Solver

TYPES = _LOOP_TYPES | {"eight-bar"}

SOLVERS = (Solver("straight-line", TYPES, f"{__name__}.guides:propose"),)
