"""Redraw the figures of the classical constructions: ``python docs/pictures/constructions.py``."""

from pathlib import Path

from expert.commands.dispatch import run
from expert.commands.workspace import Workspace
from kinematics.model.four_link import four_bar

FOLDER = Path(__file__).parent
POSES = [[0, 0, 0], [40, 35, 20], [95, 45, 55], [140, 20, 85]]
ON_THE_GLOBE = [[0, 0, 0], [20, 15, 30], [45, 20, 75], [60, -5, 130]]
FIGURES = {
    "burmester.svg": ("positions burmester", Workspace({"task": "motion", "poses": POSES})),
    "spherical-burmester.svg": (
        "positions burmester",
        Workspace({"task": "spherical-motion", "poses": ON_THE_GLOBE}),
    ),
    "ball-point.svg": ("curvature ball --at 200", Workspace(mechanism=four_bar(25, 55, 40, 50, 0))),
}


def main() -> None:
    """Run each command as the prompt session would."""
    for name, (line, workspace) in FIGURES.items():
        run([*line.split(), "--out", str(FOLDER / name), "--force"], workspace)


if __name__ == "__main__":
    main()
