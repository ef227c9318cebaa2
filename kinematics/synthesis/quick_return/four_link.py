"""Size a four-link drive from K and the swing or stroke."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from kinematics.analysis.strokes import strokes
from kinematics.arrays import Floats
from kinematics.model.four_link import four_bar_at, guide_bar, slider_crank_at
from kinematics.model.mechanism import Mechanism, Output, pin, slider
from kinematics.simulation.simulation import simulate
from kinematics.synthesis.placement import placed, transformed
from kinematics.synthesis.quick_return.limit_positions import Family, crank_rockers, slider_cranks
from kinematics.synthesis.solver import Search
from kinematics.tasks.quick_return import QuickReturnTask
from kinematics.tasks.requirements import Requirements
from kinematics.verification.design import Proposal

FREE_LENGTH = 100.0
"""The length of the rocker, or of a guide bar's frame, where the task leaves the size open."""

_USUAL_RATIO = 10.0
_SHARES = np.linspace(0, 1, 4001)[1:-1]
_BEST_ANGLE = "the circle of the extreme-position angle, at the best transmission angle"
_GIVEN_LENGTH = "the circle of the extreme-position angle, at the given length"

_Designs = Callable[[Floats], Family]


def propose(task: QuickReturnTask, search: Search) -> Iterator[Proposal]:
    """Yield the best drive of each type."""
    require, given = search.require, search.require.fixed_pivots
    if len(given) > 1 and task.frame is None:
        task = replace(task, frame=abs(given[1] - given[0]))
    if task.stroke is None:
        found = [*_crank_rockers(task, require), *_guide_bars(task, search)]
    else:
        found = [*_slider_cranks(task, task.stroke, require), *_yokes(task, task.stroke)]
    scalable = task.stroke is None and task.rocker is None and task.frame is None
    for mechanism, method in found:
        yield from drive_proposal(placed(mechanism, require, scalable), method)


def drive_proposal(mechanism: Mechanism, method: str) -> Iterator[Proposal]:
    """Yield the proposal whose inputs bound the slow stroke, if the mechanism has one."""
    simulation = simulate(mechanism)
    if mechanism.output.joint is None or simulation.starts_singular:
        return
    if found := strokes(simulation, mechanism.output.joint):
        yield Proposal(mechanism, found.inputs, method)


def _crank_rockers(task: QuickReturnTask, require: Requirements) -> Iterator[tuple[Mechanism, str]]:
    swing = task.swing
    if swing is None or swing >= math.pi:
        return
    sides = [partial(crank_rockers, angle=task.extreme_angle, swing=swing, side=s) for s in (1, -1)]
    if task.rocker and task.frame:
        wanted = task.frame / task.rocker

        def excess(family: Family) -> Floats:
            return np.asarray(np.abs(1 - family.pivot / (family.fixed or 1)) - wanted)

        chosen = [family for designs in sides for family in _roots(designs, excess)]
    else:
        chosen = _best(sides, require)
    for family in chosen:
        fixed, pivot = complex(family.fixed or 0), complex(family.pivot[0])
        frame = fixed - pivot
        scale = task.frame / abs(frame) if task.frame else (task.rocker or FREE_LENGTH) / abs(fixed)
        mechanism = four_bar_at(pivot, _stretched_pin(family), 1, fixed)
        factor = scale * abs(frame) / frame
        method = _GIVEN_LENGTH if task.rocker and task.frame else _BEST_ANGLE
        yield _upright(transformed(mechanism, factor, -factor * pivot)), method


def _slider_cranks(
    task: QuickReturnTask, stroke: float, require: Requirements
) -> Iterator[tuple[Mechanism, str]]:
    offset = task.offset
    designs = partial(slider_cranks, angle=task.extreme_angle, side=1 if (offset or 0) < 0 else -1)
    if offset is None or (offset == 0 and task.time_ratio == 1):
        chosen, method = _best([designs], require), _BEST_ANGLE
    else:
        chosen = _roots(designs, lambda family: np.abs(family.pivot.imag) - abs(offset) / stroke)
        method = _GIVEN_LENGTH
    for family in chosen:
        pivot = complex(family.pivot[0])
        mechanism = slider_crank_at(pivot, _stretched_pin(family), 1, 1)
        yield transformed(mechanism, stroke, -stroke * pivot), method


def _guide_bars(task: QuickReturnTask, search: Search) -> Iterator[tuple[Mechanism, str]]:
    """A guide bar's swing is its extreme-position angle, so for any other swing it is a miss."""
    if task.time_ratio == 1:
        return
    frame, half = task.frame or FREE_LENGTH, task.extreme_angle / 2
    mechanism = guide_bar(frame * math.sin(half), frame, angle=math.pi / 2 - half)
    if "oscillating-guide-bar" not in search.types:
        a0, a, slide, b0 = mechanism.joints
        joints = (
            a0,
            replace(a, links=("crank", "rod")),
            replace(slide, links=("rod", "block"), at=b0.at),
            replace(b0, links=("frame", "block")),
        )
        mechanism = replace(mechanism, joints=joints)
    yield mechanism, "crank = frame × sin(θ/2), as the swing equals the extreme-position angle θ"


def _yokes(task: QuickReturnTask, stroke: float) -> Iterator[tuple[Mechanism, str]]:
    if task.time_ratio == 1 and not task.offset:
        joints = (
            pin("A0", ("frame", "crank"), 0),
            pin("A", ("crank", "block"), stroke / 2),
            slider("T", ("yoke", "block"), stroke / 2, 1j),
            slider("S", ("frame", "yoke"), 1.5 * stroke, 1),
        )
        yield Mechanism(joints, "frame", "A0", Output(joint="S")), "crank = stroke / 2"


def _stretched_pin(family: Family) -> complex:
    pivot = complex(family.pivot[0])
    return pivot + cmath.rect(family.crank[0], cmath.phase(1 - pivot))


def _upright(mechanism: Mechanism) -> Mechanism:
    if mechanism.joint("B").at.imag >= 0:
        return mechanism
    return replace(
        mechanism, joints=tuple(replace(j, at=j.at.conjugate()) for j in mechanism.joints)
    )


def _best(choices: Sequence[_Designs], require: Requirements) -> list[Family]:
    """Return the design with the best transmission angle whose links are not too unequal.

    As K nears 1 the best angle needs an endless coupler, so the link ratio is always bounded:
    by the user, or else by 10 where that leaves a fair choice and meets the angle required.
    """
    families = [designs(_SHARES) for designs in choices]
    angles = np.concatenate([family.transmission for family in families])
    ratios = np.concatenate([family.link_ratio for family in families])[angles > 0]
    if not len(ratios):
        return []
    enough = ratios[angles[angles > 0] >= (require.min_transmission_angle or 0)]
    usual = max(_USUAL_RATIO, 2 * ratios.min(), 1.05 * enough.min() if len(enough) else 0)
    most = require.max_link_ratio or usual
    bounds = {max(most, ratios.min())}
    if not (enough <= most).any():
        bounds.add(usual)
    return [
        max((_refined(designs, bound) for designs in choices), key=partial(_merit, bound=bound))
        for bound in sorted(bounds)
    ]


def _merit(family: Family, bound: float) -> float:
    return float(_allowed(family, bound)[0])


def _allowed(family: Family, bound: float) -> Floats:
    return np.where(family.link_ratio <= bound, np.nan_to_num(family.transmission), 0)


def _refined(designs: _Designs, bound: float) -> Family:
    shares = _SHARES
    for _ in range(3):
        best = int(_allowed(designs(shares), bound).argmax())
        share = shares[best : best + 1]
        around = np.linspace(shares[max(best - 1, 0)], shares[min(best + 1, len(shares) - 1)], 64)
        shares = np.union1d(around, share)
    return designs(share)


def _roots(designs: _Designs, excess: Callable[[Family], Floats]) -> list[Family]:
    """Return the working designs at which a length has the given value."""
    signs = excess(designs(_SHARES)) > 0
    changes = np.flatnonzero(signs[:-1] != signs[1:])
    low, high = _SHARES[changes], _SHARES[changes + 1]
    for _ in range(45):
        middle = (low + high) / 2
        same = (excess(designs(middle)) > 0) == signs[changes]
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    found = [designs(np.array([share])) for share in low]
    return [family for family in found if family.transmission[0] > 0]
