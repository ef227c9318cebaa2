"""The course: seeded exercises, their marking, progress and worksheets."""
