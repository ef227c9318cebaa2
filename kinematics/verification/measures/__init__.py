"""The error of a simulated design, for each kind of task.

The module for a kind has its name, and a function ``measure(task, simulation, proposal)`` that
returns an ``Accuracy``, or a ``Defect`` if the design does not do that kind of thing at all. The
verifier calls it only when the proposal's inputs can be reached.
"""
