"""Positions per second of the simulator that the solvers use, on one core.

Run with ``python -m benchmarks.simulation``. A position is one design at one input, with every
link placed and the output point found. The time is processor time, and the best of several runs.
"""

import time

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measure import is_quick, print_table
from kinematics.arrays import Points
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import trace_points
from knowledge.catalogue.entries import catalogue

_TURN = np.radians(np.arange(360))
_FOUR_BAR = (0, 1j, 3.5 + 3j, 4)
_CASES: tuple[tuple[str, tuple[complex, ...], float | None], ...] = (
    ("crank-rocker", _FOUR_BAR, 30),
    ("watt-1", (*_FOUR_BAR, 1 + 3j, 5 + 4j, 2.5 + 6.5j), 15),
    ("watt-2", (*_FOUR_BAR, 4 + 2j, 8 + 3j, 8), 15),
    ("stephenson-3", (*_FOUR_BAR, 2 + 3j, 6 + 6j, 8 + 2j), 15),
    ("geared-five-bar", (0, 1j, 2 + 4j, 4 + 1j, 4, 0), None),
    ("stephenson-2", (0, 0.4j, 2 + 3j, 2 - 2j, 5 + 4j, 6 + 0j, 7 - 4j), None),
)
"""A type, the pins of a crank-driven design of it, and the target in millions a second."""


def designs(type_id: str, pins: tuple[complex, ...], count: int) -> tuple[Batch, Points]:
    """Return different designs near the given one, and an output point for each."""
    noise = np.random.default_rng(0).normal(0, 0.02, (count, len(pins) + 1, 2)) @ [1, 1j]
    at = np.array(pins) + noise[:, 1:]
    batch = Batch(catalogue()[type_id].structure, at, np.ones_like(at), np.full(at.shape, -2.0))
    return batch, 2 + 2j + noise[:, 0]


def positions_per_second(batch: Batch, points: Points, repeats: int) -> float:
    """Return the best rate at which the designs are traced through a whole turn."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        paths = trace_points(batch, _TURN, (str(batch.structure.output_link), points))
        seconds.append(time.process_time() - start)
    if not np.isfinite(paths).all():
        raise AssertionError("a design did not turn fully, so the rate would mean nothing")
    return paths.size / min(seconds)


def main() -> None:
    repeats = 3 if is_quick(__doc__) else 10
    rows: list[list[object]] = []
    with threadpool_limits(1):
        for type_id, pins, target in _CASES:
            rate = positions_per_second(*designs(type_id, pins, 1000), repeats) / 1e6
            rows.append([type_id, f"{rate:.3g}", target or ""])
    header = ["Type", "Million positions a second", "Target"]
    print_table("Simulation: 1,000 designs × 360 inputs, one core", header, rows)


if __name__ == "__main__":
    main()
