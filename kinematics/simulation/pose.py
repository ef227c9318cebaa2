"""Where a link stands, relative to its reference position."""

from typing import NamedTuple

import numpy as np

from kinematics.arrays import Points


class Pose(NamedTuple):
    """The link has turned by the unit number ``turn``, and its point ``anchor`` is at ``origin``.

    The three arrays broadcast to (designs, inputs).
    """

    turn: Points
    origin: Points
    anchor: Points

    def carry(self, point: Points | complex) -> Points:
        """Return where the link has taken a point given in the reference position."""
        moved: Points = self.origin + self.turn * (point - self.anchor)
        return moved

    def shifted(self, shift: Points) -> "Pose":
        """Return the pose moved without turning."""
        return Pose(self.turn, self.origin + shift, self.anchor)


AT_REST = Pose(np.ones((1, 1), complex), np.zeros((1, 1), complex), np.zeros((1, 1), complex))
