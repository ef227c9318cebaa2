"""Say back what was understood of a sentence, and what was not."""

from rich.console import Console

from expert.language.understanding import Understanding
from expert.terminal.tables import labelled


def show_understanding(console: Console, heard: Understanding) -> None:
    """Print the facts taken, then each warning, then the words that led to nothing."""
    if heard.said:
        console.print(labelled([("Understood:", " ".join(heard.said))]))
    cautions = [("Warning:", warning) for warning in heard.warnings]
    if heard.unknown:
        cautions.append(("Not understood:", ", ".join(f'"{word}"' for word in heard.unknown)))
    for caution in cautions:
        console.print(labelled([caution]), style="yellow")
