"""The solver for motion tasks with four links."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats
from kinematics.model.mechanism import Output
from kinematics.simulation.batch import Batch
from kinematics.synthesis.motion.appraisal import Appraisal
from kinematics.synthesis.motion.approximate import THOROUGH, USUAL, Effort, approximations
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import DyadKind
from kinematics.synthesis.motion.exact import ExactSearch
from kinematics.synthesis.motion.fit import Fit
from kinematics.synthesis.motion.layouts import Antiparallelogram, Coupler, Layout, OnFrame
from kinematics.synthesis.placement import transformed
from kinematics.synthesis.solver import Search
from kinematics.tasks.motion import MotionTask
from kinematics.verification.design import Proposal
from knowledge.catalogue.names import family_of

_RR, _PR, _RP, _PP = DyadKind
_Pivots = tuple[complex | None, complex | None]


class _Pairing(NamedTuple):
    """Two dyads, whether a slider is the input, and the family or type that they make."""

    driver: DyadKind
    follower: DyadKind
    slides: bool
    makes: str

    def takes(self, pivots: _Pivots) -> bool:
        """Whether each side that is given a fixed pivot has one."""
        sides = zip(pivots, (self.driver, self.follower), strict=True)
        return all(pivot is None or kind.finite[0] for pivot, kind in sides)


_PAIRINGS = (
    _Pairing(_RR, _RR, False, "four-bar"),
    _Pairing(_RR, _PR, False, "slider"),
    _Pairing(_RR, _RP, False, "guide-bar"),
    _Pairing(_RR, _PP, False, "scotch-yoke"),
    _Pairing(_RP, _RR, False, "rocking-block"),
    _Pairing(_RP, _PR, False, "tangent"),
    _Pairing(_RP, _RP, False, "oldham"),
    _Pairing(_PR, _RR, True, "slider"),
    _Pairing(_RP, _RR, True, "rocking-block"),
    _Pairing(_PR, _PR, True, "elliptic-trammel"),
    _Pairing(_PR, _RP, True, "tangent"),
)

_METHODS = {
    2: "two poses: pivots on the perpendicular bisectors",
    3: "three poses: each pivot at the centre of its pin's three positions",
    4: "four poses: dyads on the Burmester curves",
}
_CONTENDERS = 12
_GOOD_MACHINE = 1.5
"""Above this penalty, a tolerance is worth spending on a better machine."""


class _Found(NamedTuple):
    proposal: Proposal
    type: str
    lack: float
    penalty: float


def propose(task: MotionTask, search: Search) -> Iterator[Proposal]:
    """Yield the best exact designs of each type and, where those do not serve, the best fits."""
    motion, require = Displacements.of(task.points, task.angles), search.require
    pivots = [motion.from_world(pivot) for pivot in require.fixed_pivots]
    layouts = list(_layouts(motion, search, pivots))
    exact = ExactSearch(motion, search)
    found = _exact(exact, layouts if task.timing is None else [])
    yield from _leading(found, search)
    best = min((each.penalty for each in found if not each.lack), default=np.inf)
    if best <= _GOOD_MACHINE or (best < np.inf and not require.tolerant):
        return
    if require.tolerant or not task.exact or task.timing is not None:
        yield from _approximate(task, layouts, search, THOROUGH if search.thorough else USUAL)
    elif search.thorough:
        # A fit can only be the nearest miss. Where six links may follow, one layout will do.
        last = bool(require.types) or (require.max_links or 6) < 6
        tried = layouts if last else layouts[:1]
        yield from _approximate(task, tried, replace(search, thorough=False), USUAL)
    if pivots and task.timing is None and not search.thorough:
        # These miss the given pivots, and so show what the pivots cost.
        free = [layout for layout in _layouts(motion, search, []) if layout.driver is _RR]
        yield from _leading(_exact(exact, free), search)


def _leading(found: list[_Found], search: Search) -> Iterator[Proposal]:
    """Yield the best of each type, and the few best of all: verifying the rest would be wasted."""
    found = sorted(found, key=lambda each: (round(each.lack, 9), round(each.penalty, 9)))
    seen = set()
    for place, each in enumerate(found):
        if each.type not in seen or place < _CONTENDERS or search.thorough:
            seen.add(each.type)
            yield each.proposal


def _layouts(motion: Displacements, search: Search, pivots: list[complex]) -> Iterator[Layout]:
    one, other, *_ = (*pivots, None, None)
    placings = dict.fromkeys([(one, other), (other, one)] if len(pivots) <= 2 else [])
    wanted = search.types | set(map(family_of, search.types))
    for placing in placings:
        for pairing in _PAIRINGS:
            driver, follower, slides, makes = pairing
            possible = pairing.takes(placing) and (follower is not _PP or motion.translates)
            if possible and makes in wanted:
                as_block = "rocking-block" in wanted or makes != "guide-bar"
                yield Coupler(motion, driver, follower, placing, slides, as_block)
        if motion.shared_pole is not None:
            yield OnFrame(motion, _RR, _RR, (placing[0], None))
        if motion.shared_direction is not None:
            yield OnFrame(motion, _RR, _PR, (placing[0], None))
        asked = "antiparallelogram" in wanted & set(search.require.types)
        if asked and len(motion) <= 3 and np.abs(motion.turn[1:] - 1).min() > 1e-6:
            yield Antiparallelogram(motion, _RR, _RR, (placing[0], None))


def _exact(exact: ExactSearch, layouts: list[Layout]) -> list[_Found]:
    return [each for layout in layouts for form in exact.best(layout) for each in _proposed(*form)]


def _proposed(layout: Layout, found: Appraisal) -> Iterator[_Found]:
    method = _METHODS.get(len(layout.motion), "Burmester points, found algebraically")
    if isinstance(layout, OnFrame):
        how = "turns about one pole" if layout.body == "rocker" else "slides along one line"
        method = f"the body only {how}, so it is the {layout.body} itself"
    batch, body = layout.batch(found.designs), Output(layout.body, 0j, 0.0)
    for row, inputs in enumerate(found.inputs):
        proposal = _proposal(layout, batch[row : row + 1], body, inputs, method)
        yield _Found(proposal, found.types[row], found.lack[row], found.penalty[row])


def _approximate(
    task: MotionTask, layouts: list[Layout], search: Search, effort: Effort
) -> Iterator[Proposal]:
    couplers = [layout for layout in layouts if type(layout) is Coupler]
    sliding = search.input_motion == "sliding"
    usual = [each for each in couplers if (each.slides if sliding else each.driver is _RR)]
    timings: list[Floats | None] = [None]
    if task.timing is not None:
        couplers = [each for each in couplers if each.driver is _RR]
        timings = [sense * (task.timing - task.timing[0]) for sense in (1, -1)]
    elif usual and not search.thorough:
        couplers = usual
    for layout in couplers:
        for timing in () if search.out_of_time else timings:
            fit = Fit(layout, search, timing)
            for row in approximations(fit, search, effort):
                with np.errstate(all="ignore"):
                    batch, inputs, _ = fit.follow(row[None])
                body = Output(layout.body, complex(*row[8:10]), float(row[10]))
                yield _proposal(
                    layout, batch, body, inputs[0], "least largest error over the poses"
                )


def _proposal(layout: Layout, batch: Batch, body: Output, inputs: Floats, method: str) -> Proposal:
    motion = layout.motion
    mechanism = transformed(batch.mechanism(0, body), motion.unit, motion.origin)
    values = inputs * (abs(motion.unit) if layout.slides else 1)
    return Proposal(mechanism, tuple(values.tolist()), method)
