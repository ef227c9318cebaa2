"""Inversion: the same chain and joints, with another link held still."""

from knowledge.graphs.chain import chain_of
from knowledge.graphs.identity import chain_id
from knowledge.graphs.roles import roles_of
from knowledge.graphs.symmetry import similar_links
from knowledge.structure import JointKind, Structure


def invert(structure: Structure, frame: str) -> Structure:
    """Return the structure with another frame. Links and joints keep their names.

    The input stays if it is on the new frame, and else moves to a joint there, a pin by choice.
    The output is dropped, as it was chosen for the old frame.
    """
    if structure.link(frame) == structure.frame:
        return structure
    drivable = [pair for pair in structure.pairs if pair.kind is not JointKind.GEAR]
    driven = min(
        drivable,
        key=lambda p: (frame not in p.links[:2], p.name != structure.input, p.kind is JointKind.P),
    )
    return Structure(structure.pairs, frame, driven.name)


def inversions(structure: Structure) -> tuple[Structure, ...]:
    """Return one structure for each distinct choice of frame, beginning with the given one.

    Two frames are the same choice when a symmetry that keeps the joint kinds exchanges them.
    """
    classes = similar_links(chain_of(structure), roles_of(structure).kinds)
    return tuple(invert(structure, structure.links[links[0]]) for links in classes)


def inversion_id(structure: Structure) -> str:
    """Return the id of the chain, joint kinds and frame, whatever the input and output."""
    return chain_id(chain_of(structure), roles_of(structure).framed)
