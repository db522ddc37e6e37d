"""Seeded random designs of the kinds that people bring, with sharp peaks and power laws among their tapes."""
import math
import random

from .bench import Json

HILTON = "(8870/(B+13.8)^1.3+18500/(B+13.8)^0.809/sqrt((c*(B+(1/c)^(1/0.6))^0.6*cos(theta-t))^2+sin(theta-t)^2))/4e-9"
TWO_PEAKS = (
    "3e10*((1-s)/(1+B*sqrt(cos(theta-t)^2+0.04*sin(theta-t)^2)/b0)^0.7"
    "+s/(1+B*sqrt(sin(theta-p)^2+0.12*cos(theta-p)^2)/b0)^0.7)"
)


class Draw(random.Random):
    def spread(self, low: float, high: float) -> float:
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def whole(self, low: int, high: int) -> int:
        return int(self.spread(low, high + 1))


def material(draw: Draw) -> Json:
    n, tilt = draw.randint(15, 45), draw.choice([0, draw.uniform(-0.08, 0.08)])
    laws: list[tuple[str, Json]] = [
        (HILTON, {"c": draw.uniform(1, 3), "t": tilt}),
        (
            "3e11/(1+B)^0.65*(1+a*B/(B+2)/(1+(cos(theta-t)/w)^2))",
            {"a": draw.uniform(1, 4), "w": draw.spread(0.02, 0.15), "t": tilt},
        ),
        (
            "3e11/(1+B)^0.65+a/(1+B/10)^0.5*exp(-(cos(theta-t)/w)^2)",
            {"a": draw.uniform(1e11, 5e11), "w": draw.spread(0.025, 0.2), "t": tilt},
        ),
        (
            "j*sqrt(Bperp^2+k^2*Bpar^2)^(-a)",
            {"j": draw.spread(1e10, 2e11), "k": draw.spread(0.1, 1), "a": draw.uniform(0.3, 0.7)},
        ),
        ("j/(1+B/b0)", {"j": draw.spread(1e10, 6e10), "b0": draw.spread(0.03, 0.3)}),
        (
            TWO_PEAKS,
            {"s": draw.uniform(0.1, 0.5), "t": 3 * tilt, "p": draw.uniform(-0.3, 0.3), "b0": draw.spread(0.02, 0.2)},
        ),
        ("4e10/(1+hypot(Bperp,0.2*Bpar)/0.05)^0.5*max(0,1-hypot(Bperp,0.2*Bpar)/bi)^2", {"bi": draw.uniform(3, 9)}),
    ]
    if draw.random() < 0.2:
        sizes = {"jc0": draw.spread(1e10, 3e11), "bc": draw.spread(0.02, 0.5), "k": draw.spread(0.05, 1)}
        return {"model": "elliptic", **sizes, "b": draw.uniform(0.4, 1), "n": n}
    jc, parameters = draw.choice(laws)
    return {"model": "expression", "jc": jc, "parameters": parameters, "n": n}


def geometry(draw: Draw, most_turns: int) -> Json:
    width, pitch = draw.choice([2e-3, 3e-3, 4e-3, 6e-3, 12e-3]), draw.spread(5e-5, 2e-4)
    tape = {"width": width, "thickness": draw.choice([1e-6, 1.5e-6, 2e-6])}
    kind = draw.choice(["stack", "twisted", "roebel", "ring", "pancake", "magnet", "co-wound", "roebel coil"])
    if kind == "ring":
        count = draw.randint(3, 12)
        return {"type": "ring", **tape, "layers": [{"radius": width * count / 5.5, "tapes": count}]}
    cable: Json = {"type": "stack", **tape, "strands": 1, "pitch": pitch}
    if "roebel" in kind:
        cable = {**cable, "type": "roebel", "strands": draw.randint(4, 16), "gap": draw.uniform(0.1, 0.3) * width}
    elif kind in ("stack", "twisted"):
        cable = {**cable, "strands": draw.whole(1, 40 if kind == "stack" else 16), "twisted": kind == "twisted"}
    elif kind == "co-wound":
        cable["strands"] = draw.randint(2, 4)
    if kind in ("stack", "twisted", "roebel"):
        return cable
    return {
        "type": "coil",
        "cable": cable,
        "inner_radius": draw.spread(0.012, 0.15),
        "turns": draw.whole(2, max(2, most_turns // cable["strands"] // (3 if kind == "magnet" else 1))),
        "turn_pitch": cable["strands"] * pitch * draw.uniform(1, 1.6),
        "pancakes": {"pancake": 1, "magnet": draw.randint(3, 8)}.get(kind, draw.randint(1, 2)),
        "pancake_pitch": (2.3 if "roebel" in kind else 1) * width + draw.uniform(3e-4, 1e-3),
    }


def design(seed: int, most_turns: int = 100) -> Json:
    draw = Draw(seed)
    shape = geometry(draw, most_turns)
    strength = draw.spread(0.01, 10) if draw.random() < 0.6 or shape.get("twisted") else 0
    law = material(draw)
    strength = min(strength, 2) if "bi" in law.get("parameters", {}) else strength
    case = {"geometry": shape, "material": law, "criterion": draw.choice(["avg", "max", "worst_turn"])}
    if shape["type"] == "coil":
        case["field"] = {"axial": strength}
    else:
        case["field"] = {
            "magnitude": strength,
            "angle": draw.choice([0, 90, draw.uniform(0, 180), draw.uniform(80, 100)]),
        }
    if draw.random() < 0.25:
        length = {} if shape["type"] == "coil" else {"length": draw.spread(0.2, 10)}
        case["sharing"] = {"type": "parallel", "resistance": draw.choice([0, draw.spread(1e-8, 1e-6)]), **length}
    return case
