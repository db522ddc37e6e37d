"""What a formula or a table costs beside the built-in law, and the extraction of a local Jc."""
import math

from .bench import OBLIQUE, Bench, Json, width_sweep

CASES = 3000


def elliptic(field: float, angle: float) -> float:
    turned = math.radians(angle)
    return float(4.75e10 / (1 + field * math.hypot(0.25 * math.sin(turned), math.cos(turned)) / 0.035) ** 0.6)


def table_lines(header: str, scale: float) -> list[str]:
    """1,000 points of the Table II law."""
    fields = [0, *(0.005 * 1.3**i for i in range(24))]
    return [header, *(f"{b},{4.5 * a},{scale * elliptic(b, 4.5 * a)}" for b in fields for a in range(40))]


def costs(bench: Bench) -> None:
    formula = "4.75e10/(1 + B*sqrt(cos(theta)^2 + (0.25*sin(theta))^2)/0.035)^0.6"
    others: list[tuple[str, Json, float]] = [
        ("table", {"model": "table", "data": table_lines("B (T),Angle (deg),Jc (A/m^2)", 1), "n": 21}, 2),
        ("formula", {"model": "expression", "jc": formula, "n": 21}, 4),
    ]
    for name, material, most in others:
        base, other = bench.interleave(
            lambda: bench.run(width_sweep(CASES, field=OBLIQUE)),
            lambda: bench.run(width_sweep(CASES, field=OBLIQUE, material=material)),
        )
        bench.row(f"A case with a {name} against elliptic, oblique field", other / base, "times", most=most)
    data = bench.folder / "tape.csv"
    data.write_text("\n".join(table_lines("B (T),Angle (deg),Ic (A/m)", 1e-6)))
    fit = [bench.program, "fit", data, "-o", bench.folder / "tape.json", "--force"]
    bench.row("Extraction from 1,000 points", bench.interleave(lambda: bench.time_command(fit))[0], "s", most=2)
