"""Judge the six-bars of one recipe, all of which meet the positions, as machines."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats, Indices, beyond_box
from kinematics.model.mechanism import Output
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import Positions, make_guide, needs_guide, solve_positions
from kinematics.synthesis import merit
from kinematics.synthesis.motion.appraisal import ordered_inputs
from kinematics.synthesis.placement import transformed
from kinematics.synthesis.six_bar.chains import Chains, Choices
from kinematics.synthesis.six_bar.links import POSITIONS
from kinematics.synthesis.six_bar.positions import Wanted
from kinematics.synthesis.six_bar.quality import Quality, least_angle, wall
from kinematics.synthesis.six_bar.recipes import Recipe
from kinematics.synthesis.six_bar.search import Construction, Trial
from kinematics.synthesis.six_bar.siting import Sites, fixed_pivots
from kinematics.synthesis.solver import Search
from kinematics.verification.design import Proposal
from knowledge.graphs.decomposition import decompose

_BETWEEN = 8
_SHARES = np.linspace(0, POSITIONS - 1, _BETWEEN * (POSITIONS - 1) + 1)
_ROUTE = np.maximum(0, 1 - np.abs(_SHARES - np.arange(POSITIONS)[:, None]))
"""Interpolates five values along the way through the positions."""

_REST_OF_TURN = np.linspace(0, 1, 17)[1:]
_GUIDE_STEP = math.radians(12)
_LARGEST_LEAP = 0.45
_MOST_COLUMNS = 40
_NUMBERS = {2: "two", 3: "three", 4: "four", 5: "five"}


class _Judged(NamedTuple):
    rows: Indices
    batch: Batch
    inputs: Floats
    trial: Trial


class Precision(Construction):
    """A row holds the chosen pivots and angles. Its cost is that of the best design it gives."""

    switches = 1

    def __init__(self, recipe: Recipe, wanted: Wanted, search: Search, cranked: bool) -> None:
        self.recipe, self._wanted, self._search = recipe, wanted, search
        self._require, self._cranked = search.require, cranked or search.require.full_rotation
        pivots = [(pivot - wanted.origin) / wanted.unit for pivot in self._require.fixed_pivots]
        self._pivot, self._other_pivots = (pivots[0] if pivots else None), np.array(pivots[1:])
        choices = Choices(np.ones((1, _MOST_COLUMNS)))
        Chains.start(recipe, wanted, choices, self._pivot)
        self.free = choices.used

    def trial(self, rows: Floats) -> Trial:
        cost, gaps = np.full(len(rows), np.inf), np.zeros((len(rows), 2 * len(self._other_pivots)))
        if found := self._judged(rows):
            cost[found.rows] = found.trial.cost
            gaps[found.rows, : found.trial.gaps.shape[1]] = found.trial.gaps
        gaps[np.isinf(cost)] = 1
        return Trial(cost, gaps)

    def proposals(self, row: Floats) -> Iterator[Proposal]:
        """Yield the design of a row."""
        wanted = self._wanted
        with np.errstate(all="ignore"):
            found = self._judged(self.closed(row[None]))
        if found is None:
            return
        inputs = found.inputs[0, wanted.given]
        if wanted.points is None:
            sites = Sites.of(found.batch, self._require, None, mirrors=False)
            mechanism, inputs = sites.mechanism(0), inputs[[0, -1]]
        else:
            body = Output("body", 0j, 0.0 if "body" in wanted.angles else None)
            mechanism = transformed(found.batch.mechanism(0, body), wanted.unit, wanted.origin)
        method = f"{_NUMBERS[wanted.count]} positions, dyad by dyad on the links' relative motions"
        yield Proposal(mechanism, tuple((inputs + 0.0).tolist()), method)

    def _judged(self, rows: Floats) -> _Judged | None:
        """Return the best design of each row that gives one."""
        chains = Chains.start(self.recipe, self._wanted, Choices(rows), self._pivot)
        for number, step in enumerate(self.recipe.steps):
            chains = chains.joined(step)
            for dyad in self.recipe.dyads_closed_by(number):
                chains = chains.on_one_branch(dyad)
            if not len(chains.rows):
                return None
        if chains.crank is None:
            chains.crank = ordered_inputs(np.angle(chains.motions["crank"].turn), slides=False)
        chains = chains.take(self._reachable(chains, chains.crank))
        if not len(chains.rows) or chains.crank is None:
            return None
        batch = chains.batch(self.recipe)
        trial = self._weighed(batch, chains.crank)
        order = np.argsort(trial.total, kind="stable")
        best = order[np.unique(chains.rows[order], return_index=True)[1]]
        batch = Batch(batch.structure, batch.at[best], batch.direction[best], batch.ratio[best])
        return _Judged(
            chains.rows[best], batch, chains.crank[best], Trial(*(t[best] for t in trial))
        )

    def _reachable(self, chains: Chains, inputs: Floats) -> Indices:
        """Drop designs whose inputs are out of order, or whose four-link group changes its mode."""
        batch, usable = chains.batch(self.recipe), np.isfinite(inputs[:, -1])
        if needs_guide(batch.structure):
            links = decompose(batch.structure)[-1].links
            near = np.array([np.angle(chains.motions[link].turn) for link in links], float)
            usable &= np.isfinite(solve_positions(batch, inputs, near=near).slack[0]).all(axis=1)
        return np.flatnonzero(usable)

    def _weighed(self, batch: Batch, inputs: Floats) -> Trial:
        route, end = inputs @ _ROUTE, inputs[:, -1:]
        rest = end + np.sign(end) * np.maximum(math.tau - np.abs(end), 0) * _REST_OF_TURN
        whole = np.hstack([route, rest])
        guide = make_guide(batch, whole, _GUIDE_STEP) if needs_guide(batch.structure) else None
        working = solve_positions(
            batch, whole if self._cranked else route, stretch=True, guide=guide
        )
        quality = Quality.of(working)
        cost = quality.lack(self._require) + self._detour(working) + _whip(working)
        if not self._cranked:
            beyond = least_angle(solve_positions(batch, rest, guide=guide).slack)
            angle = np.minimum(beyond, quality.angle)
            cost += merit.drive_penalty(angle > 0.05, angle, False, self._search.input_motion)
        if self._wanted.points is None:
            sites = Sites.of(batch, self._require, None, mirrors=False)
            return Trial(cost + quality.penalty(quality.extent) + sites.lack, sites.gaps)
        return self._placed(batch, cost + quality.penalty(1.0))

    def _detour(self, positions: Positions) -> Floats:
        """Count against a design how far it strays between the positions, or that it misses one."""
        wanted, way = self._wanted, np.s_[:, : len(_SHARES)]
        link = "rocker" if wanted.points is None else "body"
        path = positions.point(link, 0j)[way] * (wanted.points is not None)
        turn = positions.turn(link)[way] * (link in wanted.angles)
        marks = _BETWEEN * wanted.given
        travelled, direct = (
            np.hypot(np.abs(np.diff(path[:, n])), np.abs(np.diff(turn[:, n])) / 2).sum(axis=1)
            for n in (np.s_[:], marks)
        )
        missed = np.abs(path[:, marks] - (0 if wanted.points is None else wanted.points))
        if link in wanted.angles:
            turned = np.unwrap(np.angle(turn))[:, marks] - wanted.angles[link]
            missed += np.abs(turned if wanted.points is None else np.sin(turned / 2))
        return np.asarray(0.5 * np.log(travelled / direct) + 5 * wall(missed.max(axis=1) - 1e-5))

    def _placed(self, batch: Batch, cost: Floats) -> Trial:
        pivots = fixed_pivots(batch)
        if box := self._require.fixed_pivots_within:
            places = self._wanted.origin + self._wanted.unit * pivots
            outside = beyond_box(places, box)
            margin = np.full(pivots.shape[1], 1e-3)
            margin[: len(self._require.fixed_pivots)] = -1e-9
            cost = cost + wall((outside / abs(self._wanted.unit) + margin).max(axis=1))
        if self._pivot is None:
            return Trial(cost, np.zeros((len(batch), 0)))
        others = pivots[:, :, None] - self._other_pivots
        others[pivots == self._pivot] = np.inf
        nearest = np.take_along_axis(others, np.abs(others).argmin(axis=1)[:, None], axis=1)[:, 0]
        return Trial(cost, np.hstack([nearest.real, nearest.imag]))


def _whip(positions: Positions) -> Floats:
    """A link that leaps between two samples may hide a dead point there, and is a poor machine."""
    turns = (positions.turn(link) for link in positions.batch.structure.links[1:])
    leap = np.max([np.abs(np.diff(turn)).max(axis=1) for turn in turns], axis=0)
    return np.asarray(4 * np.maximum(0, leap - _LARGEST_LEAP))
