"""pylinkage beside Linkwright, on the same tasks in the same process, on one core.

Install the dependency group ``peers``, then run ``python -m benchmarks.peers [--quick]``. Times are
processor times of library calls, after a first call that imports and compiles. A design works if
the independent simulator drives it through the targets in order, with no dead point on the way.
"""

from importlib.util import find_spec

from threadpoolctl import threadpool_limits

from benchmarks.measure import is_quick


def main() -> None:
    quick = is_quick(__doc__)
    # Without numba pylinkage still runs, but far below its real speed.
    if missing := [name for name in ("pylinkage", "numba") if not find_spec(name)]:
        print(f"Skipped: the comparison with pylinkage needs {' and '.join(missing)}.")
        print("Install the dependency group `peers`: `uv sync --group peers`.\n")
        return
    from benchmarks.peer_simulation import simulation
    from benchmarks.peer_synthesis import dyads, motions, paths

    with threadpool_limits(1):
        simulation(3 if quick else 10)
        dyads(20 if quick else 100)
        motions(2 if quick else 15)
        paths(1 if quick else 3)


if __name__ == "__main__":
    main()
