"""The first run after installing, and later ones: ``python -m benchmarks.install [--quick]``.

A wheel is built, and installed with plain pip in a fresh environment, which needs a package index.
Each job starts in an empty folder, with an empty home and so no cache. The operating system may
still hold the files that pip has just written in memory.
"""

import contextlib
import json
import os
import statistics
import subprocess
import tempfile
import time
import venv
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from unittest import mock

import pexpect

from benchmarks import motion, path
from benchmarks.measure import is_quick, print_table, run
from benchmarks.prompt import PROMPT_TARGET, READY
from tests.independent import samples

_PROJECT = Path(__file__).parent.parent


def install(folder: Path) -> tuple[Path, list[list[object]]]:
    """Return the installed command, and rows that describe the installation."""
    venv.create(folder / "venv", with_pip=True, symlinks=True)
    pip = [folder / "venv/bin/pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, _PROJECT], check=True)
    (wheel,) = folder.glob("*.whl")
    start = time.perf_counter()
    subprocess.run([*pip, "install", wheel], check=True)
    seconds = time.perf_counter() - start
    size = sum(each.lstat().st_size for each in (folder / "venv").rglob("*"))
    return folder / "venv/bin/linkwright", [
        ["The wheel", f"{wheel.stat().st_size / 1e6:.2f} MB"],
        ["The environment, with all dependencies", f"{size / 1e6:.0f} MB"],
        ["`pip install`, which depends on the network and pip's cache", f"{seconds:.0f} s"],
    ]


@contextlib.contextmanager
def new_user() -> Iterator[None]:
    """Work in an empty folder that is also the home, with no settings for Python or caches."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "PYTHON", "MPL"))}
    with (
        tempfile.TemporaryDirectory() as home,
        contextlib.chdir(home),
        mock.patch.dict(os.environ, kept | {"HOME": home, "TERM": "xterm"}, clear=True),
    ):
        yield


def prompt_seconds(command: Path) -> float:
    start = time.perf_counter()
    with pexpect.spawn(str(command), encoding="utf-8") as child:
        child.expect(READY)
        child.expect("> ?")
        return time.perf_counter() - start


def design_seconds(command: Path, task: dict, *options: str) -> float:
    Path("task.json").write_text(json.dumps(task))
    process = run(command, "design", "task.json", *options)
    if process.status:
        raise RuntimeError(f"the installed command ended a design with status {process.status}")
    return process.seconds


def jobs(command: Path) -> list[tuple[str, Callable[[], float], float | str]]:
    """Return each job's name, a function that times it, and its target in seconds."""
    poses = motion.sampled_task(samples.random_four_bar, motion.FIRST_SEED, 5)
    points = path.sampled_task(path.FIRST_SEED, 12)
    design = partial(design_seconds, command)
    return [
        ("The prompt appears", partial(prompt_seconds, command), PROMPT_TARGET),
        ("Design for five poses", partial(design, poses), 2),
        ("Design for a path of 12 points", partial(design, points), 5),
        ("Five poses, with a report", partial(design, poses, "--report", "r.html", "--force"), ""),
    ]


def main() -> None:
    repeats = 1 if is_quick(__doc__) else 5
    rows: list[list[object]] = []
    with tempfile.TemporaryDirectory() as folder:
        command, facts = install(Path(folder))
        for name, job, target in jobs(command):
            with new_user():
                first, *later = (job() for _ in range(1 + repeats))
            rows.append([name, f"{first:.2f}", f"{statistics.median(later):.2f}", target])
        facts.append(["`linkwright --version`", run(command, "--version").output.strip()])
    print_table("Installing the wheel with pip", ["Item", "Measured"], facts)
    header = ["Job", "First run (s)", "Later runs, median (s)", "Target (s)"]
    print_table("Whole processes after installing", header, rows)


if __name__ == "__main__":
    main()
