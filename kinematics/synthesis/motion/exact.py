"""Search the designs that meet the poses exactly for the best machines.

Two poses leave each dyad three free numbers, three poses two, and four poses one: the Burmester
curves. Five leave none. In every case the dyads are gathered first and tried in pairs; where
freedom is left, the best pairs of each type then breed better ones along the solutions.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.arrays import Floats, Points
from kinematics.synthesis import merit
from kinematics.synthesis.evolution import Runs
from kinematics.synthesis.motion.appraisal import Appraisal, appraise, ordered_inputs
from kinematics.synthesis.motion.burmester import MEETS, algebraic_dyads
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import DyadKind, distinct, dyad_errors, project
from kinematics.synthesis.motion.layouts import Antiparallelogram, Layout, OnFrame
from kinematics.synthesis.solver import Search

_FARTHEST = 1e4
_ISOLATED = 6 * 6
"""No more pairs than this come from a few separate dyads, which leave nothing to improve."""

_APART = 0.35
"""Designs differ if a pin has moved by this share of its distance from the task."""

_FAR_BEHIND = 0.4
_PARENTS_OF_A_TYPE = 2
_BROOD, _FIRST_STEP, _NARROWING = 24, 0.35, 0.15
_WORST = 50.0
"""Penalties above this tie while breeding, which leaves room behind them for designs that lack."""


class ExactSearch:
    """One seeded search, which shares its dyads between layouts."""

    def __init__(self, motion: Displacements, search: Search) -> None:
        # Rounding noise would steer a free search, and a moved task must give the same answer.
        self._motion = motion.rounded() if len(motion) < 5 else motion
        self._search = search
        self._effort = 4 if search.thorough else 1
        self._random = np.random.default_rng([search.seed, self._effort])
        self._least_penalty = np.inf
        self._pools: dict[tuple[DyadKind, complex | None], Points] = {}

    def best(self, layout: Layout) -> Iterator[tuple[Layout, Appraisal]]:
        """Yield each way to build a layout, with a few different designs of each type."""
        if found := self._best(replace(layout, motion=self._motion)):
            designs = layout.repair(found.designs)
            for form in layout.forms():
                if appraisal := appraise(form, designs, self._search):
                    yield form, appraisal

    def _best(self, layout: Layout) -> Appraisal | None:
        designs = self._first_designs(layout)
        found = appraise(layout, designs, self._search)
        if found is None:
            return None
        parents = _different(found, _PARENTS_OF_A_TYPE * (2 if self._search.thorough else 1))
        if len(designs) > _ISOLATED:
            quick = 9 if self._in_earnest(layout, found) else 2
            parents = self._bred(layout, parents, 30 if self._search.thorough else quick)
        return _different(parents, _PARENTS_OF_A_TYPE)

    def _in_earnest(self, layout: Layout, found: Appraisal) -> bool:
        """A layout whose first designs are far behind another's gets only a token search."""
        sliders = sum(kind.count("P") for kind in (layout.driver, layout.follower))
        penalty = found.penalty[found.lack == 0].min(initial=np.inf) + merit.SLIDER * sliders
        self._least_penalty = min(self._least_penalty, penalty)
        return bool(penalty <= self._least_penalty + _FAR_BEHIND)

    def _bred(self, layout: Layout, parents: Appraisal, generations: int) -> Appraisal:
        """Improve each parent within its type. A row is a move, and then the parent's number."""

        def appraised(rows: Floats) -> Appraisal | None:
            family = parents[rows[:, -1].astype(int)]
            moves = np.ascontiguousarray(rows[:, :-1]).view(complex)
            moved = layout.repair(family.designs + _scale(family.designs) * moves)
            found = appraise(layout, moved, self._search)
            return found and found[found.types == family.types[found.rows]]

        def cost(rows: Floats) -> Floats:
            costs = np.full(len(rows), np.inf)
            if found := appraised(rows):
                costs[found.rows] = _cost(found)
            return costs

        count, free = len(parents), 2 * parents.designs.shape[1]
        starts = np.column_stack([np.zeros((count, free)), np.arange(count)])
        runs = Runs.start(starts, _cost(parents), free, np.full(count, _FIRST_STEP))
        for _ in range(generations):
            runs.advance(cost, _BROOD, self._random)
            # The step cannot adapt in so few generations, so it is also made to shrink.
            runs.step[:] *= _NARROWING ** (1 / generations)
        return appraised(runs.best) or parents

    def _first_designs(self, layout: Layout) -> Points:
        count = self._effort * (6000 if layout.driver is layout.follower is DyadKind.RR else 2000)
        count //= 2 if len(self._motion) < 4 else 1
        count = max(200, min(count, 60_000 * self._effort // len(self._motion)))
        if isinstance(layout, OnFrame | Antiparallelogram):
            centre = self._motion.shared_pole or 0
            scales = self._random.lognormal(0, 0.7, (count // 2, 1))
            designs = centre + scales * self._scatter((count // 2, 4), 0.3)
            return layout.repair(np.hstack([self._in_box(designs[:, :2]), designs[:, 2:]]))
        drivers = self._pool(layout.driver, layout.pivots[0])
        followers = self._pool(layout.follower, layout.pivots[1])
        in_order = ordered_inputs(layout.input_values(drivers), layout.slides)
        drivers = drivers[np.isfinite(in_order[:, -1])]
        pairs = len(drivers) * len(followers)
        chosen = np.arange(pairs) if pairs <= count else self._random.integers(pairs, size=count)
        driver, follower = np.divmod(chosen, max(1, len(followers)))
        return np.hstack([drivers[driver], followers[follower]])

    def _pool(self, kind: DyadKind, pivot: complex | None) -> Points:
        if (kind, pivot) not in self._pools:
            motion = self._motion
            count = self._effort * {2: 200, 3: 200, 4: 400}.get(len(motion), 60)
            ends = self._scatter((count, 2), 0.8) + motion.shift.mean()
            ends[:, 1] -= motion.shift.mean()
            ends = self._in_box(ends)
            if len(motion) >= 5 and kind is not DyadKind.PP:
                ends = np.vstack([algebraic_dyads(kind, motion), ends])
            if pivot is not None:
                ends[:, 0] = pivot
            ends = project(kind, ends, motion, pivot is not None, steps=16)
            errors = dyad_errors(kind, ends, motion)
            order = np.argsort(np.maximum(errors, 1e-11), kind="stable")
            ends, errors = ends[order], errors[order]
            ends = ends[(errors <= MEETS) & (np.abs(ends).max(axis=1) < _FARTHEST)]
            self._pools[kind, pivot] = distinct(kind, ends, 1e-4)
        return self._pools[kind, pivot]

    def _scatter(self, shape: tuple[int, ...], spread: float) -> Points:
        """Return points about the origin, at distances that vary more with a larger spread."""
        normal = self._random.normal(size=(*shape, 2)).view(complex)[..., 0]
        return np.asarray(normal * self._random.lognormal(0, spread, shape))

    def _in_box(self, ends: Points) -> Points:
        """Put the fixed ends of most dyads into the user's box, if there is one."""
        box = self._search.require.fixed_pivots_within
        if box is not None:
            size, shares = box[1] - box[0], self._random.random((2, 3 * len(ends) // 4))
            inside = box[0] + size.real * shares[0] + 1j * size.imag * shares[1]
            ends[: len(inside), 0] = self._motion.from_world(inside)
        return ends


def _cost(found: Appraisal) -> Floats:
    """Put every design that lacks something behind all that do not."""
    return np.where(found.lack > 0, _WORST + 20 * found.lack, np.minimum(found.penalty, _WORST))


def _scale(designs: Points) -> Floats:
    """A pin that is far from the task must move farther to make as much difference."""
    return np.asarray(0.3 + np.abs(designs))


def _different(found: Appraisal, most: int) -> Appraisal:
    """Return the best designs of each type, leaving out near copies."""
    ranked = found.ranked()
    chosen = []
    for name in np.unique(ranked.types):
        rows = np.flatnonzero(ranked.types == name)
        for _ in range(most):
            if not len(rows):
                break
            chosen.append(rows[0])
            first = ranked.designs[rows[0]]
            gaps = np.abs(ranked.designs[rows] - first) / _scale(first)
            rows = rows[gaps.max(axis=1) > _APART]
    return ranked[np.sort(chosen)]
