from math import comb

import networkx
import numpy as np

from knowledge.enumeration.chains import chains
from knowledge.enumeration.request import Request
from knowledge.graphs.chain import make_chain
from knowledge.graphs.polynomial import characteristic_polynomial, polynomial_text


def test_the_roots_are_the_eigenvalues_of_the_adjacency_matrix():
    for entry in chains(Request(8)):
        matrix = networkx.to_numpy_array(networkx.Graph(entry.chain.joints))
        assert list(characteristic_polynomial(entry.chain)) == np.poly(matrix).round().tolist()


def test_coefficients_stay_exact_beyond_floating_point():
    # For the complete graph it is (x − n + 1)(x + 1)^(n − 1).
    n = 64
    expected = [comb(n - 1, k) - (n - 1) * (comb(n - 1, k - 1) if k else 0) for k in range(n + 1)]
    assert max(map(abs, expected)) > 2**63
    assert list(characteristic_polynomial(make_chain(networkx.complete_graph(n).edges))) == expected


def test_text_leaves_out_ones_and_zeros():
    assert polynomial_text((1, 0, -3, -2)) == "x^3 - 3x - 2"
    assert polynomial_text((1, 0, -1, 1, 0)) == "x^4 - x^2 + x"
