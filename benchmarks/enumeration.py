"""Number synthesis beside nauty's geng, as whole processes.

geng only lists the candidate graphs, and does not test them for rigid subchains. The expected
counts of chains are the published ones (Tuttle 1996 and later work); the others were computed by
independent programs.
"""

import json
import shutil
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measure import LINKWRIGHT, Measured, is_quick, median_run, print_table, run
from knowledge.enumeration.constraints import Constraints
from knowledge.enumeration.specialisation import specialise

# Links: chains, of which planar, and inversions where they are known.
EXPECTED = {14: (318_162, 221_924, 4_274_510), 16: (19_819_281, 9_949_036, None)}
# Links: the share of geng's time that is allowed, and how often each program is run.
TARGETS = {14: (1.0, 5), 16: (1 / 3, 1)}
MOST_MEGABYTES = 1000
SECONDS_TO_LIST_TWELVE = 2.0


def chains(links: int, *options: object, repeats: int = 1) -> Measured:
    """Run the command, which must succeed."""
    measured = median_run(*LINKWRIGHT, "chains", "--links", links, *options, repeats=repeats)
    if measured.status:
        sys.exit(f"chains --links {links} ended with status {measured.status}")
    return measured


def verdict(met: bool) -> str:
    """Return the word for the last column."""
    return "met" if met else "MISSED"


def against_nauty(sizes: list[int]) -> None:
    """Time the counts, on all cores and on one."""
    geng = shutil.which("nauty-geng") or shutil.which("geng")
    rows: list[list[object]] = []
    for links in sizes:
        share, repeats = TARGETS[links]
        joints = (3 * links - 4) // 2
        options = "-C", "-t", "-d2", "-u", links, f"{joints}:{joints}"
        rival = median_run(geng, *options, repeats=repeats).seconds if geng else None
        for workers in (), ("--workers", 1):
            ours = chains(links, "--count", "--json", *workers, repeats=repeats)
            right = json.loads(ours.output)["count"] == EXPECTED[links][0]
            small = ours.megabytes < MOST_MEGABYTES
            rows.append(
                [
                    f"`{' '.join(map(str, ('chains --links', links, '--count', *workers)))}`",
                    f"{ours.seconds:.2f}",
                    f"{ours.cpu_seconds:.2f}",
                    f"{ours.megabytes:.0f}",
                    f"{rival:.2f}" if rival else "not installed",
                    f"{share * rival:.2f}" if rival else "",
                    verdict(right and small and ours.seconds <= share * rival) if rival else "",
                ]
            )
    header = ["Command", "Time (s)", "CPU (s)", "MB in one process", "geng (s)", "Target (s)", ""]
    print_table("Counting chains, beside `geng -C -t -d2 -u`", header, rows)


def counts(sizes: list[int]) -> None:
    """Check the counts that are too slow for the tests."""
    rows: list[list[object]] = []
    for links in sizes:
        every = json.loads(chains(links, "--count", "--inversions", "--json").output)
        planar = json.loads(chains(links, "--count", "--planar", "--json").output)
        found = every["count"], planar["count"], every["inversions"]
        names = "chains", "planar chains", "inversions"
        for name, count, expected in zip(names, found, EXPECTED[links], strict=True):
            check = [f"{expected:,}", verdict(count == expected)] if expected else ["unknown", ""]
            rows.append([f"{links} links, {name}", f"{count:,}", *check])
    print_table("Counts", ["What", "Found", "Expected", ""], rows)


def listing(quick: bool) -> None:
    """Time lists with ids."""
    rows: list[list[object]] = []
    for options in (), ("--json",):
        ours = chains(12, *options, repeats=5)
        met = ours.seconds < SECONDS_TO_LIST_TWELVE and ours.output.count("c12-") == 6856
        name = " ".join(("chains --links 12", *options))
        rows.append([f"`{name}`", f"{ours.seconds:.2f}", SECONDS_TO_LIST_TWELVE, verdict(met)])
    if not quick:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "14.jsonl")
            ours = chains(14, "--out", path)
            with path.open() as lines:
                right = len({json.loads(line)["id"] for line in lines}) == EXPECTED[14][0]
            rows.append(
                ["`chains --links 14 --out 14.jsonl`", f"{ours.seconds:.2f}", "", verdict(right)]
            )
            ours = run(*LINKWRIGHT, "chains", "--links", 8, "--out", Path(folder, "8.svg"))
            rows.append(["`chains --links 8 --out 8.svg`", f"{ours.seconds:.2f}", "", ""])
    print_table("Listing chains with their ids", ["Command", "Time (s)", "Target (s)", ""], rows)


def specialisation() -> None:
    """Time the search that the rule engine draws on, within one process."""
    rows: list[list[object]] = []
    for links, sliders in (6, 2), (8, 0), (8, 2), (10, 1):
        start = time.process_time()
        found = specialise(links, Constraints(max_sliders=sliders))
        milliseconds = 1000 * (time.process_time() - start)
        rows.append([links, sliders, f"{found.count:,}", f"{milliseconds:.0f}"])
    print_table("Specialisation", ["Links", "Most sliders", "Structures", "CPU (ms)"], rows)


def main() -> None:
    """Print the tables."""
    quick = is_quick(__doc__)
    sizes = [14] if quick else [14, 16]
    against_nauty(sizes)
    counts(sizes)
    listing(quick)
    specialisation()


if __name__ == "__main__":
    main()
