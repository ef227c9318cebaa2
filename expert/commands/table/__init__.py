"""The command table, which drives the command line, the prompt, help and completion.

Each section is a module here with a ``TITLE`` and its ``COMMANDS``. Sections only declare, so
reading the table imports no numerical library.
"""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from expert.commands.command import Command

_ORDER = (
    *("design", "conversation", "reasons", "output", "building", "cognates", "geometry"),
    *("atlas", "teaching", "session"),
)


@cache
def sections() -> dict[str, tuple[Command, ...]]:
    """Return the commands under their section titles, in the order that help lists them."""
    names = [module.name for module in iter_modules(__path__)]
    names.sort(key=lambda name: _ORDER.index(name) if name in _ORDER else len(_ORDER))
    modules = [import_module(f"{__name__}.{name}") for name in names]
    return {module.TITLE: module.COMMANDS for module in modules}


@cache
def commands() -> dict[str, Command]:
    """Return every command by its name and by each alias."""
    return {
        name: command
        for section in sections().values()
        for command in section
        for name in (command.name, *command.aliases)
    }
