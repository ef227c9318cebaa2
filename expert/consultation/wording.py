"""Names and figures of a design, worded the same way wherever they are shown."""

from kinematics.verification.design import Design
from kinematics.verification.shortfalls import EXACT
from knowledge.catalogue.names import display_name


def design_name(design: Design) -> str:
    """Return the type's name, with the well-known form if the design is one."""
    name, variant = display_name(design.type), design.proposal.variant
    return f"{name} ({display_name(variant)})" if variant else name


def error_text(design: Design, digits: int = 3) -> str:
    """Return the largest error with its unit, or "exact"."""
    if design.relative_error <= EXACT:
        return "exact"
    return f"{design.error.max:.{digits}g}{'°' if design.error.unit == 'degrees' else ''}"
