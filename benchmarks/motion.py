"""Motion generation: round trips from random mechanisms, and the cost of a whole process."""

import time

from benchmarks.designing import design
from benchmarks.measure import is_quick, print_table
from expert.consultation.documents import outcome_document
from expert.consultation.pipeline import consult
from kinematics.tasks.brief import read_brief
from tests.independent import samples
from tests.independent.judge import judge

SOURCES = {
    "four-bars": samples.random_four_bar,
    "slider-cranks": samples.random_slider_crank,
    "guide bars": samples.random_guide_bar,
}
FIRST_SEED = 1000


def sampled_task(source, seed: int, count: int) -> dict:
    poses = samples.poses(source(seed), samples.random_inputs([seed, count], count))
    return {"task": "motion", "poses": poses}


def round_trips(tasks: int) -> None:
    rows = []
    for name, source in SOURCES.items():
        for count in (3, 4, 5, 12):
            exact = shown = faulty = 0
            start = time.process_time()
            for seed in range(FIRST_SEED, FIRST_SEED + tasks):
                task = sampled_task(source, seed, count)
                designs = outcome_document(consult(read_brief(task)))["designs"]
                verdicts = [judge(task, each) for each in designs]
                shown += len(verdicts)
                faulty += sum(not verdict.ok for verdict in verdicts)
                exact += any(v.ok and v.max_error <= 1e-6 * v.size for v in verdicts[:1])
            seconds = (time.process_time() - start) / tasks
            rows.append([name, count, f"{exact} of {tasks}", shown, faulty, f"{seconds:.2f}"])
    header = ["Source", "Poses", "First design exact", "Designs shown", "With a fault"]
    title = "Round trips (targets: 99 of 100 exact to 1e-6 of the size, and no fault)"
    print_table(title, [*header, "Mean CPU s, judge included"], rows)


def whole_processes(tasks: int) -> None:
    rows = []
    for count in (2, 3, 4, 5):
        seeds = range(FIRST_SEED, FIRST_SEED + tasks)
        runs = [design(sampled_task(samples.random_mechanism, seed, count)) for seed in seeds]
        seconds = sorted(each.process.seconds for each in runs)
        memory = max(each.process.megabytes for each in runs)
        solved = f"{sum(each.first is not None for each in runs)} of {tasks}"
        rows.append(
            [count, solved, f"{seconds[tasks // 2]:.2f}", f"{seconds[-1]:.2f}", f"{memory:.0f}"]
        )
    title = "`linkwright design` as a whole process (targets: under 2 s and 300 MB)"
    print_table(title, ["Poses", "Solved", "Median s", "Slowest s", "Peak MB"], rows)


def main() -> None:
    quick = is_quick(__doc__)
    whole_processes(3 if quick else 10)
    round_trips(5 if quick else 100)


if __name__ == "__main__":
    main()
