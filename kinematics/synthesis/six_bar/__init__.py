"""Six-bars that are exact by construction, and the search that spends their free choices.

The solver here meets up to five positions, dyad by dyad. The drives and the dwells use the same
search.
"""

from kinematics.synthesis.solver import Solver

_BETWEEN_PIVOTS = frozenset({"watt-2", "stephenson-2", "stephenson-3"})
_ALL = _BETWEEN_PIVOTS | {"watt-1", "stephenson-1"}

SOLVERS = tuple(
    Solver(task, types, f"{__name__}.solver:propose")
    for task, types in (("motion", _ALL), ("path", _ALL), ("function", _BETWEEN_PIVOTS))
)
