"""The merit of designs, and its derivatives, from the simulator alone.

merit = log(loss + floor²) + Σ penalty², where the loss is the squared p-norm of the errors.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from kinematics.arrays import Flags, Floats, Indices, Points
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import Positions, make_guide, needs_guide, solve_positions
from kinematics.synthesis.multiloop import penalties, timing
from kinematics.synthesis.multiloop.alignment import align, project
from kinematics.synthesis.multiloop.designs import Designs, Scored
from kinematics.synthesis.multiloop.goal import Goal
from kinematics.synthesis.multiloop.layout import Layout
from kinematics.synthesis.multiloop.penalties import Pressure
from knowledge.structure import JointKind

_NUDGE = 2e-7
_SECTORS = 3
_GUIDE_STEP = math.radians(12)
_SLIDE_IN_SIZES = 1.5
_LARGEST_JUMP = 0.25
_FASTEST_LINK = 5.0
"""Between two inputs no link turns by more than the jump, plus so many times the input's step."""

_NEAR_PIVOT = 5.0**2
"""A block counts as tight once it is within a fifth of its loop's size from its guide's pivot."""


@dataclass(frozen=True)
class Emphasis:
    """What one stage of the search cares for.

    Errors below ``floor`` gain little. ``power`` is the p of their norm, and the exact samples
    count ``insistence`` times as much as the others. The transmission is watched at ``guards``
    inputs. With ``aligned``, which needs plain least squares, the linear parameters are eliminated.
    """

    floor: float
    pressure: Pressure = field(default_factory=Pressure)
    power: float = 2.0
    insistence: float = 1.0
    guards: int = 24
    aligned: bool = False


@dataclass(frozen=True, eq=False)
class Objective:
    """One layout measured against one goal. Inputs are the samples, followed by the guards."""

    layout: Layout
    goal: Goal
    emphasis: Emphasis

    @cached_property
    def error_count(self) -> int:
        """How many of the residuals are errors: all x, then all y, then the values."""
        return len(self.goal) * (2 * self._traces + (self.goal.values is not None))

    def score(self, designs: Designs, track: Floats | None = None) -> Scored:
        """Simulate the designs, near a track if there is one, and measure them."""
        rows, count = designs.rows, len(self.goal)
        inputs = self.inputs(designs)
        batch = self.layout.batch(rows, designs.ratios)
        positions = self.simulate(batch, inputs, track)
        path, values = self._outputs(positions, rows)
        if self.emphasis.aligned:
            rows, path, values = self._aligned(positions, rows, path, values)
            batch = self.layout.batch(rows, designs.ratios)
        watched = self._watched(positions, path, inputs)
        sectors = watched.reshape(*watched.shape[:2], _SECTORS, -1)
        tight = count + sectors.argmin(axis=3) + sectors.shape[3] * np.arange(_SECTORS)
        uneven = penalties.unevenness(self.layout.steps(rows), self.goal, self.emphasis.pressure)
        errors = self._errors(path, values)
        costs = np.hstack([self._penalties(batch, rows, sectors.min(axis=3)), uneven[0]])
        loss = self._loss(errors)
        merit = np.log(loss + self.emphasis.floor**2) + (costs * costs).sum(axis=1)
        track = np.reshape(positions.track, (-1, *inputs.shape)).swapaxes(0, 1)
        merit[np.isnan(merit) | _jumps(track, inputs)] = np.inf
        residuals = np.hstack([errors, costs])
        tight = tight.reshape(len(rows), -1)
        return Scored(rows, designs.ratios, designs.cycle, merit, residuals, loss, track, tight)

    def jacobian(self, scored: Scored) -> Floats:
        """Return the residuals' derivatives, with shape (designs, residuals, numbers).

        All finite differences run as one batch. Each residual depends on one input at most, so a
        single nudge of all inputs together gives the derivatives by every one of them.
        """
        count, untimed = len(self.goal), self.goal.timing is None
        numbers = self.layout.offset + 1
        copies = 1 + numbers + untimed
        columns = np.hstack([np.broadcast_to(np.arange(count), (len(scored), count)), scored.tight])
        inputs = np.take_along_axis(self.inputs(scored), columns, axis=1)
        track = np.take_along_axis(scored.track, columns[:, None], axis=2)
        nudges = _NUDGE * np.eye(copies, numbers, -1)
        rows = (scored.rows[:, None, :numbers] + nudges).reshape(-1, numbers)
        inputs = inputs.repeat(copies, axis=0)
        if untimed:
            inputs[copies - 1 :: copies] += _NUDGE
        batch = self.layout.batch(rows, scored.ratios.repeat(copies, axis=0))
        positions = self.simulate(batch, inputs, track.repeat(copies, axis=0))
        probes = np.arange(scored.tight.shape[1])
        path, values = self._outputs(positions, rows)
        worst = self._watched(positions, path, inputs)[:, probes // _SECTORS, probes]
        found = np.hstack([self._errors(path, values), self._penalties(batch, rows, worst)])
        found = found.reshape(len(scored), copies, -1)
        slopes = ((found[:, 1:] - found[:, :1]) / _NUDGE).mT
        jacobian = self._by_steps(scored, slopes) if untimed else slopes
        jacobian = np.where(np.isfinite(jacobian), jacobian, 0)
        if self.emphasis.aligned:
            return project(self.layout, scored.rows, jacobian, self.error_count)
        return jacobian

    def inputs(self, designs: Designs) -> Floats:
        """Return the inputs; where a free input slides, in sizes of the design."""
        if self.goal.timing is None:
            samples = self.turn(designs) * timing.shares(self.goal, self.layout.steps(designs.rows))
        else:
            samples = np.sign(designs.cycle)[:, None] * self.goal.timing
        end = designs.cycle[:, None] if self.goal.crank else samples[:, -1:]
        return np.hstack([samples, end * self._guard_shares])

    def turn(self, designs: Designs) -> Floats:
        """Return the signed travel that a free input shares out, with shape (designs, 1)."""
        if self.goal.rest is not None:
            return designs.cycle[:, None]
        return np.sign(designs.cycle)[:, None] * (_SLIDE_IN_SIZES if self._slides else math.tau)

    def true_inputs(self, batch: Batch, inputs: Floats) -> Floats:
        """Return the values of the input joint."""
        return inputs * batch.size if self._slides else inputs

    def simulate(self, batch: Batch, inputs: Floats, track: Floats | None) -> Positions:
        """Place the links, stretching dyads that do not close."""
        inputs = self.true_inputs(batch, inputs)
        if not needs_guide(batch.structure):
            return solve_positions(batch, inputs, stretch=True)
        if track is not None:
            return solve_positions(batch, inputs, stretch=True, near=track.swapaxes(0, 1))
        guide = make_guide(batch, inputs, min(_GUIDE_STEP, math.tau / self.emphasis.guards * 2))
        return solve_positions(batch, inputs, stretch=True, guide=guide)

    def squares(self, errors: Floats) -> Floats:
        """Return the squared distances, then the squared errors of the values."""
        squares, count = errors * errors, len(self.goal) * self._traces
        return np.hstack(
            [squares[:, :count] + squares[:, count : 2 * count], squares[:, 2 * count :]]
        )

    def _loss(self, errors: Floats) -> Floats:
        squares, half = self.squares(errors), self.emphasis.power / 2
        if half == 1:
            return np.asarray(squares.mean(axis=1))
        largest = squares.max(axis=1, keepdims=True) + 1e-300
        return np.asarray(largest[:, 0] * ((squares / largest) ** half).mean(axis=1) ** (1 / half))

    def _outputs(self, positions: Positions, rows: Floats) -> tuple[Points, Floats]:
        """Return the output point at all inputs, and the errors of the values at the samples."""
        goal, structure, count = self.goal, self.layout.structure, len(self.goal)
        path, values = np.zeros((len(rows), 0), complex), np.zeros((len(rows), 0))
        link, joint = str(structure.output_link), str(structure.output_joint)
        if goal.points is not None:
            path = positions.point(link, self.layout.places(rows)[:, -1:])
        if goal.values is not None:
            actual = positions.value(joint) if goal.of_joint else np.angle(positions.turn(link))
            values = actual[:, :count] - goal.values - rows[:, self.layout.offset, None]
        return path, self._wrapped(values)

    def _aligned(
        self, positions: Positions, rows: Floats, path: Points, values: Floats
    ) -> tuple[Floats, Points, Floats]:
        if self.goal.points is None:
            rows = rows.copy()
        else:
            turn = positions.turn(str(self.layout.structure.output_link))
            rows, path = align(self.layout, rows, path, turn, self.goal.points)
        if values.size:
            mean = values.mean(axis=1)
            rows[:, self.layout.offset] += mean
            values = self._wrapped(values - mean[:, None])
        return rows, path, values

    def _wrapped(self, values: Floats) -> Floats:
        return values if self.goal.slides[1] else values - math.tau * np.round(values / math.tau)

    def _errors(self, path: Points, values: Floats) -> Floats:
        goal = self.goal
        misses = path if goal.points is None else path[:, : len(goal)] - goal.points
        errors = np.hstack([misses.real, misses.imag, goal.value_weight * values])
        if self.emphasis.insistence == 1:
            return errors
        weights = np.where(goal.exact, 1, 1 / self.emphasis.insistence)
        return np.asarray(errors * weights[self._samples_of_errors])

    def _watched(self, positions: Positions, path: Points, inputs: Floats) -> Floats:
        """Return what must not get low, at the guards, as (designs, curves, guards).

        These are each group's slack, in which a block near its guide's pivot counts as tight too,
        and without timing, last, the path's detours with their sign changed.
        """
        pairs = zip(positions.slack, positions.clearance, strict=True)
        slacks = [
            own if clear is own else np.minimum(own, _NEAR_PIVOT * clear) for own, clear in pairs
        ]
        curves = [
            np.broadcast_to(slack, inputs.shape)[:, len(self.goal) :]
            for slack in slacks or [np.ones(1)]
        ]
        if self.goal.timing is None:
            curves.append(-penalties.detours(path, inputs, self.goal))
        return np.stack(curves, axis=1)

    def _penalties(self, batch: Batch, rows: Floats, worst: Floats) -> Floats:
        layout, goal, pressure = self.layout, self.goal, self.emphasis.pressure
        worst = worst.reshape(len(rows), -1)
        slacks = worst.shape[1] - _SECTORS * (goal.timing is None)
        return np.hstack(
            [
                penalties.transmission(worst[:, :slacks], goal, pressure),
                penalties.straying(-worst[:, slacks:], pressure),
                penalties.proportions(layout, batch, goal, pressure),
                penalties.placement(layout, batch, layout.places(rows)[:, -1:], goal, pressure),
            ]
        )

    def _by_steps(self, scored: Scored, slopes: Floats) -> Floats:
        """Turn the last column, by the inputs, into columns by the steps that set the inputs."""
        designs, known, numbers = slopes.shape
        steps, errors, count = self.layout.steps(scored.rows), self.error_count, len(self.goal)
        rates = self.turn(scored)[..., None] * timing.share_rates(self.goal, steps)
        jacobian = np.zeros((designs, known + count, numbers - 1 + count))
        jacobian[:, :known, :-count] = slopes[..., :-1]
        by_steps = jacobian[..., -count:]
        by_steps[:, :errors] = slopes[:, :errors, -1:] * rates[:, self._samples_of_errors]
        if not self.goal.crank:
            probes = slice(errors, errors + scored.tight.shape[1])
            along = self._guard_shares[scored.tight - count, None]
            by_steps[:, probes] = slopes[:, probes, -1:] * along * rates[:, -1:]
        uneven = penalties.unevenness(steps, self.goal, self.emphasis.pressure)[1]
        by_steps[:, known:] = uneven[..., None] * np.eye(count)
        return jacobian

    @cached_property
    def _guard_shares(self) -> Floats:
        goal = self.goal
        sweep = 0 if goal.crank or goal.timing is None else abs(goal.timing[-1])
        count = self.emphasis.guards * max(1, sweep / math.tau) * (3 if self.layout.gears else 1)
        return np.linspace(0, 1, _SECTORS * math.ceil(count / _SECTORS))

    @cached_property
    def _samples_of_errors(self) -> Indices:
        return np.arange(self.error_count) % len(self.goal)

    @cached_property
    def _slides(self) -> bool:
        structure = self.layout.structure
        return self.goal.timing is None and structure.pair(structure.input).kind is JointKind.P

    @property
    def _traces(self) -> bool:
        return self.goal.points is not None


def _jumps(track: Floats, inputs: Floats) -> Flags:
    """Flag the designs in which Newton's method has landed on another circuit somewhere."""
    if not track.size:
        return np.zeros(len(track), bool)
    order = np.abs(inputs).argsort(axis=1)
    steps = np.abs(np.diff(np.take_along_axis(inputs, order, axis=1)))
    moves = np.abs(np.diff(np.take_along_axis(track, order[:, None], axis=2))).max(axis=1)
    return np.asarray((moves > _LARGEST_JUMP + _FASTEST_LINK * steps).any(axis=1))
