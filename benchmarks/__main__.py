"""Run the benchmarks in turn, each in its own process, and print their tables as Markdown."""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import time
from importlib import metadata
from pathlib import Path

from benchmarks.measure import LINKWRIGHT, print_table, run

_FOLDER = Path(__file__).parent


def topics() -> list[str]:
    """Return the modules that are scripts. They are not imported, as one may need a peer."""
    modules = sorted(_FOLDER.glob("[!_]*.py"))
    return [path.stem for path in modules if "\ndef main(" in path.read_text(encoding="utf-8")]


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", listing.read_text() if listing.exists() else "")
    return named[1] if named else platform.processor() or platform.machine()


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def _nauty() -> str:
    geng = shutil.which("nauty-geng") or shutil.which("geng")
    if not geng:
        return "not installed: the comparison with geng is skipped"
    number = re.search(r"\d+(\.\d+)+", run(geng, "--version").output)
    return number[0] if number else "installed"


def print_setting() -> None:
    """Print the hardware and the versions."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    rows: list[list[object]] = [
        ["Processor", f"{_processor()}, {cores} cores"],
        ["Memory", f"{memory / 2**30:.0f} GiB"],
        ["Load average at the start", f"{os.getloadavg()[0]:.1f}"],
        ["System", f"{platform.system()} {platform.machine()}"],
        ["Python", platform.python_version()],
        ["Linkwright", run(*LINKWRIGHT, "--version").output.strip()],
        *([name, _version(name)] for name in ("numpy", "scipy", "pylinkage", "numba")),
        ["nauty", _nauty()],
    ]
    print_table("Hardware and versions", ["Item", "Value"], rows)


def run_topic(topic: str, quick: bool) -> bool:
    """Run one script under a heading, and return whether it finished."""
    command = ["-m", f"benchmarks.{topic}", *(["--quick"] if quick else [])]
    print(f"## {topic.replace('_', ' ').capitalize()}\n")
    print(f"`python {' '.join(command)}`\n", flush=True)
    start = time.perf_counter()
    status = subprocess.run([sys.executable, *command], cwd=_FOLDER.parent).returncode
    if status:
        print(f"**This benchmark failed, with exit status {status}.**\n", flush=True)
    print(f"{topic} took {time.perf_counter() - start:.0f} s.", file=sys.stderr)
    return status == 0


def main() -> int:
    known = topics()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="take small samples")
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"any of {', '.join(known)}")
    arguments = parser.parse_intermixed_args()
    if unknown := [topic for topic in arguments.topics if topic not in known]:
        parser.error(f"there is no topic {unknown[0]!r}. Choose from {', '.join(known)}.")
    print_setting()
    failed = [topic for topic in arguments.topics or known if not run_topic(topic, arguments.quick)]
    if failed:
        print(f"Failed: {', '.join(failed)}.", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
