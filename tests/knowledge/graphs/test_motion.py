from itertools import combinations

import networkx

from knowledge.catalogue.entries import catalogue
from knowledge.enumeration.chains import chains
from knowledge.enumeration.request import Request
from knowledge.graphs.chain import chain_of, make_chain
from knowledge.graphs.motion import Fault, VelocityEquations
from knowledge.graphs.roles import roles_of


def test_every_type_in_the_catalogue_moves():
    for entry in catalogue().values():
        roles = roles_of(entry.structure)
        equations = VelocityEquations(chain_of(entry.structure), roles.carriers)
        assert equations.fault(roles.sliders) is None


def test_the_loop_rules_hold_for_every_choice_of_sliders_in_six_links():
    """A loop of sliders adds a freedom; a loop's only pin cannot turn; two sliders never harm."""
    for entry in chains(Request(6)):
        joints, equations = entry.chain.joints, VelocityEquations(entry.chain)
        loops = list(networkx.simple_cycles(networkx.Graph(joints)))
        for sliders in (s for count in range(8) for s in combinations(joints, count)):
            pins = min(
                sum(tuple(sorted((a, loop[k - 1]))) not in sliders for k, a in enumerate(loop))
                for loop in loops
            )
            fault = equations.fault(sliders)
            assert pins > 0 or fault is Fault.GAINS_FREEDOM
            assert pins > 1 or fault is not None
            assert len(sliders) > 2 or fault is None


def test_a_dyad_of_three_sliders_locks_the_four_bar_although_each_loop_has_two_pins():
    dyad = [(2, 4), (4, 5), (0, 5)]
    stephenson = make_chain([(0, 1), (1, 2), (2, 3), (0, 3), *dyad])
    assert VelocityEquations(stephenson).fault(dyad) is Fault.LOCKED
