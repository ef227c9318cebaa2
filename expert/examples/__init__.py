"""Shipped task files. Every TOML file in this folder is one."""

from pathlib import Path


def example_paths() -> dict[str, Path]:
    """Return every example by its name."""
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


def example_path(name: str) -> Path | None:
    """Return the example that has this name, if one has.

    >>> example_path("Oven door").name
    'oven-door.toml'
    """
    words = name.casefold().removesuffix(".toml").replace("_", " ").split()
    return example_paths().get("-".join(words))
