"""Structure with no dimensions: chains, their identity, the catalogue and the rules."""
