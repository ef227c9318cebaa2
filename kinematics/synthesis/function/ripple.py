"""Level one design's error to equal ripple, by sequential quadratic programming.

The largest error is an unknown of its own that bounds the error at every sample. The unknowns are
first scaled so that a unit step in any direction changes the error by about its own size.
"""

from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from kinematics.arrays import Floats, Indices
from kinematics.synthesis.fitting.trials import Trials
from kinematics.synthesis.function.fit import FunctionFit

_STEPS = 40
_LONGEST_STEP = 0.3


def equal_ripple(fit: FunctionFit, trial: Trials, exact: Indices) -> Floats:
    """Return the unknowns with the least worst error that have none at the ``exact`` inputs."""
    with np.errstate(all="ignore"):
        values, slopes = fit.linearised(trial, trial.unknowns, trial.shares)
        weights, start = trial.weights[0], trial.unknowns[0]
        worst = np.abs(values.errors[0, 0] / weights).max()
        free = np.flatnonzero(trial.free[0])
        jacobian = slopes.errors[0, free, 0] / worst
        if not np.isfinite(jacobian).all():
            return np.asarray(start)
        strengths, axes = np.linalg.eigh(jacobian @ jacobian.T)
        basis = np.zeros((len(start), len(free) + 1))
        basis[free, :-1] = axes / np.sqrt(np.abs(strengths) + _LONGEST_STEP**-2)

        @lru_cache(maxsize=1)
        def linear(key: bytes) -> tuple[Floats, Floats]:
            """Return the errors and the margins as columns, each over its derivatives."""
            unknowns = start + basis @ np.frombuffer(key)
            values, slopes = fit.linearised(trial, unknowns[None], trial.shares)
            errors = np.vstack([values.errors[0], basis.T @ slopes.errors[0, :, 0]])
            margins = np.vstack([values.margins, basis.T @ slopes.margins[0]])
            return np.nan_to_num(errors / (weights * worst), nan=1e3), np.nan_to_num(margins)

        def bounded(step: Floats) -> Floats:
            errors, margins = linear(step.tobytes())
            bound = np.concatenate([step[-1:], last])[:, None]
            return np.hstack([bound - errors, bound + errors, 10 * margins])

        last = np.eye(len(free) + 1)[-1]
        limits = [
            {"type": "ineq", "fun": lambda s: bounded(s)[0], "jac": lambda s: bounded(s)[1:].T}
        ]
        if exact.size:
            limits.append(
                {
                    "type": "eq",
                    "fun": lambda step: linear(step.tobytes())[0][0, exact],
                    "jac": lambda step: linear(step.tobytes())[0][1:, exact].T,
                }
            )
        options = {"maxiter": _STEPS, "ftol": 1e-6}
        found = minimize(
            lambda step: (step[-1], last), last, jac=True, constraints=limits, options=options
        ).x
        improved = found[-1] < (np.inf if exact.size else 1) and bounded(found)[0].min() > -1e-4
    return np.asarray(start + basis @ found if improved else start)
