"""What to enumerate, whether there can be any, and roughly how many."""

from dataclasses import dataclass
from math import log10

from knowledge.errors import InputError

MOST_DOF = 4
MOST_LINKS = 18
MOST_LINKS_WITH_MULTIPLE_JOINTS = 10


@dataclass(frozen=True)
class Request:
    """Chains with no rigid subchain. With ``dof`` 0 they are the Baranov trusses.

    ``planar`` keeps only planar graphs, ``fractionated`` adds the chains that fall into parts at
    one link or joint, and ``multiple_joints`` asks for the chains with at least one of those in
    place of the chains with none.
    """

    links: int
    dof: int = 1
    planar: bool = False
    fractionated: bool = False
    multiple_joints: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.dof <= MOST_DOF:
            raise InputError(f"{self.dof} degrees of freedom are out of range. Give 1 to 4.")
        if self.links < 1:
            raise InputError(f"a chain cannot have {self.links} links. Give a number above 0.")
        if self.links < self.dof + 3 or (self.links + self.dof) % 2 == 0:
            raise InputError(self._impossibility())
        most = MOST_LINKS_WITH_MULTIPLE_JOINTS if self.multiple_joints else MOST_LINKS
        if self.links > most:
            raise InputError(
                f"{self.links} links would give {self.size_text()}, and the limit"
                f"{' with multiple joints' * self.multiple_joints} is {most} links. "
                f"Ask for {most - (self.links - most) % 2} or fewer."
            )

    @property
    def loops(self) -> int:
        """The number of independent loops, from F = n − 1 − 2L."""
        return (self.links - 1 - self.dof) // 2

    @property
    def size_exponent(self) -> float:
        """The base-10 logarithm of roughly how many chains there are."""
        # A fit to the counts up to six loops: each further loop multiplies them by about 16L − 50.
        steps = range(2, min(self.loops, 1000) + 1)
        exponent = sum(log10(max(16 * loops - 50, 6 * loops - 10)) for loops in steps)
        if self.loops > 1000:
            exponent += (min(self.loops, 10**12) - 1000) * log10(16 * min(self.loops, 10**12))
        exponent += (max(self.dof, 1) - 1) ** 0.75 * 0.18 * min(self.loops - 1, 10**12) ** 0.9
        exponent -= 0.3 * min(self.loops - 1, 10**12) ** 0.9 * (self.dof == 0)
        return max(
            0.0, float(exponent + 0.4 * min(self.loops - 1.5, 10**12) * self.multiple_joints)
        )

    def size_text(self) -> str:
        """Return the rough number of chains in words."""
        whole, fraction = divmod(self.size_exponent, 1)
        if whole < 12:
            return f"about {round(10**fraction) * 10 ** int(whole):,} chains"
        return f"about 10^{round(self.size_exponent)} chains"

    def _impossibility(self) -> str:
        twice_joints = 3 * (self.links - 1) - self.dof
        joints = f"{twice_joints // 2}{'.5' * (twice_joints % 2)}"
        start = (
            f"no chain has {self.links} link{'s' * (self.links != 1)} and {self.dof} "
            f"degree{'s' * (self.dof != 1)} of freedom. The mobility equation "
            f"F = 3(n − 1) − 2j gives j = {joints if twice_joints > 0 else 'at most 0'} joints"
        )
        if self.links < self.dof + 3:
            return f"{start}, too few to close a loop. Ask for {self.dof + 3} links or more."
        other = self.dof + 1 if self.dof < MOST_DOF else self.dof - 1
        return (
            f"{start}, which is not a whole number. Ask for {self.links - 1} or "
            f"{self.links + 1} links{f', or for {other} degrees of freedom' * (self.dof > 0)}."
        )
