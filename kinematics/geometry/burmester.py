"""The Burmester curves of four poses, and their usable stretches.

Zhang, 1983, chapter 2; Liang and Chen, 1993, chapter 8. The stretches are found by trial, with the
motion solver's own tests of order, branch and rotation.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from kinematics.arrays import Floats, Indices, Points
from kinematics.geometry.correspondence import Correspondence
from kinematics.geometry.cubics import Cubic, solvable_where
from kinematics.geometry.poles import axes_of
from kinematics.geometry.tracing import trace
from kinematics.synthesis.motion.appraisal import appraise, ordered_inputs
from kinematics.synthesis.motion.burmester import MEETS, algebraic_dyads
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import Dyad, DyadKind, dyad_errors, in_world, project
from kinematics.synthesis.motion.layouts import Coupler
from kinematics.synthesis.solver import Search
from kinematics.tasks.requirements import Requirements
from knowledge.catalogue.entries import catalogue

_PARTNERS = 60


class Use(IntEnum):
    """How usable a dyad is. Each level includes those below it."""

    OUT_OF_ORDER = 0
    IN_ORDER = 1
    ONE_BRANCH = 2
    FULL_CRANK = 3


@dataclass(frozen=True, eq=False)
class Stretches:
    """Points along a curve, NaN between its branches, with the use of each."""

    points: Points
    uses: Indices


@dataclass(frozen=True, eq=False)
class Survey:
    """Both curves, and the fixed pivots of the best four-bar tried, the driver's first."""

    centre_points: Stretches
    circle_points: Stretches
    best: tuple[complex, complex] | None


def burmester_curve(motion: Displacements, fixed: bool) -> Cubic:
    """Return the centre-point curve of four poses, or the circle-point curve in the first pose."""
    terms = solvable_where(Correspondence(motion, fixed).forms)
    return Cubic.scaled(terms, axes_of(motion), 1e-12)


def survey(
    motion: Displacements, centre: complex, reach: float, driver: Points | None = None
) -> Survey:
    """Mark both curves within a square.

    Each dyad is tried as the driver, with followers from all along the curves, and gets the best
    use that any gives. Given a ``driver`` (its fixed and moving end), each is its follower.
    """
    curves = [trace(burmester_curve(motion, fixed), centre, reach, 110) for fixed in (True, False)]
    fixed = np.concatenate([curves[0], Correspondence(motion).partners(curves[1])])
    moving = np.concatenate([Correspondence(motion, True).partners(curves[0]), curves[1]])
    dyads = motion.from_world(np.column_stack([fixed, moving]))
    known = np.flatnonzero(np.isfinite(dyads).all(axis=1))
    uses, best = np.zeros(len(dyads), np.intp), None
    if len(known):
        some = dyads[known[:: max(1, len(known) // _PARTNERS)]]
        given = None if driver is None else motion.from_world(driver)[None]
        sides = (dyads[known], some) if given is None else (given, dyads[known])
        table, penalties = pair_uses(motion, *sides)
        uses[known] = table.max(axis=1 if given is None else 0)
        row, column = np.unravel_index(penalties.argmin(), penalties.shape)
        if np.isfinite(penalties[row, column]):
            best = motion.to_world(sides[0][row, 0]), motion.to_world(sides[1][column, 0])
    first, second = np.split(uses, [len(curves[0])])
    return Survey(Stretches(curves[0], first), Stretches(curves[1], second), best)


def many_dyads(motion: Displacements) -> Points:
    """Return pinned dyads spread over all that there are, in the motion's own coordinates."""
    starts = np.random.default_rng(0).normal(size=(400, 4)).view(complex)
    if len(motion) == 5:
        starts = algebraic_dyads(DyadKind.RR, motion)
    ends = project(DyadKind.RR, starts, motion, steps=30)
    return np.asarray(ends[dyad_errors(DyadKind.RR, ends, motion) <= 1e-3 * MEETS])


def best_follower(motion: Displacements, driver: Dyad) -> Dyad | None:
    """Return the best of many pinned followers for a driver; if none works, one that does not."""
    own, others = motion.from_world(np.array([[driver.fixed, driver.moving]])), many_dyads(motion)
    others = others[np.abs(others - own).max(axis=1) > 1e-6]
    if not len(others):
        return None
    return in_world(DyadKind.RR, others[pair_uses(motion, own, others)[1].argmin()], motion)


def pair_uses(motion: Displacements, drivers: Points, followers: Points) -> tuple[Indices, Floats]:
    """Return the use of each driver with each follower, and the penalty of each that works.

    Dyads are rows of a fixed and a moving end, in the motion's own coordinates.
    """
    layout = Coupler(motion, DyadKind.RR, DyadKind.RR)
    ordered = np.isfinite(ordered_inputs(layout.input_values(drivers), False)[:, -1])
    uses = np.zeros((len(drivers), len(followers)), np.intp) + ordered[:, None]
    penalties = np.full(uses.shape, np.inf)
    rows, columns = np.nonzero(uses)
    search = Search(frozenset(catalogue()), Requirements(full_rotation=True))
    found = appraise(layout, np.hstack([drivers[rows], followers[columns]]), search)
    if found is not None:
        cells = _places(drivers, found.designs[:, :2]), _places(followers, found.designs[:, 2:])
        uses[cells] = np.where(found.lack > 0, Use.ONE_BRANCH, Use.FULL_CRANK)
        penalties[cells] = found.penalty + 0.5 * (found.lack > 0)
    return uses, penalties


def _places(dyads: Points, wanted: Points) -> list[int]:
    places = {tuple(ends): row for row, ends in enumerate(dyads.tolist())}
    return [places[tuple(ends)] for ends in wanted.tolist()]
