"""Structure with no dimensions: chains, their identity, the catalogue and the rules.

Only the names in ``__all__`` are public. Each is imported when it is first used.
"""

from typing import TYPE_CHECKING

from knowledge.lazy import exporter

if TYPE_CHECKING:
    from knowledge.catalogue.names import mechanism_type, type_of
    from knowledge.enumeration.chains import chains, count_chains
    from knowledge.enumeration.constraints import Constraints
    from knowledge.enumeration.request import Request
    from knowledge.enumeration.specialisation import specialise
    from knowledge.errors import InputError
    from knowledge.graphs.chain import Chain, make_chain
    from knowledge.graphs.identity import chain_from_id, chain_id
    from knowledge.graphs.inversion import inversions
    from knowledge.graphs.layers import layers
    from knowledge.graphs.polynomial import characteristic_polynomial
    from knowledge.structure import Structure
else:
    __getattr__ = exporter(
        __name__,
        {
            "catalogue.names": "mechanism_type type_of",
            "enumeration.chains": "chains count_chains",
            "enumeration.constraints": "Constraints",
            "enumeration.request": "Request",
            "enumeration.specialisation": "specialise",
            "errors": "InputError",
            "graphs.chain": "Chain make_chain",
            "graphs.identity": "chain_from_id chain_id",
            "graphs.inversion": "inversions",
            "graphs.layers": "layers",
            "graphs.polynomial": "characteristic_polynomial",
            "structure": "Structure",
        },
    )

__all__ = [
    "Chain",
    "Constraints",
    "InputError",
    "Request",
    "Structure",
    "chain_from_id",
    "chain_id",
    "chains",
    "characteristic_polynomial",
    "count_chains",
    "inversions",
    "layers",
    "make_chain",
    "mechanism_type",
    "specialise",
    "type_of",
]
