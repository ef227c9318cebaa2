"""Burmester's problem: the dyads that meet five poses, found algebraically.

The dyad equation is linear in the seven numbers u = (1, m, f, m f̄). Four displacements leave a
projective plane of u, in which u₀ · (m f̄) = m · f̄ is two conics. Their four intersections are the
dyads, sliders included, and come from an eigenproblem on the conics' Macaulay matrix.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement, product

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import (
    Dyad,
    DyadKind,
    distinct,
    dyad_equations,
    dyad_errors,
    in_world,
    project,
)

MEETS = 5e-7
"""A dyad that misses by no more than this share of the task's size meets the poses."""

_FAR = 200
_FAMILY_EXAMPLES = 3
_CUBICS = {powers: n for n, powers in enumerate(combinations_with_replacement(range(3), 3))}
# Two linear forms with no special relation to any task.
_FORMS = np.array([[0.5377, -0.8622, 0.3188], [0.7254, 0.4889, -1.0347]])


@dataclass(frozen=True)
class BurmesterDyads:
    """Every real dyad; or, where special poses allow ``infinite`` families, some of each kind."""

    dyads: tuple[Dyad, ...]
    infinite: bool


def burmester_dyads(motion: Displacements) -> BurmesterDyads:
    """Return the dyads for five poses."""
    roots, regular = _roots(motion)
    found = _exact_dyads(roots, motion) if regular else _family_examples(motion)
    dyads = (in_world(kind, ends, motion) for kind, rows in found.items() for ends in rows)
    return BurmesterDyads(tuple(dyads), not regular)


def algebraic_dyads(kind: DyadKind, motion: Displacements) -> Points:
    """Return each root read as a dyad of one kind. Beyond five poses they fit by least squares."""
    return _read(kind, _roots(motion)[0])


def _roots(motion: Displacements) -> tuple[Floats, bool]:
    """Return the real parts of the four roots, and whether they are all that there is."""
    equations = np.vstack([dyad_equations(motion), np.zeros((7, 7))])
    _, strengths, axes = np.linalg.svd(equations, full_matrices=False)
    plane = axes[4:].T
    one, mx, my, fx, fy, along, across = plane
    conics = (
        np.outer(one, along) - np.outer(mx, fx) - np.outer(my, fy),
        np.outer(one, across) - np.outer(my, fx) + np.outer(mx, fy),
    )
    macaulay = np.zeros((2, 3, len(_CUBICS)))
    for conic, factor, i, j in product(range(2), range(3), range(3), range(3)):
        macaulay[conic, factor, _cubic(factor, i, j)] += conics[conic][i, j]
    _, ranks, kernel = np.linalg.svd(macaulay.reshape(6, -1))
    columns = [[_cubic(n, i, j) for i, j in product(range(3), repeat=2)] for n in range(3)]
    below, above = np.tensordot(_FORMS, kernel[6:].T[columns], 1)
    vectors = np.linalg.eig(np.linalg.lstsq(below, above)[0])[1]
    squares = (below @ vectors).T.reshape(4, 3, 3)
    points = squares[np.arange(4), np.abs(squares.diagonal(axis1=1, axis2=2)).argmax(axis=1)]
    points = (
        points
        * np.exp(-1j * np.angle(points[np.arange(4), np.abs(points).argmax(axis=1)]))[:, None]
    )
    regular = strengths[3] > 1e-8 * strengths[0] and ranks[5] > 1e-8
    return points.real @ plane.T, bool(regular)


def _cubic(i: int, j: int, k: int) -> int:
    low, middle, high = sorted((i, j, k))
    return _CUBICS[low, middle, high]


def _read(kind: DyadKind, roots: Floats) -> Points:
    one = roots[:, 0]
    moving, fixed, both = (roots[:, n] + 1j * roots[:, n + 1] for n in (1, 3, 5))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        if kind is DyadKind.RR:
            ends = np.column_stack([fixed / one, moving / one])
        elif kind is DyadKind.PR:
            ends = np.column_stack([fixed / np.abs(fixed), both / fixed.conj()])
        else:
            ends = np.column_stack([(both / moving).conj(), moving / np.abs(moving)])
    return np.asarray(ends[(np.abs(ends) < 1e12).all(axis=1)])


def _exact_dyads(roots: Floats, motion: Displacements) -> dict[DyadKind, Points]:
    """A pin so far away that a slider meets the poses as well is a slider."""
    found = {kind: np.zeros((0, 2), complex) for kind in (DyadKind.RR, DyadKind.PR, DyadKind.RP)}
    for root in roots:
        one, moving, fixed = abs(root[0]), np.hypot(*root[1:3]), np.hypot(*root[3:5])
        if max(one, moving, fixed) < 1e-6 * np.hypot(*root[5:]):
            continue  # Both ends at infinity: a false root of poses with two orientations.
        kinds = [DyadKind.RR]
        if max(moving, fixed) > _FAR * max(one, min(moving, fixed) / 10):
            kinds.insert(0, DyadKind.PR if fixed > moving else DyadKind.RP)
        for kind in kinds:
            ends = project(kind, _read(kind, root[None]), motion, steps=3)
            limit = MEETS if kind is not DyadKind.RR else 1e-10 * (1 + np.abs(ends).max(initial=0))
            if len(ends) and dyad_errors(kind, ends, motion)[0] <= limit:
                found[kind] = distinct(kind, np.vstack([found[kind], ends]))
                break
    return {kind: ends[np.argsort(np.abs(ends).sum(axis=1))] for kind, ends in found.items()}


def _family_examples(motion: Displacements) -> dict[DyadKind, Points]:
    starts = np.random.default_rng(0).normal(size=(200, 4)).view(complex)
    found = {}
    for kind in DyadKind:
        ends = project(kind, starts, motion, steps=40)
        usable = (dyad_errors(kind, ends, motion) <= MEETS) & (np.abs(ends).max(axis=1) < _FAR)
        usable &= (np.abs(ends[:, 0] - ends[:, 1]) > 1e-6) | (kind is not DyadKind.RR)
        found[kind] = distinct(kind, ends[usable], 1e-3)[:_FAMILY_EXAMPLES]
    return found
