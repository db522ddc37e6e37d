"""Seeded random tape devices."""
import numpy as np

from support import stack


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def scattered_tapes(rng, count, width):
    """One in each cell of a grid, so that none overlap."""
    cell, columns = 1.25 * width, int(np.ceil(np.sqrt(count)))
    return [
        {
            "x": cell * (i % columns) + rng.uniform(0, 0.2 * width),
            "y": cell * (i // columns) + rng.uniform(0, 0.2 * width),
            "angle": rng.uniform(-180, 180),
            "width": width * rng.uniform(0.5, 1),
        }
        for i in range(count)
    ]


def random_cable(rng, most):
    """The cable, its strands, and the sides of a box round it."""
    count = int(log_uniform(rng, 1, most + 1))
    width, pitch = log_uniform(rng, 1e-3, 12e-3), log_uniform(rng, 5e-5, 1e-3)
    sizes = {"width": width, "thickness": log_uniform(rng, 0.8e-6, 3e-6)}
    kind = rng.choice(["stack", "roebel", "tapes"])
    if kind == "stack":
        return stack(count, pitch=pitch, **sizes), count, width, count * pitch
    if kind == "roebel":
        gap = rng.uniform(0.05, 0.5) * width
        return (
            {"type": "roebel", "strands": count, "gap": gap, "pitch": pitch, **sizes},
            count,
            2 * width + gap,
            count * pitch,
        )
    side = 1.25 * width * np.ceil(np.sqrt(count))
    return {"type": "tapes", "tapes": scattered_tapes(rng, count, width), **sizes}, count, side, side


def random_device(rng, most_strands=24, most_turns=12, steep=True, twisted=True):
    is_coil = rng.random() < 0.3
    geometry, strands, width, height = random_cable(rng, 3 if is_coil else most_strands)
    strength = rng.choice([0, log_uniform(rng, 0.005, 3)])
    field = {"magnitude": strength, "angle": rng.choice([0, 90, rng.uniform(-180, 180)])}
    sharing = {"type": "equal"}
    if rng.random() < 0.3:
        sharing = {
            "type": "parallel",
            "resistance": [log_uniform(rng, 1e-8, 1e-5) * (rng.random() < 0.8) for _ in range(strands)],
            **({} if is_coil else {"length": log_uniform(rng, 0.1, 10)}),
        }
    if is_coil:
        field = {"axial": strength * rng.choice([1, -1])}
        geometry = {
            "type": "coil",
            "cable": geometry,
            "inner_radius": width + log_uniform(rng, 5e-3, 0.2),
            "turns": int(rng.integers(1, most_turns + 1)),
            "turn_pitch": height * rng.uniform(1.05, 2),
            "pancakes": int(rng.integers(1, 4)),
            "pancake_pitch": width * rng.uniform(1.05, 2),
        }
    elif geometry["type"] == "stack" and twisted and rng.random() < 0.3:
        geometry["twisted"] = True
    material = {
        "model": "elliptic",
        "jc0": log_uniform(rng, 1e10, 1e11),
        "k": rng.uniform(0.05, 1),
        "bc": log_uniform(rng, 0.005 if steep else 0.02, 0.3),
        "b": rng.uniform(0.3, 1.5 if steep else 0.9),
        "n": log_uniform(rng, 5, 200),
        "scale": rng.uniform(0.7, 1.1, strands).tolist() if rng.random() < 0.2 else 1,
    }
    return {
        "geometry": geometry,
        "material": material,
        "field": field,
        "sharing": sharing,
        "criterion": rng.choice(["avg", "max", "worst_turn"]),
    }
