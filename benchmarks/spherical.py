"""Spherical guidance: orientations sampled from random crank-driven four-bars.

Each task goes through ``linkwright design`` as a whole process, and its designs through the
independent judge. Run ``python -m benchmarks.spherical [--quick]``.
"""

import statistics

import numpy as np

from benchmarks.designing import design
from benchmarks.measure import is_quick, print_table
from tests.independent import samples

EXACT_DEGREES = 1e-6
LEAST_TRANSMISSION = 10


def any_crank(seed: int) -> dict:
    """Return a crank-rocker or a double crank with arcs from 10° to 170°, however poor it is."""
    random = np.random.default_rng(seed)
    while True:
        arcs = random.uniform(10, 170, 4)
        crank, coupler, rocker, frame = np.radians(arcs)
        cosines = np.cos([frame - crank, frame + crank]) - np.cos(coupler) * np.cos(rocker)
        limit = np.sin(coupler) * np.sin(rocker) * np.cos(np.radians(LEAST_TRANSMISSION))
        if np.abs(cosines).max() <= limit:
            return samples.spherical_four_bar(*arcs, random.uniform(0, 360), random.choice([-1, 1]))


def _row(name: str, source, count: int, trials: int, target: str) -> list[object]:
    runs = []
    for seed in range(trials):
        orientations = samples.orientations(source(seed), samples.random_inputs(seed, count))
        task = {"task": "spherical-motion", "orientations": orientations}
        runs.append(design(task | {"require": {"full_rotation": True}}))
    exact = [each.first for each in runs if each.first and each.first.max_error <= EXACT_DEGREES]
    seconds = [each.process.seconds for each in runs]
    times = [f"{each:.2f} s" for each in (statistics.median(seconds), max(seconds))]
    angles = [verdict.min_transmission_angle for verdict in exact]
    angle = f"{statistics.median(angles):.0f}°" if angles else "none"
    faulty = sum(each.faulty for each in runs)
    return [name, count, f"{len(exact)} of {trials}", faulty, *times, angle, target]


def main() -> None:
    """Print the table."""
    trials = 5 if is_quick(__doc__) else 100
    sources = (
        (f"transmission ≥ {samples.MIN_TRANSMISSION_ANGLE}°", samples.random_spherical_four_bar),
        (f"any arcs, transmission ≥ {LEAST_TRANSMISSION}°", any_crank),
    )
    cases = ((4, trials, "99 of 100, under 2 s"), (5, trials, "99 of 100, under 2 s"))
    rows = [
        _row(name, source, count, runs, target)
        for name, source in sources
        for count, runs, target in (*cases, (12, max(2, trials // 5), "none"))
    ]
    header = ["Source", "Orientations", "Exact and verified", "Faulty", "Median time", "Longest"]
    print_table("Spherical guidance", [*header, "Median transmission", "Target"], rows)


if __name__ == "__main__":
    main()
