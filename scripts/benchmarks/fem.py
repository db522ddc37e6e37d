"""Finite elements against the paper's FreeFem++ code."""
from .bench import CABLE, MATERIAL, Bench, Json

FURTHER = 20


def against_freefem(bench: Bench) -> None:
    first: Json = {"case": {"geometry": CABLE, "material": MATERIAL, "solver": {"method": "fem"}}}
    more = {**first, "sweep": {"material.jc0": {"from": 4.75e10, "to": 4.5e10, "count": 1 + FURTHER}}}
    freefem, one = bench.interleave(lambda: bench.run_peer("freefem"), lambda: bench.run(first), rounds=3)
    bench.run(more)
    further = bench.column("seconds")[1:].mean()
    bench.row(
        "Table II cable by FEM: error against 538.69 A", 100 * abs(bench.column("ic")[0] / 538.69 - 1), "%", most=0.1
    )
    bench.row(
        "The whole run, with loading and meshing",
        freefem / one,
        "times",
        least=30,
        note=f"{one * 1e3:.0f} ms; FreeFem++ {freefem:.1f} s",
    )
    bench.row(
        "A further case on the same geometry", freefem / further, "times", least=100, note=f"{further * 1e3:.1f} ms"
    )
