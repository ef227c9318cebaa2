"""Time whole processes, and print tables."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass

LINKWRIGHT = (sys.executable, "-m", "expert")


@dataclass(frozen=True)
class Measured:
    """One finished process. ``megabytes`` is the peak memory of its largest member."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    status: int
    output: str


def is_quick(description: str | None) -> bool:
    """Read a script's command line, and return whether it asks for small samples."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--quick", action="store_true", help="take small samples")
    return parser.parse_args().quick


def run(*command: object) -> Measured:
    """Run a command to its end."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command], stdout=output, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read().decode()
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Measured(seconds, cpu_seconds, megabytes, process.returncode, printed)


def median_run(*command: object, repeats: int = 5) -> Measured:
    """Run a command several times, and return the run with the median time."""
    runs = sorted((run(*command) for _ in range(repeats)), key=lambda each: each.seconds)
    return runs[repeats // 2]


def print_table(title: str, header: list[str], rows: list[list[object]]) -> None:
    """Print a Markdown table under a heading."""
    print(f"### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(str(cell) for cell in row) + " |")
    print(flush=True)
