"""Small cases on one core, against the paper's Octave code; and two cores against one."""
from .bench import FILAMENT, Bench, Json, width_sweep

CASES = 20000


def against_octave(bench: Bench) -> None:
    octave = bench.peer_seconds("octave")
    works: list[tuple[str, Json, float]] = [
        ("Table II cable, filament", width_sweep(CASES, solver=FILAMENT), 250),
    ]
    kernels = bench.kernels()
    for name, sweep, target in works:
        for kernel in kernels[:2]:
            each = bench.run(sweep, kernel=kernel).seconds / CASES
            bench.row(f"{name} ({kernel})", octave / each, "times", least=target if kernel == kernels[0] else None,
                      note=f"{each * 1e6:.1f} us a case")


def two_cores(bench: Bench) -> None:
    sweep = width_sweep(10 * CASES, solver=FILAMENT)
    one = bench.run(sweep).seconds
    bench.row("200,000 cases, two ranks against one", one / bench.run(sweep, ranks=2).seconds, "times", least=1.8)
    bench.row("200,000 cases, two threads against one", one / bench.run(sweep, threads=2).seconds, "times", least=1.8)
