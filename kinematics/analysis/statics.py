"""Moved to :mod:`kinematics.analysis.forces.statics`."""

from kinematics.analysis.forces.statics import static_forces

__all__ = ["static_forces"]
