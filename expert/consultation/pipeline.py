"""From a brief to an outcome: rules, sizing and verification, until the rules ask for no more."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from expert.consultation.outcome import Outcome
from expert.consultation.ranking import nearest_misses, rank, weighed_error
from expert.consultation.sizing import Finding, Job, run_jobs
from expert.consultation.summary import summarise
from expert.inference.advice import Advice, SizingResult
from expert.inference.advisor import advise
from expert.terminal.progress import Report
from expert.workers import MOST_WORKERS
from kinematics.synthesis.solver import ANY_STRUCTURE, Search, Solver, solvers
from kinematics.tasks.brief import Brief
from kinematics.verification.design import Defect, Design
from kinematics.verification.shortfalls import EXACT
from knowledge import fields
from knowledge.catalogue.names import display_name, is_wanted
from knowledge.graphs.identity import is_id

MOST_DESIGNS = 100

_SHARE_BEFORE_LARGER_TYPES = 0.4
_FAIR_TRANSMISSION = math.radians(15)


@dataclass(frozen=True)
class Options:
    """How to run a consultation. Only a ``budget``, in seconds, makes it depend on the clock."""

    seed: int = 0
    top: int = 5
    budget: float | None = None
    rule_files: tuple[Path, ...] = ()
    workers: int = 1

    def __post_init__(self) -> None:
        fields.whole(self.seed, "the seed", 0, 2**32 - 1)
        fields.whole(self.top, "the length of the list, top,", 1, MOST_DESIGNS)
        fields.whole(self.workers, "the number of workers", 1, MOST_WORKERS)
        if self.budget is not None:
            fields.positive(self.budget, "the budget")


def consult(brief: Brief, options: Options | None = None, report: Report | None = None) -> Outcome:
    """Return the ranked designs for a complete brief. Ctrl-C returns the best found so far."""
    return _Consultation(brief, options or Options(), report or (lambda *_: None)).run()


class _Consultation:
    def __init__(self, brief: Brief, options: Options, report: Report) -> None:
        self._brief, self._options, self._report = brief, options, report
        self._task = brief.complete_task()
        self._deadline = time.time() + (options.budget or math.inf)
        self._results: dict[str, SizingResult] = {}
        self._designs: list[Design] = []
        self._defects: list[Defect] = []

    def run(self) -> Outcome:
        advice, interrupted = self._advise(), False
        try:
            going = True
            while going and advice.to_size and time.time() < self._deadline:
                going = self._size(advice)
                advice = self._advise()
        except KeyboardInterrupt:
            interrupted = True
            self._record([name for name in advice.to_size if self._of(name)], advice.thorough)
            advice = self._advise()
        designs = rank(self._designs, self._brief, advice, self._options.top)
        outcome = Outcome(
            self._brief,
            advice,
            self._options.seed,
            tuple(self._results.values()),
            designs,
            () if designs else nearest_misses(self._designs, self._task),
            sized=True,
            interrupted=interrupted,
        )
        late = time.time() >= self._deadline
        return replace(outcome, summary=summarise(outcome, self._designs, self._defects, late))

    def _advise(self) -> Advice:
        return advise(self._brief, self._options.rule_files, tuple(self._results.values()))

    def _solvers_for(self, name: str) -> list[Solver]:
        key = ANY_STRUCTURE if is_id(name) else name
        return [s for s in solvers() if s.task == self._task.kind and key in s.types]

    def _size(self, advice: Advice) -> bool:
        """Size what the rules ask for, quick solvers first. Return whether to go on."""
        before = dict(self._results)
        for slow in (False, True):
            jobs = self._jobs(advice, slow)
            if slow and jobs and self._met_exactly(advice.to_size):
                self._record([name for name in advice.to_size if self._of(name)], advice.thorough)
                return False
            self._run(jobs)
        self._record(advice.to_size, advice.thorough)
        return self._results != before

    def _met_exactly(self, names: Iterable[str]) -> bool:
        return any(
            not design.shortfalls
            and design.relative_error <= EXACT
            and design.working_transmission_angle >= _FAIR_TRANSMISSION
            for name in names
            for design in self._of(name)
        )

    def _jobs(self, advice: Advice, slow: bool) -> list[Job]:
        wanted: dict[Solver, list[str]] = {}
        for name in advice.to_size:
            for solver in self._solvers_for(name):
                if solver.slow == slow:
                    wanted.setdefault(solver, []).append(name)
        calls = [
            (solver, frozenset(group))
            for solver, names in wanted.items()
            for group in ([[name] for name in names] if slow else [names])
        ]
        share = _SHARE_BEFORE_LARGER_TYPES if self._more_may_follow(advice) else 1.0
        waves = math.ceil(len(calls) / (self._options.workers if slow else 1))
        seconds = share * (self._deadline - time.time()) / max(1, waves)
        search = Search(
            frozenset(),
            self._brief.require,
            self._options.seed,
            advice.thorough,
            self._deadline,
            self._brief.values.get("input"),
        )
        return [
            Job(solver, self._task, replace(search, types=names), seconds)
            for solver, names in calls
        ]

    def _more_may_follow(self, advice: Advice) -> bool:
        """Whether a later round may size further types, so that time must be left for it."""
        require = self._brief.require
        eight_allowed = bool(require.types) or (require.max_links or 0) >= 8
        return any(
            self._solvers_for(each.type) and (eight_allowed or "eight" not in each.type)
            for each in advice.candidates
            if each.verdict == "kept"
            and each.type not in {*self._results, *advice.to_size}
            and (each.type in require.types or not is_id(each.type))
        )

    def _run(self, jobs: list[Job]) -> None:
        findings: list[Finding] = []
        waiting = dict(enumerate(jobs))

        def show() -> None:
            names = sorted(next(iter(waiting.values())).search.types)
            what = display_name(names[0]) if len(names) == 1 else f"{len(names)} types"
            self._report(f"Sizing {what}", len(jobs) - len(waiting), len(jobs))

        def receive(finding: Finding) -> None:
            findings.append(finding)
            if finding[1] is None:
                del waiting[finding[0]]
            if waiting:
                show()

        if not jobs:
            return
        show()
        try:
            run_jobs(jobs, self._options.workers if jobs[0].solver.slow else 1, receive)
        finally:
            # The order in which workers finish must not reach the answer.
            ordered = [found for _, found in sorted(findings, key=lambda finding: finding[0])]
            self._designs += [found for found in ordered if isinstance(found, Design)]
            self._defects += [found for found in ordered if isinstance(found, Defect)]

    def _of(self, name: str) -> list[Design]:
        return [d for d in self._designs if is_wanted(d.type, d.mechanism.structure, [name])]

    def _record(self, names: Iterable[str], thorough: bool) -> None:
        for name in names:
            self._results[name] = replace(self._result(name), thorough=thorough)

    def _result(self, name: str) -> SizingResult:
        designs = self._of(name)
        if not designs:
            return SizingResult(name, "none" if self._solvers_for(name) else "unsupported")
        best = min(
            [design for design in designs if not design.shortfalls]
            or nearest_misses(designs, self._task)[:1],
            key=lambda each: (weighed_error(each, self._task), -each.working_transmission_angle),
        )
        return SizingResult(
            name,
            "missed" if best.shortfalls else "met",
            best.relative_error,
            best.working_transmission_angle,
            best.shortfalls,
        )
