"""The candidates, and what the rules are told about each."""

from collections.abc import Sequence
from functools import lru_cache

from expert.inference.methods import methods
from kinematics.tasks.brief import Brief
from knowledge.catalogue.entries import EIGHT_BAR, TRAITS, MechanismType, catalogue, families
from knowledge.catalogue.names import display_name, family_of, is_wanted, type_of
from knowledge.graphs.identity import is_id, read_id, structure_from_id
from knowledge.graphs.layers import layers
from knowledge.graphs.roles import NO_ROLES
from knowledge.rules.rule import UNKNOWN, Facts, Value
from knowledge.rules.vocabulary import TYPE_TERMS
from knowledge.structure import JointKind

_Facts = dict[str, Value]


def candidate_facts(brief: Brief, task: Facts) -> dict[str, _Facts]:
    """Return each candidate's facts, once the rules have read the task.

    The candidates are the catalogue's types, the eight-bars as a whole, the ids that the user
    names, and structures from the atlas.
    """
    names = brief.require.types
    title = str(brief.values.get("title", "")).casefold()
    found = {
        entry.id: _of_entry(entry.id) | _suitability(entry, task, names, title)
        for entry in catalogue().values()
    }
    found[EIGHT_BAR] = _of_eight_bars() | {"type.wanted": not names or EIGHT_BAR in names}
    for name in filter(is_id, names):
        found[name] = _of_id(name) | {"type.origin": "user", "type.wanted": True}
    for name in _drawn(task, names):
        found.setdefault(name, _of_id(name) | {"type.origin": "atlas", "type.wanted": True})
    blank: _Facts = dict.fromkeys(TYPE_TERMS, UNKNOWN)
    return {
        name: blank | facts | _of_any(name, str(task["task"]), bool(names and facts["type.wanted"]))
        for name, facts in found.items()
    }


def _of_any(type_id: str, task_kind: str, named: bool) -> _Facts:
    return {
        "type.id": type_id,
        "type.name": display_name(type_id),
        "type.named": named,
        "type.sizable": UNKNOWN if task_kind == UNKNOWN else bool(methods(task_kind, type_id)),
    }


def _drawn(task: Facts, names: Sequence[str]) -> list[str]:
    given = [read_id(name) for name in names if is_id(name)]
    chains = [chain for chain, roles in given if roles == NO_ROLES and chain.links > 4]
    if not chains and task["atlas.links"] == UNKNOWN:
        return []
    from expert.inference.atlas import drawn_structures

    drawn = drawn_structures(task, chains)
    return [name for name in drawn if _is_wanted_id(name, tuple(names))]


@lru_cache(maxsize=256)
def _is_wanted_id(name: str, names: tuple[str, ...]) -> bool:
    structure = structure_from_id(name)
    return is_wanted(type_of(structure), structure, names)


@lru_cache(maxsize=256)
def _of_entry(type_id: str) -> _Facts:
    entry = catalogue()[type_id]
    structure = entry.structure
    on_frame = [pair.kind for pair in structure.pairs if structure.frame in pair.links]
    return {
        "type.origin": "catalogue",
        "type.family": entry.family,
        "type.summary": entry.summary,
        "type.space": entry.space,
        "type.links": len(structure.links),
        "type.sliders": structure.count(JointKind.P),
        "type.gears": structure.count(JointKind.GEAR),
        "type.frame_pins": on_frame.count(JointKind.R),
        "type.frame_sliders": on_frame.count(JointKind.P),
        "type.crank": entry.crank,
        "type.motions": ", ".join(" to ".join(motion) for motion in entry.motions),
        **{f"type.{trait.replace('-', '_')}": trait in entry.traits for trait in TRAITS},
    }


def _suitability(entry: MechanismType, task: Facts, names: Sequence[str], title: str) -> _Facts:
    kind = "timed_path" if task["timed"] is True else str(task["task"]).removeprefix("spherical-")
    facts: _Facts = {
        "type.wanted": is_wanted(entry.id, entry.structure, names),
        "type.exact": entry.exact.get(kind, UNKNOWN),
        "type.known_use": next((use for use in entry.uses if use.casefold() in title), UNKNOWN),
    }
    driver, driven = task["need.input"], task["need.output"]
    if driver == driven == UNKNOWN:
        return facts
    fitting = [m for m in entry.motions if driver in (m[0], UNKNOWN) and driven in (m[1], UNKNOWN)]
    if not fitting:
        return facts | {"type.fit": "none"}
    fit = "usual" if fitting[0] == entry.motions[0] else "possible"
    return facts | {"type.fit": fit, "type.conversion": " to ".join(fitting[0])}


def _of_eight_bars() -> _Facts:
    return {
        "type.origin": "catalogue",
        "type.family": EIGHT_BAR,
        "type.summary": families()[EIGHT_BAR].summary,
        "type.space": "planar",
        "type.links": 8,
        "type.sliders": 0,
        "type.gears": 0,
        "type.crank": "possible",
    }


@lru_cache(maxsize=256)
def _of_id(name: str) -> _Facts:
    chain, roles = read_id(name)
    assortment, _, _, *finer = (layer.text for layer in layers(chain, roles))
    inversion = type_of(structure_from_id(name)) if roles.settles(chain) else name
    kind = f"It is a form of the {display_name(inversion)}. " if inversion in catalogue() else ""
    return {
        "type.family": family_of(name),
        "type.summary": "; ".join([f"{kind}Its links are {assortment}", *finer]) + ".",
        "type.space": "planar",
        "type.links": chain.links,
        "type.sliders": len(roles.sliders),
        "type.gears": len(chain.gears),
        "type.crank": "never" if roles.input in roles.sliders else "possible",
    }
