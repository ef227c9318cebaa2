"""A population of designs of one layout, and how well each of them does."""

from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Floats, Indices
from kinematics.synthesis.descent import Measured
from kinematics.synthesis.population import Population


@dataclass(frozen=True, eq=False)
class Designs(Population):
    """``rows`` are the layout's numbers. The rest is chosen at the start and stays.

    ``ratios`` are those of the gear pairs. ``cycle`` is the input's travel until the motion would
    repeat, negative if the input runs backwards.
    """

    rows: Floats
    ratios: Floats
    cycle: Floats


@dataclass(frozen=True, eq=False)
class Scored(Measured, Designs):
    """Designs with their ``merit``, for which lower is better and infinite means no assembly.

    ``residuals`` are the errors and then the penalties, and ``loss`` is the errors' mean square or
    the like. ``track`` is the simulator's, with the designs first. ``tight`` holds the columns of
    the inputs at which the transmission, or the path between samples, is worst.
    """

    loss: Floats
    track: Floats
    tight: Indices

    def best(self, count: int, apart: float = 1e-3) -> "Scored":
        """Return the best that can be assembled, best first, without those that tie."""
        order = np.argsort(self.merit, kind="stable")[: np.isfinite(self.merit).sum()]
        distinct = np.diff(self.merit[order], prepend=-np.inf) >= apart
        return self[order[distinct][:count]]
