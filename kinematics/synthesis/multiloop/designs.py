"""A population of designs of one layout, and how well each of them does."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from kinematics.arrays import Flags, Floats, Indices


@dataclass(frozen=True, eq=False)
class _Columns:
    """Arrays that all have one entry for each design along their first axis."""

    def __len__(self) -> int:
        return len(self._arrays()[0])

    def __getitem__(self, chosen: Indices | Flags | slice) -> Self:
        return type(self)(*(array[chosen] for array in self._arrays()))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Return the designs of all the parts."""
        columns = zip(*(part._arrays() for part in parts), strict=True)
        return cls(*(np.concatenate(column) for column in columns))

    def unless(self, better: Flags, other: Self) -> Self:
        """Return these designs, but the other's where they are flagged as better."""
        chosen = np.arange(len(self)) + len(self) * better
        return self.joined([self, other])[chosen]

    def _arrays(self) -> list[Floats]:
        return [getattr(self, field.name) for field in fields(self)]


@dataclass(frozen=True, eq=False)
class Designs(_Columns):
    """``rows`` are the layout's numbers. The rest is chosen at the start and stays.

    ``ratios`` are those of the gear pairs. ``cycle`` is the input's travel until the motion would
    repeat, negative if the input runs backwards.
    """

    rows: Floats
    ratios: Floats
    cycle: Floats


@dataclass(frozen=True, eq=False)
class Scored(Designs):
    """Designs with their ``merit``, for which lower is better and infinite means no assembly.

    ``residuals`` are the errors and then the penalties, and ``loss`` is the errors' mean square or
    the like. ``track`` is the simulator's, with the designs first. ``tight`` holds the columns of
    the inputs at which the transmission, or the path between samples, is worst.
    """

    merit: Floats
    loss: Floats
    residuals: Floats
    track: Floats
    tight: Indices

    def best(self, count: int, apart: float = 1e-3) -> "Scored":
        """Return the best that can be assembled, best first, without those that tie."""
        order = np.argsort(self.merit, kind="stable")[: np.isfinite(self.merit).sum()]
        distinct = np.diff(self.merit[order], prepend=-np.inf) >= apart
        return self[order[distinct][:count]]
