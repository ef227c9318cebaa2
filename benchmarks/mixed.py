"""Tasks of every kind, made up at random with random requirements: is any design shown faulty?

Nothing promises that such a task can be met, so many rightly get no design.
"""

import numpy as np

from benchmarks.measure import is_quick, print_table
from expert import design
from tests.independent.judge import FAMILIES, judge

_FOUR_LINKS = ("four-bar", "slider", "guide-bar", "double-slider")
_TYPES = [*_FOUR_LINKS, *(name for family in _FOUR_LINKS for name in FAMILIES[family].split())]
_FUNCTIONS = ("x", "x^2", "ln(x)", "sin(x)", "1/x", "tan(x/2)", "sqrt(x)")


def _walk(random, count: int, size: float) -> np.ndarray:
    headings = np.cumsum(random.normal(random.uniform(-0.5, 0.5), 0.4, count))
    return size * np.cumsum(random.uniform(0.15, 0.4, count) * np.exp(1j * headings))


def _motion(random, size: float) -> dict:
    """Some only translate, some turn about one pole, and some keep a point on a line."""
    count = random.choice([2, 3, 3, 4, 4, 5, 7])
    walk, angles = _walk(random, count, size), np.cumsum(random.normal(10, 15, count))
    special = [(walk, 0 * angles), (size * np.exp(1j * np.radians(angles)), angles)]
    points, angles = [*special, (walk.real, angles), *[(walk, angles)] * 7][random.integers(10)]
    return {"poses": np.c_[points.real, points.imag, angles].tolist()}


def _path(random, size: float) -> dict:
    count = random.choice([3, 4, 6, 10])
    points = _walk(random, count, size)
    if random.random() < 0.35:
        along = np.sort(random.uniform(0, random.uniform(2, 6), count))
        points = size * (np.cos(along) + 1j * np.sin(along) * random.choice([1, 0.5, 0.2]))
    timing = np.cumsum(random.uniform(10, 33, count)).tolist()
    optional = _some(random, timing=(0.3, timing), closed=(0.2, True))
    return {"points": np.c_[points.real, points.imag].tolist(), **optional}


def _function(random, size: float) -> dict:
    return {
        "function": str(random.choice(_FUNCTIONS)),
        "x": [0.5, random.uniform(1, 1.5)],
        "input_sweep": int(random.choice([-90, 40, 60, 90, 150, 360])),
        "output_sweep": int(random.choice([-90, -60, 30, 90, 150, 360])),
        **_some(
            random, precision_points=(0.3, int(random.integers(3, 6))), output=(0.2, "sliding")
        ),
    }


def _quick_return(random, size: float) -> dict:
    travel = {"swing": random.uniform(10, 140)} if random.random() < 0.6 else {"stroke": size}
    return {"time_ratio": float(random.choice([1, 1.1, 1.4, 2, 3])), **travel}


def _dwell(random, size: float) -> dict:
    travel = {"swing": random.uniform(10, 90)} if random.random() < 0.6 else {"stroke": size}
    return {"dwell": random.uniform(20, 170), **travel}


def _spherical(random, size: float) -> dict:
    steps = random.normal([15, 5, 8], [8, 6, 10], (random.choice([2, 3, 4, 5, 7]), 3))
    return {"poses": np.cumsum(steps, axis=0).tolist()}


_KINDS = {
    "motion": (_motion, 12),
    "path": (_path, 8),
    "function": (_function, 8),
    "quick-return": (_quick_return, 3),
    "dwell": (_dwell, 1),
    "straight-line": (lambda random, size: {"length": size}, 2),
    "spherical-motion": (_spherical, 3),
}
"""How to make up a task of each kind, and that kind's share of the sample."""


def _some(random, **options) -> dict:
    """Keep each option, given as a chance and a value, with its chance."""
    return {key: value for key, (chance, value) in options.items() if random.random() < chance}


def _requirements(random, kind: str, size: float) -> dict:
    require = _some(
        random,
        full_rotation=(0.35, True),
        min_transmission_angle=(0.25, int(random.choice([20, 40, 55]))),
        max_link_ratio=(0.2, int(random.choice([2, 4, 8]))),
        sliders=(0.15, False),
    )
    if kind in ("motion", "path", "function"):
        require |= _some(random, types=(0.45, [str(random.choice(_TYPES))])) | {"max_links": 4}
    if kind in ("motion", "path"):
        box = _some(random, fixed_pivots_within=(0.15, [-size, -2 * size, 2 * size, 0]))
        require |= box or _some(random, fixed_pivots=(0.1, [[0.3 * size, -size]]))
        require |= _some(random, tolerance=(0.2, 0.03 * size))
    return require


def _row(kind: str, count: int) -> list[object]:
    answered, verdicts = 0, []
    for seed in range(count):
        random = np.random.default_rng([seed, len(kind)])
        size = 10 ** random.uniform(-1, 3)
        task = {"task": kind, **_KINDS[kind][0](random, size)}
        task["require"] = _requirements(random, kind, size)
        designs = design(task).data["designs"]
        answered += bool(designs)
        verdicts += [judge(task, each) for each in designs]
    return [kind, count, answered, len(verdicts), sum(not verdict.ok for verdict in verdicts)]


def main() -> None:
    scale = 1 if is_quick(__doc__) else 10
    print_table(
        "Made-up tasks and requirements (target: no faulty design)",
        ["Kind", "Tasks", "With a design", "Designs shown", "Faulty"],
        [_row(kind, scale * share) for kind, (_, share) in _KINDS.items()],
    )


if __name__ == "__main__":
    main()
