"""Dimensions with no rules and no printing: the model, simulation, verification, sizing."""
