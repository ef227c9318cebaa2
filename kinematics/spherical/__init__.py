"""Linkages whose joint axes all meet in one point."""
