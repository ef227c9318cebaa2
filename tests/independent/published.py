"""The standard four-bar problems of path and function generation, with the figures to beat.

The paths are from Cabrera et al. 2002 and Acharyya and Mandal 2009, as given in the CC0 data of
doi:10.3390/sym14020381. Each figure is the sum of squared distances of the best published design
with a full crank and a link ratio of at most 10; that for eighteen points is by Bulatovic et al.
2016.

The functions are the classic ones. Each figure, in degrees, was reached by a local minimax search
with free start angles and a link ratio of at most 10, so it is attainable but not proven best.
"""

import math


def _path(points, timing=None):
    rows = [[float(part) for part in point.split(",")] for point in points.split()]
    task = {
        "task": "path",
        "points": rows,
        "require": {"full_rotation": True, "max_link_ratio": 10},
    }
    return task | ({"timing": list(timing)} if timing else {})


def _function(text, x, input_sweep, output_sweep):
    sweeps = {"input_sweep": input_sweep, "output_sweep": output_sweep}
    return {
        "task": "function",
        "function": text,
        "x": x,
        **sweeps,
        "require": {"max_link_ratio": 10},
    }


PATHS = {
    "line": (_path("20,20 20,25 20,30 20,35 20,40 20,45"), 1.31e-11),
    "eighteen points": (
        _path(
            "0.5,1.1 0.4,1.1 0.3,1.1 0.2,1.0 0.1,0.9 0.05,0.75 0.02,0.6 0.0,0.5 0.0,0.4 "
            "0.03,0.3 0.1,0.25 0.15,0.2 0.2,0.3 0.3,0.4 0.4,0.5 0.5,0.7 0.6,0.9 0.6,1.0",
            range(0, 341, 20),
        ),
        0.009115,
    ),
    "arc": (
        _path("0,0 1.9098,5.8779 6.9098,9.5106 13.09,9.5106 18.09,5.8779 20,0", range(30, 181, 30)),
        2.5804,
    ),
    "ellipse": (
        _path(
            "20,10 17.66,15.142 11.736,17.878 5,16.928 0.60307,12.736 0.60307,7.2638 5,3.0718 "
            "11.736,2.1215 17.66,4.8577 20,10"
        ),
        0.000402,
    ),
}
FUNCTIONS = {
    "log10(x)": (_function("log10(x)", [1, 2], 60, -60), 0.001038),
    "sin(x)": (_function("sin(x)", [0, math.pi / 2], 90, 90), 0.1906),
    "exp(x)": (_function("exp(x)", [0, 1], 90, -90), 0.007904),
    "x^1.5": (_function("x^1.5", [0, 1], 90, 90), 0.01432),
    "x^2": (_function("x^2", [0, 1], 90, 90), 0.06716),
}
