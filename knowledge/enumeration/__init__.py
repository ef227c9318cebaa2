"""Number synthesis: every chain, Assur group and assignment of roles, each exactly once."""
