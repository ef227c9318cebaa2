"""Late imports, so that a command pays only for the libraries it uses."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any


def resolve(reference: str) -> Any:
    """Import and return the object that ``"package.module:name"`` refers to."""
    module, _, name = reference.partition(":")
    return getattr(import_module(module), name)


def exporter(package: str, modules: Mapping[str, str]) -> Callable[[str], Any]:
    """Return a package's ``__getattr__``, from the names that each of its modules gives it."""
    homes = {name: module for module, names in modules.items() for name in names.split()}

    def export(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return resolve(f"{package}.{homes[name]}:{name}")

    return export
