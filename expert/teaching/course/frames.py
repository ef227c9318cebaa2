"""Exercises on choosing the frame: inversions, and the Assur groups that follow."""

from functools import partial
from itertools import combinations
from random import Random

from expert.phrases import series, with_article
from expert.teaching.course import samples
from expert.teaching.course.exercise import Exercise, one_number, plain, read_links
from expert.teaching.inversions import sized_inversions
from expert.teaching.page import Block, Grid, formula
from expert.teaching.working.structure import assur_step, surroundings
from kinematics.model.four_link import slider_crank
from knowledge.errors import InputError
from knowledge.graphs.chain import Chain
from knowledge.graphs.decomposition import decompose
from knowledge.graphs.symmetry import similar_links

_MOST_CLASSES = 5
_LINK_NAMES = {
    "frame": ("frame", "guide", "机架", "导路"),
    "crank": ("crank", "曲柄"),
    "coupler": ("coupler", "rod", "连杆"),
    "slider": ("slider", "block", "piston", "滑块"),
}


def _classes(chain: Chain) -> tuple[Block, ...]:
    rows = [(series(links), surroundings(chain, links[0])) for links in similar_links(chain)]
    opening = "Links that a symmetry exchanges give one inversion. Each row is such a class:"
    return opening, Grid(("Links", "Each is"), rows)


def _plainly_symmetric(chance: Random) -> Chain:
    """Return a chain whose classes of links can be told apart by their neighbours alone."""

    def suits(chain: Chain) -> bool:
        told_apart = {surroundings(chain, link) for link in range(chain.links)}
        return len(similar_links(chain)) == len(told_apart) <= _MOST_CLASSES

    suitable = list(filter(suits, (*samples.atlas(6), *samples.atlas(8))))
    return samples.shuffled(chance.choice(suitable), chance)


def inversion_count(chance: Random) -> Exercise:
    """Count the distinct inversions of a chain."""
    chain = _plainly_symmetric(chance)
    classes = similar_links(chain)
    largest = max(classes, key=len)
    alike = series(largest)
    slips = [
        (chain.links, f"Any link can be the frame, but links {alike} give the same mechanism.")
    ]
    slips += [
        (count, "Too few. Two links of one kind still differ if their neighbours do.")
        for count in range(1, len(classes))
    ]
    return Exercise(
        (*samples.listed(chain), "How many distinct inversions has this chain?"),
        str(len(classes)),
        _classes(chain),
        one_number(len(classes), slips, f"Group the links that are alike, such as {alike}."),
        figure=partial(samples.sketched_chain, chain),
    )


def inversion_twin(chance: Random) -> Exercise:
    """Name any other link that gives the same inversion."""
    chain = _plainly_symmetric(chance)
    twins = chance.choice([links for links in similar_links(chain) if len(links) > 1])
    frame, other = chance.sample(twins, 2)

    def mistake(text: str) -> str | None:
        (link,) = read_links(text, chain.links, 1)
        if link == frame:
            return "That is the frame already. Name another link."
        if link in twins:
            return None
        return (
            f"Link {frame} is {surroundings(chain, frame)}. Link {link} is "
            f"{surroundings(chain, link)}."
        )

    return Exercise(
        (*samples.listed(chain), f"Which other link, as the frame, does just what {frame} does?"),
        str(other),
        _classes(chain),
        mistake,
        open=len(twins) > 2,
        figure=partial(samples.sketched_chain, chain),
    )


def inversion_slider(chance: Random) -> Exercise:
    """Choose the link of a slider-crank that gives a named inversion."""
    crank = 5 * chance.randint(4, 10)
    rod = crank + 5 * chance.randint(8, 20)
    found = {each.frames[0]: each for each in sized_inversions(slider_crank(crank, rod, angle=1))}
    frame = chance.choice(list(found)[1:])
    wanted = found[frame]

    def mistake(text: str) -> str | None:
        said = [link for link, names in _LINK_NAMES.items() if any(n in plain(text) for n in names)]
        if len(said) != 1:
            raise InputError("Name one link: the crank, the coupler or the slider.")
        name = with_article(found[said[0]].name)
        return None if said == [frame] else f"Fixing the {said[0]} gives {name}."

    return Exercise(
        (
            f"A slider-crank has a crank of {crank} and a coupler of {rod}. Which link must be "
            f"fixed to make {with_article(wanted.name)}: the crank, the coupler or the slider?",
        ),
        frame,
        (Grid(("Fixed", "Gives", "Use"), [(n, e.name, e.uses[0]) for n, e in found.items()]),),
        mistake,
        choices=3,
    )


def group_joints(chance: Random) -> Exercise:
    """Find the joints of an Assur group from its links."""
    links = chance.choice((4, 6, 8, 10))
    joints = 3 * links // 2
    slips = [
        (3 * links, "That is the number of freedoms. Each joint takes two of them."),
        (joints - 1.5, "A group has no frame of its own, so use n, not n − 1."),
        (joints - 2, "That would suit a chain with F = 1. A group has F = 0 and no frame."),
    ]
    return Exercise(
        (f"An Assur group has {links} links. How many pins has it, the outer ones included?",),
        str(joints),
        (formula(f"3n − 2j = 0, so j = 3 × {links} / 2 = {joints}"),),
        one_number(joints, slips, "With its outer joints held it cannot move: 3n − 2j = 0."),
    )


def group_first(chance: Random) -> Exercise:
    """Name any Assur group that can be placed straight after the input."""
    while True:
        chain = samples.some_chain(chance, chance.choice((6, 8)))
        frame, link = chance.sample(chance.choice(chain.joints), 2)
        structure = samples.driven(chain, frame, link)
        if len(groups := decompose(structure)) > 2:
            break
    return Exercise(
        (
            *samples.listed(chain),
            f"Link {frame} is the frame and link {link} the input. Name the links of an Assur "
            "group that can be placed first.",
        ),
        " ".join(sorted(groups[1].links)),
        assur_step(structure).blocks,
        partial(_group_fault, chain, {frame, link}),
        open=True,
        figure=partial(samples.sketched, structure),
    )


def _freedom(chain: Chain, placed: set[int], links: set[int]) -> int:
    joints = sum(set(j) <= placed | links and not links.isdisjoint(j) for j in chain.joints)
    return 3 * len(links) - 2 * joints


def _group_fault(chain: Chain, placed: set[int], text: str) -> str | None:
    links = set(read_links(text, chain.links))
    if links & placed:
        return f"Link {min(links & placed)} is placed already: it is the frame or the input."
    if freedom := _freedom(chain, placed, links):
        joints = (3 * len(links) - freedom) // 2
        return (
            "Count the joints that tie them to each other, to the frame and to the input: "
            f"3 × {len(links)} − 2 × {joints} = {freedom}. A group needs 0."
        )
    for size in range(2, len(links), 2):
        for part in combinations(sorted(links), size):
            if _freedom(chain, placed, set(part)) == 0:
                return f"They are held, but they are more than one group: {size} of them are too."
    return None
