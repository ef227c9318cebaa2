"""How well a simulated design does each kind of task. Each function fills in the verdict."""

import re

import numpy as np

from tests.independent import measures
from tests.independent.equations import conjugate, product

_NAMES = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp")},
    **{name: getattr(np, name) for name in ("sqrt", "cbrt", "abs", "log", "log2", "log10")},
    **{name: getattr(np, name) for name in ("arcsin", "arccos", "arctan", "pi", "e")},
    **{"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan, "ln": np.log, "lg": np.log10},
}


def motion(task, design, simulator, verdict):
    x, y, angles = np.array(task["poses"], dtype=float).T
    if positions := _visit(x + 1j * y, design, simulator, verdict):
        verdict.angle_error = float(
            np.abs((positions.output_angle - angles + 180) % 360 - 180).max()
        )


def path(task, design, simulator, verdict):
    x, y = np.array(task["points"], dtype=float).T
    if not _visit(x + 1j * y, design, simulator, verdict):
        return
    if task.get("closed"):
        verdict.expect(verdict.full_rotation, "The path is closed, but the input is no crank.")
    if "timing" in task:
        wanted = np.abs(np.subtract(task["timing"], task["timing"][0]))
        given = np.abs(np.subtract(design["inputs"], design["inputs"][0]))
        verdict.timing_error = miss = float(np.abs(wanted - given).max())
        verdict.expect(miss < 1e-6, f"The inputs miss the timing by {miss:.4g}°.")


def spherical_motion(task, design, simulator, verdict):
    wanted = np.array(task.get("orientations") or [orientation(*row) for row in task["poses"]])
    if _one_input_each(wanted, design, verdict):
        miss = product(conjugate(wanted), simulator.at(design["inputs"]).output_orientation)
        errors = np.degrees(2 * np.arctan2(np.linalg.norm(miss[:, 1:], axis=1), np.abs(miss[:, 0])))
        _record(errors, verdict)
        verdict.size, verdict.angle_error = 180 / np.pi, verdict.max_error
    first = simulator.at(design["inputs"][0])
    for key in task.keys() & {"fixed_axes", "moving_axes"}:
        mechanism = simulator.mechanism
        link = mechanism["frame"] if key == "fixed_axes" else mechanism["output"]["link"]
        axes = [first.place(pin["name"])[0] for pin in measures.pins(mechanism, link)]
        # A moving axis is given in the first orientation, which a best fit only comes near.
        slack = 1e-6 + (key == "moving_axes") * np.radians(verdict.max_error or 0)
        for axis in task[key]:
            miss = np.linalg.norm(np.cross(axes, axis), axis=1).min() / np.linalg.norm(axis)
            verdict.expect(miss <= slack, f"No joint lies on {axis} of {key}.")


def orientation(longitude, latitude, heading):
    """Return the quaternion of a body whose x axis points at a place on the globe.

    Its z axis points north at heading 0, and turns counter-clockwise as seen from outside.
    """
    a, b, c = np.radians([longitude, -latitude, heading]) / 2
    place = product([np.cos(a), 0, 0, np.sin(a)], [np.cos(b), 0, np.sin(b), 0])
    return product(place, [np.cos(c), np.sin(c), 0, 0])


def function(task, design, simulator, verdict):
    start, end = design["inputs"][0], design["inputs"][-1]
    pairs = np.array(task["pairs"], dtype=float) - task["pairs"][0] if "pairs" in task else None
    input_sweep, sweep = (task["input_sweep"], task["output_sweep"]) if pairs is None else pairs[-1]
    verdict.size = abs(sweep) if pairs is None else float(np.ptp(pairs[:, 1]))
    if abs(end - start - input_sweep) > 1e-7 * abs(input_sweep):
        verdict.faults.append(f"The input sweeps {end - start:.6g}, not {input_sweep:.6g}.")
        return
    own = design.get("output_sweep", sweep)
    verdict.expect(np.isclose(abs(own), abs(sweep)), f"The output sweeps {own:g}, not ±{sweep:g}.")
    sense = -1 if own * sweep < 0 else 1
    first = design.get("output_start")
    first = simulator.at(start).output_value[0] if first is None else first
    _check_layout(task, simulator.at(start), first, verdict)
    if pairs is not None:
        _record(
            simulator.at(start + pairs[:, 0]).output_value - first - sense * pairs[:, 1], verdict
        )
        return
    low, high = (evaluate(end, None) if isinstance(end, str) else end for end in task["x"])
    y_low, y_high = evaluate(task["function"], np.array([low, high], dtype=float))

    def errors(inputs):
        y = evaluate(task["function"], low + (high - low) * (inputs - start) / (end - start))
        wanted = first + sense * sweep * (y - y_low) / (y_high - y_low)
        return np.abs(simulator.at(inputs).output_value - wanted)

    _record(errors(np.linspace(start, end, 501)), verdict)
    verdict.max_error = measures.greatest(errors, start, end, peaks=12)[1]


def _check_layout(task, start, output_start, verdict):
    """Check a four-bar's given shaft angle, or its start angles from the frame's line."""
    order = measures.loop(start.simulator.mechanism)
    if not order or any(joint["kind"] != "R" for joint in order):
        return
    if "axis" in order[0]:
        arc = measures.distance(order[0], order[3])
        miss = min(abs(task.get("shaft_angle", arc) - each) for each in (arc, 180 - arc))
        verdict.expect(miss < 1e-6, f"The shafts meet at {arc:.6g}°.")
        return
    a0, a, b, b0 = (start.place(joint["name"])[0] for joint in order)
    angles = np.degrees(np.angle(np.array([a - a0, b - b0]) / (b0 - a0)))
    angles[1] += output_start - start.output_value[0]
    for key, angle in zip(("input_start_angle", "output_start_angle"), angles, strict=True):
        miss = (task.get(key, angle) - angle + 180) % 360 - 180
        verdict.expect(abs(miss) < 1e-6, f"The {key} is {angle:.6g}°.")


def evaluate(expression, x):
    """Evaluate a test's own expression as Python. Never give it a user's text."""
    source = expression.split("=")[-1].strip().replace("^", "**").replace("π", "pi")
    source = re.sub(r"(?<![\w.])(\d+\.?\d*)\s*(?!e[-+]?\d)(?=[a-z(])", r"\1*", source)
    return eval(source, {"__builtins__": {}, **_NAMES, "x": x})


def quick_return(task, design, simulator, verdict):
    verdict.size = wanted = task.get("swing") or task["stroke"]
    limits = _limits(simulator, verdict)
    if limits is None:
        return
    (first, second), travel = limits
    slow = max((second - first) % 360, (first - second) % 360)
    verdict.time_ratio = ratio = slow / (360 - slow)
    _record([travel - wanted], verdict)
    expect = verdict.expect
    expect(abs(ratio / task["time_ratio"] - 1) < 1e-4, f"K is {ratio:.6g}, not as asked.")
    expect(abs(travel / wanted - 1) < 1e-5, f"The output travels {travel:.6g}, not {wanted:g}.")
    expect((verdict.stroke is None) == ("swing" in task), "The output joint is of the wrong kind.")
    rises = np.diff(simulator.at(first + np.arange(361)).output_value) > 0
    expect(np.count_nonzero(np.diff(rises)) == 1, "The output turns back within a stroke.")
    misses = (np.subtract.outer(design["inputs"], [first, second]) + 180) % 360 - 180
    expect(
        np.abs(misses).min(axis=1).max() < 0.05 and abs(np.ptp(design["inputs"]) - slow) < 0.1,
        f"The inputs do not bound the slow stroke: the limits are at {first:.2f} and {second:.2f}.",
    )
    for key, length in _named_lengths(simulator.mechanism).items():
        if key in task:
            miss = abs(length - abs(task[key]))
            expect(
                miss < 1e-6 * simulator.equations.size, f"The {key} is {length:.6g}, not as asked."
            )


def _named_lengths(mechanism):
    """Return those of a four-link mechanism's rocker, frame and offset that it has."""
    order = measures.loop(mechanism)
    kinds = "".join(joint["kind"] for joint in order or ())
    lengths = {}
    if kinds in ("RRRR", "RRPR"):
        lengths["frame"] = measures.distance(order[0], order[3])
    if kinds == "RRRR":
        lengths["rocker"] = measures.distance(order[2], order[3])
    if kinds == "RRRP":
        arm = complex(*order[2]["at"]) - complex(*order[0]["at"])
        lengths["offset"] = abs(arm) * abs(np.sin(np.angle(arm / complex(*order[3]["direction"]))))
    return lengths


def dwell(task, design, simulator, verdict):
    verdict.size = task.get("swing") or task["stroke"]
    inputs = design["inputs"]
    spans = list(zip(inputs[::2], inputs[1::2], strict=False))
    verdict.wobble = verdict.max_error = max(_travel(simulator, *span)[1] for span in spans)
    lasts = abs(inputs[1] - inputs[0])
    verdict.expect(lasts > task["dwell"] - 1e-6, f"The dwell lasts only {lasts:.6g}°.")
    if limits := _limits(simulator, verdict):
        swing = limits[1]
        verdict.expect(abs(swing / verdict.size - 1) < 0.01, f"The output swings {swing:.6g}.")


def straight_line(task, design, simulator, verdict):
    verdict.size = task["length"]
    inputs = np.linspace(design["inputs"][0], design["inputs"][-1], 1001)
    points = measures.best_line(simulator.at(inputs).output_point)
    _record(points.imag, verdict)
    verdict.straight_length = length = float(np.ptp(points.real))
    verdict.expect(length > task["length"] * (1 - 1e-4), f"The line is only {length:.6g} long.")


def _limits(simulator, verdict):
    """Return the inputs at the output's two limit positions and the travel between them."""
    if not verdict.full_rotation:
        verdict.faults.append("The task needs a crank, and the input does not turn fully.")
        return None
    end = 360 * simulator.cycle
    if abs(simulator.at(end).output_value[0]) > 180 and _output_kind(simulator) == "R":
        verdict.faults.append("The output turns round and round, so it has no limit positions.")
        return None
    limits, travel = _travel(simulator, -2, end + 2)
    setattr(verdict, "swing" if _output_kind(simulator) == "R" else "stroke", travel)
    return limits, travel


def _output_kind(simulator):
    return simulator.equations.joints[simulator.mechanism["output"]["joint"]]["kind"]


def _travel(simulator, start, end):
    def output(inputs):
        return simulator.at(inputs).output_value

    top, bottom = measures.greatest(output, start, end), measures.least(output, start, end)
    return (bottom[0], top[0]), top[1] - bottom[1]


def _visit(points, design, simulator, verdict):
    verdict.size = float(np.hypot(np.ptp(points.real), np.ptp(points.imag))) or 1.0
    if not _one_input_each(points, design, verdict):
        return None
    positions = simulator.at(design["inputs"])
    _record(positions.output_point - points, verdict)
    return positions


def _one_input_each(targets, design, verdict):
    count = len(design["inputs"])
    verdict.expect(count == len(targets), f"There are {count} inputs for {len(targets)} targets.")
    return count == len(targets)


def _record(errors, verdict):
    verdict.max_error = float(np.abs(errors).max())
    verdict.rms_error = float(np.sqrt(np.mean(np.abs(errors) ** 2)))


KINDS = {
    "motion": motion,
    "path": path,
    "function": function,
    "quick-return": quick_return,
    "dwell": dwell,
    "straight-line": straight_line,
    "spherical-motion": spherical_motion,
}
