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
    """The process, the designs that it printed, and the verdict on each."""

    process: Measured
    designs: list[dict]
    verdicts: list[Verdict]

    @property
    def first(self) -> Verdict | None:
        """The verdict on the first design, if that passed."""
        return self.verdicts[0] if self.verdicts and self.verdicts[0].ok else None

    @property
    def faulty(self) -> int:
        """How many designs did not pass."""
        return sum(not verdict.ok for verdict in self.verdicts)


def design(task: dict, *options: object) -> Designed:
    """Run the command on a task."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "task.json")
        path.write_text(json.dumps(task))
        process = run(*LINKWRIGHT, "design", path, "--json", *options)
    designs = json.loads(process.output)["designs"]
    return Designed(process, designs, [judge(task, each) for each in designs])
