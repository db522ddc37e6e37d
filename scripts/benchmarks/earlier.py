"""What a change has cost: this build's time over an earlier one's, on cases that both can solve."""
import json

from . import spatial
from .bench import FILAMENT, OBLIQUE, Bench, Json, width_sweep
from .large import magnet
from .ordinary import shared_folder, with_full_paths


def compare_on(bench: Bench, earlier: Bench, sweep: Json, rounds: int) -> tuple[float, float]:
    now, then = bench.interleave(lambda: bench.solve(sweep), lambda: earlier.solve(sweep), rounds=rounds)
    return now, then


def compare(bench: Bench, earlier: Bench) -> None:
    folder = shared_folder(bench)
    works = [
        ("Table II cable, filament", width_sweep(10000, solver=FILAMENT), 1.03),
        ("The same in an oblique field", width_sweep(5000, solver=FILAMENT, field=OBLIQUE), 1.03),
        ("Table II cable, default method", width_sweep(5000), 1.03),
        ("32 pancakes x 200 turns", magnet(32, 200), 1.15),
        *((name, sweep, 1.5) for name, sweep, _ in spatial.works(folder)),
        ("Racetrack of 8 pancakes x 500 turns", spatial.racetrack(500), 1.5),
    ]
    for name, sweep, most in works:
        now, then = compare_on(bench, earlier, sweep, rounds=7)
        bench.row(name, now / then, "times", most=most, note=f"{then:.3g} s to {now:.3g} s")
    if folder:
        cases = [entry["case"] for entry in json.loads((folder / "realistic-cases.json").read_text())]
        times = [compare_on(bench, earlier, {"case": with_full_paths(case, folder)}, rounds=3) for case in cases]
        now, then = map(sum, zip(*times))
        bench.row(f"{len(cases)} realistic cases", now / then, "times", most=1.1, note=f"{then:.3g} s to {now:.3g} s")
