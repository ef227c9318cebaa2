"""The errors of trial designs at the goal's points, and their analytic derivatives."""

from dataclasses import dataclass

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.synthesis.fitting.loops import A0, A, Loop, P, Turns
from kinematics.synthesis.fitting.trials import Slopes, Trials, Values, in_order
from kinematics.synthesis.path.goal import Goal
from kinematics.synthesis.path.limits import OFFSET, SPAN, UNKNOWNS, Limits, parts_of

_NUDGE = 1e-7
_NUDGES = np.vstack([np.zeros(UNKNOWNS), _NUDGE * np.eye(UNKNOWNS)[:OFFSET]])[:, None]


@dataclass(frozen=True)
class Fit:
    """One loop against one goal. The components of an error are x, y and any output angle."""

    loop: Loop
    goal: Goal
    limits: Limits

    def values(self, trials: Trials, unknowns: Floats, shares: Floats) -> Values:
        """Return the errors and margins; a loop that does not close is stretched until it does."""
        parts = parts_of(unknowns)
        turns = self.loop.turns(parts, unknowns[:, SPAN, None] * shares, stretch=True)
        errors = self._errors(trials, unknowns, parts[..., None], turns)
        return Values(errors, self.limits.margins(self.loop, trials, unknowns).T)

    def linearised(self, trials: Trials, unknowns: Floats, shares: Floats) -> tuple[Values, Slopes]:
        """Return the errors and margins with their derivatives; NaN where a loop does not close."""
        parts = parts_of(unknowns)
        turns = self.loop.turns(parts, unknowns[:, SPAN, None] * shares)
        errors = self._errors(trials, unknowns, parts[..., None], turns)
        slopes = np.zeros((len(errors), UNKNOWNS, *errors.shape[1:]))
        self._point_slopes(parts[..., None], turns, slopes)
        if self.goal.output_angles is not None:
            self._angle_slopes(parts[..., None], turns, slopes[:, :, 2])
        slopes *= trials.weights[:, None, None]
        along = slopes[:, SPAN] * (self.goal.timing is None)
        along[..., [0, -1]] = 0
        slopes[:, SPAN] *= shares[:, None]
        slopes *= trials.free[..., None, None]
        margins = self.limits.margins(self.loop, trials, unknowns + _NUDGES).T
        margin_slopes = np.zeros((len(errors), UNKNOWNS, margins.shape[2]))
        margin_slopes[:, :OFFSET] = (margins[:, 1:] - margins[:, :1]) / _NUDGE
        margin_slopes *= trials.free[..., None]
        return Values(errors, margins[:, 0]), Slopes(slopes, along, margin_slopes)

    def slid(self, unknowns: Floats, shares: Floats, slide: Floats) -> Floats:
        """Return the shares after each point's own input has changed, still in order."""
        timed = self.goal.timing is not None
        return shares if timed else in_order(shares + slide / unknowns[:, SPAN, None])

    def marks(self, trials: Trials) -> Points:
        """Return the pins."""
        return parts_of(trials.unknowns)[list(self.loop.places)]

    def _errors(self, trials: Trials, unknowns: Floats, parts: Points, turns: Turns) -> Floats:
        crank, arm = turns.crank * (parts[A] - parts[A0]), turns.coupler * (parts[P] - parts[A])
        miss = parts[A0] + crank + arm - self.goal.points
        components = [miss.real, miss.imag]
        if (wanted := self.goal.output_angles) is not None:
            aim = np.exp(-1j * (wanted + unknowns[:, OFFSET, None]))
            components.append(self.goal.angle_weight * np.angle(turns.output * aim))
        return np.asarray(np.stack(components, axis=1) * trials.weights[:, None])

    def _point_slopes(self, parts: Points, turns: Turns, slopes: Floats) -> None:
        """Differentiate A0 + e (A − A0) + c (P − A); the span's row gets the input's derivative."""
        e, c, _ = turns
        gradient = self.loop.gradients(parts, turns)
        swing = 1j * c * (parts[P] - parts[A])
        columns = np.zeros((SPAN + 1, *e.shape), complex)
        for part, by_part in enumerate(gradient.parts):
            columns[2 * part], columns[2 * part + 1] = swing * by_part.real, swing * by_part.imag
        for part, factor in (A0, 1 - e), (A, e - c), (P, c):
            columns[2 * part] += factor
            columns[2 * part + 1] += 1j * factor
        columns[SPAN] = 1j * e * (parts[A] - parts[A0]) + swing * gradient.input
        slopes[:, :OFFSET, 0] = columns.real.swapaxes(0, 1)
        slopes[:, :OFFSET, 1] = columns.imag.swapaxes(0, 1)

    def _angle_slopes(self, parts: Points, turns: Turns, slopes: Floats) -> None:
        gradient = self.loop.gradients(parts, turns, of_output=True)
        for part, by_part in enumerate(gradient.parts):
            slopes[:, 2 * part], slopes[:, 2 * part + 1] = by_part.real, by_part.imag
        slopes[:, SPAN], slopes[:, OFFSET] = gradient.input, -1
        slopes *= self.goal.angle_weight
