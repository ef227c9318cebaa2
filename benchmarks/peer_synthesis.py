"""The same synthesis tasks through pylinkage and Linkwright, judged alike.

Tasks are sampled from random crank-driven four-bars, so each has an exact answer. They are scaled
to a size of 10, as pylinkage has fixed limits on lengths, and Linkwright is kept to four-bars.
"""

import math
import statistics
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from pylinkage.synthesis import Pose, motion_generation, path_generation
from pylinkage.synthesis.burmester import compute_circle_point_curve

import expert
from benchmarks.measure import print_table
from benchmarks.peer_designs import judge_four_bar
from kinematics import Displacements, burmester_dyads
from tests.independent import samples
from tests.independent.judge import judge
from tests.independent.verdict import Verdict

FIRST_SEED = 9000
SIZE = 10.0
EXACT, CLOSE = 1e-6, 1e-3
ROUGH = 0.05
"""The share of a task's size within which pylinkage itself accepts a path."""


@dataclass(frozen=True, eq=False)
class Case:
    """A task, and the pins A0, A, B, B0 of the four-bar that it was sampled from."""

    task: dict
    pins: list[complex]


@dataclass(frozen=True)
class Attempt:
    """One call's processor time, and the error of each design that it returned."""

    seconds: float
    errors: list[float]


@cache
def sampled(kind: str, count: int, number: int) -> Case:
    seed = FIRST_SEED + number
    source, inputs = samples.random_four_bar(seed), samples.random_inputs([seed, count], count)
    size = math.hypot(*np.ptp(samples.points(source, inputs), axis=0))
    source = samples.placed(source, scale=SIZE / size)
    key, sample = ("poses", samples.poses) if kind == "motion" else ("points", samples.points)
    task = {"task": kind, key: sample(source, inputs), "require": {"types": ["four-bar"]}}
    return Case(task, [complex(*joint["at"]) for joint in source["joints"]])


def timed(call: Callable, *arguments: object, **options: object) -> tuple[float, object]:
    start = time.process_time()
    result = call(*arguments, **options)
    return time.process_time() - start, result


def error_of(verdict: Verdict) -> float:
    """Return the worst miss, as a share of the size or in radians; infinite with any fault."""
    if not verdict.ok:
        return math.inf
    return max(verdict.max_error / verdict.size, math.radians(verdict.angle_error or 0))


@cache
def four_bar_error(case: Case, pins: tuple[complex, ...]) -> float:
    error = math.inf
    for verdict in judge_four_bar(case.task, list(pins)):
        if (error := min(error, error_of(verdict))) <= EXACT:
            break
    return error


def poses_of(case: Case) -> list[Pose]:
    return [Pose(x, y, math.radians(angle)) for x, y, angle in case.task["poses"]]


def pins_of(solution) -> tuple[complex, ...]:
    a0, a = solution.ground_pivot_a, solution.crank_pivot_b
    b0, b = solution.ground_pivot_d, solution.coupler_pivot_c
    return tuple(complex(*pin) for pin in (a0, a, b, b0))


def by_linkwright(case: Case) -> Attempt:
    seconds, result = timed(expert.design, case.task)
    return Attempt(seconds, [error_of(judge(case.task, each)) for each in result.data["designs"]])


def by_pylinkage(case: Case, **options: object) -> Attempt:
    if not four_bar_error(case, tuple(case.pins)) <= EXACT:
        raise AssertionError("the conversion fails the source four-bar, so it would be unfair")
    if "poses" in case.task:
        seconds, result = timed(motion_generation, poses_of(case), **options)
    else:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # That it is slow.
            seconds, result = timed(path_generation, list(map(tuple, case.task["points"])))
    return Attempt(seconds, [four_bar_error(case, pins_of(each)) for each in result.raw_solutions])


def shares(attempts: list[Attempt], limits: tuple[float, ...]) -> list[str]:
    """Return the tasks solved within each limit, then the designs that work."""
    best = np.array([min(each.errors, default=math.inf) for each in attempts])
    errors = np.array([error for each in attempts for error in each.errors])
    solved = [f"{(best <= limit).sum()} of {len(best)}" for limit in limits]
    return [*solved, f"{(errors <= ROUGH).sum()} of {len(errors)}"]


def paths(tasks: int) -> None:
    """pylinkage's time allows few tasks; ``benchmarks.path`` has Linkwright's share of many."""
    for solve in by_pylinkage, by_linkwright:
        solve(sampled("path", 3, -1))  # Imports and compilation are not timed.
    rows = []
    for count in 5, 12:
        cases = [sampled("path", count, number) for number in range(tasks)]
        theirs, ours = zip(*((by_pylinkage(c), by_linkwright(c)) for c in cases), strict=True)
        peer = statistics.median(each.seconds for each in theirs)
        for name, attempts in ("pylinkage", theirs), ("Linkwright", ours):
            seconds = statistics.median(each.seconds for each in attempts)
            times = f"{seconds:.2f}", f"{peer / seconds:.1f}"
            rows.append([count, name, *times, *shares(attempts, (CLOSE, ROUGH))])
    header = ["Points", "Program", "Median s", "Speed ratio", "Tasks within 0.1%"]
    title = "Path synthesis, `path_generation` and `expert.design` (targets: ratio 10, 95% solved)"
    print_table(title, [*header, "Tasks within 5%", "Designs that work within 5%"], rows)


def motions(tasks: int) -> None:
    programs = {
        "pylinkage": by_pylinkage,
        "pylinkage, `require_grashof=False`": partial(by_pylinkage, require_grashof=False),
        "Linkwright": by_linkwright,
    }
    rows = []
    for solve in programs.values():
        solve(sampled("motion", 3, -1))
    for count in 3, 4, 5:
        for name, solve in programs.items():
            attempts = [solve(sampled("motion", count, number)) for number in range(tasks)]
            seconds = statistics.median(each.seconds for each in attempts)
            rows.append([count, name, f"{1e3 * seconds:.1f}", *shares(attempts, (EXACT, ROUGH))])
    header = ["Poses", "Program", "Median ms", "Tasks solved exactly", "Tasks within 5%"]
    title = "Motion generation, `motion_generation` and `expert.design` (5% also means 0.05 rad)"
    print_table(title, [*header, "Designs that work within 5%"], rows)


def _our_dyads(poses: list[Pose]) -> list[tuple[complex, complex]]:
    points, angles = np.array([p.to_complex() for p in poses]), np.array([p.angle for p in poses])
    found = burmester_dyads(Displacements.of(points, angles))
    return [(dyad.fixed, dyad.moving) for dyad in found.dyads if dyad.kind == "RR"]


def _their_linkages_dyads(poses: list[Pose]) -> list[tuple[complex, complex]]:
    solutions = motion_generation(poses, max_solutions=None, require_grashof=False).raw_solutions
    pins = [pins_of(each) for each in solutions]
    return list({dyad for a0, a, b, b0 in pins for dyad in ((a0, a), (b0, b))})


def _their_dyads(poses: list[Pose]) -> list[tuple[complex, complex]]:
    curves = compute_circle_point_curve(poses)
    return list(zip(curves.center_curve, curves.circle_curve, strict=True))


def _dyad_figures(cases: list[Case], found: list[list[tuple[complex, complex]]]) -> list[object]:
    """A dyad's error is the change in its length over the poses, as a share of the task's size."""
    errors, recovered = [], 0
    for case, dyads in zip(cases, found, strict=True):
        x, y, degrees = np.array(case.task["poses"]).T
        points, turns = x + 1j * y, np.exp(1j * np.radians(degrees - degrees[0]))
        errors += [np.ptp(abs(points + turns * (m - points[0]) - f)) / SIZE for f, m in dyads]
        a0, a, b, b0 = case.pins
        recovered += all(
            any(max(abs(f - fixed), abs(m - moving)) <= CLOSE * SIZE for f, m in dyads)
            for fixed, moving in ((a0, a), (b0, b))
        )
    exact = f"{sum(error <= EXACT for error in errors)} of {len(errors)}"
    spread = [f"{pick(errors):.0e}" if errors else "" for pick in (statistics.median, max)]
    return [exact, *spread, f"{recovered} of {len(cases)}"]


def dyads(tasks: int) -> None:
    calls = {
        "pylinkage `motion_generation`": _their_linkages_dyads,
        "pylinkage `compute_circle_point_curve`": _their_dyads,
        "Linkwright `burmester_dyads`": _our_dyads,
    }
    cases = [sampled("motion", 5, number) for number in range(tasks)]
    rows, medians = [], []
    for name, call in calls.items():
        call(poses_of(cases[0]))
        seconds, found = zip(*(timed(call, poses_of(case)) for case in cases), strict=True)
        medians.append(statistics.median(seconds))
        times = f"{1e3 * medians[-1]:.2f}", f"{medians[0] / medians[-1]:.1f}"
        rows.append([name, *times, *_dyad_figures(cases, found)])
    header = ["Call", "Median ms", "Speed ratio", "Exact dyads", "Median error", "Worst"]
    title = "All dyads for five poses (targets: ratio 5, and exact)"
    print_table(title, [*header, "Both source dyads found"], rows)
