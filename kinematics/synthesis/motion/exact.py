"""Search the designs that meet the poses exactly for the best machines.

Two poses leave each dyad three free numbers, three poses two, and four poses one: the Burmester
curves. Five leave none. In every case the dyads are gathered first and tried in pairs; where
freedom is left, the best pairs of each type then breed better ones along the solutions.
"""

from dataclasses import replace

import numpy as np

from kinematics.arrays import Points
from kinematics.synthesis import merit
from kinematics.synthesis.motion.appraisal import Appraisal, appraise, ordered_inputs
from kinematics.synthesis.motion.burmester import MEETS, algebraic_dyads
from kinematics.synthesis.motion.displacements import Displacements
from kinematics.synthesis.motion.dyads import DyadKind, distinct, dyad_errors, project
from kinematics.synthesis.motion.layouts import Antiparallelogram, Layout, OnFrame
from kinematics.synthesis.solver import Search

_FARTHEST = 1e4
_APART = 0.35
_FAR_BEHIND = 0.4
_PARENTS_OF_A_TYPE = 2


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

    def best(self, layout: Layout) -> Appraisal | None:
        """Return a few different designs of each type that the layout gives."""
        found = self._best(replace(layout, motion=self._motion))
        return found and appraise(layout, layout.repair(found.designs), self._search)

    def _best(self, layout: Layout) -> Appraisal | None:
        designs = self._first_designs(layout)
        found = appraise(layout, designs, self._search)
        if found is None:
            return None
        parents = _different(found, _PARENTS_OF_A_TYPE * (2 if self._search.thorough else 1))
        if len(designs) > 36:
            rounds = 30 if self._search.thorough else 9 if self._in_earnest(layout, found) else 2
            for spread in np.geomspace(0.3, 0.002 if self._search.thorough else 0.02, rounds):
                parents = self._bred(layout, parents, spread)
        return _different(parents, _PARENTS_OF_A_TYPE)

    def _in_earnest(self, layout: Layout, found: Appraisal) -> bool:
        """A layout whose first designs are far behind another's gets only a token search."""
        sliders = sum(kind.count("P") for kind in (layout.driver, layout.follower))
        penalty = found.penalty[found.lack == 0].min(initial=np.inf) + merit.SLIDER * sliders
        self._least_penalty = min(self._least_penalty, penalty)
        return bool(penalty <= self._least_penalty + _FAR_BEHIND)

    def _bred(self, layout: Layout, parents: Appraisal, spread: float) -> Appraisal:
        brood = 24
        designs = np.repeat(parents.designs, brood, axis=0)
        scale = spread * (0.3 + np.abs(designs)) * self._random.lognormal(0, 1, (len(designs), 1))
        moved = layout.repair(designs + scale * self._scatter(designs.shape, 0))
        children = appraise(layout, moved, self._search)
        if children is None:
            return parents
        families = parents.joined(children).ranked()
        gaps = np.abs(families.designs[:, None] - parents.designs).sum(axis=2)
        gaps[families.types[:, None] != parents.types] = np.inf
        # The first of each family is its best; a child of a new type joins none.
        known = np.isfinite(gaps.min(axis=1))
        return families.take(known).take(
            np.unique(gaps.argmin(axis=1)[known], return_index=True)[1]
        )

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
            gaps = np.abs(ranked.designs[rows] - first) / (0.3 + np.abs(first))
            rows = rows[gaps.max(axis=1) > _APART]
    return ranked.take(np.sort(chosen))
