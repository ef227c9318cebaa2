"""The rules that choose a type of mechanism, kept as TOML in ``base/``."""
