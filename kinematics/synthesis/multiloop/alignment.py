"""Remove the parameters in which the errors are linear, by least squares (variable projection).

Shifting, turning and scaling a whole mechanism does the same to its path, and moving the output
point adds a multiple of the link's rotation. None of these changes an angle. So they need no
search: after every step they are set to their best values. Given pivots take some of them away.
"""

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.simulation.kernels import solve
from kinematics.synthesis.multiloop.layout import Layout

_RIDGE = 1e-9


def align(
    layout: Layout, rows: Floats, path: Points, turn: Points, wanted: Points
) -> tuple[Floats, Points]:
    """Return the rows placed so that their paths fit best, and those paths.

    Only the first columns of the paths, one for each wanted point, take part in the fit.
    """
    pivot = _pivot(layout)
    basis = np.stack([turn, path - pivot, np.ones_like(path)][: _freedoms(layout)], axis=1)
    basis = basis[..., : len(wanted)]
    adjoint, errors = basis.conj(), path[:, : len(wanted)] - wanted
    gram = adjoint @ basis.mT
    gram += _RIDGE * (1 + gram) * np.eye(basis.shape[1])
    change = np.zeros((len(rows), 3), complex)
    change[:, : basis.shape[1]] = -np.linalg.solve(gram, adjoint @ errors[..., None])[..., 0]
    reach, stretch, shift = change.T[..., None]
    rows = rows.copy()
    places = layout.places(rows)
    places += stretch * (places - pivot) + shift
    places[:, -1:] += reach
    rows[:, layout.directions] += np.angle(1 + stretch)
    return rows, path + reach * turn + stretch * (path - pivot) + shift


def project(layout: Layout, rows: Floats, jacobian: Floats, error_count: int) -> Floats:
    """Return the Jacobian of residuals that are aligned again after each change."""
    tangents = _tangents(layout, rows)
    moved = jacobian @ tangents.mT
    errors = moved[:, :error_count]
    gram = errors.mT @ errors
    gram += _RIDGE * (1 + gram) * np.eye(gram.shape[1])
    return np.asarray(jacobian - moved @ solve(gram, errors.mT @ jacobian[:, :error_count]))


def _tangents(layout: Layout, rows: Floats) -> Floats:
    """Return how the rows change with each linear parameter, as (designs, parameters, numbers)."""
    count = 0 if layout.structure.output_link is None else _freedoms(layout)
    tangents = np.zeros((2 * count + 1, *rows.shape))
    tangents[-1, :, layout.offset] = 1
    places = layout.places(rows)
    moves = (np.eye(places.shape[1])[-1:], places - _pivot(layout), 1)
    for number, move in enumerate(moves[:count]):
        layout.places(tangents[2 * number])[:] = move
        layout.places(tangents[2 * number + 1])[:] = 1j * move
    if count > 1:
        tangents[3, :, layout.directions] = 1
    return tangents.swapaxes(0, 1)


def _freedoms(layout: Layout) -> int:
    """Of the output point, the turn with the scale, and the shift: how many are free."""
    return max(1, 3 - len(layout.fixed))


def _pivot(layout: Layout) -> complex:
    return next(iter(layout.fixed.values()), 0j)
