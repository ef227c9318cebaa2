"""Where the descent on a function generator starts.

Freudenstein's equation k₁ cos ψ − k₂ cos φ + k₃ = cos(φ − ψ), with k₁ = frame / crank and
k₂ = frame / rocker, is linear in the k for given start angles. With those free, five precision
points are Burmester's problem for the output link as seen from the input link, whose roots are all
the linkages that there are.
"""

import math

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.synthesis.fitting.trials import Trials
from kinematics.synthesis.function.families import CRANK_TO_SLIDER, FOUR_BAR, SLIDER_TO_CRANK
from kinematics.synthesis.function.fit import DRIVEN_ANGLE, DRIVING_ANGLE, OFFSET, FunctionFit
from kinematics.synthesis.motion.burmester import algebraic_dyads
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import DyadKind

_DRAWS = 1500


def freudenstein(inputs: Floats, outputs: Floats) -> Floats:
    """Return k₁, k₂ and k₃ for each row of angles: exact for three, else by least squares."""
    terms = np.stack([np.cos(outputs), -np.cos(inputs), np.ones_like(inputs)], axis=-1)
    return np.asarray((np.linalg.pinv(terms) @ np.cos(inputs - outputs)[..., None])[..., 0])


def promising(
    fit: FunctionFit,
    type_numbers: tuple[int, ...],
    tier: int,
    count: int,
    random: np.random.Generator,
) -> Trials:
    """Return so many starts of each type: those that fit best and break their limits least."""
    unknowns = random.uniform(0, math.tau, (_DRAWS, 5))
    unknowns[:, ::2] = random.normal(0, (0.9, 0.9, 0), (_DRAWS, 3))
    with np.errstate(all="ignore"):
        trials = fit.trials(unknowns, tier)
        if fit.family is FOUR_BAR:
            trials = Trials.joined(trials, fit.trials(_linear(fit, trials.unknowns), tier))
        errors, margins = (each[0] for each in fit.measure(trials, trials.unknowns[None], False))
        broken = np.maximum(0, -margins.min(axis=1))
        misfit = (errors.var(axis=1) + 1e-4 * broken**2) * (1 + 30 * broken**2)
    if fit.require.full_rotation and fit.family.crank_driven:
        misfit[trials.stuck.any(axis=1)] = np.nan
    ranked = np.argsort(misfit, kind="stable")[: np.isfinite(misfit).sum()]
    rows = [ranked[trials.type_number[ranked] == number][:count] for number in type_numbers]
    return trials[np.concatenate(rows)]


def _linear(fit: FunctionFit, unknowns: Floats) -> Floats:
    """Keep the start angles, and take the lengths from Freudenstein's equation."""
    driving, driven = unknowns[:, DRIVING_ANGLE], unknowns[:, DRIVEN_ANGLE]
    k1, k2, _ = freudenstein(driving[:, None] + fit.inputs, driven[:, None] + fit.wanted).T
    return _unknowns(np.exp(1j * driving) / k1, np.exp(1j * driven) / k2)


def algebraic(fit: FunctionFit, tier: int) -> Trials:
    """Return the linkages through five points, or for more points those that nearly fit."""
    inputs, outputs, family = fit.inputs / fit.units[0], fit.wanted, fit.family
    if len(inputs) < 5 or family not in (FOUR_BAR, CRANK_TO_SLIDER, SLIDER_TO_CRANK):
        return fit.trials(np.zeros((0, 5)), tier)
    if family is SLIDER_TO_CRANK:
        origins, angles = -inputs.astype(complex), outputs
    elif family is CRANK_TO_SLIDER:
        origins, angles = outputs * np.exp(-1j * inputs), -inputs
    else:
        origins, angles = np.exp(-1j * inputs), outputs - inputs
    with np.errstate(all="ignore"):
        motion = Displacements.of(origins, angles)
        driving, driven = motion.to_world(algebraic_dyads(DyadKind.RR, motion)).T
        driven = (driven - origins[0]) * np.exp(-1j * angles[0])
        if family is SLIDER_TO_CRANK:
            driving = driving - driven
        elif family is CRANK_TO_SLIDER:
            driven = driven - driving
        unknowns = _unknowns(driving, driven)
        return fit.trials(unknowns[(np.abs(unknowns) < 8).all(axis=1)], tier)


def _unknowns(driving: Points, driven: Points) -> Floats:
    unknowns = np.zeros((len(driving), 5))
    unknowns[:, :OFFSET] = np.log(np.column_stack([driving, driven])).view(float)
    return unknowns
