"""Six-bars whose output rests once or twice in each turn of a crank."""

from kinematics.synthesis.solver import Solver

SOLVERS = (Solver("dwell", frozenset({"stephenson-3", "watt-2"}), f"{__name__}.solver:propose"),)
