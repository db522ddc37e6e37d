"""Devices in three dimensions."""
from pathlib import Path
from typing import Optional

from .bench import MATERIAL, Bench, Json
from .large import TAPE
from .ordinary import shared_folder

PACK: Json = {"cable": TAPE, "turn_pitch": 2.5e-4, "pancake_pitch": 4.6e-3}


def case_of(geometry: Json, **keys: Json) -> Json:
    return {"case": {"geometry": geometry, "material": MATERIAL, "solver": {"tolerance": 3e-3}, **keys}}


def racetrack(turns: int) -> Json:
    return case_of({"type": "coil", **PACK, "inner_radius": 0.025, "straight": 0.25, "turns": turns, "pancakes": 8})


def corc() -> Json:
    layers = [
        {"radius": 2.8e-3 + 1e-4 * k, "tapes": 3, "pitch": (-1) ** k * (0.021 + 0.00071 * k + 0.00003 * k**1.5)}
        for k in range(12)
    ]
    return case_of({"type": "corc", "width": 4e-3, "thickness": 1e-6, "layers": layers}, field={"magnitude": 0.5})


def stellarator(file: str) -> Json:
    symmetry = {"copies": 4, "stellarator_symmetry": True}
    return case_of({"type": "path", "path": {"file": file}, **PACK, "turns": 50, "pancakes": 4, **symmetry})


def works(folder: Optional[Path]) -> list[tuple[str, Json, float]]:
    """Each with the most time that it may take, in P. The stellarator's coils are in the folder."""
    listed = [("Racetrack of 8 pancakes x 50 turns", racetrack(50), 30.0), ("CORC of 12 layers x 3 tapes", corc(), 60)]
    if folder:
        coils = str(folder / "data/simsopt-HSX.dat")
        listed.append(("HSX: 48 coils of 4 pancakes x 50 turns", stellarator(coils), 300))
    return listed


def devices(bench: Bench) -> None:
    unit = bench.unit()
    for name, sweep, most in works(shared_folder(bench)):
        timing = bench.run(sweep, threads=2)
        bench.row(f"{name}, two threads", timing.seconds / unit, "P", most=most, note=f"{timing.seconds:.3g} s")
        bench.row("Its memory", timing.megabytes, "MB", most=1024)
    small, large = (bench.solve(racetrack(turns), threads=2) for turns in (50, 500))
    bench.row("Ten times the racetrack's turns: time", large.seconds / small.seconds, "times", most=12)
    bench.row("Ten times the racetrack's turns: memory", large.megabytes / small.megabytes, "times", most=12)
