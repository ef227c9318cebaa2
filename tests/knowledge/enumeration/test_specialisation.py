from itertools import combinations, product

import pytest

from knowledge.catalogue.entries import catalogue
from knowledge.enumeration.chains import chains
from knowledge.enumeration.constraints import Constraints
from knowledge.enumeration.request import Request
from knowledge.enumeration.specialisation import specialise, specialise_chain
from knowledge.errors import InputError
from knowledge.graphs.chain import make_chain
from knowledge.graphs.decomposition import decompose
from knowledge.graphs.identity import chain_id, structure_id
from knowledge.graphs.inversion import inversion_id
from knowledge.graphs.motion import Fault, VelocityEquations
from knowledge.graphs.roles import Roles


def inversion_ids(found):
    return {inversion_id(each.structure) for each in found.assignments()}


@pytest.mark.parametrize(("links", "inversions", "driven"), [(4, 1, 1), (6, 5, 9), (8, 71, 153)])
def test_with_pins_alone_the_frames_are_the_inversions(links, inversions, driven):
    found = specialise(links, Constraints(output="none"))
    assert (len(inversion_ids(found)), found.count) == (inversions, driven)


def test_four_links_give_just_the_four_link_types_of_the_catalogue():
    known = {inversion_id(e.structure) for e in catalogue().values() if len(e.structure.links) == 4}
    assert inversion_ids(specialise(4, Constraints(max_sliders=4))) == known


@pytest.mark.parametrize(("name", "gears"), [("geared-five-bar", 1), ("geared-eight-bar", 2)])
def test_the_geared_types_are_found(name, gears):
    structure = catalogue()[name].structure
    found = specialise(len(structure.links), Constraints(output="none"), gears)
    assert any(each.id.startswith(inversion_id(structure)) for each in found.assignments())


def test_each_count_agrees_with_listing_every_assignment_and_dropping_repeats():
    first_failure = {}
    for _, chain, _ in chains(Request(6)):
        equations, neighbours = VelocityEquations(chain), chain.neighbours()
        for sliders in (s for count in range(8) for s in combinations(chain.joints, count)):
            fault = equations.fault(sliders)
            for joint, output in product(chain.joints, range(6)):
                for frame, driver in (joint, joint[::-1]) if output not in joint else ():
                    fails = {
                        "max_sliders": len(sliders) > 4,
                        "min_sliders": len(sliders) < 1,
                        "gains_freedom": fault is Fault.GAINS_FREEDOM,
                        "locked": fault is Fault.LOCKED,
                        "input": joint in sliders,
                        "output": output in neighbours[frame],
                        "apart": output in neighbours[driver],
                        None: True,
                    }
                    name = chain_id(chain, Roles((), sliders, (frame,), joint, (output,)))
                    first_failure[name] = next(key for key, fail in fails.items() if fail)
    found = specialise(6, Constraints(4, 1, input="pin", output="floating", apart=True))
    verdicts = list(first_failure.values())
    assert found.considered == len(verdicts)
    assert all(0 < removal.count == verdicts.count(removal.name) for removal in found.removed)
    kept = sorted(name for name, failure in first_failure.items() if failure is None)
    assert sorted(each.id for each in found.assignments()) == kept


@pytest.mark.parametrize(
    ("links", "gears", "sliders"), [(6, 0, 7), (5, 1, 3), (6, 2, 1), (8, 0, 1)]
)
def test_results_are_distinct_and_each_can_be_solved(links, gears, sliders):
    found = specialise(links, Constraints(sliders, output="none", moving_input=links < 8), gears)
    listed = list(found.assignments())
    assert len({each.id for each in listed}) == found.count > 0
    for each in listed[::5]:
        assert structure_id(each.structure) == each.id
        assert sum(len(group.links) for group in decompose(each.structure)) == links - 1


def test_no_idle_links_keeps_the_outputs_that_need_every_assur_group():
    def needs_all(structure):
        needed = {structure.output_link, *structure.pair(structure.input).links}
        for group in reversed(decompose(structure)):
            if needed.isdisjoint(group.links):
                return False
            needed.update(link for name in group.joints for link in structure.pair(name).links)
        return True

    expected = [each.id for each in specialise(8).assignments() if needs_all(each.structure)]
    found = specialise(8, Constraints(no_idle_links=True))
    assert [each.id for each in found.assignments()] == expected


def test_a_slider_output_slides_on_the_frame():
    found = list(specialise(6, Constraints(2, output="slider")).assignments())
    pairs = [(each.structure, each.structure.pair(each.structure.output_joint)) for each in found]
    assert {pair.kind for _, pair in pairs} == {"P"}
    assert all(pair.links == (s.frame, s.output_link) for s, pair in pairs)


def test_a_joint_too_many_becomes_a_gear_pair():
    house = make_chain([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (1, 4)])
    ids = {each.id for each in specialise_chain(house).assignments()}
    assert ids == {each.id for each in specialise(5, gears=1).assignments()}


def test_nothing_is_made_of_a_chain_with_a_rigid_part():
    found = specialise_chain(make_chain([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 0)]))
    assert found.count == 0 < next(r.count for r in found.removed if r.name == "locked")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: specialise(5), "mobility equation"),
        (lambda: specialise(6, gears=1), "add up to an even number"),
        (lambda: specialise(14), "about 300,000 chains"),
        (lambda: specialise(10, Constraints(13)), "ways to place the sliders"),
        (lambda: Constraints(1, 2), "cannot both hold"),
        (lambda: Constraints(output="none", apart=True), "speaks of the output"),
        (lambda: specialise_chain(next(chains(Request(5, 2))).chain), "2 degrees of freedom"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("slip", [{"input": "Slider"}, {"output": "slidr"}])
def test_a_misspelt_kind_is_refused(slip):
    with pytest.raises(InputError, match="Did you mean 'slider'"):
        Constraints(max_sliders=1, **slip)
