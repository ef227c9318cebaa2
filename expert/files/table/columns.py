"""Which of a table's columns hold the wanted quantities, and their values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from expert.files.table import angles
from expert.files.table.headings import INDEX, Heading, heading
from expert.files.table.layout import Layout, is_index
from expert.files.table.numbers import DEGREES, RADIANS, Numbers, is_number
from knowledge.errors import InputError
from knowledge.fields import shown

POSE = ("x", "y", "angle")
_COSINE_AND_SINE = ("x", "y", "cos", "sin")
_TWO_POINTS = ("x", "y", "second x", "second y")

Choice = dict[str, int]
"""The index of the column that holds each quantity."""


@dataclass
class Columns:
    """Reads the wanted columns of one table, and gathers the warnings that this gives."""

    layout: Layout
    numbers: Numbers
    warnings: list[str] = field(default_factory=list)
    _length_units: dict[str, str] = field(default_factory=dict)
    _angle_units_stated: bool = False

    def named(self, wanted: Sequence[str], optional: Sequence[str]) -> dict[str, list[float]]:
        """Return the values of each wanted column, and of each optional one that is there."""
        self._check_widths(wanted)
        choice = self._by_heading(wanted, optional) or self._by_position(wanted, optional)
        values = {name: self._values(index, name) for name, index in choice.items()}
        self._warn_of_asides(choice)
        if tuple(wanted) == POSE and "angle" not in values:
            values["angle"] = self._body_angles(values)
            self._angle_units_stated = True
        values = {name: values[name] for name in (*wanted, *optional) if name in values}
        warning = angles.radians_warning(list(values), list(zip(*values.values(), strict=True)))
        if warning and not self._angle_units_stated:
            self.warnings.append(warning)
        return values

    def all(self) -> list[list[float]]:
        """Return every column but one of row names."""
        self._check_widths(())
        used, headings = self._used(), self.layout.headings
        first = self.layout.column(used[0])
        corner = headings is not None and not headings[used[0]].text
        labelled = corner or (is_index(first) and not is_number(first[0].text))
        return [self._values(index, "") for index in used[labelled and len(used) > 1 :]]

    def _warn_of_asides(self, choice: Choice) -> None:
        """Lengths may be in any one unit, but "angle (mrad)" or "angle (cw)" must not pass."""
        angular = (*angles.ANGLE_COLUMNS, *angles.EITHER_COLUMNS)
        headings = dict(enumerate(self.layout.headings or ()))
        for name, index in choice.items():
            aside = headings[index].aside if index in headings and name in angular else ""
            if aside and aside != "ccw" and not heading(aside).means_any((name, "angle")):
                self.warnings.append(
                    f"column {index + 1} says {shown(aside)}, which is not understood. Angles are "
                    "read counter-clockwise, and in degrees unless marked [rad]; convert others."
                )

    def _used(self) -> list[int]:
        width = max(len(row.cells) for row in self.layout.rows)
        return [n for n in range(width) if any(cell.text for cell in self.layout.column(n))]

    def _check_widths(self, wanted: Sequence[str]) -> None:
        headings = self.layout.headings
        width = len(headings) if headings else self.layout.width
        if not headings and any(len(row.cells) == len(wanted) > width for row in self.layout.rows):
            width = len(wanted)
        for row in self.layout.rows:
            extra = [cell for cell in row.cells[width:] if is_number(cell.text.split(" ")[0])]
            if extra:
                raise InputError(
                    f"{extra[0].place} is {shown(extra[0].text)}, but the "
                    f"{'header has' if headings else 'other rows have'} only {width} column(s). "
                    "Give each row the same columns; if commas part them, write decimals with a "
                    "point."
                )

    def _by_heading(self, wanted: Sequence[str], optional: Sequence[str]) -> Choice | None:
        headings = self.layout.headings or []
        choice = _two_points(headings) if tuple(wanted) == POSE else {}
        if not choice or any(each.means("angle") for each in headings):
            choice = _matches(headings, wanted)
        if tuple(wanted) == POSE and choice.keys() == {"x", "y"}:
            choice |= found if len(found := _matches(headings, ("cos", "sin"))) == 2 else {}
        if not choice:
            return None
        free = [n for n in range(len(headings)) if n not in choice.values()]
        choice |= {k: n for k, n in _matches(headings, optional).items() if n in free}
        free = [n for n in free if n not in choice.values()]
        if tuple(choice)[:4] not in (_COSINE_AND_SINE, _TWO_POINTS):
            for name in (name for name in wanted if name not in choice):
                choice[name] = self._stand_in(name, free, headings)
                free.remove(choice[name])
        for index in free:
            self._leave_out(index, headings[index], optional)
        return choice

    def _stand_in(self, name: str, free: list[int], headings: list[Heading]) -> int:
        """Return the one column that can only be the wanted angle, although named otherwise."""
        fitting = [
            n for n in free if headings[n].unit in (DEGREES, RADIANS) or headings[n].means("angle")
        ]
        if name in angles.ANGLE_COLUMNS + angles.EITHER_COLUMNS and len(fitting) == 1:
            return fitting[0]
        found = ", ".join(shown(each.text) for each in headings[:12] if each.text)
        raise InputError(
            f"the header has no column for {name}; it has {found}. "
            f"Add that column, or name the right one {name!r}."
        )

    def _leave_out(self, index: int, title: Heading, optional: Sequence[str]) -> None:
        cells = self.layout.column(index)
        if title.means(INDEX) or is_index(cells):
            order = [int(c.text) for c in cells if c.text.isdecimal() and len(c.text) < 10]
            if order != sorted(order):
                self.warnings.append(
                    f"the numbers in column {index + 1} are out of order. "
                    "The rows are used in the order in which they stand."
                )
        elif any(is_number(cell.text) and cell.text.strip("-0.,") for cell in cells):
            cure = f" To use it as {optional[0]}, name it {optional[0]!r}." if optional else ""
            self.warnings.append(f"column {index + 1}, {shown(title.text)}, is not used.{cure}")

    def _by_position(self, wanted: Sequence[str], optional: Sequence[str]) -> Choice:
        used = [n for n in self._used() if n < len(wanted) or self._holds_numbers(n)]
        if used[1:] and not self._holds_numbers(used[0]) and is_index(self.layout.column(used[0])):
            used = used[1:]
        if len(used) < len(wanted):
            raise InputError(
                f"row {self.layout.rows[0].number} has {len(used)} value(s); {wanted[len(used)]} "
                f"is missing. Give {len(wanted)} in each row: {', '.join(wanted)}."
            )
        choices = [dict(zip(wanted, used, strict=False))]
        if len(used) > len(wanted):
            choices = self._forms(used, wanted, optional)
            if is_index(self.layout.column(used[0])):
                choices += self._forms(used[1:], wanted, optional)
        if len(choices) != 1:
            forms = " or as ".join(_described(choice) for choice in choices)
            last = f"so column {used[-1] + 1} is in doubt"
            raise InputError(
                f"row {self.layout.rows[0].number} has {len(used)} columns for "
                f"{', '.join(wanted)}, {f'and can be read as {forms}' if forms else last}. "
                "Add a header that names them; if commas part them, write decimals with a point."
            )
        if len(used) > len(wanted) or self.layout.headings:
            self.warnings.append(
                f"no header names the columns; they are read as {_described(choices[0])}."
            )
        return choices[0]

    def _holds_numbers(self, index: int) -> bool:
        return any(is_number(cell.text) for cell in self.layout.column(index))

    def _forms(
        self, used: list[int], wanted: Sequence[str], optional: Sequence[str]
    ) -> list[Choice]:
        """Return the ways in which unnamed columns make sense."""
        form: Sequence[str] = wanted if len(used) == len(wanted) else ()
        if len(used) == len(wanted) + 1:
            form = self._wider_form(used, wanted, optional)
        return [dict(zip(form, used, strict=False))] if form else []

    def _wider_form(
        self, used: list[int], wanted: Sequence[str], optional: Sequence[str]
    ) -> Sequence[str]:
        """Return what the columns hold if there is one too many, or nothing if nothing fits."""
        *others, last = ([self.numbers.read(c, "")[0] for c in self.layout.column(n)] for n in used)
        if tuple(wanted) == POSE:
            first, second = _vectors(*others[:2]), _vectors(others[2], last)
            if angles.first_not_unit(second) is None:
                return _COSINE_AND_SINE
            spans = [b - a for a, b in zip(first, second, strict=True)]
            return _TWO_POINTS if angles.first_not_rigid(spans) is None else ()
        flat = tuple(wanted) == POSE[:2] and not any(last)  # CAD programs write z = 0.
        if flat and not is_index(self.layout.column(used[0])):
            return wanted
        one_way = len({b > a for a, b in pairwise(last) if a != b}) == 1
        return (*wanted, "timing") if "timing" in optional and one_way else ()

    def _values(self, index: int, name: str) -> list[float]:
        """Return a column's values, with angles in degrees."""
        headings, cells = self.layout.headings or [], self.layout.column(index)
        stated = headings[index].unit if index < len(headings) else None
        read = [self.numbers.read(cell, name) for cell in cells]
        for cell, (_, unit) in zip(cells, read, strict=True):
            if name and (unit := unit or stated):
                self._check_unit(unit, name, cell.place)
        if not stated and any(unit == RADIANS for _, unit in read):
            for cell, (value, unit) in zip(cells, read, strict=True):
                if value and not unit:
                    raise InputError(
                        f"{cell.place} has no unit, and other cells of its column are in radians. "
                        "Write ° or rad after it."
                    )
        return [math.degrees(v) if (unit or stated) == RADIANS else v for v, unit in read]

    def _check_unit(self, unit: str, name: str, place: str) -> None:
        angular = unit in (DEGREES, RADIANS)
        self._angle_units_stated |= angular or name in angles.EITHER_COLUMNS
        is_length = name in _TWO_POINTS
        if (angular and is_length) or (not angular and name in angles.ANGLE_COLUMNS):
            raise InputError(
                f"{place} is in {unit}, but is read as {name}. "
                "Check the order of the columns, or add a header that names them."
            )
        if not angular:
            first = self._length_units.setdefault("" if is_length else name, unit)
            if first != unit:
                raise InputError(
                    f"{place} is in {unit}, and other lengths in {first}. Use one unit."
                )

    def _body_angles(self, values: dict[str, list[float]]) -> list[float]:
        if "cos" in values:
            vectors = _vectors(values["cos"], values["sin"])
            wrong = angles.first_not_unit(vectors)
            fault = "its cos and sin do not belong to one angle"
        else:
            x, y, second_x, second_y = (values[name] for name in _TWO_POINTS)
            vectors = [
                b - a for a, b in zip(_vectors(x, y), _vectors(second_x, second_y), strict=True)
            ]
            wrong = angles.first_not_rigid(vectors)
            fault = "two points of one body must stay the same distance apart, above 0"
        if wrong is not None:
            raise InputError(f"row {self.layout.rows[wrong].number}: {fault}. Check its values.")
        return angles.directions(vectors)


def _matches(headings: list[Heading], names: Sequence[str]) -> Choice:
    choice: Choice = {}
    for name in names:
        found = [
            n for n, each in enumerate(headings) if each.means(name) and n not in choice.values()
        ]
        found = [n for n in found if headings[n].name == name] or found
        if len(found) > 1:
            first, second = (f"column {n + 1}, {shown(headings[n].text)}," for n in found[:2])
            raise InputError(f"{first} and {second} could both be {name}. Remove or rename one.")
        if found:
            choice[name] = found[0]
    return choice


def _two_points(headings: list[Heading]) -> Choice:
    """Return the columns of two named points, such as x1, y1, x2, y2; the first is the origin."""
    found = {each.point: n for n, each in enumerate(headings) if each.point}
    points = sorted({point for point, _ in found})
    if len(points) != 2 or len(found) != 4:
        return {}
    indices = (found[point, axis] for point in points for axis in "xy")
    return dict(zip(_TWO_POINTS, indices, strict=True))


def _vectors(xs: list[float], ys: list[float]) -> list[complex]:
    return list(map(complex, xs, ys))


def _described(choice: Choice) -> str:
    return f"{', '.join(choice)} from column {min(choice.values()) + 1} on"
