"""The report: one self-contained page with the task, the reasoning and the moving designs."""
