"""Every command, as it runs both on the command line and in the prompt session."""
