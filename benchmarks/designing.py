"""Run ``design`` as a whole process, and have the independent simulator judge what it shows."""

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks.measure import LINKWRIGHT, Measured, run
from tests.independent.judge import judge
from tests.independent.verdict import Verdict


@dataclass(frozen=True)
class Designed:
    """The process, the first design if it passed the judge, and how many others did not."""

    process: Measured
    type: str | None
    first: Verdict | None
    faulty: int


def design(task: dict, seed: int = 0) -> Designed:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "task.json")
        path.write_text(json.dumps(task))
        process = run(*LINKWRIGHT, "design", path, "--seed", seed, "--json")
    designs = json.loads(process.output).get("designs", [])
    verdicts = [judge(task, each) for each in designs]
    faulty = sum(not verdict.ok for verdict in verdicts)
    if not verdicts or not verdicts[0].ok:
        return Designed(process, None, None, faulty)
    return Designed(process, designs[0]["type"], verdicts[0], faulty)
