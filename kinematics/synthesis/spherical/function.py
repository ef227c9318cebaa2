"""Spherical function generation, between shafts that meet.

With the crank at θ and the rocker at ψ from the frame's line, the cosine rule for the coupler is

    P cos ψ + Q sin ψ = S,  P = sin c cos f cos θ − cos c sin f,  Q = sin c sin θ,
    S = (cos k − cos r (cos c cos f + sin c sin f cos θ)) / sin r,

for crank c, coupler k, rocker r and frame f. A design is those arcs, the first θ and ψ, and the
assembly mode.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from kinematics.arrays import Floats, wrap
from kinematics.geometry.precision import precision_inputs
from kinematics.spherical.classification import FOUR_BAR, SLIDER_CRANK
from kinematics.spherical.four_bar import ANTIPODES, four_bar_on, loop_arcs
from kinematics.spherical.rotations import about, arc, rotate
from kinematics.synthesis.least_squares import least_squares, sharpened
from kinematics.synthesis.solver import Search
from kinematics.synthesis.spherical import quality
from kinematics.synthesis.spherical.conditions import distinct
from kinematics.synthesis.spherical.exact import ALIKE, DIFFERENT
from kinematics.tasks.function import MOST_PRECISION_POINTS, FunctionTask
from kinematics.tasks.requirements import Requirements
from kinematics.verification.design import Proposal

_SAMPLES = 41
_STARTS = 1500
_MOST_PAIRS = 200
_PINS = ANTIPODES[ANTIPODES[:, 3] > 0]
_KEPT = _PINS * np.roll(_PINS, -1, axis=1) > 0


@dataclass(frozen=True, eq=False)
class _Fit:
    """``given`` holds the numbers of a design that the task fixes, and NaN for the free ones."""

    moved: Floats
    wanted: Floats
    sweep: float
    given: Floats
    require: Requirements

    def held(self, designs: Floats) -> Floats:
        """Return the designs with the given numbers put in."""
        designs = np.where(np.isnan(self.given), designs, self.given)
        if np.isfinite(self.given[5]):
            _, a, b, b0 = _ends(designs, 0.0, 0.0)
            designs[..., 1] = arc(a, b)
            designs[..., 6] = quality.modes(a[..., None, :], b[..., None, :], b0)[..., 0]
        return designs

    def parts(self, designs: Floats) -> tuple[Floats, Floats]:
        """Return the output's errors, and by how much the requirements are missed."""
        designs = self.held(designs)
        arcs, start = np.abs(wrap(designs[..., :4])), designs[..., 4]
        errors = wrap(_rocker_angles(designs, self.moved) - designs[..., 5:6] - self.wanted)
        choices = np.where(_KEPT, arcs[..., None, :], math.pi - arcs[..., None, :])
        best = choices.sum(axis=-1).argmin(axis=-1)
        chosen = np.where(_KEPT[best], arcs, math.pi - arcs)
        ratios = chosen.max(axis=-1) / np.maximum(chosen.min(axis=-1), 1e-12)
        found = quality.measure(arcs, start, start + self.sweep, ratios)
        outside = np.abs(designs[..., :4] - arcs)
        return errors, 3 * np.concatenate([found.shortfalls(self.require), outside], axis=-1)

    def ranked(self, designs: Floats, most: int) -> Floats:
        """Return the best different designs, best first."""
        designs = self.held(designs)
        costs = (np.concatenate(self.parts(designs), axis=-1) ** 2).sum(axis=-1)
        designs = designs[np.argsort(costs)]
        return designs[distinct(_axes(designs), DIFFERENT, most)]

    def improved(self, designs: Floats, steps: int, power: int = 2) -> Floats:
        """Return the designs after a descent on a power of their errors."""
        largest = np.abs(self.parts(designs)[0]).max(axis=-1)[:, None, None] + 1e-15

        def residuals(trials: Floats) -> Floats:
            errors, faults = self.parts(trials)
            return np.concatenate([sharpened(errors, np.abs(errors), largest, power), faults], -1)

        return self.held(least_squares(residuals, designs, steps))


def propose(task: FunctionTask, search: Search) -> Iterator[Proposal]:
    """Yield the closest fits, and the closest that are also sound machines."""
    if task.input_slides or task.output_slides:
        return
    random = np.random.default_rng(search.seed)
    kinds = [kind for kind in (FOUR_BAR, SLIDER_CRANK) if kind in search.types]
    shown = defaultdict[tuple[str, int], list[Floats]](list)
    for kind, sense, require in product(
        kinds, (1, -1) if task.either_sense else (1,), quality.aims(search.require)
    ):
        slider = kind == SLIDER_CRANK
        fixed = (task.shaft_angle, task.input_start_angle, task.output_start_angle, None)
        given = np.array([None, None, math.pi / 2 if slider else None, *fixed], dtype=float)
        moved = task.samples(_SAMPLES)
        moved = moved[np.linspace(0, len(moved) - 1, min(len(moved), _MOST_PAIRS)).astype(int)]
        fit = _Fit(moved, sense * task.wanted(moved), task.input_sweep, given, require)
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            designs = fit.ranked(_starts(fit, random), 60 if search.thorough else 24)
            designs = fit.improved(fit.ranked(fit.improved(designs, 20), 6), 60)
            designs, method = _finished(task, fit, designs, sense)
        for design in designs:
            sines = np.sin(design[:4])
            if not any(np.abs(sines - other).max() < ALIKE for other in shown[kind, sense]):
                shown[kind, sense].append(sines)
                yield _proposal(task, design, method, sense, slider)
        if search.out_of_time:
            return


def _finished(task: FunctionTask, fit: _Fit, designs: Floats, sense: int) -> tuple[Floats, str]:
    """Take least-squares fits on to the method that the task names."""
    if task.method == "least-squares":
        return fit.ranked(designs, 2), "least squares on the output's error"
    if task.method != "precision":
        for power in (6, 20, 60):
            designs = fit.improved(designs, 15, power)
        return fit.ranked(designs, 2), "minimax on the output's error"
    moved = precision_inputs(task, task.precision_points or MOST_PRECISION_POINTS)
    at_points = replace(fit, moved=moved, wanted=sense * task.wanted(moved))
    designs = at_points.improved(designs, 60)
    exact = designs[np.abs(at_points.parts(designs)[0]).max(axis=1) < 1e-9]
    return fit.ranked(exact, 2), f"{len(moved)} precision points"


def _starts(fit: _Fit, random: np.random.Generator) -> Floats:
    """Choose all but the coupler at random, and give that its mean length."""
    designs = random.uniform(0.1, math.pi - 0.1, (_STARTS, 7))
    designs[:, 4:6] = random.uniform(-math.pi, math.pi, (_STARTS, 2))
    designs = fit.held(designs)
    some = slice(None, None, max(1, len(fit.moved) // 5))
    _, a, b, b0 = _ends(designs[:, None], fit.moved[some], fit.wanted[some])
    designs[:, 1] = arc(a, b).mean(axis=1)
    designs[:, 6] = np.copysign(1, quality.modes(a, b, b0[:, 0]).sum(axis=1))
    return designs


def _rocker_angles(designs: Floats, moved: Floats) -> Floats:
    """Return ψ; where the loop does not close, the nearest position."""
    crank, coupler, rocker, frame, start, _, mode = np.moveaxis(designs[..., None], -2, 0)
    along, q = np.sin(crank) * np.cos(start + moved), np.sin(crank) * np.sin(start + moved)
    p = along * np.cos(frame) - np.cos(crank) * np.sin(frame)
    diagonal = np.cos(crank) * np.cos(frame) + along * np.sin(frame)
    s = (np.cos(coupler) - np.cos(rocker) * diagonal) / np.sin(rocker)
    lean = np.arccos(np.clip(s / np.hypot(p, q), -1, 1))
    return np.asarray(np.arctan2(q, p) + np.sign(mode) * lean)


def _ends(designs: Floats, moved: Floats | float, turned: Floats | float) -> list[Floats]:
    """Return A0, A, B and B0 after the crank and the rocker have turned from their start."""
    crank, _, rocker, frame, start, output_start, _ = np.moveaxis(designs, -1, 0)
    _, y, z = np.eye(3)
    a = rotate(about(z, start + moved), rotate(about(y, crank), z))
    b = rotate(about(z, output_start + turned), rotate(about(y, rocker), z))
    b0 = rotate(about(y, frame), z)
    return [z + 0 * b0, a, rotate(about(y, frame), b), b0]


def _offset(designs: Floats) -> Floats:
    """Return the output's error at the start."""
    return np.asarray(wrap(_rocker_angles(designs, np.zeros(1))[..., 0] - designs[..., 5]))


def _axes(designs: Floats) -> Floats:
    return np.stack(_ends(designs, 0.0, _offset(designs)), axis=-2)


def _proposal(
    task: FunctionTask, design: Floats, method: str, sense: int, slider: bool
) -> Proposal:
    """The shafts keep their directions, which give the angles their signs; the pins may swap."""
    axes = _axes(design) * _PINS[..., None]
    chosen = axes[loop_arcs(axes).sum(axis=1).round(9).argmin()]
    details = {"output_sweep": sense * math.degrees(task.output_sweep)}
    if task.method == "precision":
        details["output_start"] = -math.degrees(_offset(design))
    mechanism = four_bar_on(chosen, sliders=slider)
    return Proposal(mechanism, (0.0, task.input_sweep), method, details=details)
