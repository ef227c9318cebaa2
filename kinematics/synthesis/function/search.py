"""Find the best function generators of one family, by the method asked."""

import numpy as np

from kinematics.arrays import Floats, Indices
from kinematics.geometry.precision import precision_inputs
from kinematics.simulation.positions import solve_positions
from kinematics.synthesis import merit
from kinematics.synthesis.fitting.choice import EXACT, Scored, leaders, shape_penalty
from kinematics.synthesis.fitting.model import improve, measured
from kinematics.synthesis.fitting.refinement import in_tiers, level, misses, polish
from kinematics.synthesis.fitting.tiers import ACCURATE, AMPLE, COMFORTABLE, FAIR, STRAINED
from kinematics.synthesis.fitting.trials import Trials
from kinematics.synthesis.function.fit import FunctionFit
from kinematics.synthesis.function.starts import algebraic, promising
from kinematics.synthesis.solver import Search
from kinematics.tasks.function import FunctionTask
from knowledge.lazy import resolve

_COARSE, _FINE, _MOST_PAIRS = 17, 161, 2000
_STARTS = 16
_PRECISION_WEIGHT = 100


def sample_inputs(task: FunctionTask, count: int) -> Floats:
    """Return inputs over the range: some of the pairs', or even ones for least squares.

    Otherwise they crowd towards the ends, as the ripples of a minimax error do.
    """
    if task.pairs is not None:
        return precision_inputs(task, count)
    if task.method == "least-squares":
        return task.samples(count)
    return np.asarray(task.input_sweep * (1 - np.cos(np.linspace(0, np.pi, count))) / 2)


def explore(
    fit: FunctionFit, types: tuple[int, ...], exact: Floats, search: Search, to_beat: float
) -> Trials:
    """Return the leading designs of each type and tier, fitted by least squares at few points.

    Return none if even the best one's mean error is not below ``to_beat``.
    """
    random, effort = np.random.default_rng(search.seed), 3 if search.thorough else 1
    coarse = fit.at(np.concatenate([exact, sample_inputs(fit.task, _COARSE)]))
    weights = np.where(np.arange(len(coarse.inputs)) < len(exact), _PRECISION_WEIGHT, 1.0)
    sparse = fit.at(exact if len(exact) >= 3 else sample_inputs(fit.task, 7))
    tier = STRAINED if len(exact) + len(fit.given) >= 5 else ACCURATE
    starts = [promising(sparse, types, tier, _STARTS, random) for _ in range(effort)]
    roots = algebraic(sparse, tier)
    roots = roots[np.isin(roots.type_number, types)]
    trials = improve(coarse, coarse.adopt(Trials.joined(roots, *starts), weights), 10, 1e3)
    if not trials:
        return trials
    trials = improve(coarse, leaders(coarse, trials, 12 * effort, 4), 30, 1e4, gain=0.01)
    if not (trials.cost < to_beat**2).any():
        return trials[:0]
    tiers = [other for other in (AMPLE, COMFORTABLE, FAIR, ACCURATE, STRAINED) if other != tier]
    varied = improve(coarse, in_tiers(leaders(coarse, trials, 3, 2), *tiers), 30, 1e4, gain=0.01)
    return leaders(coarse, Trials.joined(trials, varied), 6, 4 if tier == STRAINED else 2)


def finish(fit: FunctionFit, trials: Trials, exact: Floats) -> Scored:
    """Fit the whole range closely, and return the designs that meet the precision points."""
    fine = _fine(fit, exact)
    if exact.size:
        return score(fine, _through(fit, trials, exact))
    if fit.task.method == "least-squares":
        return score(fine, polish(fine, fine.adopt(trials), 18))
    middling = fit.at(sample_inputs(fit.task, 2 * _COARSE - 1))
    trials = polish(middling, middling.adopt(trials), 12)
    return score(fine, level(middling, trials, 8, steps=2))


def rippled(fit: FunctionFit, scored: Scored, exact: Floats, rows: Indices) -> Scored:
    """Return the designs with some of them levelled to equal ripple."""
    fine, trials = _fine(fit, exact), scored.trials.copy()
    rows = rows[scored.error[rows] > EXACT]
    if not rows.size or fit.task.method == "least-squares" or len(exact) + len(fit.given) >= 5:
        return scored
    equal_ripple = resolve("kinematics.synthesis.function.ripple:equal_ripple")
    for row in rows:
        trials.unknowns[row] = equal_ripple(fine, trials[[row]], np.arange(len(exact)))
    levelled = _through(fit, trials[rows], exact) if exact.size else measured(fine, trials[rows])
    return score(fine, Trials.joined(scored.trials, fine.adopt(levelled)))


def _fine(fit: FunctionFit, exact: Floats) -> FunctionFit:
    count = _FINE if fit.task.pairs is None else _MOST_PAIRS
    return fit.at(np.concatenate([exact, sample_inputs(fit.task, count)]))


def _through(fit: FunctionFit, trials: Trials, exact: Floats) -> Trials:
    """Move each design onto the precision points, and drop those that cannot get there."""
    points = fit.at(exact)
    trials = polish(points, points.adopt(trials), 24)
    return trials[trials.cost <= (0.1 * EXACT) ** 2]


def score(fit: FunctionFit, trials: Trials) -> Scored:
    """Measure the trials; their error is the largest, or for least squares the root mean square."""
    task, trials = fit.task, fit.adopt(trials)
    if not trials:
        return Scored(trials, fit.marks(trials), *np.zeros((3, 0)))
    errors = np.abs(misses(fit, trials)[:, 0])
    worst, allowed = errors.max(axis=1), fit.require.tolerance
    error = np.sqrt((errors**2).mean(axis=1)) if task.method == "least-squares" else worst
    overshoot = 0 * worst if allowed is None else 1.002 * worst / max(allowed / task.size, 1e-9)
    return Scored(trials, fit.marks(trials), error, overshoot, _penalty(fit, trials))


def _penalty(fit: FunctionFit, trials: Trials) -> Floats:
    batch, loop = fit.batch(trials.unknowns), fit.family.loop
    positions = solve_positions(batch, np.linspace(0, fit.task.input_sweep / fit.units[0], 25))
    angle = np.arcsin(np.sqrt(np.clip(positions.least_slack().min(axis=1), 0, 1)))
    if loop is None:
        return np.asarray(merit.transmission_penalty(angle))
    return shape_penalty(loop, loop.lengths(fit.family.parts(batch)), angle)
