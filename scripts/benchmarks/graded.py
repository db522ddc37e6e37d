"""A magnet as it is built: graded, nested and in an outsert."""
from .bench import Bench, Json

COLD_TAPE: Json = {
    "model": "expression",
    "n": 30,
    "jc": "6e11*max(0,1-T/92)^1.8/(1+sqrt((0.2*Bpar)^2+Bperp^2)/0.4)^0.65",
}
OUTSERT: Json = {"inner_radius": 0.12, "outer_radius": 0.2, "length": 0.4, "current_density": 1e8}


def graded_coil(radius: float, turns: int) -> list[Json]:
    """Twenty pancakes, of wider tape towards the ends, where the field is across it."""
    parts: list[Json] = []
    reached = 0.0
    for width, pancakes in ((4e-3, 5), (6e-3, 3), (12e-3, 2)):
        pitch = width + 5e-4
        cable = {"type": "stack", "strands": 1, "width": width, "thickness": 1e-6}
        part: Json = {"cable": cable, "inner_radius": radius, "turns": turns, "turn_pitch": 1.2e-4}
        middle = reached + pancakes * pitch / 2
        parts += [{**part, "pancakes": pancakes, "pancake_pitch": pitch, "x": side * middle} for side in (-1, 1)]
        reached += pancakes * pitch
    return parts


def insert(turns: int) -> Json:
    """Of 40 times `turns` turns."""
    geometry = {"type": "magnet", "coils": graded_coil(0.02, turns) + graded_coil(0.065, turns)}
    return {"geometry": geometry, "material": COLD_TAPE, "temperature": 20, "field": {"coils": [OUTSERT]}}


def magnets(bench: Bench) -> None:
    unit, sweep = bench.unit(), {"case": insert(250)}
    seconds = bench.interleave(lambda: bench.run(sweep, threads=2), rounds=3)[0]
    bench.row("Graded magnet of 10,000 turns, two threads", seconds / unit, "P", most=20, note=f"{seconds:.3g} s")
    bench.row("Its memory", bench.run(sweep, threads=2).megabytes, "MB", most=500)
    loaded = {**insert(25), "current": 0.6 * float(bench.column("ic")[0])}
    plain, with_t_cs = bench.interleave(
        lambda: bench.solve({"case": insert(25)}), lambda: bench.solve({"case": loaded, "output": {"t_cs": True}})
    )
    bench.row("The same of 1,000 turns: with t_cs, over Ic alone", with_t_cs / plain, "solves", most=6)
