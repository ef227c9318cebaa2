"""From the facts of one sentence to one value for each key."""

from expert.language.answers import COMMON, kinds_for
from expert.language.phrasing import phrase
from expert.language.tokens import Fact, Reading
from expert.language.type_lists import compact, members
from expert.language.vocabulary import data
from knowledge.catalogue.entries import families
from knowledge.fields import Document

_TYPE_KEYS = ("types", "also_types", "not_types")
_OF_ANY_PATH = {"tolerance", "angle_tolerance", "fixed_pivots", "fixed_pivots_within"}
_FOR_TOLERANCES = {"thou", "um"}
_KIND_OF = {
    "time_ratio": "quick-return",
    "dwell": "dwell",
    "function": "function",
    "input_sweep": "function",
    "precision_points": "function",
}


def settle(reading: Reading, earlier: Document) -> Document:
    """Return what a sentence states, flat. ``earlier`` is the flat answers so far."""
    facts = sorted(reading.facts, key=lambda fact: fact.place)
    stated = _in_one_unit(facts, earlier.get("unit"), reading)
    _keep_task(stated, reading, earlier)
    _name_task(stated, reading)
    _reassign(stated, reading, earlier)
    _choose_types(stated, [fact for fact in facts if fact.key in _TYPE_KEYS], earlier, reading)
    _imply(stated, reading, earlier)
    return {key: float(f"{v:.12g}") if isinstance(v, float) else v for key, v in stated.items()}


def _in_one_unit(facts: list[Fact], unit: str | None, reading: Reading) -> Document:
    """Keep the last firm value of each key. Mixed lengths take the smallest unit among them."""
    sizes = {name: each["size"] for name, each in data("numbers")["units"].items()}
    said = {fact.unit for fact in facts if fact.unit}
    if unit not in sizes:
        unit = min(said - _FOR_TOLERANCES or said, key=sizes.__getitem__, default=None)
    stated: Document = {}
    for fact in (each for each in facts if not each.weak and each.key not in _TYPE_KEYS):
        value = fact.value
        if fact.unit and fact.unit != unit:
            value *= sizes[fact.unit] / sizes[unit]
        if stated.get(fact.key, value) != value and fact.key != "task":
            first, second = phrase(fact.key, stated[fact.key], {}), phrase(fact.key, value, {})
            reading.warnings.append(f'"{first}" contradicts "{second}". I kept the second.')
        stated[fact.key] = value
    for fact in reading.facts:
        if fact.weak:
            stated.setdefault(fact.key, fact.value)
    if said - {unit}:
        reading.remarks.append(f"Lengths are converted to {unit}.")
    return stated | ({"unit": unit} if said else {})


def _keep_task(stated: Document, reading: Reading, earlier: Document) -> None:
    """Keep a word said in passing from changing the kind of task."""
    named = any(fact.key == "task" and not fact.weak for fact in reading.facts)
    if "task" in earlier and not named and stated.keys() <= COMMON and stated.keys() & _OF_ANY_PATH:
        stated.pop("task", None)
    no_quick_return = any(token.has("quick") and token.denial for token in reading.tokens)
    if no_quick_return and stated.get("task", earlier.get("task")) not in (None, "quick-return"):
        stated.pop("time_ratio", None)
        reading.remarks.append("No quick return is asked for.")


def _mentions(reading: Reading, *tags: str) -> bool:
    return any(token.has(*tags) and not token.denial for token in reading.tokens)


def _move(stated: Document, source: str, target: str) -> None:
    if source in stated and target not in stated:
        stated[target] = stated.pop(source)


def _name_task(stated: Document, reading: Reading) -> None:
    """Let the figures decide the kind of task, where they can."""
    if stated.get("task") == "dwell":
        _move(stated, "input_sweep", "dwell")
        return
    firm = [kind for key, kind in _KIND_OF.items() if stated.get(key) is not None]
    # A ram that moves "in a straight line" needs a slider, not a straight-line linkage.
    slides = _mentions(reading, "ram", "tofro", "slider", "convert")
    measured = any({"straight", "measured"} <= token.tags for token in reading.tokens)
    if stated.get("task") == "straight-line" and slides and (firm or not measured):
        del stated["task"]
        stated.setdefault("output", "sliding")
    if firm and stated.get("task") not in firm:
        stated["task"] = firm[0]


def _reassign(stated: Document, reading: Reading, earlier: Document) -> None:
    """Move the figures whose key depends on the kind of task."""
    kind = stated.get("task", earlier.get("task"))
    if kind == "function":
        _move(stated, "swing", "output_sweep")
        if stated.get("output", earlier.get("output")) == "sliding":
            _move(stated, "stroke", "output_sweep")
    else:
        _move(stated, "output_sweep", "swing")
    if kind in ("function", "dwell", "quick-return"):
        _move(stated, "angle_tolerance", "tolerance")
    if kind == "straight-line":
        _move(stated, "stroke", "length")
    else:
        _move(stated, "length", "rocker" if _mentions(reading, "arm") else "stroke")
    if stated.get("swing"):
        stated["swing"] = abs(stated["swing"])


def _choose_types(stated: Document, facts: list[Fact], earlier: Document, reading: Reading) -> None:
    named = {
        key: [
            name for fact in facts if fact.key == key and fact.value for name in fact.value.split()
        ]
        for key in _TYPE_KEYS
    }
    kept = named["types"] or ([] if any(not f.value for f in facts) else earlier.get("types", []))
    if named["also_types"] and not kept and any(token.has("only") for token in reading.tokens):
        kept = named["also_types"]
    elif named["also_types"] and kept:
        kept = [*kept, *named["also_types"]]
    elif named["also_types"]:
        reading.remarks.append("No type is excluded so far.")
    if named["not_types"]:
        unwanted = members(named["not_types"])
        kept = compact((members(kept) - unwanted) or (members(families()) - unwanted))
    if facts and (kept or "types" in earlier):
        everything = members(kept) == members(families())
        stated["types"] = None if everything or not kept else list(dict.fromkeys(kept))


def _imply(stated: Document, reading: Reading, earlier: Document) -> None:
    """Add what the figures show beyond their own keys, such as how the output moves."""
    if stated.get("dwell") and _mentions(reading, "bothends"):
        stated["second_dwell"] = stated["dwell"]
    if stated.get("swing") is not None:
        stated["output"] = "oscillating"
    elif stated.get("stroke") is not None:
        stated["output"] = "sliding"
    elif stated.get("task") in ("motion", "path", "straight-line", "spherical-motion"):
        stated.pop("output", None)
    if "closed" in stated and "task" not in stated and kinds_for(stated) and "task" not in earlier:
        stated["task"] = "path"
    if stated.get("input") not in (None, "rotating") and not any(
        fact.key == "full_rotation" and not fact.weak for fact in reading.facts
    ):
        stated.pop("full_rotation", None)
