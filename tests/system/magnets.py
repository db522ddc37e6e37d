"""Coils, and closed forms to hold them against."""
import numpy as np
from scipy.special import ellipe, ellipk

from support import MU0, stack

UNIFORM = {"model": "elliptic", "jc0": 2e10, "bc": 1, "k": 1, "b": 0, "n": 20}
WARM = {"model": "expression", "n": 30, "jc": "6e11*max(0,1-T/92)^1.8/(1+sqrt((0.2*Bpar)^2+Bperp^2)/0.4)^0.65"}


def coil(radius=0.02, turns=4, pancakes=1, **keys):
    sizes = {"turn_pitch": 3e-4, "pancake_pitch": 5e-3}
    return {"cable": stack(1), "inner_radius": radius, "turns": turns, "pancakes": pancakes, **sizes, **keys}


def alone(one_coil):
    return {"type": "coil", **one_coil}


def magnet(*coils):
    return {"type": "magnet", "coils": list(coils)}


def mutual(a, b, distance):
    """Maxwell's formula for two coaxial rings."""
    m = 4 * a * b / ((a + b) ** 2 + distance**2)
    return MU0 * np.sqrt(a * b / m) * ((2 - m) * ellipk(m) - 2 * ellipe(m))


def ring_field(a, x, r):
    """Axial and radial, of one ampere."""
    far, near = (a + r) ** 2 + x**2, (a - r) ** 2 + x**2
    k, e, scale = ellipk(4 * a * r / far), ellipe(4 * a * r / far), MU0 / (2 * np.pi * np.sqrt(far))
    return scale * (k + (a**2 - r**2 - x**2) / near * e), scale * x / r * (
        (a**2 + r**2 + x**2) / near * e - k
    )


def on_axis(solenoid, x):
    """The field of a thick solenoid."""
    inner, outer, length = (solenoid[key] for key in ("inner_radius", "outer_radius", "length"))
    ends = np.array([length / 2, -length / 2]) + solenoid.get("x", 0) - x
    terms = ends * np.log((outer + np.hypot(outer, ends)) / (inner + np.hypot(inner, ends)))
    return MU0 * solenoid["current_density"] / 2 * (terms[0] - terms[1])
