"""The one simulator.

``positions`` places many designs at many inputs at once, for solvers. ``simulation`` drives one
mechanism continuously from its reference position on top of that, for everything that is shown.
"""
