"""Points along the curve on which a function of the plane is zero."""

from collections.abc import Callable

import numpy as np
from contourpy import contour_generator

from kinematics.arrays import Floats, Points

Field = Callable[[Points], Floats]

_GAP = complex(np.nan, np.nan)


def trace(field: Field, centre: complex, reach: float, cells: int = 160) -> Points:
    """Return the curve within a square, in order along each stretch, with NaN between stretches."""
    # The odd margins keep the grid off any line of symmetry, where the field may be zero.
    x, y = np.linspace(-1.0013, 1.0007, cells), np.linspace(-1.0004, 1.0019, cells)
    values = field(np.asarray(centre + reach * (x + 1j * y[:, None]), complex))
    lines = [np.asarray(line) @ [1, 1j] for line in contour_generator(x, y, values).lines(0.0)]
    rough = centre + reach * np.concatenate([[], *(np.append(line, _GAP) for line in lines)])[:-1]
    exact = settled(field, rough, reach)
    return np.where(np.abs(exact - rough) < 2 * reach / cells, exact, rough)


def settled(field: Field, points: Points, size: float, steps: int = 6) -> Points:
    """Return the points moved onto the curve by Newton's method, the shortest way."""
    step = 1e-6 * size
    with np.errstate(invalid="ignore", divide="ignore"):
        for _ in range(steps):
            slope = sum(
                way * (field(points + way * step) - field(points - way * step)) for way in (1, 1j)
            )
            moves = 2 * step * field(points) / np.conj(slope)
            points = points - np.where(np.isfinite(moves), moves, 0)
    return points


def nearest_on(field: Field, point: complex, size: float) -> complex | None:
    """Return the point of the curve nearest to another, or None if none is within many sizes."""
    for reach in size * 4.0 ** np.arange(-3, 4):
        curve = trace(field, point, reach, 80)
        distances = np.nan_to_num(np.abs(curve - point), nan=np.inf)
        if distances.min(initial=np.inf) <= reach:
            near = settled(field, np.array([point, curve[distances.argmin()]]), size, 40)
            on_curve = np.abs(field(near)) <= 1e-9 * np.abs(
                field(near + 0.01 * size * (0.6 + 0.8j))
            )
            return complex(near[np.where(on_curve, np.abs(near - point), np.inf).argmin()])
    return None
