"""Spherical guidance: orientations sampled from random crank-driven four-bars.

Each task goes through ``linkwright design`` as a whole process, and its first design through the
independent judge. Run ``python -m benchmarks.spherical [--quick]``.
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import LINKWRIGHT, print_table, run
from tests.independent import samples
from tests.independent.judge import judge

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


def _row(name: str, source, count: int, trials: int, folder: Path, target: str) -> list[object]:
    solved, seconds, cpu, angles = 0, [], [], []
    for seed in range(trials):
        orientations = samples.orientations(source(seed), samples.random_inputs(seed, count))
        task = {"task": "spherical-motion", "orientations": orientations}
        task["require"] = {"full_rotation": True}
        (folder / "task.json").write_text(json.dumps(task))
        measured = run(*LINKWRIGHT, "design", folder / "task.json", "--json")
        seconds.append(measured.seconds)
        cpu.append(measured.cpu_seconds)
        verdicts = [judge(task, each) for each in json.loads(measured.output)["designs"][:1]]
        if verdicts and not verdicts[0].faults and verdicts[0].max_error <= EXACT_DEGREES:
            solved += 1
            angles.append(verdicts[0].min_transmission_angle)
    times = [f"{each:.2f} s" for each in (statistics.median(seconds), max(seconds), max(cpu))]
    angle = f"{statistics.median(angles):.0f}°" if angles else "none"
    return [name, count, f"{solved} of {trials}", *times, angle, target]


def main() -> None:
    """Print the table."""
    trials = 5 if "--quick" in sys.argv else 100
    sources = (
        (f"transmission ≥ {samples.MIN_TRANSMISSION_ANGLE}°", samples.random_spherical_four_bar),
        (f"any arcs, transmission ≥ {LEAST_TRANSMISSION}°", any_crank),
    )
    cases = ((4, trials, "99 of 100, under 2 s"), (5, trials, "99 of 100, under 2 s"))
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            _row(name, source, count, runs, Path(folder), target)
            for name, source in sources
            for count, runs, target in (*cases, (12, max(2, trials // 5), "none"))
        ]
    header = ["Source", "Orientations", "Exact and verified", "Median time", "Longest", "Most CPU"]
    print_table("Spherical guidance", [*header, "Median transmission", "Target"], rows)


if __name__ == "__main__":
    main()
