"""Small cases on one core, against the paper's Octave code; and two cores against one."""
import subprocess

from .bench import FILAMENT, OBLIQUE, Bench, Json, width_sweep

CASES = 20000


def against_octave(bench: Bench) -> None:
    works: list[tuple[str, Json, float]] = [
        ("Table II cable, filament", width_sweep(CASES, solver=FILAMENT), 1000),
        ("The same in an oblique field", width_sweep(CASES, solver=FILAMENT, field=OBLIQUE), 400),
        ("Table II cable, default method", width_sweep(CASES), 700),
    ]
    kernels = bench.kernels()
    for name, sweep, target in works:
        for kernel in kernels[:2]:
            octave, whole = bench.interleave(lambda: bench.run_peer("octave"), lambda: bench.run(sweep, kernel=kernel))
            each = whole / CASES
            bench.row(
                f"{name} ({kernel})",
                octave / each,
                "times",
                least=target if kernel == kernels[0] else None,
                note=f"{each * 1e6:.1f} us a case; Octave {octave * 1e3:.0f} ms",
            )


def two_cores(bench: Bench) -> None:
    sweep = width_sweep(15 * CASES, solver=FILAMENT)
    one, ranks, threads = bench.interleave(
        lambda: bench.run(sweep), lambda: bench.run(sweep, ranks=2), lambda: bench.run(sweep, threads=2), rounds=3
    )
    bench.row("300,000 cases, two ranks against one", one / ranks, "times", least=1.8)
    bench.row("300,000 cases, two threads against one", one / threads, "times", least=1.8)


def near_the_peak(bench: Bench) -> None:
    build = bench.program.parent
    for kernel in bench.kernels()[:2]:
        bench.time_command(["cmake", "--build", build, "--target", f"peak-{kernel}"])
        peak, spectral, blocks = map(float, subprocess.check_output([build / f"peak-{kernel}"]).split())
        bench.row(f"Bare multiply-adds in double precision ({kernel})", peak, "GFLOP/s")
        bench.row(f"The filament method's spectral sum ({kernel})", 100 * spectral / peak, "% of that")
        bench.row(f"The strip method's block sum, in floats ({kernel})", 50 * blocks / peak, "% of twice that")
