"""Many trial designs of one structure, and what a problem must tell the descent about them."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol, Self

import numpy as np

from kinematics.arrays import Flags, Floats, Indices, Points
from kinematics.synthesis.population import Population

_FRESH_DAMPING = 1e-2
_LEAST_SHARE = 1e-11


@dataclass(frozen=True, eq=False)
class Trials(Population):
    """Designs on their way through a search.

    ``unknowns`` that are not ``free`` stay as they are. ``shares`` is the part of the input's
    travel made at each point, and ``weights`` what the error there counts. A design keeps its
    ``type_number`` by staying ``stuck``, or not, at phases 0 and π of its input. ``tier`` picks its
    proportions. ``cost`` is its weighted square error and ``violation`` the most by which it breaks
    a limit, both as last measured.
    """

    unknowns: Floats
    free: Flags
    shares: Floats
    type_number: Indices
    stuck: Flags
    weights: Floats
    tier: Indices
    cost: Floats
    violation: Floats
    damping: Floats

    @classmethod
    def fresh(
        cls,
        unknowns: Floats,
        free: Flags,
        shares: Floats,
        tier: int,
        types: tuple[Indices, Flags] | None = None,
    ) -> Self:
        """Return trials that have not been measured, with all points counting alike.

        ``types`` holds the type numbers and where each sticks, if the structure has several types.
        """
        types = types or (np.zeros(len(shares), np.intp), np.zeros((len(shares), 2), bool))
        weights = np.full(shares.shape, shares.shape[1] ** -0.5)
        rest = (np.full(len(shares), value) for value in (tier, np.inf, np.inf, _FRESH_DAMPING))
        return cls(unknowns, free, shares, *types, weights, *rest)


def in_order(shares: Floats) -> Floats:
    """Return nearby shares that rise strictly from 0 to 1."""
    clipped = np.clip(shares, 0, 1)
    behind = np.maximum.accumulate(clipped, axis=1)
    ahead = np.minimum.accumulate(clipped[:, ::-1], axis=1)[:, ::-1]
    rising = (behind + ahead) / 2 + _LEAST_SHARE * np.arange(shares.shape[1])
    return np.asarray(rising / rising[:, -1:])


class Values(NamedTuple):
    """Weighted ``errors`` (designs, components, points) and ``margins`` (designs, limits).

    A margin is negative where its limit is broken.
    """

    errors: Floats
    margins: Floats


class Slopes(NamedTuple):
    """Derivatives: of the errors by the unknowns and by each point's own input; of the margins.

    The unknowns are the second axis. ``along`` is zero where a point's input is prescribed.
    """

    errors: Floats
    along: Floats
    margins: Floats


class Problem(Protocol):
    """One structure against one task."""

    def values(self, trials: Trials, unknowns: Floats, shares: Floats) -> Values:
        """Return the errors and margins; a loop that does not close is stretched until it does."""

    def linearised(self, trials: Trials, unknowns: Floats, shares: Floats) -> tuple[Values, Slopes]:
        """Return the errors and margins with their derivatives; NaN where a loop does not close."""

    def slid(self, unknowns: Floats, shares: Floats, slide: Floats) -> Floats:
        """Return the shares after each point's own input has changed by ``slide``."""

    def marks(self, trials: Trials) -> Points:
        """Return points of shape (marks, designs) that lie close together for like designs."""
