"""Judge the six-bars of one recipe, all of which meet the positions, as machines."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats, Indices, beyond_box
from kinematics.model.mechanism import Output
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import Positions, make_guide, needs_guide, solve_positions
from kinematics.synthesis import merit
from kinematics.synthesis.measures import fixed_pivots, travelled
from kinematics.synthesis.motion.appraisal import ordered_inputs
from kinematics.synthesis.placement import transformed
from kinematics.synthesis.six_bar.chains import Chains, Choices, follow
from kinematics.synthesis.six_bar.links import POSITIONS
from kinematics.synthesis.six_bar.quality import Quality, least_angle, wall
from kinematics.synthesis.six_bar.recipes import Recipe
from kinematics.synthesis.six_bar.search import Construction, Trial
from kinematics.synthesis.six_bar.siting import Sites
from kinematics.synthesis.six_bar.wanted import Wanted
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
_NO_DESIGN, _STEP_LEFT = 300.0, 20.0
"""A row with no design costs more than any design, but less the nearer it came, to lead runs on."""

_UNFAIR = 6.0
"""A design below the fair angle does not end the search, so much else is given up to reach it."""

_NUMBERS = {2: "two", 3: "three", 4: "four", 5: "five"}


class _Best(NamedTuple):
    """The best design of each of some ``rows``."""

    rows: Indices
    batch: Batch
    inputs: Floats
    trial: Trial


class Precision(Construction):
    """A row holds the chosen pivots and angles. Its cost is that of the best design it gives."""

    switches = 1
    first_steps = (0.3,)

    def __init__(self, recipe: Recipe, wanted: Wanted, search: Search, cranked: bool) -> None:
        self.recipe, self._wanted, self._search = recipe, wanted, search
        self._require, self._cranked = search.require, cranked or search.require.full_rotation
        pivots = [(pivot - wanted.origin) / wanted.unit for pivot in self._require.fixed_pivots]
        self._pivot, self._other_pivots = (pivots[0] if pivots else None), np.array(pivots[1:])
        # A function generator is moved and scaled onto two given pivots, whatever its shape.
        self._gaps = 2 * len(pivots[2 if wanted.points is None else 1 :])
        choices = Choices(np.ones((1, _MOST_COLUMNS)))
        with np.errstate(all="ignore"):
            self._start(choices)
        self.free = choices.used

    @property
    def brood(self) -> int:
        """Good designs lie in small, scattered patches, so many small runs beat a few large."""
        return 5 + self.free

    def trial(self, rows: Floats) -> Trial:
        chains, left = follow(self.recipe, self._start(Choices(rows)))
        trial = self._no_designs(left)
        if found := self._best(chains):
            trial.put(found.rows, found.trial)
        return trial

    def proposals(self, row: Floats) -> Iterator[Proposal]:
        """Yield the design of a row, if it gives one."""
        wanted = self._wanted
        with np.errstate(all="ignore"):
            rows = self.closed(row[None]) if self._gaps else row[None]
            found = self._best(follow(self.recipe, self._start(Choices(rows))).chains)
        if found is None or not found.trial.cost[0] < _NO_DESIGN:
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

    def _start(self, choices: Choices) -> Chains:
        return Chains.start(self.recipe, self._wanted, choices, self._pivot)

    def _best(self, chains: Chains) -> _Best | None:
        if chains.crank is None and len(chains.rows):
            inputs = ordered_inputs(np.angle(chains.motions["crank"].turn.T), slides=False)
            chains = replace(chains, crank=inputs).take(np.flatnonzero(np.isfinite(inputs[:, -1])))
        if chains.crank is None or not len(chains.rows):
            return None
        batch, inputs = chains.batch(self.recipe), chains.crank
        if needs_guide(batch.structure):
            trial = self._weighed_by_newton(chains, batch, inputs)
        else:
            trial = self._weighed(batch, inputs)
        order = np.argsort(trial.total, kind="stable")
        best = order[np.unique(chains.rows[order], return_index=True)[1]]
        return _Best(chains.rows[best], batch[best], inputs[best], trial.take(best))

    def _weighed_by_newton(self, chains: Chains, batch: Batch, inputs: Floats) -> Trial:
        """A four-link group is slow to follow, so first see whether it keeps its assembly mode."""
        links = decompose(batch.structure)[-1].links
        near = np.array([np.angle(chains.motions[link].turn.T) for link in links], float)
        slack = solve_positions(batch, inputs, near=near).slack[0]
        flipped = np.isnan(slack).mean(axis=1)
        left = np.where(flipped > 0, 1 + flipped, 1 - np.sqrt(slack.min(axis=1)))
        trial = self._no_designs(left)
        if len(kept := np.flatnonzero(flipped == 0)):
            followed = self._weighed(batch[kept], inputs[kept])
            arrives = np.isfinite(followed.cost)
            trial.put(kept[arrives], followed.take(arrives))
        return trial

    def _no_designs(self, left: Floats) -> Trial:
        gaps = np.ones((len(left), self._gaps))
        return Trial(_NO_DESIGN + _STEP_LEFT * left, gaps)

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
        cost += _UNFAIR * np.clip(1 - quality.angle / (1.1 * merit.FAIR_TRANSMISSION), 0, 0.25)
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
        marks = _BETWEEN * wanted.given
        if wanted.points is None:
            turn = positions.turn("rocker")[way]
            path = np.zeros_like(turn[:1])
            missed = np.abs(np.unwrap(np.angle(turn))[:, marks] - wanted.angles["rocker"])
        else:
            path, turn = positions.point("body", 0j)[way], positions.turn("body")[way]
            missed = np.abs(path[:, marks] - wanted.points)
            if "body" in wanted.angles:
                missed += np.abs(turn[:, marks] - np.exp(1j * wanted.angles["body"])) / 2
            else:
                turn = np.zeros_like(turn[:1])
        detour = travelled(path, turn) / travelled(path[:, marks], turn[:, marks])
        return np.asarray(0.5 * np.log(detour) + 5 * wall(missed.max(axis=1) - 1e-5))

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
    steps = (np.diff(positions.turn(link)) for link in positions.batch.structure.links[1:])
    leap = np.max([np.abs(step).max(axis=1) for step in steps], axis=0)
    return np.asarray(4 * np.maximum(0, leap - _LARGEST_LEAP))
