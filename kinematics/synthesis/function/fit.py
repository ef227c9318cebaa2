"""The true output error of trial function generators, and the limits on them.

The unknowns are the logarithm of the driving vector's length and its angle, the same for the
driven vector, and the output's value from which the wanted one is counted. The driven vector's
angle is the wanted one at the start, so a given start angle just holds one unknown still.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kinematics.arrays import Flags, Floats, Points, wrap
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import solve_positions
from kinematics.synthesis.fitting.tiers import SAFETY, Bounds, bounds_table, shape_margins, types_of
from kinematics.synthesis.fitting.trials import Slopes, Trials, Values
from kinematics.synthesis.function.families import CYLINDER, Family
from kinematics.tasks.function import FunctionTask
from kinematics.tasks.requirements import Requirements

DRIVING_LENGTH, DRIVING_ANGLE, DRIVEN_LENGTH, DRIVEN_ANGLE, OFFSET = range(5)

_NUDGE = 1e-7
_NUDGES = np.vstack([np.zeros(5), _NUDGE * np.eye(5)])[:, None]
_BETWEEN_SAMPLES = 3e-4
"""What a transmission angle's cosine may gain between two samples of it."""


@dataclass(frozen=True, eq=False)
class FunctionFit:
    """One family against a task at some of its ``inputs``. Errors are shares of the task's size."""

    family: Family
    task: FunctionTask
    require: Requirements
    inputs: Floats

    @cached_property
    def unit(self) -> float:
        """The task's length that is 1 here: about that of a crank which makes the stroke."""
        task = self.task
        travels = abs(task.input_sweep), task.size / task.error_scale
        strokes = [each for each, slides in zip(travels, self.family.slides, strict=True) if slides]
        if len(strokes) == 1:
            return strokes[0] / min(2.0, travels[task.input_slides])
        return max(strokes, default=1.0)

    @cached_property
    def units(self) -> tuple[float, float]:
        """What is 1 here, of the input and of the output."""
        first, second = (self.unit if slides else 1.0 for slides in self.family.slides)
        return first, second

    @cached_property
    def wanted(self) -> Floats:
        """The output's displacement at each of the inputs."""
        return self.task.wanted(self.inputs) / self.units[1]

    @cached_property
    def size(self) -> float:
        """The range of the output."""
        return self.task.size / self.task.error_scale / self.units[1]

    @cached_property
    def given(self) -> dict[int, float]:
        """The unknowns that the task or the requirements fix."""
        values = {
            DRIVING_ANGLE: self.task.input_start_angle,
            DRIVEN_ANGLE: self.task.output_start_angle,
        }
        if self.family is CYLINDER and len(pivots := self.require.fixed_pivots) > 1:
            values[DRIVING_LENGTH] = math.log(abs(pivots[1] - pivots[0]) / self.unit)
        unused = {column: 0.0 for column, used in enumerate(self.family.uses) if not used}
        return unused | {column: value for column, value in values.items() if value is not None}

    @cached_property
    def _bounds(self) -> Floats:
        return bounds_table(self.require)

    @cached_property
    def _watched(self) -> Floats:
        """The inputs at which the transmission angle is sampled, where it has no closed form."""
        if self.family.crank_driven:
            return np.zeros(0)
        whole_turn = self.require.full_rotation and not self.task.input_slides
        travel = math.tau if whole_turn else self.task.input_sweep / self.units[0]
        return np.linspace(0, travel, 181 if whole_turn else 49)

    def at(self, inputs: Floats) -> "FunctionFit":
        """Return the same problem at other inputs."""
        return replace(self, inputs=inputs)

    def trials(self, unknowns: Floats, tier: int) -> Trials:
        """Return trials that start from these unknowns, apart from the given ones."""
        unknowns, free = unknowns.copy(), np.ones(unknowns.shape, bool)
        for column, value in self.given.items():
            unknowns[:, column], free[:, column] = value, False
        loop = self.family.loop
        types = types_of(loop, self.family.parts(self.batch(unknowns))) if loop else None
        return Trials.fresh(unknowns, free, self._shares(len(unknowns)), tier, types)

    def adopt(self, trials: Trials, weights: Floats | None = None) -> Trials:
        """Return trials that were fitted at other inputs, with these weights or even ones."""
        shares = self._shares(len(trials))
        weights = np.ones(len(self.inputs)) if weights is None else weights
        return replace(
            trials, shares=shares, weights=0 * shares + weights / np.linalg.norm(weights)
        )

    def _shares(self, count: int) -> Floats:
        return np.tile(self.inputs / self.task.input_sweep, (count, 1))

    def batch(self, unknowns: Floats) -> Batch:
        """Return the designs for rows of unknowns."""
        driving_length, driving_angle, driven_length, driven_angle, offset = unknowns.T
        actual = driven_angle if self.task.output_slides else driven_angle - offset
        vectors = np.exp([driving_length + 1j * driving_angle, driven_length + 1j * actual])
        return self.family.batch(*vectors)

    def measure(self, trials: Trials, unknowns: Floats, stretch: bool) -> tuple[Floats, Floats]:
        """Return unweighted errors and margins, last axis, for unknowns (copies, designs, 5)."""
        rows, count = unknowns.reshape(-1, 5), len(self.inputs)
        batch = self.batch(rows)
        inputs = np.concatenate([self.inputs / self.units[0], self._watched])
        positions = solve_positions(batch, inputs, stretch=stretch)
        output = positions.value(str(self.family.template.output.joint))[:, :count]
        errors = output - self.wanted - rows[:, OFFSET, None]
        errors = (errors if self.task.output_slides else wrap(errors)) / self.size
        bounds = Bounds(*self._bounds[:, np.resize(trials.tier, len(rows))])
        margins = [np.log(5 * bounds.reach) - np.abs(rows[:, [DRIVING_LENGTH, DRIVEN_LENGTH]].T)]
        if self.family.loop:
            margins.append(
                self._loop_margins(batch, np.resize(trials.stuck, (len(rows), 2)), bounds)
            )
        if self._watched.size:
            slack = np.broadcast_to(positions.slack[0], positions.shape)[:, count:]
            worst = np.array([slack[:, 0], slack[:, -1], slack[:, 1:-1].min(axis=1)])
            margins.append(bounds.working - _BETWEEN_SAMPLES - np.sqrt(np.maximum(1 - worst, 0)))
        shape = (*unknowns.shape[:2], -1)
        return errors.reshape(shape), (np.concatenate(margins).T - SAFETY).reshape(shape)

    def _loop_margins(self, batch: Batch, stuck: Flags, bounds: Bounds) -> Floats:
        assert self.family.loop is not None
        parts = self.family.parts(batch)
        if self.family.crank_driven:
            return shape_margins(self.family.loop, parts, self.task.input_sweep, stuck, bounds)
        lax = bounds._replace(working=np.inf, whole_turn=0.999)
        return shape_margins(self.family.loop, parts, 0.0, stuck, lax)[2:]

    def values(self, trials: Trials, unknowns: Floats, shares: Floats) -> Values:
        """Return the errors and margins; a loop that does not close is stretched until it does."""
        errors, margins = self.measure(trials, unknowns[None], stretch=True)
        return Values((errors[0] * trials.weights)[:, None], margins[0])

    def linearised(self, trials: Trials, unknowns: Floats, shares: Floats) -> tuple[Values, Slopes]:
        """Return the errors and margins with their derivatives, by forward differences."""
        errors, margins = self.measure(trials, unknowns + _NUDGES, stretch=False)
        errors = (errors * trials.weights)[:, :, None]
        scale = trials.free[..., None] / _NUDGE
        error_slopes = (errors[1:] - errors[0]).swapaxes(0, 1) * scale[..., None]
        margin_slopes = (margins[1:] - margins[0]).swapaxes(0, 1) * scale
        slopes = Slopes(error_slopes, np.zeros_like(errors[0]), margin_slopes)
        return Values(errors[0], margins[0]), slopes

    def slid(self, unknowns: Floats, shares: Floats, slide: Floats) -> Floats:
        """Return the shares as they are: a function prescribes its inputs."""
        return shares

    def marks(self, trials: Trials) -> Points:
        """Return the joints' places and directions."""
        batch = self.batch(trials.unknowns)
        return np.concatenate([batch.at.T, batch.direction.T**2])
