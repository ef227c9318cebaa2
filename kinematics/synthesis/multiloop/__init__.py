"""One optimiser for every structure: six-bars, geared linkages, eight-bars and any atlas id."""

from kinematics.synthesis.solver import ANY_STRUCTURE, Solver

_TYPES = """
    watt-1 watt-2 stephenson-1 stephenson-2 stephenson-3 geared-five-bar geared-eight-bar eight-bar
"""

SOLVERS = tuple(
    Solver(task, frozenset([*_TYPES.split(), ANY_STRUCTURE]), f"{__name__}.solver:propose", True)
    for task in ("function", "path", "motion")
)
