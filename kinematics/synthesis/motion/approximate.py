"""The best approximation, for poses that no four-link mechanism meets as required.

Starts are pairs of dyads that meet three of the poses, or that fit all of them algebraically. They
descend on the true error of the simulated body: first its squares, then its largest value. The
requirements and the distance from dead points enter as penalties.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from kinematics.analysis.classification import classify_batch
from kinematics.arrays import Floats, Indices, Points, dot, wrap
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import solve_positions
from kinematics.synthesis.least_squares import least_squares, sharpened
from kinematics.synthesis.motion.appraisal import critical_inputs, outside_box, proportions
from kinematics.synthesis.motion.burmester import algebraic_dyads
from kinematics.synthesis.motion.dyads import DyadKind, normalised, project
from kinematics.synthesis.motion.layouts import Coupler
from kinematics.synthesis.solver import Search

_MOST_POSES = 24
_STRICTNESS = 30.0
_SPARE = 2e-3
_LARGEST_EXTENT = 12


class Fit:
    """The error of designs of one layout.

    A design is eleven numbers: the layout's four points, then the body's point and angle in the
    reference position, which stands for the first pose. ``timing`` fixes the inputs.
    """

    def __init__(self, layout: Coupler, search: Search, timing: Floats | None) -> None:
        self.layout, self._search, self.timing = layout, search, timing
        require = search.require
        roomy = (require.tolerance or require.angle_tolerance) and not search.thorough
        self._least_angle = require.min_transmission_angle or np.radians(30 if roomy else 10)
        self._least_angle = max(self._least_angle, np.radians(3))
        self._most_ratio = require.max_link_ratio or (8 if roomy else 20)
        self._angle_weight = _angle_weight(search, abs(layout.motion.unit))

    def of_poses(self, poses: Indices) -> "Fit":
        """Return the fit to some of the poses."""
        layout = replace(self.layout, motion=self.layout.motion.subset(poses))
        return Fit(layout, self._search, None if self.timing is None else self.timing[poses])

    def designs(self, rows: Floats) -> Points:
        """Return the layout's four points."""
        layout, designs = self.layout, rows[:, 0:8:2] + 1j * rows[:, 1:8:2]
        for side, kind in enumerate((layout.driver, layout.follower)):
            ends = designs[:, 2 * side : 2 * side + 2]
            ends[:] = normalised(kind, ends)
            if layout.pivots[side] is not None:
                ends[:, 0] = layout.pivots[side]
        return designs

    def follow(self, rows: Floats) -> tuple[Batch, Floats, Floats]:
        """Return the mechanisms, the input nearest to each pose, and the x, y and angle errors."""
        designs = self.designs(rows)
        batch = self.layout.batch(designs)
        if self.timing is not None:
            inputs = self.timing * np.ones((len(rows), 1))
            return batch, inputs, self._errors(batch, rows, inputs)
        inputs = self.layout.input_values(designs)
        if not self.layout.slides:
            steps = wrap(np.diff(inputs))
            sense = np.where(np.sign(steps).sum(axis=1, keepdims=True) < 0, -1, 1)
            steps = sense * ((sense * steps + 0.5) % (2 * np.pi) - 0.5)
            inputs = np.cumsum(np.hstack([0 * steps[:, :1], steps]), axis=1)
        errors = self._errors(batch, rows, inputs)
        slopes = (self._errors(batch, rows, inputs + 1e-4) - errors) / 1e-4
        shift = -(errors * slopes).sum(axis=2) / ((slopes**2).sum(axis=2) + 1e-12)
        inputs[:, 1:] += np.clip(shift[:, 1:], -0.3, 0.3)
        return batch, inputs, self._errors(batch, rows, inputs)

    def residuals(self, trials: Floats, largest: Floats | None = None) -> Floats:
        """Return errors and penalties; given each start's ``largest`` error, those for minimax."""
        rows = trials.reshape(-1, trials.shape[-1])
        batch, inputs, errors = self.follow(rows)
        scale = np.sqrt((errors**2).sum(axis=(1, 2)) + 1e-8)[:, None]
        if largest is not None:
            reference = np.repeat(largest, trials.shape[1])[:, None, None]
            errors = sharpened(errors, _sizes(errors)[..., [0, 0, 1]], reference, 12)
        broken = np.maximum(0, _SPARE - self.margins(batch, rows, inputs))
        flat = np.hstack([errors.reshape(len(rows), -1), _STRICTNESS * np.sqrt(scale) * broken])
        return flat.reshape(*trials.shape[:2], -1)

    def margins(self, batch: Batch, rows: Floats, inputs: Floats) -> Floats:
        """Return how far each design is within each of its limits."""
        layout, require = self.layout, self._search.require
        probes = np.hstack([inputs, critical_inputs(layout, self.designs(rows), inputs)])
        positions = solve_positions(batch, probes, stretch=True)
        slack = positions.slack[0] * np.ones(probes.shape)
        if not require.full_rotation:
            slack[np.abs(probes) > np.abs(inputs[:, -1:])] = 1
        shortest, longest, extent = proportions(batch)
        steps = np.diff(inputs) * np.sign(inputs[:, -1:])
        margins = [
            slack - np.sin(self._least_angle) ** 2,
            np.log(self._most_ratio * shortest / longest),
            -outside_box(layout, batch, self._search),
        ]
        if self.timing is None:
            margins.append(steps * len(layout.motion))
        if self.timing is None and not layout.slides:
            margins.append(2 * np.pi - np.abs(inputs[:, -1]))
        if not require.fixed_pivots and not require.fixed_pivots_within:
            margins.append(np.log(_LARGEST_EXTENT / extent))
        return np.column_stack(margins)

    def _errors(self, batch: Batch, rows: Floats, inputs: Floats) -> Floats:
        motion = self.layout.motion
        positions = solve_positions(batch, inputs, stretch=True)
        miss = positions.point("coupler", rows[:, 8:9] + 1j * rows[:, 9:10]) - motion.shift
        turned = wrap(np.angle(positions.turn("coupler") * motion.turn.conj()) + rows[:, 10:])
        return np.stack([miss.real, miss.imag, self._angle_weight * turned], axis=-1)


def approximations(fit: Fit, search: Search) -> Floats:
    """Return the best fit of each wanted type."""
    random = np.random.default_rng([search.seed, len(fit.layout.motion)])
    count = len(fit.layout.motion)
    coarse = fit.of_poses(np.unique(np.linspace(0, count - 1, _MOST_POSES).round().astype(int)))
    with np.errstate(all="ignore"):
        rows = _starts(coarse, random, 1600 if search.thorough else 800)
        for kept, steps in ((32 if search.thorough else 16, 8), (6, 25)):
            if not len(rows := _best(coarse, rows, search, kept)):
                return rows
            rows = least_squares(coarse.residuals, rows, steps)
        rows = _best(coarse, rows, search, 3)
        for _ in range(2 if len(rows) else 0):
            largest = _sizes(fit.follow(rows)[2]).max(axis=(1, 2)) + 1e-12
            rows = least_squares(partial(fit.residuals, largest=largest), rows, 12)
        return _best(fit, rows, search, 3)


def _best(fit: Fit, rows: Floats, search: Search, count: int) -> Floats:
    """Return the best designs, drawing on each wanted type in turn."""
    if not len(rows):
        return rows
    cost = (fit.residuals(rows[:, None])[:, 0] ** 2).sum(axis=1)
    types = classify_batch(fit.layout.batch(fit.designs(rows)))
    order = np.argsort(cost, kind="stable")
    order = order[np.isfinite(cost[order]) & np.isin(types[order], list(search.types))]
    order = order[np.diff(np.log(cost[order] + 1e-300), prepend=-np.inf) > 1e-3]
    place_in_type = np.zeros(len(order))
    for name in np.unique(types[order]):
        place_in_type[types[order] == name] = np.arange((types[order] == name).sum())
    fair = np.argsort(np.arange(len(order)) * 0.5 + 3 * place_in_type, kind="stable")
    return np.asarray(rows[order[np.sort(fair[:count])]])


def _starts(fit: Fit, random: np.random.Generator, count: int) -> Floats:
    layout, motion = fit.layout, fit.layout.motion
    three = motion.subset(np.unique([0, len(motion) // 2, len(motion) - 1]))
    pools = []
    for kind, pivot in zip((layout.driver, layout.follower), layout.pivots, strict=True):
        ends = random.normal(size=(120, 4)).view(complex) * random.lognormal(0, 0.5, (120, 1))
        ends[:, 0] = ends[:, 0] + motion.shift.mean() if pivot is None else pivot
        ends = project(kind, ends, three, pivot is not None, steps=8)
        fitted = project(kind, ends[:40], motion, pivot is not None, steps=6)
        roots = algebraic_dyads(kind, motion) if kind is not DyadKind.PP else fitted[:0]
        pools.append((roots, np.vstack([roots, fitted, ends])))
    if fit.timing is not None:
        pools[0] = (timed := _timed_driver(fit, fit.timing), timed)
    (driver_roots, drivers), (follower_roots, followers) = pools
    pairs = [np.hstack([one, other]) for one in driver_roots for other in follower_roots]
    drawn = np.hstack([random.choice(drivers, count), random.choice(followers, count)])
    designs = np.vstack([*pairs, drawn])
    return np.hstack([designs.view(float), np.zeros((len(designs), 3))])


def _timed_driver(fit: Fit, timing: Floats) -> Points:
    """With its rotations e given, a crank's equations t + r m − f = e (m − f) are linear."""
    motion, turned = fit.layout.motion, np.exp(1j * timing)
    matrix = np.column_stack([turned - 1, motion.turn - turned])
    return np.asarray(np.linalg.lstsq(matrix, -motion.shift)[0][None], dtype=complex)


def _sizes(errors: Floats) -> Floats:
    """Return the distance and the weighted angle by which each pose is missed."""
    miss = errors[..., 0] + 1j * errors[..., 1]
    return np.stack([np.sqrt(dot(miss, miss)), np.abs(errors[..., 2])], axis=-1)


def _angle_weight(search: Search, size: float) -> float:
    """A radian counts as the task's size, unless the tolerances say otherwise."""
    distance, angle = search.require.tolerance, search.require.angle_tolerance
    if distance is not None and angle is not None:
        return float(np.clip((distance / size + 1e-9) / (angle + 1e-9), 1e-2, 1e2))
    if not search.thorough or distance is angle:
        return 1.0
    return 0.2 if angle is None else 5.0
