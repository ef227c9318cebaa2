"""What can be read from a graph alone."""
