"""Classic selection problems, each with the type that textbooks use for it.

The statements and the answers are model-labelled. None has a title, so the catalogue's list of
uses cannot give the answer away. The phrase is what a teacher would look for in the reasons.
"""

import math


def function(expression, x, input_sweep, output_sweep, **more):
    sweeps = {"input_sweep": input_sweep, "output_sweep": output_sweep}
    return {"task": "function", "function": expression, "x": x, **sweeps, **more}


def converts(driver, driven, **more):
    return {"input": driver, "output": driven, **more}


def quick_return(ratio, **more):
    return {"task": "quick-return", "time_ratio": ratio, **more}


def motion(poses, **more):
    return {"task": "motion", "poses": poses, **more}


ELLIPSE = [[50 * math.cos(n / 2), 20 * math.sin(n / 2)] for n in range(12)]
D_SHAPE = [[0, 0], [0, -4], [0, -8], [3, -9], [6, -6], [6, -2], [3, 1]]
STEERING = [[0, 0], [10, 9.3], [20, 17.3], [30, 24.4], [40, 30.9]]
HINGE = [[2 * n, 0.3 * n * n, 25 * n] for n in range(7)]
TRACKER = [[-60, 10, 0], [-20, 45, 10], [25, 50, 25], [60, 15, 30]]
CRANK = {"full_rotation": True}

PROBLEMS = {
    "windscreen wiper": (converts("rotating", "oscillating"), "crank-rocker", "Grashof"),
    "shaper": (quick_return(2, stroke=300, load="heavy"), "watt-2", "two stages"),
    "compressor": (
        converts("rotating", "sliding", speed="high"),
        "slider-crank",
        "rotating to sliding",
    ),
    "dump truck": (converts("sliding", "oscillating", load="heavy"), "rocking-block", "cylinder"),
    "level-luffing crane": (
        {"task": "straight-line", "length": 20, "input": "oscillating", "load": "heavy"},
        "double-rocker",
        "nearly straight",
    ),
    "toggle clamp": (
        converts("oscillating", "oscillating", self_locking=True),
        "triple-rocker",
        "dead point",
    ),
    "film advance": (
        {"task": "path", "points": D_SHAPE, "closed": True, "speed": "high"},
        "crank-rocker",
        "coupler curves",
    ),
    "sewing-machine treadle": (converts("oscillating", "rotating"), "rocker-crank", "flywheel"),
    "piston engine": (converts("sliding", "rotating", speed="high"), "slider-crank", "flywheel"),
    "locomotive coupling rods": (
        function("x", [0, 1], 360, 360, load="heavy"),
        "parallelogram",
        "just as the input",
    ),
    "double bus doors": (function("x", [0, 1], 90, -90), "antiparallelogram", "opposite senses"),
    "coupling for offset shafts": (
        function("x", [0, 1], 360, 360, reversible=True),
        "oldham",
        "just as the input",
    ),
    "hand pump": (converts("oscillating", "sliding", speed="low"), "fixed-block", "handle"),
    "ellipsograph": ({"task": "path", "points": ELLIPSE}, "elliptic-trammel", "ellipse"),
    "vibration table": (
        function("sin(x)", [0, 1.5], 86, 10, output="sliding"),
        "scotch-yoke",
        "exactly the sine",
    ),
    "ship's steering gear": (
        function("tan(x)", [-0.6, 0.6], 69, 400, output="sliding", input="oscillating"),
        "tangent",
        "exactly the tangent",
    ),
    "rotary pump": (converts("rotating", "rotating"), "double-crank", "unevenly"),
    "steering trapezoid": (
        {"task": "function", "pairs": STEERING, **converts("oscillating", "oscillating")},
        "triple-rocker",
        "5 such positions",
    ),
    "oven door": (
        motion([[0, 0, 90], [-300, -200, 0]], input="oscillating"),
        "triple-rocker",
        "oscillating to general",
    ),
    "lifting platform": (
        motion([[0, 0, 0], [30, 70, 0], [100, 100, 0]], load="heavy"),
        "parallelogram",
        "stays parallel",
    ),
    "loom with a dwell": ({"task": "dwell", "dwell": 90, "swing": 30}, "stephenson-3", "rests"),
    "solar tracker": (
        {"task": "spherical-motion", "poses": TRACKER},
        "spherical-four-bar",
        "fixed point",
    ),
    "toggle press": (
        converts("rotating", "sliding", load="heavy", self_locking=True),
        "watt-2",
        "multiplies force",
    ),
    "slotting machine's lever": (quick_return(2, swing=60), "oscillating-guide-bar", "90°"),
    "power hacksaw": (quick_return(1.2, stroke=150), "slider-crank", "offset"),
    "concealed cabinet hinge": (motion(HINGE, input="oscillating"), "watt-1", "7 general"),
    "landing gear": (
        motion([[0, 0, 0], [80, 90, 100]], input="oscillating", self_locking=True),
        "double-rocker",
        "dead point",
    ),
    "jaw crusher": (quick_return(1.15, swing=5, load="heavy"), "crank-rocker", "heavy load"),
    "walking beam": (
        {"task": "straight-line", "length": 100, "require": CRANK},
        "crank-rocker",
        "Hoeken",
    ),
    "wide-angle wiper": (quick_return(1, swing=170), "watt-2", "two stages"),
}
