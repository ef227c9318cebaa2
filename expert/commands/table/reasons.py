"""Commands that explain the choice of type."""

from expert.commands.command import RULES, Argument, Command

TITLE = "Types and reasons"

COMMANDS = (
    Command(
        "why",
        "why a type is proposed; 'why not TYPE' for what speaks against it",
        "expert.commands.why:handler",
        (
            Argument(
                "type",
                "[not] a type, a family, or the number of a design (default: the best)",
                {"nargs": "*", "metavar": "TYPE"},
                "type",
            ),
            Argument("--task", "the task file to reason about", {"metavar": "FILE"}, "file"),
            RULES,
        ),
    ),
    Command(
        "types",
        "browse the catalogue of mechanism types",
        "expert.commands.type_browser:handler",
        (
            Argument(
                "type",
                "a type, a family or a named linkage, in English or Chinese",
                {"nargs": "*", "metavar": "TYPE"},
                "type",
            ),
        ),
    ),
)
