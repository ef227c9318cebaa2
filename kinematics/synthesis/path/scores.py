"""How good each trial path generator is."""

import math

import numpy as np

from kinematics.arrays import Floats
from kinematics.synthesis import merit
from kinematics.synthesis.fitting.choice import Scored, shape_penalty
from kinematics.synthesis.fitting.loops import A0, A, P
from kinematics.synthesis.fitting.refinement import misses
from kinematics.synthesis.fitting.tiers import working_obliquity
from kinematics.synthesis.fitting.trials import Trials
from kinematics.synthesis.path.fit import Fit
from kinematics.synthesis.path.limits import SPAN, parts_of

_TRACE = np.linspace(0, 1, 49)


def score(fit: Fit, trials: Trials) -> Scored:
    """Measure the trials; their error is the root mean square."""
    errors, require = misses(fit, trials), fit.goal.require
    distance, angle = (
        math.inf if allowed is None else max(allowed, 1e-9)
        for allowed in (require.tolerance, require.angle_tolerance)
    )
    with np.errstate(all="ignore"):
        distances = np.hypot(errors[:, 0], errors[:, 1]).max(axis=1)
        angles = np.abs(errors[:, 2:]).max(axis=(1, 2), initial=0) / fit.goal.angle_weight
        return Scored(
            trials,
            fit.marks(trials),
            np.sqrt((errors**2).sum(axis=1).mean(axis=1)),
            np.maximum(distances / distance, angles / angle),
            _penalty(fit, trials) + 2 * np.log(np.maximum(_detour(fit, trials), 1)),
        )


def _penalty(fit: Fit, trials: Trials) -> Floats:
    loop, parts = fit.loop, parts_of(trials.unknowns)
    span = math.tau if fit.goal.needs_crank else trials.unknowns[:, SPAN]
    lengths = loop.lengths(parts)
    angle = np.arccos(np.minimum(1, working_obliquity(loop, parts, span)))
    bulk = 2 * np.abs(parts[list(loop.places)]).max(axis=0)
    overhang = np.abs(parts[P] - parts[A]) / lengths.min(axis=0)
    return np.asarray(shape_penalty(loop, lengths, angle) + merit.size_penalty(bulk, overhang))


def _detour(fit: Fit, trials: Trials) -> Floats:
    """Return the length of the traced path over that of straight lines between the points."""
    goal, parts, span = fit.goal, parts_of(trials.unknowns), trials.unknowns[:, SPAN, None]
    turns = fit.loop.turns(parts, (np.copysign(math.tau, span) if goal.closed else span) * _TRACE)
    crank, arm = (parts[A] - parts[A0])[:, None], (parts[P] - parts[A])[:, None]
    traced = np.abs(np.diff(turns.crank * crank + turns.coupler * arm)).sum(axis=1)
    direct = np.abs(np.diff(goal.points, append=goal.points[0 if goal.closed else -1])).sum()
    return np.asarray(traced / direct)
