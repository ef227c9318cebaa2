"""What a user can ask for: one module for each kind of task, checked once as it is read."""
