"""Ordinary designs of every kind: how long the slowest take, and whether their errors are what they say."""
import json
import statistics
from pathlib import Path
from typing import Optional

from .bench import Bench, Json, Timing
from .designs import design
from .large import magnet

FINE_TOLERANCE = 4e-5


def shared_folder(bench: Bench) -> Optional[Path]:
    """The inputs lie beside the peer."""
    if bench.peer and (bench.peer.parent / "realistic-cases.json").exists():
        return bench.peer.parent.resolve()
    print("  needs the folder of the peer")
    return None


def with_full_paths(case: Json, folder: Path) -> Json:
    material = case["material"]
    return {**case, "material": {**material, "file": str(folder / material["file"])}} if "file" in material else case


def realistic(bench: Bench) -> None:
    folder = shared_folder(bench)
    if not folder:
        return
    unit, timings = bench.unit(), dict[str, Timing]()
    for entry in json.loads((folder / "realistic-cases.json").read_text()):
        timings[entry["name"]] = bench.solve({"case": with_full_paths(entry["case"], folder)})
    seconds = [timing.seconds for timing in timings.values()]
    slowest = max(timings, key=lambda name: timings[name].seconds)
    median = f"median {1e3 * statistics.median(seconds):.2g} ms; P is {unit:.3g} s"
    bench.row(f"{len(seconds)} realistic cases, all ok", sum(seconds) / unit, "P", most=35, note=median)
    bench.row("The slowest of them", max(seconds) / unit, "P", most=5, note=slowest)
    bench.row("The most memory of any", max(timing.megabytes for timing in timings.values()), "MB", most=300)


def hard(bench: Bench) -> None:
    folder = shared_folder(bench)
    if not folder:
        return
    unit = bench.unit()

    faults = folder / "faults/solver"

    def fault(name: str) -> Json:
        case: Json = json.loads((faults / name / "sweep.json").read_text())["case"]
        return case

    pancake = fault("tight-pancake-memory")
    for name, case, most in (
        ("A tight pancake", pancake, 2),
        ("The same with a Hilton-type law", {**pancake, "material": fault("twisted-stack-slow")["material"]}, 2),
        ("A twisted stack with that law", fault("twisted-stack-slow"), 5),
        ("A stack with a peak of 1.5 degrees", fault("narrow-peak-stack-stalls"), 30),
        ("A Roebel cable with an infinite peak", fault("perpendicular-power-law-stalls"), 30),
    ):
        seconds = bench.interleave(lambda: bench.solve({"case": case}), rounds=3)[0]
        bench.row(name, seconds / unit, "P", most=most)
        if most == 2:
            bench.row("Its memory", bench.run({"case": case}).megabytes, "MB", most=150)
    words = ["detail", bench.result, "-o", bench.folder / "detail.h5", "--force"]
    solve, detail = bench.interleave(
        lambda: bench.run(magnet(32, 200)), lambda: bench.time_command([bench.program, *words], threads=1)
    )
    bench.row("The detail of 32 pancakes x 200 turns", detail / solve, "runs", most=3, note=f"{detail:.2g} s")


def accuracy(bench: Bench, count: int = 1000) -> None:
    """Where the finer solve misses its tolerance within its iterations and memory, its best value serves."""
    cases = [design(seed, most_turns=40) for seed in range(count)]
    columns = {key: [case.get(key, {}) for case in cases] for key in KEYS}
    sweep: Json = {"case": {}, "sweep": {"design": {"zip": columns}}}
    bench.run(sweep, threads=2, may_fail=True)
    ic, estimates, solved = bench.column("ic"), bench.column("ic_error"), bench.column("status") == 1
    sweep["case"] = {"solver": {"tolerance": FINE_TOLERANCE, "max_iterations": 150}}
    bench.run(sweep, threads=2, may_fail=True, options=["--memory", "120M"])
    finer = bench.column("best_ic")
    known = solved & (bench.column("best_ic_error") < 3e-4 * finer)
    errors, estimates = abs(ic - finer)[known], estimates[known]
    bench.row(f"Of {count} random designs, not ok", count - solved.sum(), "cases", most=0)
    bench.row("The largest error", 1e3 * (errors / ic[known]).max(), "tolerances", most=1, note=f"of {known.sum()}")
    bench.row("ic_error covers the error in", 100 * (estimates >= errors).mean(), "%", least=95)
    bench.row("ic_error over the error, at the median", statistics.median(estimates / errors), "times", most=10)


KEYS = ("geometry", "material", "field", "criterion", "sharing")
