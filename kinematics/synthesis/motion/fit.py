"""How far four-link designs miss the poses, as residuals for least squares.

The error is that of the simulated body, at the input nearest to each pose. The requirements and
the distance from dead points enter as penalties.
"""

from dataclasses import replace

import numpy as np

from kinematics.arrays import Floats, Indices, Points, dot, wrap
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import solve_positions
from kinematics.synthesis import merit
from kinematics.synthesis.least_squares import sharpened
from kinematics.synthesis.measures import Proportions
from kinematics.synthesis.motion.appraisal import critical_inputs, outside_box
from kinematics.synthesis.motion.dyads import normalised
from kinematics.synthesis.motion.layouts import Coupler
from kinematics.synthesis.solver import Search

_STRICTNESS = 30.0
_SPARE = 2e-3
"""A penalty lets a fit stray a little past its limit, so it sets in this much sooner."""

_LARGEST_EXTENT = 12
"""In task sizes. Without it a fit gains a little by sending a pivot ever farther off."""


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
        broken = np.maximum(0, _SPARE - self._margins(batch, rows, inputs))
        flat = np.hstack([errors.reshape(len(rows), -1), _STRICTNESS * np.sqrt(scale) * broken])
        return flat.reshape(*trials.shape[:2], -1)

    def largest(self, rows: Floats) -> Floats:
        """Return each design's largest error."""
        return np.asarray(_sizes(self.follow(rows)[2]).max(axis=(1, 2)))

    def _margins(self, batch: Batch, rows: Floats, inputs: Floats) -> Floats:
        """Return how far each design is within each of its limits."""
        layout, require = self.layout, self._search.require
        probes = np.hstack([inputs, critical_inputs(layout, self.designs(rows), inputs)])
        positions = solve_positions(batch, probes, stretch=True)
        slack = positions.slack[0] * np.ones(probes.shape)
        if not require.full_rotation:
            slack[np.abs(probes) > np.abs(inputs[:, -1:])] = 1
        shortest, longest, extent = Proportions.of(batch)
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


def _sizes(errors: Floats) -> Floats:
    """Return the distance and the weighted angle by which each pose is missed."""
    miss = errors[..., 0] + 1j * errors[..., 1]
    return np.stack([np.sqrt(dot(miss, miss)), np.abs(errors[..., 2])], axis=-1)


def _angle_weight(search: Search, size: float) -> float:
    """A radian counts as the task's size, unless the tolerances say otherwise."""
    distance, angle = search.require.tolerance, search.require.angle_tolerance
    if distance is not None and angle is not None:
        return merit.angle_weight(distance / size, angle)
    if not search.thorough or distance is angle:
        return 1.0
    return 0.2 if angle is None else 5.0
