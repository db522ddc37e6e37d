"""What a change has cost: this build's time over an earlier one's, on cases that both can solve."""
from .bench import FILAMENT, OBLIQUE, Bench, width_sweep
from .large import magnet


def compare(bench: Bench, earlier: Bench) -> None:
    for name, sweep, most in (
        ("Table II cable, filament", width_sweep(10000, solver=FILAMENT), 1.03),
        ("The same in an oblique field", width_sweep(5000, solver=FILAMENT, field=OBLIQUE), 1.03),
        ("Table II cable, default method", width_sweep(5000), 1.03),
        ("32 pancakes x 200 turns", magnet(32, 200), 1.15),
    ):
        now, then = bench.interleave(lambda: bench.solve(sweep), lambda: earlier.solve(sweep), rounds=7)
        bench.row(name, now / then, "times", most=most, note=f"{then:.3g} s to {now:.3g} s")
