"""Quick-return drives with six links: the shaper, Whitworth's, the drag link, the toggle press."""

from kinematics.synthesis.solver import Solver

SOLVERS = (
    Solver("quick-return", frozenset({"watt-2", "stephenson-3"}), f"{__name__}.solver:propose"),
)
