"""Where a link stands, relative to its reference position."""

from typing import NamedTuple

import numpy as np

from kinematics.arrays import Points


class Pose(NamedTuple):
    """The link has turned by ``vector * factor``, and its point ``anchor`` is at ``origin``.

    The arrays broadcast to (designs, inputs). A ``factor`` has one value for each design, so
    keeping it apart saves a product at every input.
    """

    vector: Points
    origin: Points
    anchor: Points
    factor: Points | None = None

    @property
    def turn(self) -> Points:
        """The link's rotation, as a unit complex number."""
        return self.vector if self.factor is None else self.vector * self.factor

    def carry(self, point: Points | complex, out: Points | None = None) -> Points:
        """Return where the link has taken a point given in the reference position."""
        arm = point - self.anchor if self.factor is None else (point - self.anchor) * self.factor
        turned = self.vector * arm
        if out is None and turned.shape == np.broadcast(turned, self.origin).shape:
            out = turned
        moved: Points = np.add(self.origin, turned, out=out)
        return moved

    def shifted(self, shift: Points) -> "Pose":
        """Return the pose moved without turning."""
        return self._replace(origin=self.origin + shift)


AT_REST = Pose(np.ones((1, 1), complex), np.zeros((1, 1), complex), np.zeros((1, 1), complex))
