"""The side that faces people: inference, consultation, commands, files and pictures.

Only the names in ``__all__`` are public. Each is imported when it is first used.
"""

from typing import TYPE_CHECKING

from knowledge.lazy import exporter

if TYPE_CHECKING:
    from expert.api import Picture, Result, advise, design, picture
else:
    __getattr__ = exporter(__name__, {"api": "Picture Result advise design picture"})

__all__ = ["Picture", "Result", "advise", "design", "picture"]
