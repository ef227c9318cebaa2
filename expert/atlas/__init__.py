"""The atlas for people and programs: long runs, files, sheets, and reading graphs."""
