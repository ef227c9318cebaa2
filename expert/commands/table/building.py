"""The commands that ask whether a design will work when it is built."""

from expert.commands.command import Argument, Command

TITLE = "Building"

_WHICH = (
    Argument(
        "source",
        "a task, example, mechanism or saved 'design --json' (default: the current design)",
        {"nargs": "?"},
        "file",
    ),
    Argument("number", "the design's place in the list", {"nargs": "?"}),
)

COMMANDS = (
    Command(
        "sensitivity",
        "show what each dimension and a tolerance do to the error",
        "expert.commands.building:sensitivity",
        (
            *_WHICH,
            Argument(
                "--tolerance",
                "± on each length, or on each arc of a spherical linkage in degrees "
                "(default: the power of ten below a thousandth of the size)",
                {"type": float, "metavar": "T"},
            ),
        ),
    ),
    Command(
        "forces",
        "find the input torque and joint forces for a load",
        "expert.commands.building:forces",
        (
            *_WHICH,
            Argument(
                "--load",
                "a torque or force on an output joint (default 1); force X Y and perhaps a torque "
                "on a body (default 0 -1); moment X Y Z on a spherical body (default 0 0 1)",
                {"type": float, "nargs": "+", "metavar": "VALUE"},
            ),
            Argument(
                "--steps",
                "steps in the table (default 12)",
                {"type": int, "default": 12, "metavar": "N"},
            ),
        ),
    ),
)
