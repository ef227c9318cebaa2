"""Run solvers, in worker processes where that pays, and verify all that they propose."""

import math
import multiprocessing
import queue
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace

from expert.workers import START_METHOD, interrupts_held, serve_parent
from kinematics.synthesis.solver import Search, Solver
from kinematics.tasks.task import Task
from kinematics.verification.design import Defect, Design
from kinematics.verification.verifier import verify
from knowledge.catalogue.names import is_wanted

Finding = tuple[int, Design | Defect | None]
"""A job's number with something that it found, or with None when it has finished."""

_findings: "multiprocessing.Queue[Finding]"


@dataclass(frozen=True)
class Job:
    """One call of one solver, which may take ``seconds`` from when it starts."""

    solver: Solver
    task: Task
    search: Search
    seconds: float = math.inf


def run_jobs(jobs: Sequence[Job], workers: int, receive: Callable[[Finding], None]) -> None:
    """Hand over each finding as it is made, so that an interruption loses none."""
    if workers < 2 or len(jobs) < 2:
        for number, job in enumerate(jobs):
            _work(number, job, receive)
        return
    context = multiprocessing.get_context(START_METHOD)
    findings: multiprocessing.Queue[Finding] = context.Queue()
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(min(workers, len(jobs)), context, _start_worker, (findings,)) as pool:
        try:
            with interrupts_held():
                futures = [pool.submit(_work, n, job, _send) for n, job in enumerate(jobs)]
            unfinished = len(jobs)
            while unfinished:
                with suppress(queue.Empty):
                    finding = findings.get(timeout=0.2)
                    unfinished -= finding[1] is None
                    receive(finding)
                for future in futures:
                    if future.done():
                        future.result()
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


def _work(number: int, job: Job, receive: Callable[[Finding], None]) -> None:
    search = replace(job.search, deadline=min(job.search.deadline, time.time() + job.seconds))
    wanted = sorted(search.types)
    for proposal in job.solver.propose(job.task, search):
        found = verify(job.task, search.require, proposal)
        if isinstance(found, Defect) or is_wanted(found.type, found.mechanism.structure, wanted):
            receive((number, found))
    receive((number, None))


def _start_worker(findings: "multiprocessing.Queue[Finding]") -> None:
    global _findings
    _findings = findings
    serve_parent()


def _send(finding: Finding) -> None:
    _findings.put(finding)
