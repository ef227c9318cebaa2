"""Where a function generator is made exact."""

import numpy as np

from kinematics.arrays import Floats, evenly_chosen
from kinematics.tasks.function import FunctionTask


def precision_inputs(task: FunctionTask, count: int) -> Floats:
    """Return displacements of the input: Chebyshev's spacing, or evenly chosen pairs."""
    if task.pairs is None:
        return np.asarray(
            task.input_sweep * np.sin(np.pi * (np.arange(count) + 0.5) / count / 2) ** 2
        )
    moved = task.samples(count)
    return np.asarray(moved[evenly_chosen(len(moved), count)])
