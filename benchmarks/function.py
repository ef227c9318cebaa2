"""Function generation: the classic problems, by minimax and with precision points."""

import math

from benchmarks.designing import design
from benchmarks.measure import is_quick, print_table
from tests.independent.published import FUNCTIONS


def error_of(designed) -> float:
    return designed.first.max_error if designed.first else math.inf


def classics(seeds: int) -> None:
    rows = []
    for name, (task, attainable) in FUNCTIONS.items():
        runs = [design(task, "--seed", seed) for seed in range(seeds)]
        worst = max(runs, key=error_of)
        pins_only = task | {"require": task["require"] | {"sliders": False}}
        others = [design(pins_only), design(task | {"precision_points": 5})]
        rows.append(
            [name, attainable, f"{error_of(worst):.4g}", worst.designs[0]["type"]]
            + [f"{error_of(each):.4g}" for each in others]
            + [sum(each.faulty for each in runs + others)]
            + [f"{max(each.process.seconds for each in runs):.1f}"]
        )
    header = ["Function", "Attainable", f"Worst of {seeds} seeds", "Type", "Pins only"]
    title = "Largest error in degrees (targets: within 5% of the attainable, in under 5 s)"
    print_table(title, [*header, "Five precision points", "Faulty designs", "Slowest s"], rows)


def main() -> None:
    classics(1 if is_quick(__doc__) else 5)


if __name__ == "__main__":
    main()
