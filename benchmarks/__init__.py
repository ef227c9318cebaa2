"""Measurements of speed, memory and success rates. Each module runs with ``python -m``."""
