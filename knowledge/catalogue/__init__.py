"""The known types of mechanism, kept as TOML in ``types/``."""
