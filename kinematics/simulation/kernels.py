"""Array operations that NumPy has, but does slowly on very many very small problems."""

from functools import cache

import numpy as np

from kinematics.arrays import Floats, Points

_FEW = 96
"""Below this many problems, the cost of each NumPy call outweighs that of the arithmetic."""


def rotation(angles: Floats) -> Points:
    """Return e^(iθ), from the tangent of the half angle.

    >>> complex(rotation(np.array([np.pi / 2]))[0].round(12))
    1j
    """
    if angles.size < 4 * _FEW:
        return np.asarray(np.exp(1j * angles))
    half = np.tan(0.5 * angles)
    scale = 2 / (1 + half * half)
    turns = np.empty(angles.shape, complex)
    np.subtract(scale, 1, out=turns.real)
    np.multiply(scale, half, out=turns.imag)
    return turns


def work_along_rows(length: int) -> None:
    """Have NumPy work along long rows directly, and not copy a design's constants into a buffer.

    Call it inside ``np.errstate``, which restores the size of the buffer on leaving.
    """
    if _FEW <= length < np.getbufsize():
        np.setbufsize(length // 16 * 16)


def solve(matrices: Floats, sides: Floats) -> Floats:
    """Solve a stack of linear systems, giving NaN for those that are singular."""
    try:
        return np.asarray(np.linalg.solve(matrices, sides), dtype=float)
    except np.linalg.LinAlgError:
        regular = (np.abs(np.linalg.det(matrices)) > 0)[..., None, None]
        safe = np.where(regular, matrices, np.eye(matrices.shape[-1]))
        return np.where(regular, np.linalg.solve(safe, sides), np.nan)


def invert(matrices: Floats) -> tuple[Floats, Floats]:
    """Return the inverses and determinants of matrices that are stacked along the *last* axis.

    Gauss–Jordan elimination runs on all of them at once, so it cannot choose pivots for each.
    Instead the rows are first mixed by a fixed rotation, after which a zero pivot in a regular
    matrix would be a coincidence.
    """
    order, _, count = matrices.shape
    if count < _FEW or not order:
        stack = matrices.transpose(2, 0, 1)
        return solve(stack, np.eye(order)).transpose(1, 2, 0), np.linalg.det(stack)
    mixing = _mixing(order)
    work = (mixing @ matrices.reshape(order, -1)).reshape(matrices.shape)
    determinants = np.ones(count)
    for step, row in enumerate(work):
        determinants *= row[step]
        scale = 1 / row[step]
        row[step] = 1
        row *= scale
        for other in (*work[:step], *work[step + 1 :]):
            change = other[step] * row
            other[step] = 0
            other -= change
    return mixing.T @ work, determinants


@cache
def _mixing(order: int) -> Floats:
    """Return a rotation with no pattern in its entries."""
    mixing = np.linalg.qr(np.sin(np.arange(1.0, order**2 + 1) ** 2).reshape(order, order))[0]
    mixing[0] *= np.sign(np.linalg.det(mixing))
    return np.asarray(mixing, dtype=float)
