"""Paths from the curves in SVG and DXF drawings."""
