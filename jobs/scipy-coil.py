"""A Solver inside scipy.optimize.

It spaces a split pair for the most even field, and then finds the bore at which the pair gives 2.5 T at Ic.
"""
from pathlib import Path

from scipy.optimize import brentq, minimize_scalar

import icsweep

pair = {
    "type": "coil",
    "cable": {"type": "stack", "strands": 1, "width": "4 mm", "thickness": "1 um"},
    "inner_radius": "30 mm",
    "turns": 60,
    "turn_pitch": "0.1 mm",
    "pancakes": 2,
    "pancake_pitch": "30 mm",
}
material = {"include": Path(__file__).parent / "materials/high-field.json"}
solver = icsweep.Solver({"geometry": pair, "material": material, "temperature": "20 K", "dsv": "4 mm"})


def unevenness(spacing: float) -> float:
    return float(solver.solve({"geometry.pancake_pitch": spacing}).homogeneity)


def excess_field(radius: float) -> float:
    """Leaves the solver at this radius, with its best spacing."""
    solver.set("geometry.inner_radius", radius)
    best = minimize_scalar(unevenness, bounds=(radius / 2, 2 * radius), options={"xatol": 1e-6}, method="bounded")
    print(f"radius {1e3 * radius:.2f} mm: spacing {1e3 * best.x:.2f} mm")
    return solver.solve({"geometry.pancake_pitch": best.x}).b_centre - 2.5


excess_field(brentq(excess_field, 0.01, 0.05, xtol=1e-5))
found = solver.solve()
print(f"{found.b_centre:.2f} T at {found.ic:.0f} A, even to {1e6 * found.homogeneity:.0f} ppm")
