"""Sets of placements of binary links on edges, held as the bits of one long integer.

A placement says how many binary links stand on each edge of a contracted graph. All placements of
a given total are numbered once, and bit r of a set stands for number r. One ``&`` then tests a
condition on many thousands of placements, whatever the graph.
"""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache

_MOST_REMEMBERED_SETS = 3000
_MOST_REMEMBERED_BITS = 8 * 100 * 2**20


class Placements:
    """The ways to put ``total`` binary links on ``edges`` edges, at most ``most`` on each.

    In :meth:`holding`, no more than ``counted`` of the links on one edge count.

    >>> placements = Placements(edges=3, total=4, most=2, counted=2)
    >>> [tuple(row) for row in placements.members(placements.holding(0b011, 4))]
    [(2, 2, 0)]
    """

    def __init__(self, edges: int, total: int, most: int, counted: int) -> None:
        self.edges, self.total, self.most, self.counted = edges, total, most, counted
        self._size, planes = _planes(edges, total, most)
        self.all = (1 << self._size) - 1
        self._planes = [[self.all, *levels] for levels in planes]
        self._half = (1 << edges // 2) - 1
        self._sums: dict[int, list[int]] = {}
        self._holding: dict[tuple[int, int], int] = {}
        self._ordered: dict[tuple[int, int], int] = {}
        self._remembered = 0
        self._room = min(_MOST_REMEMBERED_SETS, _MOST_REMEMBERED_BITS // max(1, self._size))

    def at_least(self, edge: int, links: int) -> int:
        """Return the placements with at least so many links on one edge."""
        return self._planes[edge][links] if links <= self.most else 0

    def ordered(self, first: int, second: int) -> int:
        """Return the placements with no more links on the first edge than on the second."""
        found = self._ordered.get((first, second))
        if found is None:
            more = 0
            for left, right in zip(self._planes[first], self._planes[second], strict=True):
                more |= left ^ (left & right)
            found = self._ordered[first, second] = self.all ^ more
        return found

    def holding(self, edges: int, links: int) -> int:
        """Return the placements with at least so many links on a set of edges, given as bits."""
        found = self._holding.get((edges, links))
        if found is None:
            self._make_room()
            low, high = self._sums_on(edges & self._half), self._sums_on(edges & ~self._half)
            found = 0
            for part in range(max(0, links + 1 - len(high)), min(links + 1, len(low))):
                found |= low[part] & high[links - part]
            self._holding[edges, links] = found
            self._remembered += 1
        return found

    def numbers(self, members: int) -> Iterator[int]:
        """Yield the number of each placement in a set."""
        bits = f"{members:b}"[::-1]
        number = bits.find("1")
        while number >= 0:
            yield number
            number = bits.find("1", number + 1)

    def members(self, members: int) -> list[bytes]:
        """Return each placement of a set as the count of links on each edge."""
        rows = self._rows
        return [rows[number] for number in self.numbers(members)]

    @cached_property
    def _rows(self) -> list[bytes]:
        @cache
        def rows(edges: int, total: int) -> list[bytes]:
            if edges == 0:
                return [b""] * (total == 0)
            heads = [bytes([links]) for links in range(min(self.most, total) + 1)]
            return [head + tail for head in heads for tail in rows(edges - 1, total - head[0])]

        found = rows(self.edges, self.total)
        rows.cache_clear()
        return found

    def _sums_on(self, edges: int) -> list[int]:
        """Return, at index k, the placements with at least k links on a set of edges."""
        if not edges:
            return [self.all]
        sums = self._sums.get(edges)
        if sums is None:
            last = edges.bit_length() - 1
            before = self._sums_on(edges ^ 1 << last)
            sums = [*before, *[0] * self.counted][: self.total + 1]
            for added, plane in enumerate(self._planes[last][1 : self.counted + 1], 1):
                for links, members in enumerate(before[: max(0, len(sums) - added)], added):
                    sums[links] |= members & plane
            self._sums[edges] = sums
            self._remembered += len(sums)
        return sums

    def _make_room(self) -> None:
        if self._remembered > self._room:
            self._holding.clear()
            self._remembered = sum(map(len, self._sums.values()))
            if self._remembered > self._room * 3 // 4:
                self._sums.clear()
                self._remembered = 0


@lru_cache(maxsize=3)
def placements(edges: int, total: int, most: int, counted: int) -> Placements:
    """Return shared placements. Three are kept, as the graphs of one parent have three sizes."""
    return Placements(edges, total, most, counted)


def _planes(edges: int, total: int, most: int) -> tuple[int, list[list[int]]]:
    """Return how many placements there are, and those with over k links on edge e at [e][k].

    Placements are in lexicographic order, so the table for one edge more is a row of tables for
    the other edges, one for each count on the new first edge.
    """
    tables: list[tuple[int, list[list[int]]]] = [(int(n == 0), []) for n in range(total + 1)]
    for width in range(1, edges + 1):
        narrower, tables = tables, []
        for links in range(total if width == edges else 0, total + 1):
            size, planes = 0, [[0] * most for _ in range(width)]
            for first in range(min(most, links) + 1):
                count, rest = narrower[links - first]
                head = [(1 << count) - 1] * first + [0] * (most - first)
                for levels, added in zip(planes, [head, *rest], strict=True):
                    for level, bits in enumerate(added):
                        levels[level] |= bits << size
                size += count
            tables.append((size, planes))
    return tables[-1]
