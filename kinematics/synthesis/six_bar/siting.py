"""Where designs stand whose task fixes only their shape, so that a search can see what fits.

The given fixed pivots are the crank's first. Of two, the other is the output's, or the lever's
where the output slides.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from kinematics.arrays import Flags, Floats, Points, cross
from kinematics.model.mechanism import Mechanism, Output
from kinematics.simulation.batch import Batch
from kinematics.synthesis.measures import fixed_pivots
from kinematics.synthesis.placement import transformed
from kinematics.synthesis.quick_return.four_link import FREE_LENGTH
from kinematics.synthesis.six_bar.assembly import unit
from kinematics.synthesis.six_bar.quality import wall
from kinematics.tasks.requirements import Requirements
from knowledge.structure import JointKind

_TURNS = np.exp(1j * np.radians(np.arange(0, 360, 5)))
_INSIDE = 2e-3
"""Pivots keep this share of the box's diagonal from its edge while the search goes on."""


@dataclass(frozen=True)
class Sites:
    """Each design's point z, or its mirror image, goes to ``factor * z + shift``.

    ``gaps`` are to the given pivots, and ``outside`` is how far the pivots stand out of the box.
    """

    batch: Batch
    factor: Points
    shift: Points
    mirrored: Flags
    gaps: Floats
    outside: Floats

    @classmethod
    def of(
        cls, batch: Batch, require: Requirements, scale: Floats | None, mirrors: bool = True
    ) -> Self:
        """Return the best site for each design. Without a ``scale``, its size is free."""
        pivots = fixed_pivots(batch)
        spread = pivots - pivots[:, :1]
        given = np.array(require.fixed_pivots[: pivots.shape[1]])
        if len(given) > 1:
            factor, mirrored, gaps = _on_pivots(spread, given - given[0], scale, mirrors)
        else:
            factor = _level(batch, spread) * (
                FREE_LENGTH / np.abs(spread[:, -1]) if scale is None else scale
            )
            mirrored, gaps = np.zeros(len(batch), bool), np.zeros((len(batch), 0))
        first = given[0] if len(given) else None
        origin, outside = np.full(len(batch), first or 0j), np.zeros(len(batch))
        if box := require.fixed_pivots_within:
            spread = np.where(mirrored[:, None], spread.conj(), spread) * factor[:, None]
            free = len(given) < 2
            change, origin, outside = _in_box(spread, box, first, free, free and scale is None)
            factor = factor * change
        start = np.where(mirrored, pivots[:, 0].conj(), pivots[:, 0])
        return cls(batch, factor, origin - factor * start, mirrored, gaps, outside)

    @property
    def lack(self) -> Floats:
        """The cost of standing outside the box."""
        return wall(self.outside)

    def mechanism(self, row: int) -> Mechanism:
        """Return one design on its site, with its last joint as the output."""
        batch = self.batch
        if self.mirrored[row]:
            batch = replace(batch, at=batch.at.conj(), direction=batch.direction.conj())
        mechanism = batch.mechanism(row, Output(joint=batch.structure.pairs[-1].name))
        return transformed(mechanism, complex(self.factor[row]), complex(self.shift[row]))


def _level(batch: Batch, spread: Points) -> Points:
    """Return the turn that lays the frame level, or the ram's line level above the lever."""
    if batch.structure.pairs[-1].kind is not JointKind.P:
        return unit(spread[:, -1]).conj()
    along = batch.direction[:, -1]
    side = cross(along, batch.at[:, -1] - batch.at_of("B0")[:, 0])
    # A ram in line with the lever's pivot is a press, and works downwards.
    return np.asarray(along.conj() * np.where(np.abs(side) < 1e-9, -1j, np.sign(side)))


def _on_pivots(
    spread: Points, given: Points, scale: Floats | None, mirrors: bool
) -> tuple[Points, Flags, Floats]:
    rows, mirrored = np.arange(len(spread)), np.zeros(len(spread), bool)
    last, gaps = np.full(len(spread), given[-1]), np.zeros((len(spread), 0))
    if len(given) == 3:
        shape, wanted = spread[:, 1] / spread[:, 2], given[1:] / given[:0:-1]
        misses = np.log(np.column_stack([shape, shape.conj()])[:, :, None] / wanted).reshape(-1, 4)
        best = np.abs(misses[:, : 4 if mirrors else 2]).argmin(axis=1)
        mirrored, last = best >= 2, given[2 - best % 2]
        gaps = np.column_stack([misses[rows, best].real, misses[rows, best].imag])
    factor = last / np.where(mirrored, spread[:, -1].conj(), spread[:, -1])
    if scale is None:
        return factor, mirrored, gaps
    return unit(factor) * scale, mirrored, np.column_stack([gaps, np.log(np.abs(factor) / scale)])


def _in_box(
    spread: Points, box: tuple[complex, complex], first: complex | None, turns: bool, shrinks: bool
) -> tuple[Points, Points, Floats]:
    """Return a further factor, the place of the crank's pivot, and what then stands outside."""
    changes = _TURNS if turns else _TURNS[:1]
    turned = spread[:, None] * changes[:, None]
    parts = np.stack([turned.real, turned.imag], axis=-1)
    low, high = (np.array([corner.real, corner.imag]) for corner in box)
    least, most = parts.min(axis=2), parts.max(axis=2)
    if first is None:
        needed, room = most - least, high - low
    else:
        start = np.array([first.real, first.imag])
        needed, room = np.concatenate([-least, most], axis=-1), np.r_[start - low, high - start]
    diagonal = abs(box[1] - box[0]) or 1.0
    fills = (needed / np.maximum(room, 1e-12 * diagonal)).max(axis=-1) * (1 + _INSIDE)
    rows, best = np.arange(len(spread)), np.maximum(fills, 1).argmin(axis=1)
    shrink = 1 / np.maximum(fills[rows, best], 1) if shrinks else np.ones(len(spread))
    beyond = needed[rows, best] * (shrink * (1 + _INSIDE / 2))[:, None] - room
    middle = (least + most)[rows, best] @ np.array([0.5, 0.5j]) * shrink
    origin = (box[0] + box[1]) / 2 - middle if first is None else np.full(len(spread), first)
    return changes[best] * shrink, origin, beyond.max(axis=1) / diagonal - 1e-12
