"""Seeded designs in three dimensions, with the shapes that are hard: sharp corners, tall packs, close returns and
crossings."""
from .bench import Json
from .designs import Draw

KINDS = ("racetrack", "tall", "pair", "polygon", "saddle", "toroid", "thin", "returning path", "crossing")


def material(draw: Draw) -> Json:
    sizes = {"jc0": draw.spread(1e10, 1e11), "bc": draw.spread(0.03, 0.5), "k": draw.spread(0.1, 1)}
    return {"model": "elliptic", **sizes, "b": draw.uniform(0.4, 0.9), "n": draw.randint(15, 40)}


def pack(draw: Draw, width: float, most_turns: int, most_pancakes: int) -> Json:
    return {
        "cable": {"type": "stack", "strands": 1, "width": width, "thickness": 1e-6},
        "turns": draw.whole(1, most_turns),
        "turn_pitch": draw.spread(1e-4, 6e-4),
        "pancakes": draw.whole(1, most_pancakes),
        "pancake_pitch": width * draw.spread(1.05, 2),
    }


def racetrack(draw: Draw, kind: str, width: float) -> Json:
    straight = draw.choice([1e-7, draw.spread(0.01, 3), draw.spread(0.01, 3)])
    if kind == "tall":
        winding = {**pack(draw, width, 2, 1), "pancakes": draw.whole(10, 40)}
        return {"type": "coil", **winding, "inner_radius": width * draw.spread(1.2, 8), "straight": straight}
    coil = {**pack(draw, width, 20, 3), "inner_radius": width * draw.spread(2, 25), "straight": straight}
    if kind == "racetrack":
        return {"type": "coil", **coil}
    if kind == "crossing":
        radius = width * draw.spread(10, 200)
        coil = {**coil, "turns": draw.whole(1, 6), "pancakes": 1, "inner_radius": radius, "straight": radius}
        longer = {"inner_radius": 0.6 * radius, "straight": 3 * radius, "x": width * draw.spread(1.1, 4)}
        return {"type": "magnet", "coils": [coil, {**coil, **longer, "direction": draw.choice([1, -1])}]}
    coil = {**coil, "turns": draw.whole(1, 4), "pancakes": 1}
    outside = coil["inner_radius"] + coil["turns"] * coil["turn_pitch"] * draw.spread(1, 5)
    place = draw.choice([{"inner_radius": outside}, {"x": width * draw.spread(1.1, 3)}])
    return {"type": "magnet", "coils": [coil, {**coil, **place, "direction": -1}]}


def path(draw: Draw, kind: str, width: float) -> Json:
    winding = pack(draw, width, 16, 1 if kind == "thin" else 3)
    if kind == "returning path":
        gap = draw.spread(1.5e-4, 2e-3)
        tapes = [{"x": 0, "y": 0}, {"x": 0, "y": gap, "direction": -1}]
        cable = {"type": "tapes", "width": width, "thickness": 1e-6, "tapes": tapes}
        winding = {**winding, "cable": cable, "turns": draw.whole(1, 3), "turn_pitch": 2 * gap, "pancakes": 1}
    build = winding["turns"] * winding["turn_pitch"]
    height = winding["pancakes"] * winding["pancake_pitch"]
    size = max(build, height) * draw.spread(12, 100)
    if kind == "saddle":
        series = {
            "x": [0, 0, 0, size * draw.uniform(0.05, 0.25), 0],
            "y": [0, 0, size],
            "z": [0, size * draw.uniform(0.6, 1), 0],
        }
        return {"type": "path", "path": {"fourier": series}, **winding, "rotation": draw.uniform(-30, 30)}
    # The formula that thin packs are checked against needs bends that are gentle beside the pack.
    least_radius = 5 * max(build, width) if kind == "thin" else max(build, width)
    radius = min(least_radius * draw.spread(1, 6), 0.45 * size)
    shape = {"shape": "rounded_polygon", "width": size, "height": size * draw.uniform(1, 3), "corner_radius": radius}
    if kind == "toroid":
        return {"type": "path", "path": {**shape, "x": size * draw.uniform(0.9, 1.5)}, **winding, "copies": 4}
    return {"type": "path", "path": shape, **winding}


def design(seed: int) -> Json:
    """Each has a probe near its winding. Thin packs have an even current, so that a formula gives their inductance."""
    draw, kind = Draw(seed), KINDS[seed % len(KINDS)]
    width, law = draw.choice([2e-3, 4e-3, 12e-3]), material(draw)
    if kind in ("racetrack", "tall", "pair", "crossing"):
        geometry = racetrack(draw, kind, width)
        radius = geometry.get("coils", [geometry])[0]["inner_radius"]
        places = {"probes": [[draw.uniform(0, width), 0.8 * radius, 0]], "dsv": radius * draw.uniform(0.3, 1.4)}
    else:
        geometry = path(draw, kind, width)
        places = {"probes": [[draw.uniform(0, 0.05) for _ in "xyz"]], "dsv": 2 * width}
    # A sphere costs as much as all the rest, and inside a current and its return it has no mean field.
    if seed % 4 or kind in ("pair", "returning path", "crossing"):
        del places["dsv"]
    return {"geometry": geometry, "material": {**law, "b": 0} if kind == "thin" else law, **places}
