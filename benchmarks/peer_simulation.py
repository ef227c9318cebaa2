"""The same batches of designs through pylinkage's ``simulate_batch`` and Linkwright's simulator."""

import cmath
import math
import time
from collections.abc import Callable

import numpy as np
from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import FixedDyad, RRRDyad
from pylinkage.population import Ensemble
from pylinkage.simulation import Linkage

from benchmarks.measure import print_table
from benchmarks.simulation import designs
from kinematics.simulation.positions import trace_points

_DESIGNS, _STEPS = 1000, 360
# pylinkage turns the crank before it records a position.
_INPUTS = np.arange(1, _STEPS + 1) * math.tau / _STEPS
_FOUR_BAR = (0, 1j, 3.5 + 3j, 4)
_CASES = {
    "crank-rocker": (_FOUR_BAR, None),
    "watt-2": ((*_FOUR_BAR, 4 + 2j, 8 + 3j, 8), "B0"),
    "stephenson-3": ((*_FOUR_BAR, 2 + 3j, 6 + 6j, 8 + 2j), "A"),
}
"""A type's pins A0, A, B, B0, C, D, D0, and the pin that shares a link with B and C."""


def _linkage(pins: list[complex], point: complex, carrier: str | None) -> Linkage:
    """Build one design of pylinkage's parts. The output point P comes last."""
    at = dict(zip(("A0", "A", "B", "B0", "C", "D", "D0"), pins, strict=False)) | {"P": point}
    parts = {name: Ground(z.real, z.imag, name=name) for name, z in at.items() if "0" in name}
    radius, angle = cmath.polar(at["A"] - at["A0"])
    crank = Crank(parts["A0"], radius, math.tau / _STEPS, angle, name="A")
    parts["A"] = crank

    def anchor(name: str):
        return crank.output if name == "A" else parts[name]

    def dyad(name: str, first: str, second: str) -> None:
        lengths = abs(at[name] - at[first]), abs(at[name] - at[second])
        place = {"x": at[name].real, "y": at[name].imag}
        parts[name] = RRRDyad(anchor(first), anchor(second), *lengths, **place, name=name)

    def carried(name: str, first: str, second: str) -> None:
        arm = at[name] - at[first]
        angle = cmath.phase(arm / (at[second] - at[first]))
        parts[name] = FixedDyad(anchor(first), anchor(second), abs(arm), angle, name=name)

    dyad("B", "A", "B0")
    if carrier:
        carried("C", carrier, "B")
        dyad("D", "C", "D0")
    carried("P", *(("C", "D") if carrier else ("A", "B")))
    return Linkage(list(parts.values()))


def _rates(calls: list[Callable[[], object]], repeats: int) -> list[float]:
    """Return each call's best rate in millions a second. They take turns, after a first run."""
    seconds = np.empty((repeats + 1, len(calls)))
    for repeat, number in np.ndindex(seconds.shape):
        start = time.process_time()
        calls[number]()
        seconds[repeat, number] = time.process_time() - start
    return list(_DESIGNS * _STEPS / 1e6 / seconds[1:].min(axis=0))


def _compare(type_id: str, repeats: int) -> list[object]:
    pins, carrier = _CASES[type_id]
    batch, points = designs(type_id, pins, _DESIGNS)
    link = str(batch.structure.output_link)
    linkages = [_linkage(at.tolist(), p, carrier) for at, p in zip(batch.at, points, strict=True)]
    ensemble = Ensemble(
        linkages[0],
        np.array([each.get_constraints() for each in linkages]),
        np.array([each.get_coords() for each in linkages]),
    )

    def theirs() -> np.ndarray:
        return ensemble.simulate(_STEPS, store=False)

    moving = {
        pair.name: (pair.links[0], batch.at[:, column])
        for column, pair in enumerate(batch.structure.pairs)
        if batch.structure.frame not in pair.links
    }

    def ours() -> np.ndarray:
        return trace_points(batch, _INPUTS, (link, points))

    def every_pin() -> np.ndarray:
        return trace_points(batch, _INPUTS, *moving.values(), (link, points))

    names = [part.name for part in linkages[0].components]
    order = [names.index(name) for name in (*moving, "P", "P")]
    gap = np.abs(theirs()[:, :, order] @ [1, 1j] - np.dstack([*every_pin(), *ours()])).max()
    if not gap < 1e-9:
        raise AssertionError(f"the two simulators place a {type_id} {gap:.3g} apart")
    peer, point, whole = _rates([theirs, ours, every_pin], repeats)
    rates = f"{peer:.1f}", f"{point:.1f}", f"{point / peer:.1f}", f"{whole:.1f}"
    return [type_id, *rates, f"{whole / peer:.1f}", f"{gap:.0e}"]


def simulation(repeats: int) -> None:
    """Print the rates. pylinkage always returns every pin, the fixed ones too."""
    header = ["Type", "pylinkage, every pin", "Linkwright, output point", "Ratio"]
    print_table(
        "Million positions a second, 1,000 designs × 360 inputs, one core (target: ratio 5)",
        [*header, "Linkwright, every moving pin", "Ratio", "Largest difference"],
        [_compare(type_id, repeats) for type_id in _CASES],
    )
