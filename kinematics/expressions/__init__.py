"""Expressions in x, as people type them. They are parsed and never run as Python."""
