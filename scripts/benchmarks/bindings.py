"""A loop in Python, against a sweep of the same cases."""
import sys
import time
from typing import Any

import numpy as np

from .bench import FILAMENT, Bench, Json, Timing, width_sweep

CASES = 20000


def loop(solver: Any, sweep: Json) -> Timing:
    axis = sweep["sweep"]["geometry.width"]
    widths = np.linspace(axis["from"], axis["to"], axis["count"])
    start = time.perf_counter()
    currents = [solver.solve({"geometry.width": width}).ic for width in widths]
    seconds = time.perf_counter() - start
    if not np.isfinite(currents).all():
        sys.exit("a case of the loop failed")
    return Timing(seconds, 0)


def solver_loop(bench: Bench) -> None:
    sys.path.insert(0, str(bench.program.parent / "python"))
    import icsweep

    for name, sweep in (("default method", width_sweep(CASES)), ("filament", width_sweep(CASES, solver=FILAMENT))):
        solver = icsweep.Solver(sweep["case"], threads=1)
        looped, swept = bench.interleave(lambda: loop(solver, sweep), lambda: bench.run(sweep))
        note = f"{looped / CASES * 1e6:.1f} us against {swept / CASES * 1e6:.1f} us"
        bench.row(f"Table II in a Solver loop, against a sweep: {name}", looped / swept, "times", most=1.5, note=note)
