"""The characteristic polynomial of a chain, by the Faddeev–LeVerrier recurrence.

With M₁ = I, the coefficients are cₖ = −tr(A Mₖ) / k and Mₖ₊₁ = A Mₖ + cₖ I. Every division is
exact, so the result is in whole numbers of any size.
"""

from collections.abc import Sequence

from knowledge.graphs.chain import Chain


def characteristic_polynomial(chain: Chain) -> tuple[int, ...]:
    """Return det(xI − A), highest power first. A has a 1 for any two links that share a joint.

    >>> characteristic_polynomial(Chain(4, ((0, 1), (1, 2), (2, 3), (0, 3))))
    (1, 0, -4, 0, 0)
    """
    size = chain.links
    neighbours = chain.neighbours()
    matrix = [[0] * size for _ in range(size)]
    coefficients = [1]
    for step in range(1, size + 1):
        for link in range(size):
            matrix[link][link] += coefficients[-1]
        rows = [[matrix[other] for other in around] for around in neighbours]
        matrix = [list(map(sum, zip(*added, strict=True))) for added in rows]
        coefficients.append(-sum(matrix[link][link] for link in range(size)) // step)
    return tuple(coefficients)


def polynomial_text(coefficients: Sequence[int]) -> str:
    """Write a polynomial out.

    >>> polynomial_text((1, 0, -7, 0, 7, 0, -1))
    'x^6 - 7x^4 + 7x^2 - 1'
    """
    terms = []
    for power, value in zip(range(len(coefficients) - 1, -1, -1), coefficients, strict=True):
        if value:
            size = "" if abs(value) == 1 and power else str(abs(value))
            variable = {0: "", 1: "x"}.get(power, f"x^{power}")
            terms.append(f"{'-' if value < 0 else '+'} {size}{variable}")
    return " ".join(terms).removeprefix("+ ")
