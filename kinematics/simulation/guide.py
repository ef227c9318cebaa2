"""A coarse continuous run from the reference position, which seeds finer ones."""

from typing import NamedTuple

import numpy as np

from kinematics.arrays import Floats


class Guide(NamedTuple):
    """It tells Newton's method which solution is meant, and a gear how many turns were made.

    ``track`` has shape (angles, designs, steps), and the reference position is at step ``start``.
    """

    step: Floats
    start: int
    track: Floats

    def at(self, inputs: Floats) -> Floats:
        """Interpolate the track at the inputs."""
        _, designs, count = self.track.shape
        steps = np.nan_to_num(inputs / self.step)
        inner = np.trunc(steps)
        near, far = (
            self.track[
                :,
                np.arange(designs)[:, None],
                np.clip(index + self.start, 0, count - 1).astype(int),
            ]
            for index in (inner, inner + np.sign(steps))
        )
        return np.where(np.isnan(far), near, near + np.abs(steps - inner) * (far - near))
