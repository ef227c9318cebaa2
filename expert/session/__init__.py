"""The prompt session: questions, routing of typed lines, and the terminal they come from."""
