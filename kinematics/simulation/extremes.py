"""Find the minima of a function of the input, also those that fall between two samples."""

from collections.abc import Callable

import numpy as np

from kinematics.arrays import Floats

Curves = Callable[[Floats], Floats]
"""Takes inputs of shape (n,), and returns one or more functions of them, of shape (curves, n)."""

_SHARES = np.linspace(0, 1, 33)
_NOISE = 1e-13


def local_minima(
    curves: Curves, inputs: Floats, sampled: Floats | None = None, rounds: int = 5
) -> list[tuple[float, int, float]]:
    """Return the input, the curve's number and the value at each local minimum, ends included.

    Every dip among the samples is narrowed sixteen-fold in each round. NaN counts as lowest, so a
    gap in which a mechanism cannot be assembled is found too.
    """
    values = curves(inputs) if sampled is None else sampled
    noise = _NOISE * np.abs(np.nan_to_num(values)).max(initial=0)
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=np.inf)
    dips = (values < padded[:, :-2] - noise) & (values <= padded[:, 2:] + noise)
    if values.size:
        dips[np.arange(len(values)), values.argmin(axis=1)] = True
    curve, index = np.nonzero(dips)
    if not len(curve):
        return []
    start, end = inputs[np.maximum(index - 1, 0)], inputs[np.minimum(index + 1, len(inputs) - 1)]
    each = np.arange(len(curve))
    for _ in range(rounds):
        fine = start[:, None] + (end - start)[:, None] * _SHARES
        found = curves(fine.ravel()).reshape(-1, *fine.shape)[curve, each]
        best = found.argmin(axis=1)
        start = fine[each, np.maximum(best - 1, 0)]
        end = fine[each, np.minimum(best + 1, len(_SHARES) - 1)]
    return list(
        zip(fine[each, best].tolist(), curve.tolist(), found[each, best].tolist(), strict=True)
    )


def least(curves: Curves, inputs: Floats, rounds: int = 5) -> tuple[float, float]:
    """Return the input at which the lowest of the curves is least, and that value."""
    minima = local_minima(curves, inputs, rounds=rounds)
    where, _, value = minima[int(np.argmin([each[2] for each in minima]))]
    return where, value
