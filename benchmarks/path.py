"""Path generation: the standard problems, round trips from random four-bars, and scaling."""

import math
import statistics

import numpy as np

from benchmarks.designing import design
from benchmarks.measure import is_quick, print_table
from tests.independent import samples
from tests.independent.published import PATHS

FIRST_SEED = 5000


def sampled_task(seed: int, count: int, timed: bool = False) -> dict:
    inputs = samples.random_inputs([seed, count], count)
    task = {"task": "path", "points": samples.points(samples.random_four_bar(seed), inputs)}
    return task | ({"timing": inputs} if timed else {})


def rms_of(designed) -> float:
    return designed.first.rms_error if designed.first else math.inf


def size_of(task: dict) -> float:
    points = np.array(task["points"]) @ [1, 1j]
    return max(float(np.abs(points - point).max()) for point in points)


def standard_problems(seeds: int) -> None:
    rows = []
    for name, (task, published) in PATHS.items():
        runs = [design(task, "--seed", seed) for seed in range(seeds)]
        squares = [rms_of(each) ** 2 * len(task["points"]) for each in runs]
        faulty, slowest = sum(each.faulty for each in runs), max(e.process.seconds for e in runs)
        extremes = (f"{pick(squares):.4g}" for pick in (min, max))
        rows.append([name, published, *extremes, faulty, f"{slowest:.1f}"])
    header = ["Problem", "Best published", f"Best of {seeds} seeds", "Worst", "Faulty designs"]
    title = "Sum of squared distances (targets: within 1% of the published on every seed, in 10 s)"
    print_table(title, [*header, "Slowest s"], rows)


def round_trips(tasks: int) -> None:
    rows = []
    for count, timed in (5, True), (5, False), (9, False), (12, False), (60, False):
        sampled = [sampled_task(FIRST_SEED + n, count, timed) for n in range(tasks)]
        runs = [design(task) for task in sampled]
        shares = np.array([rms_of(run) / size_of(t) for run, t in zip(runs, sampled, strict=True)])
        seconds = [each.process.seconds for each in runs]
        cpu = statistics.median(each.process.cpu_seconds for each in runs)
        times = (f"{each:.2f}" for each in (statistics.median(seconds), max(seconds), cpu))
        counts = (shares <= 1e-3).sum(), (shares <= 1e-6).sum(), sum(run.faulty for run in runs)
        rows.append([f"{count}, timed" if timed else count, *counts, *times])
    header = ["Points", "Within 0.1%", "Exact to 1e-6", "Faulty designs", "Median s", "Slowest s"]
    title = (
        f"Points from {tasks} random crank-driven four-bars "
        "(targets: 95% within 0.1%, in under 5 s; 5 and 12 points in about 1 s)"
    )
    print_table(title, [*header, "Median CPU s"], rows)


def scaling() -> None:
    rows = []
    for count in 20, 200, 2000:
        task = sampled_task(FIRST_SEED, count)
        run = design(task)
        share = f"{rms_of(run) / size_of(task):.1e}"
        rows.append([count, share, f"{run.process.seconds:.2f}", f"{run.process.megabytes:.0f}"])
    title = "Scaling (target: ten times the points cost at most ten times as much)"
    print_table(title, ["Points", "Error over size", "Seconds", "Peak MB"], rows)


def main() -> None:
    quick = is_quick(__doc__)
    standard_problems(1 if quick else 10)
    round_trips(3 if quick else 100)
    scaling()


if __name__ == "__main__":
    main()
