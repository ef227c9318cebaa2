"""What the path, function and straight-line solvers share: descent within limits, and choice."""
