"""Late imports, so that a command pays only for the libraries it uses."""

from importlib import import_module
from typing import Any


def resolve(reference: str) -> Any:
    """Import and return the object that ``"package.module:name"`` refers to."""
    module, _, name = reference.partition(":")
    return getattr(import_module(module), name)
