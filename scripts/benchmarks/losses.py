"""Drives: how long they take, and whether their errors are what they say."""
from typing import Any, Sequence

import numpy as np

from .bench import CABLE, MATERIAL, Bench, Json
from .designs import Draw, material
from .large import TAPE, magnet

TOLERANCE = 1e-2
NOT_PERIODIC, NO_STRAND_LOSS, NO_B_SCREENING = 64, 32768, 65536

OF_THE_STACK: Json = {"model": "elliptic", "jc0": 2.8e10, "bc": 0.04265, "k": 0.29515, "b": 0.7, "n": 38}


def cycle(geometry: Json, law: Json, current: float) -> Json:
    return {"case": {"geometry": geometry, "material": law, "drive": {"frequency": 50, "current": current}}}


def stack_of_2000() -> Json:
    """The large-scale test of Berrospe-Juarez, Zermeno, Trillaud and Grilli."""
    tapes = [{"x": 4.4e-3 * pancake, "y": 2.93e-4 * turn} for pancake in range(10) for turn in range(200)]
    return cycle({"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": tapes}, OF_THE_STACK, 11 * 2000)


def times(bench: Bench) -> None:
    unit = bench.unit()
    for name, sweep, most in (
        ("One tape at 70 A", cycle(TAPE, OF_THE_STACK, 70), 0.2),
        ("Table II cable at 350 A", cycle(CABLE, MATERIAL, 350), 2),
    ):
        bench.row(f"{name}, one cycle", bench.interleave(lambda: bench.solve(sweep))[0] / unit, "P", most=most)
    ramped = magnet(32, 200)
    bench.run(ramped)
    ramped["case"]["drive"] = {"times": [0, 100], "current": [0, 0.7 * float(bench.column("ic")[0])]}
    for name, sweep, most in (("2,000 tapes at 11 A", stack_of_2000(), 300), ("6,400 turns, ramped", ramped, 1000)):
        timing = bench.run(sweep, threads=2)
        bench.row(f"{name}, two threads", timing.seconds / unit, "P", most=most, note=f"{timing.seconds:.3g} s")
        bench.row("Its memory", timing.megabytes, "MB", most=2048)


def random_case(seed: int) -> Json:
    """n from 10 to 200, from 1 % of Ic to above it, and from microhertz to kilohertz."""
    draw = Draw(seed)
    tape: Json = {**TAPE, "width": draw.choice([2e-3, 4e-3, 12e-3]), "pitch": draw.spread(1e-4, 5e-4)}
    coil: Json = {"type": "coil", "cable": tape, "inner_radius": draw.spread(0.01, 0.1), "turn_pitch": tape["pitch"]}
    geometry: Json = draw.choice([tape, tape, {**tape, "strands": 2}, {**tape, "strands": 3}, {**coil, "turns": 2}])
    law = material(draw)
    while "exp(" in law.get("jc", ""):
        law = material(draw)
    drive: Json = {
        "frequency": draw.spread(1e-6, 1e3),
        "load": draw.choice([0, draw.spread(0.01, 1), draw.uniform(0.3, 1.1)]),
    }
    if not drive["load"] or draw.random() < 0.4:
        drive.update(field=draw.spread(1e-3, 0.5), phase=draw.choice([0, 90]))
        drive["angle"] = 0 if geometry["type"] == "coil" else draw.uniform(-70, 70)
    sharing = {"type": draw.choice(["equal", "equal", "parallel"])}
    return {"geometry": geometry, "material": {**law, "n": draw.spread(10, 200)}, "drive": drive, "sharing": sharing}


def random_winding(seed: int) -> Json:
    """Rows that are long enough for some turns to be interpolated, under a cycle or a ramp."""
    draw = Draw(seed)
    width, pitch = draw.choice([2e-3, 4e-3]), draw.spread(1e-4, 4e-4)
    tape: Json = {**TAPE, "width": width, "pitch": pitch}
    coil: Json = {"type": "coil", "cable": tape, "inner_radius": draw.spread(0.01, 0.1), "turn_pitch": pitch}
    coil.update(turns=draw.whole(10, 120), pancakes=draw.randint(1, 2), pancake_pitch=1.15 * width)
    geometry: Json = draw.choice([coil, coil, {**tape, "strands": draw.whole(8, 40)}])
    law: Json = {**MATERIAL, "bc": draw.spread(0.03, 0.2), "k": draw.spread(0.1, 1), "n": draw.spread(12, 35)}
    drive: Json = {"frequency": draw.spread(0.01, 100), "load": draw.uniform(0.3, 0.9)}
    if geometry is not coil and draw.random() < 0.6:
        drive.update(load=0, field=draw.spread(0.01, 0.3), angle=draw.choice([0, 30]))
    elif geometry is coil and draw.random() < 0.6:
        peak = draw.uniform(5, 10) * width / 1e-3
        drive = {"times": [0, 100, 200], "current": [0, peak, draw.choice([0, peak / 2, peak])]}
    return {"geometry": geometry, "material": law, "drive": drive, "sharing": {"type": "equal"}}


def solve_all(bench: Bench, cases: Sequence[Json], **drive: float) -> dict[str, Any]:
    """The drives' results, with some of their keys changed. A coil's `total` is in J, and a cable's in J/m."""
    columns = {key: [case[key] for case in cases] for key in cases[0]}
    columns["drive"] = [{**each, **drive} for each in columns["drive"]]
    bench.run({"case": {}, "sweep": {"design": {"zip": columns}}}, threads=2, may_fail=True)
    names = ("loss", "loss_per_length", "loss_error", "strand_loss", "b_screening", "warnings")
    results = {name: bench.column(name) for name in names}
    return {**results, "total": np.fmin(results["loss"], results["loss_per_length"])}


def compare_losses(bench: Bench, usual: dict[str, Any], right: dict[str, Any], counted: Any) -> None:
    counted = counted & (usual["total"] > 0) & (right["total"] > 0)
    errors = np.abs(usual["total"] - right["total"])[counted]
    largest = np.max(errors / right["total"][counted]) / TOLERANCE
    bench.row("The largest error of the loss", largest, "tolerances", most=1, note=f"of {len(errors)}")
    bench.row("loss_error covers the error in", 100 * np.mean(errors <= usual["loss_error"][counted]), "%", least=95)


def compare_others(bench: Bench, usual: dict[str, Any], right: dict[str, Any]) -> None:
    """A row holds no history, so b_screening is held to its last value, which is stricter than its largest."""
    lost = np.count_nonzero(usual["warnings"] & (NO_STRAND_LOSS | NO_B_SCREENING))
    bench.row("Drives whose strand_loss or b_screening did not settle", lost, "cases", most=0)
    for name in ("strand_loss", "b_screening"):
        values, finer = (each[name].reshape(len(each[name]), -1) for each in (usual, right))
        errors, scales = (np.fmax.reduce(np.abs(each), axis=1) for each in (values - finer, finer))
        counted = (scales > 0) & ~np.isnan(errors)
        largest = np.max(errors[counted] / scales[counted]) / TOLERANCE
        bench.row(f"The largest error of {name}", largest, "tolerances", most=2, note=f"of {counted.sum()}")


def against_finer(bench: Bench, kind: str, cases: Sequence[Json], tolerance: float) -> None:
    usual, finer = solve_all(bench, cases), solve_all(bench, cases, tolerance=tolerance)
    bench.row(f"Of {len(cases)} random {kind}, not ok", np.isnan(usual["total"]).sum(), "cases", most=0)
    compare_losses(bench, usual, finer, True)
    compare_others(bench, usual, finer)


def against_periodic(bench: Bench, count: int) -> None:
    """One cycle against the fifth, with n from 4 to 40."""
    cases = [random_case(seed) for seed in range(count)]
    for seed, case in enumerate(cases):
        case["material"]["n"] = Draw(-1 - seed).spread(4, 40)
    usual, fifth = solve_all(bench, cases), solve_all(bench, cases, cycles=5, tolerance=3e-3)
    warned = usual["warnings"] & NOT_PERIODIC > 0
    bench.row(f"Of {count} first cycles at low n, not_periodic", warned.sum(), "cases")
    compare_losses(bench, usual, fifth, ~warned)


def accuracy(bench: Bench) -> None:
    against_finer(bench, "drives", [random_case(seed) for seed in range(100)], 1.5e-3)
    against_finer(bench, "windings", [random_winding(seed) for seed in range(36)], 3e-3)
    against_periodic(bench, 60)
