"""The engine apart from the solver: huge sweeps, uneven ones, and reading them back."""
import h5py

from .bench import CABLE, MATERIAL, Bench, Json


def cheap_sweep(cases: int) -> Json:
    """One line current, which is solved in one step."""
    return {
        "case": {
            "geometry": {**CABLE, "strands": 1},
            "material": MATERIAL,
            "solver": {"method": "filament", "elements": 1},
        },
        "sweep": {
            "geometry.width": {"from": 1e-3, "to": 4e-3, "count": cases // 1000},
            "field.magnitude": {"from": 0, "to": 1, "count": 1000},
        },
    }


def run_seconds(bench: Bench) -> float:
    """Without the launch."""
    with h5py.File(bench.result) as file:
        return float(file.attrs["run_seconds"])


def huge_sweeps(bench: Bench) -> None:
    million, ten_million = bench.interleave(
        lambda: bench.run(cheap_sweep(10**6)), lambda: bench.run(cheap_sweep(10**7)), rounds=3
    )
    bench.row("Time a case, ten million against one million", ten_million / 10 / million, "times", least=0.8, most=1.2)
    bench.row("Wall time a cheap case, with its solve", ten_million / 10, "us", most=2)
    bench.row(
        "Of that, outside the solve: hand-out, file, summary", (ten_million - bench.column("seconds").sum()) / 10, "us"
    )
    bench.row(
        "Memory a rank, ten million cases on two ranks",
        bench.run(cheap_sweep(10**7), ranks=2).megabytes,
        "MB",
        most=200,
    )
    for command in ("show", "export"):
        timing = bench.time_command([bench.program, command, bench.result])
        bench.row(
            f"Memory of `{command}` on that file", timing.megabytes, "MB", most=200, note=f"{timing.seconds:.1f} s"
        )


def uneven_sweeps(bench: Bench) -> None:
    for name, elements in (("last", [10] * 3 + [12000]), ("first", [12000] + [10] * 3)):
        sweep = {
            "case": {"geometry": CABLE, "material": MATERIAL, "solver": {"method": "filament"}},
            "sweep": {"solver.elements": elements, "geometry.width": {"from": 1e-3, "to": 4e-3, "count": 500}},
        }
        bench.run(sweep, ranks=2)
        seconds = bench.column("seconds").reshape(4, -1)
        spread = seconds.mean(axis=1).max() / seconds.mean(axis=1).min()
        bench.row(
            f"Two ranks busy, with the costly cases {name}",
            50 * seconds.sum() / run_seconds(bench),
            "%",
            least=90,
            note=f"costs vary {spread:.0f}-fold",
        )


def scattered_rows(bench: Bench) -> None:
    """With every other row pending, each block is one case: one round trip to the root, and one set of writes."""
    cases = 4000
    bench.run(cheap_sweep(cases))
    with h5py.File(bench.result, "r+") as file:
        file["status"][::2] = 0
    before = run_seconds(bench)
    bench.time_command(
        [bench.program, "run", bench.folder / "sweep.json", "-o", bench.result, "--resume", "--threads", 1]
    )
    bench.row("Handing out and writing a block of one case", (run_seconds(bench) - before) / (cases / 2) * 1e6, "us")


def costs(bench: Bench) -> None:
    huge_sweeps(bench)
    uneven_sweeps(bench)
    scattered_rows(bench)
