"""The solvers. Each subpackage lists its own in ``SOLVERS`` and imports nothing heavy."""
