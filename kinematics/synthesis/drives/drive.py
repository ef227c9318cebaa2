"""Six-link drives that have the time ratio and the travel exactly, whatever their free choices."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kinematics.arrays import Floats, cross
from kinematics.simulation.batch import Batch
from kinematics.simulation.positions import solve_positions
from kinematics.synthesis.drives.timing import GUIDE_BAR, Timing
from kinematics.synthesis.drives.travel import KNEE, KNEE_JOINT, SHAPER_ROD, Travel
from kinematics.synthesis.quick_return.four_link import drive_proposal
from kinematics.synthesis.six_bar.assembly import (
    Driven,
    assembled,
    cranked_four_bar,
    normals,
    rod_output,
)
from kinematics.synthesis.six_bar.quality import Quality, output_values, wall
from kinematics.synthesis.six_bar.search import CLOSED, Construction, Trial, share
from kinematics.synthesis.six_bar.siting import Sites
from kinematics.tasks.quick_return import QuickReturnTask
from kinematics.tasks.requirements import Requirements
from kinematics.verification.design import Proposal

PRESS = "toggle-press"

_SHARES = np.linspace(0, 1, 33)
_HARMONIC = np.diff(1 - np.cos(np.pi * _SHARES)) / 2
_SLOWEST = 0.02
"""Beside a harmonic motion the output must keep this share of its speed, or it may turn back."""

_ROOM = 1.2
"""The size of the task, in strokes, against which the bulk of a drive is judged."""


class Drive(Construction):
    """What the forms share: given lengths, the site, and the judging of a whole turn."""

    method: str
    variant: str | None = None
    notes: tuple[str, ...] = ()
    usual = False

    def __init__(self, task: QuickReturnTask, require: Requirements) -> None:
        self.task, self.require = task, require
        slow = math.pi + task.extreme_angle
        self._inputs = np.r_[slow * _SHARES, slow + (math.tau - slow) * _SHARES[1:]]

    @abstractmethod
    def build(self, rows: Floats) -> Driven:
        """Return the designs at the start of the slow stroke."""

    def trial(self, rows: Floats) -> Trial:
        sites, gaps, chord = self._sited(rows)
        positions = solve_positions(sites.batch, self._inputs, stretch=True)
        values = output_values(positions)
        travel = values[:, len(_HARMONIC)]
        speeds = np.diff(values) / (travel[:, None] * np.r_[_HARMONIC, -_HARMONIC])
        missed = np.abs(np.abs(travel) / (self.task.swing or chord) - 1)
        missed += np.abs(values[:, -1] / travel)
        quality = Quality.of(positions)
        cost = (
            quality.penalty(quality.extent if self.task.swing else _ROOM * chord)
            + quality.lack(self.require)
            + sites.lack
            + self._crowding(sites.batch)
            + 0.1 * np.log(np.abs(speeds).max(axis=1))
            + 3 * wall(missed - 1e-6)
            + 3 * wall(0.2 * (_SLOWEST - speeds.min(axis=1)))
        )
        return Trial(cost, np.hstack([gaps, sites.gaps]))

    def proposals(self, row: Floats) -> Iterator[Proposal]:
        """Yield a row's design, unless it cannot have the lengths that the task gives."""
        with np.errstate(all="ignore"):
            rows = self.closed(row[None], lambda tried: self._sited(tried)[1])
            sites, gaps, _ = self._sited(rows)
        if np.isfinite(sites.batch.at).all() and (np.abs(gaps) < CLOSED).all():
            for proposal in drive_proposal(sites.mechanism(0), self.method):
                yield replace(proposal, variant=self.variant, notes=self.notes, usual=self.usual)

    def _crowding(self, batch: Batch) -> Floats | float:
        """A press keeps its crankshaft at least a knee's link away from the line of its ram."""
        if self.variant != PRESS or self.task.offset is not None:
            return 0.0
        return np.asarray(np.maximum(0, 1 - _offset(batch)))

    def _sited(self, rows: Floats) -> tuple[Sites, Floats, Floats]:
        """The first length that the task gives sets the scale, and the others leave gaps."""
        places, chord = self.build(rows)
        batch, task = assembled(places), self.task
        scales = [given / own for given, own in self._lengths(batch, chord) if given]
        gaps = [np.log(scale / scales[0]) for scale in scales[1:]]
        if task.offset is not None:
            gaps.append((_offset(batch) - abs(task.offset) / scales[0]) / chord)
        sites = Sites.of(batch, self.require, scales[0] if scales else None)
        return sites, np.reshape(gaps, (len(gaps), len(rows))).T, chord

    def _lengths(self, batch: Batch, chord: Floats) -> Iterator[tuple[float | None, Floats]]:
        def between(start: str, end: str) -> Floats:
            return np.asarray(np.abs(batch.at_of(start) - batch.at_of(end))[:, 0])

        task = self.task
        yield task.stroke, chord
        yield task.frame, between("A0", "D0" if task.swing else "B0")
        if task.rocker:
            ends = ("D", "D0") if task.swing else (self.lever_pin, "B0")
            yield task.rocker, between(*ends)

    @property
    def lever_pin(self) -> str:
        """The pin at the end of the lever, which is the ``rocker`` of a drive with a stroke."""
        return "C"


class TwoStages(Drive):
    """Watt II: one stage sets the time ratio, and a second the travel.

    In a ``straight`` lever the slot runs through the pin C.
    """

    switches = 2

    def __init__(
        self,
        task: QuickReturnTask,
        require: Requirements,
        stages: tuple[Timing, Travel],
        variant: str | None,
        straight: bool,
    ) -> None:
        super().__init__(task, require)
        self._timing, self._travel = stages
        self.variant, self._straight = variant, straight
        self.usual = self._travel is SHAPER_ROD
        self.free = self._timing.free + self._travel.free + (1 if straight else 2)
        self.method = (
            f"two stages: {self._timing.words} sets the time ratio, and {self._travel.words} "
            f"the {'swing' if task.swing else 'stroke'}"
        )
        if self._travel is KNEE_JOINT:
            self.notes = (
                f"The slow stroke ends with the knee B0–C–D {math.degrees(KNEE):.0f}° short of "
                "straight and the crank in line with its coupler. There the force is multiplied "
                "twice, and no load on the ram can turn the crank.",
            )

    def build(self, rows: Floats) -> Driven:
        first, second = self._timing.free, self._timing.free + self._travel.free
        timed = self._timing.build(self.task.extreme_angle, rows[:, [*range(first), -2]])
        driven = self._travel.build(
            timed.turn, self.task.swing, rows[:, [*range(first, second), -1]]
        )
        size = np.exp(0.5 * rows[:, second])
        if self._straight and self._timing is GUIDE_BAR:
            size = 0.9 * share(2 + 2 * rows[:, second])  # The block stays short of the tip.
        bend = 1 if self._straight else np.exp(2j * rows[:, second + 1])
        places = [place.times(size * bend / timed.reach) for place in timed.places]
        return Driven(places + driven.places, driven.chord)


class CouplerDriven(Drive):
    """Stephenson III: at each limit the rod is normal to the curve of the coupler point."""

    free, switches = 7, 4
    method = "a rod normal to a coupler curve at both limit positions"

    @property
    def lever_pin(self) -> str:
        return "B"

    def build(self, rows: Floats) -> Driven:
        places = cranked_four_bar(share(rows[:, 0] - 0.5), rows[:, 1:], 2 * rows[:, 3], rows[:, 7])
        a, b = places[1].at, places[2].at
        c = a + (b - a) * (0.5 + rows[:, 4] + 1j * rows[:, 5])
        limits = np.array([[0, math.pi + self.task.extreme_angle]])
        points, across = normals(assembled(places), c, limits)
        near, far = (points + across * rows[:, 8:10] * np.exp(0.7 * rows[:, 6:7])).T
        swing = None if self.task.swing is None else self.task.swing * rows[:, 10]
        output, chord = rod_output("coupler", c, near, far, swing)
        return Driven(places + output, chord)


def _offset(batch: Batch) -> Floats:
    return np.asarray(np.abs(cross(batch.direction[:, -1], batch.at[:, -1] - batch.at[:, 0])))
