"""Different chains with one characteristic polynomial.

By Newton's identities, two graphs share the polynomial just when they have equally many closed
walks of each length. Those counts come one length at a time, so most chains drop out early.
"""

from collections.abc import Iterator

from knowledge.enumeration.chains import chains
from knowledge.enumeration.request import MOST_DOF, Request
from knowledge.graphs.chain import Chain
from knowledge.graphs.identity import chain_id

MOST_LINKS = 12


def cospectral_chains(chain: Chain) -> tuple[str, ...] | None:
    """Return the ids of the other chains in the atlas that have this chain's polynomial.

    The answer is None where the atlas is not searched: beyond twelve links, for example.
    """
    dof = chain.mobility
    if not (chain.simple and 0 <= dof <= MOST_DOF and dof + 3 <= chain.links <= MOST_LINKS):
        return None
    own, walks = chain_id(chain), list(_closed_walks(chain))
    return tuple(
        entry.id
        for entry in chains(Request(chain.links, dof, fractionated=True))
        if entry.id != own and all(map(int.__eq__, walks, _closed_walks(entry.chain)))
    )


def _closed_walks(chain: Chain) -> Iterator[int]:
    """Yield the traces of the powers of the adjacency matrix, each row packed in an integer."""
    width = chain.links * chain.links.bit_length()
    rows = [1 << width * link for link in range(chain.links)]
    for _ in range(chain.links):
        before, rows = rows, [0] * chain.links
        for first, second in chain.joints:
            rows[first] += before[second]
            rows[second] += before[first]
        yield sum([row >> width * link for link, row in enumerate(rows)]) & (1 << width) - 1
