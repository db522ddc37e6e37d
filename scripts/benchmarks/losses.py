"""Drives: how long they take, and whether their errors are what they say."""
import statistics

from .bench import CABLE, MATERIAL, Bench, Json
from .designs import Draw, material
from .large import TAPE, magnet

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


def accuracy(bench: Bench, count: int = 100) -> None:
    def losses(tolerance: float) -> list[tuple[list[float], float]]:
        cases = [random_case(seed) for seed in range(count)]
        columns = {key: [case[key] for case in cases] for key in cases[0]}
        columns["drive"] = [{**drive, "tolerance": tolerance} for drive in columns["drive"]]
        bench.run({"case": {}, "sweep": {"design": {"zip": columns}}}, threads=2, may_fail=True)
        return list(zip(bench.column("strand_loss").tolist(), bench.column("loss_error")))

    errors, ratios, failed = [], [], 0
    for (strands, estimate), (finer, _) in zip(losses(1e-2), losses(1.5e-3)):
        loss, right = (sum(each for each in values if each == each) for values in (strands, finer))
        failed += estimate != estimate
        if loss > 0 and right > 0:
            errors.append(abs(loss / right - 1))
            ratios.append(estimate / abs(loss - right))
    bench.row(f"Of {count} random drives, not ok", failed, "cases", most=0)
    bench.row("The largest error", 100 * max(errors), "tolerances", most=1, note=f"of {len(errors)}")
    bench.row("loss_error covers the error in", 100 * statistics.fmean(each >= 1 for each in ratios), "%", least=95)
