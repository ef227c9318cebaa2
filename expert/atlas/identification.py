"""All that can be read from one graph, and how two compare."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from expert.atlas.graphs import Graph, Name
from expert.atlas.naming import name_of, types_of
from knowledge.enumeration.cospectral import cospectral_chains
from knowledge.errors import InputError
from knowledge.fields import Document
from knowledge.graphs.canonical import inverse
from knowledge.graphs.chain import make_chain
from knowledge.graphs.decomposition import Group, decompose
from knowledge.graphs.identity import canonical_numbers, chain_id
from knowledge.graphs.layers import Layer, first_difference, layers, simplified_code
from knowledge.graphs.planarity import is_planar
from knowledge.graphs.polynomial import characteristic_polynomial
from knowledge.graphs.rigidity import Freedom, kind_of_freedom, rigid_subchain
from knowledge.graphs.roles import NO_ROLES, Roles
from knowledge.graphs.symmetry import similar_links, symmetry
from knowledge.structure import JointKind, Structure


@dataclass(frozen=True)
class Inversion:
    """The links that give one inversion as the frame, its id, and its types in the catalogue."""

    frames: tuple[int, ...]
    id: str
    types: tuple[str, ...]


@dataclass(frozen=True)
class AssurGroup:
    """One step of the decomposition. ``id`` is that in the list of 'assur', if it is there."""

    kind: str
    links: tuple[int, ...]
    id: str | None


@dataclass(frozen=True)
class Identification:
    """Links are the chain's numbers. ``obstacle`` says why the input cannot drive the rest."""

    graph: Graph
    name: str | None
    polynomial: tuple[int, ...]
    cospectral: tuple[str, ...] | None
    layers: tuple[Layer, ...]
    planar: bool
    symmetries: int
    inversions: tuple[Inversion, ...]
    freedom: Freedom
    freedom_links: tuple[int, ...]
    rigid: tuple[int, ...] | None
    groups: tuple[AssurGroup, ...] | None
    obstacle: str | None

    @property
    def id(self) -> str:
        """The id of the chain."""
        return self.layers[2].code

    def document(self) -> Document:
        """Return the JSON document, with the user's names for the links."""
        chain, named = self.graph.chain, self.graph.labelled
        groups = [{"kind": g.kind, "links": named(g.links), "id": g.id} for g in self.groups or ()]
        codes = {layer.name: layer.code for layer in self.layers}
        return {
            "format": 1,
            "id": self.id,
            "name": self.name,
            "dof": chain.mobility,
            "links": list(self.graph.labels),
            "edges": [named(joint) for joint in chain.joints],
            "gears": [named(gear) for gear in chain.gears],
            "sliders": [named(slider) for slider in self.graph.roles.sliders],
            "polynomial": list(self.polynomial),
            "cospectral": None if self.cospectral is None else list(self.cospectral),
            "layers": codes | {"simplified": simplified_code(chain)},
            "planar": self.planar,
            "symmetries": self.symmetries,
            "inversions": len(self.inversions),
            "frames": [
                {"links": named(each.frames), "id": each.id, "types": list(each.types)}
                for each in self.inversions
            ],
            "freedom": str(self.freedom),
            "freedom_links": named(self.freedom_links),
            "rigid_subchain": None if self.rigid is None else named(self.rigid),
            "assur_groups": groups or None,
            "obstacle": self.obstacle,
        }


@dataclass(frozen=True)
class Comparison:
    """``mapping`` pairs the links if the chains are the same, keeping all the layers that agree."""

    first: Identification
    second: Identification
    difference: tuple[Layer, Layer] | None
    mapping: tuple[tuple[Name, Name], ...] | None

    @property
    def same_polynomial(self) -> bool:
        """Whether the characteristic polynomials are equal."""
        return self.first.polynomial == self.second.polynomial

    def document(self) -> Document:
        """Return the JSON document."""
        return {
            "format": 1,
            "isomorphic": self.mapping is not None,
            "mapping": self.mapping and {str(link): image for link, image in self.mapping},
            "differs_at": self.difference and self.difference[0].name,
            "same_polynomial": self.same_polynomial,
            "graphs": [self.first.document(), self.second.document()],
        }


def identify(graph: Graph) -> Identification:
    """Work out all that the graph settles. Symmetries and inversions respect the joint kinds."""
    chain, roles = graph.chain, graph.roles
    kinds = roles.kinds
    framings = [(links, replace(kinds, frame=links[:1])) for links in similar_links(chain, kinds)]
    freedom, freedom_links = kind_of_freedom(chain)
    groups, obstacle = _decomposition(graph)
    return Identification(
        graph=graph,
        name=name_of(chain, roles),
        polynomial=characteristic_polynomial(chain),
        cospectral=cospectral_chains(chain),
        layers=layers(chain, roles),
        planar=is_planar(chain.incidence()[1]),
        symmetries=symmetry(chain, kinds).order,
        inversions=tuple(Inversion(f, chain_id(chain, r), types_of(chain, r)) for f, r in framings),
        freedom=freedom,
        freedom_links=freedom_links,
        rigid=rigid_subchain(chain),
        groups=groups,
        obstacle=obstacle,
    )


def compare(first: Graph, second: Graph) -> Comparison:
    """Compare two graphs, layer by layer."""
    left, right = identify(first), identify(second)
    difference = first_difference(left.layers, right.layers)
    if left.id != right.id:
        return Comparison(left, right, difference, None)
    agreed = {a.name for a, b in zip(left.layers, right.layers, strict=False) if a.code == b.code}
    numbers, others = (canonical_numbers(g.chain, _kept(g.roles, agreed)) for g in (first, second))
    link_at = inverse(others)
    images = second.labelled([link_at[number] for number in numbers])
    return Comparison(left, right, difference, tuple(zip(first.labels, images, strict=True)))


def _kept(roles: Roles, agreed: set[str]) -> Roles:
    """Return the roles down to the finest of the layers on which two graphs agree."""
    by_layer = {"drive": roles, "frame": roles.framed, "joints": roles.kinds}
    return next((kept for layer, kept in by_layer.items() if layer in agreed), NO_ROLES)


def _decomposition(graph: Graph) -> tuple[tuple[AssurGroup, ...] | None, str | None]:
    structure = graph.structure
    if structure is None:
        lack = "the gear pairs have no carriers. Give a mechanism file or an id."
        return None, lack if graph.roles.input else None
    try:
        groups = decompose(structure)
    except InputError as error:
        return None, str(error)
    number = {name: link for link, name in enumerate(graph.names)}
    return tuple(
        AssurGroup(g.kind, tuple(number[link] for link in g.links), _group_id(structure, g))
        for g in groups
    ), None


def _group_id(structure: Structure, group: Group) -> str | None:
    """Return the id of a group of simple joints, taking all the earlier links for one frame."""
    pairs = [structure.pair(name) for name in group.joints]
    plain = all(len(pair.links) == 2 and pair.kind is not JointKind.GEAR for pair in pairs)
    if not plain or 2 * len(pairs) != 3 * len(group.links):
        return None
    joints = [[_place(link, group.links) for link in pair.links] for pair in pairs]
    if len({frozenset(joint) for joint in joints}) < len(joints):
        return None
    return chain_id(make_chain(joints), Roles(frame=(0,)))


def _place(link: str, members: Sequence[str]) -> int:
    return members.index(link) + 1 if link in members else 0
