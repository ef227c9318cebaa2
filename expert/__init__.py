"""The side that faces people: inference, consultation, commands, files and pictures."""
