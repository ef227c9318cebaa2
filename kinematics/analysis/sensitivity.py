"""Moved to :mod:`kinematics.analysis.tolerances.sensitivity`."""

from kinematics.analysis.tolerances.sensitivity import design_sensitivity, sensitivity

__all__ = ["design_sensitivity", "sensitivity"]
