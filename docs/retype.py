"""Type the tutorial's lines again and put the real replies in: ``python docs/retype.py``."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

TUTORIAL = Path(__file__).with_name("tutorial.md")

_BLOCK = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.DOTALL | re.MULTILINE)
_TYPED = re.compile(r"^(?:row)?> ?(.*)$", re.MULTILINE)
_BREAK = "# next block"


def retyped(page: str) -> str:
    """Return the page with every console block as one session prints it, 80 columns wide."""
    lines = [line for block in _BLOCK.findall(page) for line in (*_TYPED.findall(block), _BREAK)]
    settings = {"COLUMNS": "80", "PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1"}
    with tempfile.TemporaryDirectory() as folder:
        session = subprocess.run(
            [sys.executable, "-m", "expert"],
            input="\n".join([*lines, "quit"]),
            capture_output=True,
            encoding="utf-8",
            env={name: value for name, value in os.environ.items() if name != "FORCE_COLOR"}
            | settings,
            cwd=folder,
        )
    if session.returncode:
        raise RuntimeError(f"the tutorial ended with status {session.returncode}: {session.stderr}")
    printed = re.sub(r" +$", "", session.stdout, flags=re.MULTILINE)
    blocks = iter(printed.split(f"> {_BREAK}\n"))
    return _BLOCK.sub(lambda _: next(blocks).strip("\n") + "\n", page)


if __name__ == "__main__":
    TUTORIAL.write_text(retyped(TUTORIAL.read_text(encoding="utf-8")), encoding="utf-8")
