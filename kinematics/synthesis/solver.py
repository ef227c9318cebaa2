"""What a solver is given, and how the solver for a task and a type is found."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

import numpy as np

from kinematics import synthesis
from kinematics.tasks.requirements import Requirements
from kinematics.tasks.task import Task
from kinematics.verification.design import Proposal
from knowledge.lazy import resolve

ANY_STRUCTURE = "*"
"""In a solver's ``types``: it takes the id of any structure from the atlas."""


@dataclass(frozen=True)
class Search:
    """What to look for, and how hard.

    The work depends on ``seed`` and ``thorough`` alone, so it is repeatable. Only a user's time
    budget sets ``deadline``, in seconds since the epoch. ``input_motion`` is the task's ``input``
    key, a wish and not a requirement.
    """

    types: frozenset[str]
    require: Requirements = field(default_factory=Requirements)
    seed: int = 0
    thorough: bool = False
    deadline: float = math.inf
    input_motion: str | None = None

    @property
    def out_of_time(self) -> bool:
        """Whether the solver should hand over what it has and stop."""
        return time.time() >= self.deadline

    def random(self, name: str) -> "np.random.Generator":
        """Return random numbers for the part of the work with this name, whatever else is sized."""
        return np.random.default_rng([abs(self.seed), self.thorough, *name.encode()])


@dataclass(frozen=True)
class Solver:
    """A generator function ``(task, search)`` of proposals, named as ``"module:function"``.

    It yields a few different proposals for each wanted type as soon as it has them, and its
    nearest misses too, so that a failure can be explained. A ``slow`` solver is called once for
    each type, in a worker process.
    """

    task: str
    types: frozenset[str]
    function: str
    slow: bool = False

    def propose(self, task: Task, search: Search) -> Iterator[Proposal]:
        """Run the solver."""
        yield from resolve(self.function)(task, search)


@cache
def solvers() -> tuple[Solver, ...]:
    """Return every solver."""
    packages = [module.name for module in iter_modules(synthesis.__path__) if module.ispkg]
    modules = [import_module(f"{synthesis.__name__}.{name}") for name in packages]
    return tuple(solver for module in modules for solver in getattr(module, "SOLVERS", ()))
