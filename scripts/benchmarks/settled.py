"""Whether the results beside Ic have their stated accuracy, on seeded designs against much finer solves."""
import json
import math
import subprocess
from collections import Counter
from typing import Callable, Optional

from . import designs, spatial_designs
from .bench import Bench, Json

TOLERANCE, ACCURACY = 1e-3, 5e-3
REFINED = ("b_max", "limit_b", "b_centre", "inductance", "energy", "hoop_stress", "homogeneity")

# Below these a field and a homogeneity are held to an absolute error: docs/result-file.md.
LEAST_FIELD, LEAST_HOMOGENEITY = 1e-3, 2e-4


def solve(bench: Bench, case: Json, solver: Optional[Json] = None) -> Json:
    sweep = json.dumps({"case": {**case, "solver": solver or {}}})
    done = subprocess.run([bench.program, "solve", "-"], input=sweep, capture_output=True, text=True)
    result: Json = json.loads(done.stdout)
    return result


def name_one_place(result: Json, finer: Json) -> bool:
    """Several places may be equally weak, and `limit_b` is of the one that a solve names."""
    apart = abs((result.get("limit_position") or 0) - (finer.get("limit_position") or 0))
    turn_length = (result.get("tape_length") or 0) / len(result["p"])
    return bool(result["limit_strand"] == finer["limit_strand"] and apart <= 0.02 * turn_length)


def errors_of(result: Json, finer: Json) -> dict[str, float]:
    """Each as a share of what is allowed. A result that either solve lacks is left out."""
    least_field = LEAST_FIELD * (finer["b_max"] or 0)
    floors = {"b_centre": least_field, "homogeneity": LEAST_HOMOGENEITY}
    errors = {"ic": abs(result["ic"] / finer["ic"] - 1) / TOLERANCE}
    for name in REFINED:
        if result.get(name) is not None and finer.get(name) is not None:
            scale = max(abs(finer[name]), floors.get(name, 0))
            errors[name] = abs(result[name] - finer[name]) / scale / ACCURACY
    if not name_one_place(result, finer):
        errors.pop("limit_b", None)
    fields = [[each[f"probe_b{axis}"][0] for axis in "xyz"] for each in (result, finer)]
    if None not in fields[0] + fields[1]:
        errors["probe"] = math.dist(*fields) / max(math.hypot(*fields[1]), least_field) / ACCURACY
    errors["p"] = max(abs(p - fine_p) for p, fine_p in zip(result["p"], finer["p"])) / ACCURACY
    return errors


def compare(bench: Bench, design: Callable[[int], Json], seeds: range, finer_solver: Json) -> None:
    worst, counts = dict[str, tuple[float, int]](), Counter[str]()
    for seed in seeds:
        case = design(seed)
        result = solve(bench, case)
        counts["failed"] += result["status"] != "ok"
        counts["warned"] += any(warning.startswith("no_") for warning in result["warnings"])
        finer = solve(bench, case, finer_solver) if result["status"] == "ok" else result
        if finer["status"] != "ok":
            continue
        counts["compared"] += 1
        counts["covered"] += abs(result["ic"] - finer["ic"]) <= result["ic_error"] + finer["ic_error"]
        for name, error in errors_of(result, finer).items():
            worst[name] = max(worst.get(name, (0, seed)), (error, seed))
    bench.row(f"Of {len(seeds)} designs, not ok", counts["failed"], "cases", most=0)
    bench.row("With a result that is NaN, and its warning", counts["warned"], "cases", most=len(seeds) // 50)
    compared = f"of {counts['compared']}"
    bench.row("ic_error covers the error in", 100 * counts["covered"] / counts["compared"], "%", 95, note=compared)
    for name, (error, seed) in worst.items():
        bench.row(f"The largest error of {name}, over that allowed", error, "", most=1, note=f"seed {seed}")


def planar_design(seed: int) -> Json:
    draw, case = designs.Draw(seed), designs.design(seed, most_turns=30)
    radius = case["geometry"].get("inner_radius")
    if radius is None:
        return {**case, "probes": [[draw.uniform(-5e-3, 5e-3), draw.uniform(-5e-3, 5e-3)]]}
    probe = [draw.uniform(0, 0.01), radius * draw.uniform(0.5, 1.3)]
    return {**case, "probes": [probe], "dsv": radius * draw.uniform(0.1, 1.8)}


def in_the_plane(bench: Bench) -> None:
    compare(bench, planar_design, range(1000, 1300), {"tolerance": 1e-4, "max_iterations": 120})


def in_space(bench: Bench) -> None:
    compare(bench, spatial_designs.design, range(4000, 4200), {"tolerance": 1.5e-4})
