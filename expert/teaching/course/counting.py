"""Exercises on mobility and link assortments."""

from collections.abc import Iterator
from functools import partial
from random import Random

from expert.phrases import series
from expert.teaching.course import samples
from expert.teaching.course.exercise import Exercise, one_number, read_numbers
from expert.teaching.page import Block, formula
from expert.teaching.working import number
from expert.teaching.working.structure import assortment_step, mobility_step
from knowledge.enumeration.request import Request
from knowledge.graphs.chain import Chain
from knowledge.graphs.layers import assortment_text

_SIZES = ((6, 1), (8, 1), (5, 2), (7, 2), (6, 3), (8, 3), (5, 0), (7, 0))
_ASK_MOBILITY = "How many degrees of freedom has it, with one link as the frame?"


def mobility_count(chance: Random) -> Exercise:
    """Count the freedoms of a chain of simple joints."""
    chain = samples.some_chain(chance, *chance.choice(_SIZES))
    return _mobility(chain, samples.listed(chain), drawn=True)


def mobility_pin(chance: Random) -> Exercise:
    """Count the freedoms of a chain with a pin through three links."""
    dof = chance.choice((1, 1, 2))
    base = samples.some_chain(chance, 5 + dof, dof)
    shared = chance.choice(base.joints)
    near = set(shared).union(*(base.neighbours()[link] for link in shared))
    far = chance.choice(sorted(set(range(base.links)) - near or near - set(shared)))
    first, second = base.links, base.links + 1
    joints = [(*joint, first) if joint == shared else joint for joint in base.joints]
    chain = samples.shuffled(Chain(second + 1, (*joints, (first, second), (far, second))), chance)
    return _mobility(chain, samples.listed(chain), drawn=True)


def mobility_gears(chance: Random) -> Exercise:
    """Count the freedoms of a linkage with a gear pair across one of its links."""
    base = samples.some_chain(chance, *chance.choice(((5, 2), (7, 2), (6, 3))))
    wheels = chance.sample(sorted(chance.choice(base.neighbours())), 2)
    chain = Chain(base.links, base.joints, (tuple(sorted(wheels)),))
    meshing = f"Links {series(sorted(wheels))} also carry gears that mesh with each other."
    return _mobility(chain, (*samples.listed(chain), meshing), drawn=False)


def _mobility(chain: Chain, given: tuple[Block, ...], drawn: bool) -> Exercise:
    otherwise = (
        f"Use F = 3(n − 1) − 2j{' − g' * bool(chain.gears)}. There are n = {chain.links} links; "
        "now count the joints."
    )
    return Exercise(
        (*given, _ASK_MOBILITY),
        str(chain.mobility),
        mobility_step(samples.numbered(chain)).blocks,
        one_number(chain.mobility, _mobility_slips(chain), otherwise),
        figure=partial(samples.sketched_chain, chain) if drawn else None,
    )


def _mobility_slips(chain: Chain) -> Iterator[tuple[int, str]]:
    right = chain.mobility
    if chain.gears:
        yield right + 1, "You left out the gear pair. It takes one freedom."
        yield right - 1, "You counted the gear pair as a pin. It takes one freedom, not two."
    for joint in (joint for joint in chain.joints if len(joint) > 2):
        pin = "-".join(map(str, joint))
        yield right + 2, f"You counted the pin {pin} once. Through three links it is two joints."
        yield right - 2, f"You counted the pin {pin} three times. It is two joints."
    yield right + 3, "You gave the frame three freedoms too. It stands still, so use n − 1."
    yield right - 3, f"You are one link short. With link 0 there are {chain.links}."
    yield right + chain.simple_joints, "A pin leaves one freedom of three, so it takes two."
    yield right + 2, "That is two too many: you have missed a joint."
    yield right - 2, "That is two too few: you have counted a joint twice."


def assortment_read(chance: Random) -> Exercise:
    """Read off the link assortment of a chain."""
    chain = samples.some_chain(chance, 8)
    degrees = chain.degrees()
    right = [degrees.count(size) for size in (2, 3, 4)]

    def mistake(text: str) -> str | None:
        given = _read_counts(text, 3)
        if given == right:
            return None
        if given == right[::-1]:
            return "Those are the right numbers in the wrong order. Give the binary links first."
        most = max(range(chain.links), key=degrees.__getitem__)
        kind = assortment_text([degrees[most]]).removeprefix("1 ")
        return (
            f"{_equation_fault(given, Request(8)) or 'That suits another chain of this size.'} "
            f"Link {most}, for one, is in {degrees[most]} joints, so it is {kind}."
        )

    return Exercise(
        (*samples.listed(chain), "How many links are binary, ternary and quaternary?"),
        " ".join(map(str, right)),
        assortment_step(samples.numbered(chain)).blocks[:3],
        mistake,
        figure=partial(samples.sketched_chain, chain),
    )


def assortment_give(chance: Random) -> Exercise:
    """Give any link assortment for so many links and freedoms."""
    request = Request(*chance.choice(((8, 1), (10, 1), (9, 2), (11, 2), (10, 3))))
    codes = number.assortments(request)

    def mistake(text: str) -> str | None:
        given = _read_counts(text, request.loops)
        if any(given[request.loops :]):
            return (
                f"With {request.loops} loops no link has more than {request.loops + 1} joints, "
                "or the chain would fall apart at that link."
            )
        return _equation_fault(given, request)

    return Exercise(
        (
            f"Give a link assortment for a chain of {request.links} links with F = {request.dof}: "
            "the numbers of binary, ternary, ... links, in that order.",
        ),
        chance.choice(codes).replace(".", " "),
        (*number.joints_step(request).blocks, *number.assortments_step(request).blocks),
        mistake,
        open=True,
    )


def joints_needed(chance: Random) -> Exercise:
    """Solve the mobility equation for the joints."""
    dof = chance.choice((1, 1, 2, 3))
    request = Request(dof + chance.choice((5, 7, 9, 11)), dof)
    joints = number.joints_for(request)
    slips = [
        (2 * joints, "That is 2j. Each joint takes two freedoms, so halve it."),
        (joints + 1.5, "You used n where the equation has n − 1. The frame does not move."),
        (joints + dof, "F has the wrong sign: 2j = 3(n − 1) − F."),
        (request.loops, "That is the number of loops, not of joints."),
    ]
    return Exercise(
        (f"How many pins has a chain of {request.links} links with F = {dof}?",),
        str(joints),
        (formula(f"j = (3(n − 1) − F) / 2 = (3 × {request.links - 1} − {dof}) / 2 = {joints}"),),
        one_number(joints, slips, "Put n and F into F = 3(n − 1) − 2j, and solve for j."),
    )


def _read_counts(text: str, least: int) -> list[float]:
    """Read counts, also as the code 5.2.1, and let those left off at the end be nought."""
    counts = read_numbers(text.replace(".", " "), None, "4 2 0")
    while len(counts) > least and not counts[-1]:
        counts.pop()
    return counts + [0] * (least - len(counts))


def _equation_fault(counts: list[float], request: Request) -> str | None:
    ends, joints = sum(size * n for size, n in enumerate(counts, 2)), number.joints_for(request)
    if any(count < 0 or count % 1 for count in counts):
        return "Each count is a whole number, 0 or more."
    if sum(counts) != request.links:
        return f"Yours add up to {sum(counts):g} links, and there are {request.links}."
    if ends != 2 * joints:
        return (
            f"Your links carry {ends:g} joint ends, but j = {joints} joints have {2 * joints}. "
            f"You need {'more' if ends > 2 * joints else 'fewer'} binary links."
        )
    return None
