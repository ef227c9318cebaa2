"""The command that finds other linkages with the same coupler curve."""

from expert.commands.command import Argument, Command

TITLE = "Coupler curves"

COMMANDS = (
    Command(
        "cognates",
        "list the other linkages that trace the same curve",
        "expert.commands.cognates:cognates",
        (
            Argument(
                "mechanism", "a mechanism file (default: the last shown)", {"nargs": "?"}, "file"
            ),
            Argument(
                "--point",
                "the coupler point, as it stands in the reference position",
                {"type": float, "nargs": 2, "metavar": ("X", "Y")},
            ),
        ),
    ),
)
