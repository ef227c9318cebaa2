"""What holds a load: the effort at the input, and the forces in the joints."""
