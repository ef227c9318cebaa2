"""What a sized mechanism is, and how well it moves."""
