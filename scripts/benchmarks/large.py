"""Whole magnets, and how the cost grows with them."""
import math
import random

from .bench import CABLE, MATERIAL, Bench, Json

TAPE: Json = {"type": "stack", "strands": 1, "width": 4e-3, "thickness": 1e-6}


def magnet(pancakes: int, turns: int) -> Json:
    coil = {
        "type": "coil",
        "cable": TAPE,
        "inner_radius": 0.03,
        "turns": turns,
        "turn_pitch": 2e-4,
        "pancakes": pancakes,
        "pancake_pitch": 4.5e-3,
    }
    return {"case": {"geometry": coil, "material": MATERIAL}}


def free_tapes(count: int) -> Json:
    """At random angles, each somewhere in its own cell of a square grid, so that no two pairs lie alike."""
    draw, columns = random.Random(1).uniform, math.ceil(math.sqrt(count))
    tapes = [
        {
            "x": 5e-3 * (i % columns) + draw(0, 9e-4),
            "y": 5e-3 * (i // columns) + draw(0, 9e-4),
            "angle": draw(-180, 180),
        }
        for i in range(count)
    ]
    return {
        "case": {"geometry": {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": tapes}, "material": MATERIAL}
    }


def roebel_coil() -> Json:
    """The coil of Feel++'s public HTS example (feelpp-hts)."""
    cable = {**CABLE, "width": 5.5e-3, "gap": 1e-3, "pitch": 5.1e-5}
    law = (
        "max(4.9e10/(1+sqrt(Bpar^2+(8.3*Bperp)^2)/0.0046)^0.48, 4.9e10/(1+sqrt(Bperp^2+(1.8*Bpar)^2)/0.002)^0.48,"
        " 3.2e10/(1+sqrt(Bpar^2+(1.7*Bperp)^2)/0.032)^0.9)"
    )
    return {
        "case": {
            "geometry": {"type": "coil", "cable": cable, "inner_radius": 0.0430005, "turns": 9, "turn_pitch": 0.004204},
            "material": {"model": "expression", "n": 21, "jc": law},
        }
    }


def growth(bench: Bench, name: str, small: Json, large: Json) -> None:
    """The times are the solves' own, since the program's start would flatter the smaller one."""
    times = bench.interleave(lambda: bench.solve(small, threads=2), lambda: bench.solve(large, threads=2), rounds=3)
    sizes = [bench.run(sweep, threads=2).megabytes for sweep in (small, large)]
    bench.row(f"{name}: time", times[1] / times[0], "times", most=15, note=f"{times[0]:.3g} s to {times[1]:.3g} s")
    bench.row(f"{name}: memory", sizes[1] / sizes[0], "times", most=12, note=f"{sizes[0]:.0f} MB to {sizes[1]:.0f} MB")


def magnets(bench: Bench) -> None:
    whole = magnet(32, 200)
    for kernel in bench.kernels()[:2]:
        seconds = bench.interleave(lambda: bench.run(whole, threads=2, kernel=kernel))[0]
        bench.row(f"32 pancakes x 200 turns, two threads ({kernel})", seconds, "s", most=10)
        seconds = bench.interleave(lambda: bench.solve(roebel_coil(), kernel=kernel))[0]
        bench.row(f"Roebel coil with a formula, one thread ({kernel})", seconds * 1e3, "ms", most=50)
    bench.row("32 pancakes x 200 turns: memory", bench.run(whole, threads=2).megabytes, "MB", most=1024)
    growth(bench, "Ten times the turns a pancake", whole, magnet(32, 2000))
    growth(bench, "Ten times the pancakes", whole, magnet(320, 200))
    growth(bench, "500 to 5,000 free tapes", free_tapes(500), free_tapes(5000))
    one, two = bench.interleave(lambda: bench.solve(whole), lambda: bench.solve(whole, threads=2), rounds=9)
    bench.row("32 pancakes x 200 turns, two threads against one", one / two, "times", least=1.8)
