"""The commands that show a result as a picture, or write it to a file."""

from expert.commands.command import FORCE, Argument, Command

TITLE = "Pictures and files"

_SOURCE = "a task, example, mechanism or saved 'design --json' (default: the current design)"
_AT = Argument(
    "--at", "draw at this input (degrees or length)", {"type": float, "metavar": "INPUT"}
)

COMMANDS = (
    Command(
        "report",
        "write a page with the reasoning and the moving designs",
        "expert.commands.output:report",
        (
            Argument("source", _SOURCE, {"nargs": "?"}, "file"),
            Argument("file", "the page to write (default report.html)", {"nargs": "?"}, "file"),
            FORCE,
        ),
    ),
    Command(
        "export",
        "write a design as SVG, PNG, PDF, GIF, CSV, JSON or DXF",
        "expert.commands.output:export",
        (
            Argument("source", _SOURCE, {"nargs": "?"}, "file"),
            Argument(
                "number", "the design's place in the list (default 1)", {"nargs": "?"}, "file"
            ),
            Argument(
                "file", "the file to write; its suffix sets the format", {"nargs": "?"}, "file"
            ),
            _AT,
            Argument(
                "--steps",
                "steps in the motion table (default 360)",
                {"type": int, "default": 360, "metavar": "N"},
            ),
            Argument("--unit", "the unit that the lengths are in, such as mm or in"),
            FORCE,
        ),
    ),
    Command(
        "sketch",
        "draw a design in the terminal",
        "expert.commands.output:sketch",
        (
            Argument("source", _SOURCE, {"nargs": "?"}, "file"),
            Argument("number", "the design's place in the list", {"nargs": "?"}),
            _AT,
            Argument("--ascii", "use plain characters, not braille", {"action": "store_true"}),
        ),
    ),
)
