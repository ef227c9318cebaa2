"""The way from a brief to ranked, verified designs."""
