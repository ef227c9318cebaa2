"""The stages of the one table reader, whose front is :mod:`expert.files.tables`."""
