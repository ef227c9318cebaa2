"""Saying answers back in words."""

from expert.language.answers import keys_of
from expert.language.type_lists import is_exclusion, others
from expert.language.vocabulary import data
from expert.phrases import capitalised, series
from knowledge.catalogue.names import display_name
from knowledge.fields import Document

_MOST_CELLS = 8


def phrase(key: str, value: object, flat: Document) -> str:
    """Return one answer in words. ``flat`` has the others, for the unit and the kind of task.

    >>> phrase("stroke", 300.0, {"unit": "mm"}), phrase("sliders", False, {})
    ('a stroke of 300 mm', 'no sliders')
    """
    name = key.replace("_", " ")
    if value is None:
        return f"nothing is asked of {name}"
    if key == "types" and isinstance(value, list):
        return _types(value)
    wording = data("phrases").get(key)
    if isinstance(wording, dict):
        wording = wording.get(str(value).lower())
    columns = keys_of(None)[key].columns if key in keys_of(None) else ()
    if wording is None and isinstance(value, list) and columns:
        return f"{len(value)} {name}" if columns[1:] else f"{name} for each point"
    unit = f" {flat['unit']}" if "unit" in flat else ""
    if key == "tolerance" and flat.get("task") in ("function", "dwell", "quick-return"):
        unit = unit if flat.get("output") == "sliding" or "stroke" in flat else "°"
    if key.endswith("_sweep"):
        return f"{wording}".format(value=written(value)) + (
            unit if flat.get(key.removesuffix("_sweep")) == "sliding" else "°"
        )
    return str(wording or f"{name} = {{value}}").format(value=written(value), unit=unit)


def written(value: object) -> str:
    """Return a value briefly, as it could be typed.

    >>> written([[0.0, 1.5], [2.0, 3.0]]), written(True)
    ('[[0, 1.5], [2, 3]]', 'true')
    """
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, list):
        cells = [written(each) for each in value[:_MOST_CELLS]]
        return f"[{', '.join(cells)}{', ...' if len(value) > _MOST_CELLS else ''}]"
    return str(value)


def as_sentence(words: str) -> str:
    """Return a phrase with a capital and a full stop. A variable keeps its case."""
    return f"{words if words[:2] in ('x ', 'y ') else capitalised(words)}."


def _types(names: list[str]) -> str:
    left_out = others(names)
    if left_out and is_exclusion(names):
        return f"any type but {series([display_name(name) for name in left_out])}"
    return f"only {series([display_name(name) for name in names], 'or')}"
