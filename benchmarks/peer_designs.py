"""Turn pylinkage's four-bars into designs that the independent simulator can judge.

pylinkage names no input for each target, so it is given the best ones: those, in order and short
of a dead point, at which the linkage comes nearest. Either side link may be the input.
"""

from collections.abc import Iterator

import numpy as np

from tests.independent import samples
from tests.independent.judge import judge
from tests.independent.simulator import Simulator
from tests.independent.verdict import Verdict

_SAMPLES = 360
_NUDGE = 1e-6
_LINKS = {"A0": "frame crank", "A": "crank coupler", "B": "coupler rocker", "B0": "frame rocker"}


def judge_four_bar(task: dict, pins: list[complex]) -> Iterator[Verdict]:
    """Judge a four-bar, given by its pins A0, A, B, B0 at the first target, with each input."""
    x, y, *angle = (task.get("poses") or task["points"])[0]
    for order in pins, pins[::-1]:
        joints = list(map(samples.pin, _LINKS, _LINKS.values(), order))
        mechanism = samples.document(joints, "coupler", complex(x, y), *angle)
        inputs = _best_inputs(task, Simulator(mechanism))
        yield judge(task, {"mechanism": mechanism, "inputs": inputs})


def _best_inputs(task: dict, simulator: Simulator) -> list[float]:
    targets = np.array(task.get("poses") or task["points"], dtype=float)
    ways = []
    for sense in 1, -1:
        stop = simulator.drive_to(360 * sense)
        end = stop.input if stop else 360 * sense
        if abs(end) < 1e-3:
            continue
        grid = np.linspace(0, end * (1 - 1e-6), _SAMPLES)
        squares = (_misses(simulator, grid, targets[:, None]) ** 2).sum(axis=-1)
        inputs = _refined(simulator, grid[_cheapest_in_order(squares)], grid[-1], targets)
        ways.append(((_misses(simulator, inputs, targets) ** 2).sum(), inputs.tolist()))
    return min(ways)[1] if ways else list(range(len(targets)))


def _misses(simulator: Simulator, inputs: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Return the misses in x and y and, for poses, in radians times the task's size."""
    positions = simulator.at(inputs)
    x, y = targets[..., 0], targets[..., 1]
    parts = [positions.output_point.real - x, positions.output_point.imag - y]
    if targets.shape[-1] == 3:
        turn = (positions.output_angle - targets[..., 2] + 180) % 360 - 180
        parts.append(np.radians(turn) * np.hypot(np.ptp(x), np.ptp(y)))
    return np.stack(parts, axis=-1)


def _cheapest_in_order(costs: np.ndarray) -> list[int]:
    """Return a column for each row, rising from column 0, with the least total cost."""
    totals = [np.r_[costs[0, 0], np.full(costs.shape[1] - 1, np.inf)]]
    for row in costs[1:]:
        totals.append(row + np.r_[np.inf, np.minimum.accumulate(totals[-1])[:-1]])
    columns = [costs.shape[1]]
    for total in reversed(totals):
        columns.append(int(total[: columns[-1]].argmin()))
    return columns[:0:-1]


def _refined(
    simulator: Simulator, inputs: np.ndarray, end: float, targets: np.ndarray
) -> np.ndarray:
    """Improve each input by Gauss–Newton, without letting it pass its neighbours."""
    gaps = 0.49 * np.diff(inputs)
    low, high = np.sort([inputs - np.r_[0, gaps], np.r_[inputs[:-1] + gaps, end]], axis=0)
    nudge = -np.sign(end) * _NUDGE
    misses = _misses(simulator, inputs, targets)
    for _ in range(4):
        slopes = (_misses(simulator, inputs + nudge, targets) - misses) / nudge
        steps = (slopes * misses).sum(axis=1) / ((slopes**2).sum(axis=1) + 1e-30)
        tried = np.clip(inputs - steps, low, high)
        new = _misses(simulator, tried, targets)
        better = (new**2).sum(axis=1) < (misses**2).sum(axis=1)
        inputs, misses = np.where(better, tried, inputs), np.where(better[:, None], new, misses)
    return inputs
