"""The solver for motion tasks with four links."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from kinematics.arrays import Floats
from kinematics.model.mechanism import Output
from kinematics.simulation.batch import Batch
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import DyadKind
from kinematics.synthesis.motion.exact import ExactSearch
from kinematics.synthesis.motion.layouts import Antiparallelogram, Coupler, Layout, OnFrame
from kinematics.synthesis.solver import Search
from kinematics.tasks.motion import MotionTask
from kinematics.verification.design import Proposal

_RR, _PR, _RP, _PP = DyadKind

_FOUR_BARS = {
    "crank-rocker",
    "rocker-crank",
    "double-crank",
    "double-rocker",
    "triple-rocker",
    "parallelogram",
    "antiparallelogram",
}
_SLIDERS = {"slider-crank", "slider-rocker", "fixed-block"}
_GUIDES = {"oscillating-guide-bar", "rotating-guide-bar", "rocking-block"}

# The driving dyad, the following dyad, whether a slider is the input, and the types that result.
_PAIRINGS = (
    (_RR, _RR, False, _FOUR_BARS),
    (_RR, _PR, False, _SLIDERS),
    (_RR, _RP, False, _GUIDES),
    (_RR, _PP, False, {"scotch-yoke"}),
    (_RP, _RR, False, _GUIDES),
    (_RP, _PR, False, {"tangent"}),
    (_RP, _RP, False, {"oldham"}),
    (_PR, _RR, True, _SLIDERS),
    (_RP, _RR, True, {"rocking-block"}),
    (_PR, _PR, True, {"elliptic-trammel"}),
    (_PR, _RP, True, {"tangent"}),
)

_METHODS = {
    2: "two poses: pivots on the perpendicular bisectors",
    3: "three poses: each pivot at the centre of its pin's three positions",
    4: "four poses: dyads on the Burmester curves",
}


def propose(task: MotionTask, search: Search) -> Iterator[Proposal]:
    """Yield the best exact designs of each type."""
    motion = Displacements.of(task.points, task.angles)
    exact = ExactSearch(motion, search)
    pivots = [motion.from_world(pivot) for pivot in search.require.fixed_pivots]
    met = False
    for given in (pivots, []) if pivots else ([],):
        # Without the given pivots a design can only be a miss, so that search is a last resort.
        for layout in () if met else _layouts(motion, search, given):
            if found := exact.best(layout):
                met = met or bool((found.lack == 0).any())
                batch = layout.batch(found.designs)
                for row, inputs in enumerate(found.inputs):
                    yield _proposal(task, layout, batch[row : row + 1], inputs)


def _layouts(motion: Displacements, search: Search, pivots: list[complex]) -> Iterator[Layout]:
    wishes = (*pivots, None, None)[:2]
    placings = list(dict.fromkeys(permutations(wishes))) if len(pivots) <= 2 else []
    on_frame = "rocking-block" in search.types
    for first, second in placings:
        for driver, follower, slides, types in _PAIRINGS:
            pinned = (first is None or driver.finite[0]) and (second is None or follower.finite[0])
            if pinned and types & search.types and (follower is not _PP or motion.translates):
                as_block = on_frame or (driver, follower) != (_RR, _RP)
                yield Coupler(motion, driver, follower, (first, second), slides, as_block)
        if motion.shared_pole is not None:
            yield OnFrame(motion, _RR, _RR, (first, None))
        if motion.shared_direction is not None:
            yield OnFrame(motion, _RR, _PR, (first, None))
        turning = np.abs(motion.turn[1:] - 1).min() > 1e-6
        asked = "antiparallelogram" in search.types and "triple-rocker" not in search.types
        if asked and len(motion) <= 3 and turning:
            yield Antiparallelogram(motion, _RR, _RR, (first, None))


def _proposal(task: MotionTask, layout: Layout, batch: Batch, inputs: Floats) -> Proposal:
    motion = layout.motion
    size = abs(motion.unit)
    world = Batch(
        batch.structure,
        motion.to_world(batch.at),
        batch.direction * motion.unit / size,
        batch.ratio,
    )
    output = Output(layout.body, motion.origin, float(task.angles[0]))
    method = _METHODS.get(len(motion), "Burmester points, found algebraically")
    if isinstance(layout, OnFrame):
        how = "turns about one pole" if layout.body == "rocker" else "slides along one line"
        method = f"the body only {how}, so it is the {layout.body} itself"
    values = inputs * (size if layout.slides else 1)
    return Proposal(world.mechanism(0, output), tuple(values.tolist()), method)
