"""The solver for quick-return tasks with six links."""

from collections.abc import Iterator

import numpy as np

from kinematics.arrays import Floats
from kinematics.synthesis.drives import timing, travel
from kinematics.synthesis.drives.drive import PRESS, CouplerDriven, Drive, TwoStages
from kinematics.synthesis.solver import Search
from kinematics.tasks.quick_return import QuickReturnTask
from kinematics.verification.design import Design, Proposal
from kinematics.verification.verifier import verify

# The two stages, the named form, and whether the lever is straight. Of the rows for one form, the
# textbook's comes first, and the next is tried only where that one serves badly.
_FOR_A_STROKE = (
    (timing.GUIDE_BAR, travel.SHAPER_ROD, "shaper-drive", True),
    (timing.GUIDE_BAR, travel.ROD, "shaper-drive", False),
    (timing.WHITWORTH, travel.CRANK_AND_ROD, "whitworth-drive", True),
    (timing.ROTATING_GUIDE_BAR, travel.CRANK_AND_ROD, "whitworth-drive", False),
    (timing.DOUBLE_CRANK, travel.CRANK_AND_ROD, "drag-link-drive", False),
    (timing.CRANK_ROCKER, travel.KNEE_JOINT, PRESS, False),
    (timing.GUIDE_BAR, travel.KNEE_JOINT, PRESS, False),
    (timing.CRANK_ROCKER, travel.ROD, None, False),
)
_FOR_A_SWING = (
    (timing.GUIDE_BAR, travel.ROD, None, False),
    (timing.GUIDE_BAR, travel.SLOT, None, False),
    (timing.ROTATING_GUIDE_BAR, travel.CRANK_AND_ROD, "whitworth-drive", False),
    (timing.DOUBLE_CRANK, travel.CRANK_AND_ROD, "drag-link-drive", False),
    (timing.CRANK_ROCKER, travel.ROD, None, False),
    (timing.CRANK_ROCKER, travel.SLOT, None, False),
)

_SERVES = 1.5
_FAR_BEHIND = 2.0


def propose(task: QuickReturnTask, search: Search) -> Iterator[Proposal]:
    """Yield the best drive of each form, leaving out those that are far behind the others."""
    drives = list(_drives(task, search))
    if task.presses and set(search.require.forms) <= {PRESS}:
        presses = list(_best([each for each in drives if each.variant == PRESS], search))
        yield from presses
        verdicts = (verify(task, search.require, press) for press in presses)
        if any(isinstance(each, Design) and not each.shortfalls for each in verdicts):
            return
    yield from _best(drives, search)


def _drives(task: QuickReturnTask, search: Search) -> Iterator[Drive]:
    for first, second, variant, straight in _FOR_A_SWING if task.swing else _FOR_A_STROKE:
        allowed = search.require.sliders or not (first.slotted or second.slotted)
        # A given rocker needs a link that rocks and has a length.
        rocks = second is not (travel.SLOT if task.swing else travel.CRANK_AND_ROD)
        if "watt-2" in search.types and allowed and (rocks or not task.rocker):
            yield TwoStages(task, search.require, (first, second), variant, straight)
    if "stephenson-3" in search.types:
        yield CouplerDriven(task, search.require)


def _best(drives: list[Drive], search: Search) -> Iterator[Proposal]:
    found: dict[str, tuple[float, Drive, Floats]] = {}
    for drive in drives:
        name = drive.variant or drive.method
        rival = found[name][0] if name in found else np.inf
        if rival > _SERVES:
            cost, row = _sized(drive, search)
            if cost < rival:
                found[name] = cost, drive, row
    ranked = sorted(found.values(), key=lambda each: each[0])
    for place, (cost, drive, row) in enumerate(ranked):
        # A well-known form is worth seeing from farther behind, and one asked for always.
        near = cost <= ranked[0][0] + _FAR_BEHIND * (2 if drive.variant else 1)
        if place < 2 or near or drive.variant in search.require.forms:
            yield from drive.proposals(row)


def _sized(drive: Drive, search: Search) -> tuple[float, Floats]:
    task, random = drive.task, search.random(drive.method)
    lengths = (task.frame, task.rocker, task.offset)
    bound = len(search.require.fixed_pivots) > 1 or any(each is not None for each in lengths)
    effort = (2 if bound else 1) * (3 if search.thorough else 1)
    runs = drive.sampled(effort * 20 * drive.free**2, effort * drive.free, random)
    runs = drive.bred(runs, 10, random, search).leading(2 * effort)
    rows = drive.closed(drive.bred(runs, 7 * drive.free * min(effort, 3), random, search).best)
    if not len(rows):
        return np.inf, rows
    costs = drive.cost(rows)
    return float(costs.min()), rows[costs.argmin()]
