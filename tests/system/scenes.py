"""Small cases of every geometry and material, and another value for every key of `case`."""
from pathlib import Path

import numpy as np

from support import MATERIAL, ROOT, stack
from tapes import as_text, tilted_jc, workbook

SIZE = {"width": 4e-3, "thickness": 1e-6}
WEAKER = {**MATERIAL, "jc0": 3e10}
WARM = {
    "model": "expression",
    "jc": "j0 * cold / (1 + hypot(0.3*Bpar, Bperp)/0.05)^0.7",
    "let": {"cold": "1 - T/tc", "tc": "92", "spare": "2*idle", "idle": "j1"},
    "parameters": {"j0": 2e11, "j1": 1},
    "n": 21,
}
TAPES = [{"x": 0, "y": 0, "angle": 5}, {"x": 1e-3, "y": 2e-3, "angle": 20}, {"x": 0, "y": -2e-3, "direction": -1}]
OWN_TAPES = [{**tape, **SIZE, "material": WEAKER} for tape in TAPES[:2]]
LAYERS = [{"radius": 3e-3, "tapes": 2, "stack": 2, "pitch": 2e-4}, {"radius": 5e-3, "tapes": 1, "offset": 20}]
HELICES = [{"radius": 3e-3, "tapes": 1, "pitch": 0.02}, {"radius": 3.5e-3, "tapes": 1, "pitch": -0.02}]
WIRE = {"shape": "circle", "radius": 3e-4}
BARS = [
    {"shape": "rectangle", "width": 6e-4, "height": 3e-4, "y": 1e-3},
    {"shape": "polygon", "points": [[0, 0], [5e-4, 0], [0, 4e-4]]},
]
IRON = {"shape": "ellipse", "width": 4e-3, "height": 1e-3, "y": 2e-3, "mu_r": 20}
BH = [[0.5, 2e4], [1.5, 2e5]]
CIRCLE = {"x": [0, 0, 0.05], "y": [0, 0.04, 0], "z": [0, 0, 0, 0.01, 0.004]}
KNOTS = [[0.05, 0, 0], [0, 0.04, 0.01], [-0.05, 0, 0], [0, -0.05, 0.02]]
PACK = {"turn_pitch": 5e-4, "pancake_pitch": 8e-3}


def tapes(*items):
    return {"type": "tapes", **SIZE, "tapes": list(items)}


def roebel(strands):
    return {"type": "roebel", **SIZE, "strands": strands, "gap": 4e-4, "pitch": 1e-4}


def ring(*layers):
    return {"type": "ring", **SIZE, "layers": list(layers)}


def shapes(*conductors):
    return {"type": "shapes", "conductors": list(conductors)}


def coil(cable, turns=1, **keys):
    return {"type": "coil", "cable": cable, "inner_radius": 0.02, "turns": turns, **PACK, **keys}


def magnet(*coils):
    return {"type": "magnet", "coils": list(coils)}


def corc(**keys):
    return {"type": "corc", **SIZE, **keys}


def path(curve, cable=stack(1), turns=1, **keys):
    return {"type": "path", "path": curve, "cable": cable, "turns": turns, **PACK, **keys}


OWN = {"material": WARM, "temperature": 70, "sharing": {"type": "parallel", "resistance": 1e-8}}
SHORT = {"core_radius": 3e-3, "tapes": 1, "spacing": 3e-4}

# Most kinds come twice: with one of everything, where most keys are idle, and with no symmetry, where few are.
STRAIGHT = {
    "one tape": stack(1),
    "stack": stack(3),
    "one roebel strand": roebel(1),
    "roebel": roebel(3),
    "one placed tape": tapes(TAPES[1]),
    "tapes": tapes(*TAPES),
    "tapes with their own": tapes(*OWN_TAPES),
    "one layer": ring({"radius": 3e-3, "tapes": 1}),
    "ring": ring(*LAYERS),
}
ROUND = {
    "one turn": coil(tapes(TAPES[0])),
    "coil": coil(stack(2), 2, pancakes=2),
    "coil of roebel": coil(roebel(3)),
    "coil of ring": coil(ring(*LAYERS)),
    "magnet": magnet(coil(stack(2), x=0.01), coil(tapes(*TAPES[:2]), x=-0.02, repeat=2, repeat_pitch=0.01)),
    "magnet with its own": magnet(coil(stack(2), **OWN), coil(tapes(*OWN_TAPES), x=0.01, **OWN)),
}
SPATIAL = {
    "racetrack": coil(stack(2), straight=0.03),
    "one helix": corc(**SHORT, layer_count=1, lay_angle=40),
    "short corc": corc(**SHORT, layer_count=2, gap=8e-3),
    "corc": corc(layers=HELICES),
    "fourier path": path({"fourier": CIRCLE}, tapes(TAPES[0])),
    "spline": path({"points": KNOTS}, stack(2), 2),
    "coil file": path({"file": "loop.txt"}),
    "princeton d": path({"shape": "princeton_d", "inner_radius": 0.05, "outer_radius": 0.15}),
    "polygon": path({"shape": "rounded_polygon", "radius": 0.05, "corner_radius": 0.03, "x": 0.1}),
    "rectangle": path({"shape": "rounded_polygon", "width": 0.1, "height": 0.12, "corner_radius": 0.03}),
}
MESH = {
    "type": "mesh",
    "file": str(ROOT / "jobs" / "meshes" / "twin-core.msh"),
    "unit": "mm",
    "conductors": ["upper core", "lower core"],
}
SOLID = {"one wire": shapes(WIRE), "shapes": shapes(*BARS), "coil of wire": coil(shapes(WIRE)), "mesh": MESH}
GEOMETRIES = {**STRAIGHT, **ROUND, **SPATIAL, **SOLID}


def jc_rows(angles, factor=1):
    """They end below the applied field, so that `extrapolate` matters."""
    fields = (0, 0.005, 0.01, 0.02)
    return [(field, angle, factor * tilted_jc(field, angle)) for field in fields for angle in angles]


JC, IC = "B (T),angle (deg),Jc (A/m^2)", "B (T),angle (deg),Ic (A)"
FINE = range(0, 180, 10)
TABLE = {"model": "table", "extrapolate": "power_law", "n": 21}
RATIOS = {"file": "lift.csv", "n_file": "n.csv", "reference": "300 A/cm"}
MATERIALS = {
    "elliptic": MATERIAL,
    "constant": {**MATERIAL, "b": 0},
    "formula": WARM,
    "round formula": {"model": "expression", "jc": "3e10/(1 + B/0.1)", "n": 21},
    "jc table": {**TABLE, "file": "jc.csv", "n_file": "n.csv"},
    "ic workbook": {**TABLE, "file": "ic.xlsx", "sheet": 1, "sample_width": 4e-3, "self_field": "keep"},
    "no angles": {**TABLE, "data": ["B (T),Jc (A/m^2)", "0,3e10", "0.01,2.6e10", "0.02,2.4e10"]},
    "ratios": {"model": "table", "extrapolate": "clamp", **RATIOS},
}


def write_files(folder):
    sparse = (0, 45, 90)
    loop = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    texts = {
        "jc.csv": as_text(JC, jc_rows(FINE)),
        "other.csv": as_text(JC, jc_rows(FINE, 0.9)),
        "lift.csv": "B (T),Ic/Ic0\n0,1\n0.01,0.85\n0.02,0.75\n",
        "other lift.csv": "B (T),Ic/Ic0\n0,1\n0.01,0.8\n0.02,0.7\n",
        "n.csv": "B (T),n,second\n0,25,15\n0.01,24,14\n0.02,22,12\n",
        "other n.csv": "B (T),n\n0,35\n0.01,34\n0.02,32\n",
        "loop.txt": as_text("x,y,z", [(0.05 * np.cos(t), 0.04 * np.sin(t), 0.01 * np.sin(2 * t + 1)) for t in loop]),
        "other loop.txt": as_text("x,y,z", [(0.06 * np.cos(t), 0.06 * np.sin(t), 0) for t in loop]),
        "weaker.json": '{"scale": 0.9}',
        "other.msh": Path(MESH["file"]).read_text().replace('1 "upper core"', '1 "x"').replace("sheath", "upper core"),
    }
    for name, text in texts.items():
        (folder / name).write_text(text)
    sheets = {name: [IC.split(","), *jc_rows(sparse, factor)] for name, factor in (("one", 4e-9), ("two", 3e-9))}
    (folder / "ic.xlsx").write_bytes(workbook(sheets))


SOLENOID = {"inner_radius": 0.05, "outer_radius": 0.06, "length": 0.1, "x": 0.01}
DRIVES = {
    "sines": {"frequency": 50, "current": 40, "field": 0.01, "tolerance": 0.3},
    "load": {"frequency": 50, "load": 0.5, "tolerance": 0.3},
    "ramp": {"times": [0, 1], "field": [0, 0.01], "tolerance": 0.3},
    "nothing": {"frequency": 50, "tolerance": 0.3},
}


def scene(geometry, material="elliptic", field=False, drive=None, **keys):
    case = {"geometry": GEOMETRIES[geometry], "material": MATERIALS[material], "temperature": 77}
    case["solver"] = {"tolerance": 0.1 if geometry in SOLID else 0.03}
    if field and GEOMETRIES[geometry]["type"] in ("coil", "magnet"):
        case["field"] = {"axial": 0.03, "coils": [{**SOLENOID, "ampere_turns": 1e3}]}
    elif field:
        case["field"] = {"magnitude": 0.03, "angle": 30}
    if drive:
        case["drive"] = DRIVES[drive]
    return {**case, **keys}


# What to try for a key, by the end of its path less item numbers; the longest end that fits is taken. A word or
# a flag takes each of the schema's values, and a number that the case gives is first changed a little.
OTHER_VALUES = {
    "geometry": [stack(4)],
    "strands": [2],
    "width": [3e-3],
    "height": [1e-3],
    "thickness": [2e-6],
    "gap": [1e-3],
    "pitch": [3e-4],
    "x": [7e-4],
    "y": [3e-4],
    "angle": [25],
    "direction": [1, -1],
    "radius": [0.04],
    "offset": [35],
    "stack": [2],
    "tapes": [[{}, {"y": 1e-3}]],
    "layers": [[{"radius": 4e-3, "tapes": 2, "pitch": 0.03}]],
    "conductors": [[{**WIRE, "radius": 2e-4}], ["upper core"]],
    "cable": [stack(3)],
    "turns": [2],
    "turn_pitch": [1e-3, 1e-5],
    "pancakes": [2],
    "pancake_pitch": [0.01],
    "inner_radius": [0.03],
    "outer_radius": [0.2],
    "straight": [0.02],
    "repeat": [2],
    "repeat_pitch": [0.1],
    "coils": [[coil(stack(3))], [{**SOLENOID, "current_density": 2e6}]],
    "core_radius": [4e-3],
    "layer_count": [2],
    "spacing": [4e-4],
    "lay_angle": [50],
    "path": [{"points": KNOTS[:3]}],
    "fourier": [{**CIRCLE, "y": [0, 0.06, 0]}],
    "fourier.x": [[0, 0, 0.06]],
    "fourier.y": [[0, 0.06, 0]],
    "fourier.z": [[0, 0, 0, 0.005, 0]],
    "points": [[*KNOTS[:3], [0, -0.06, 0]], [[0, 0], [6e-4, 0], [0, 4e-4]]],
    "path.file": ["other loop.txt"],
    "geometry.file": ["other.msh"],
    "unit": ["cm", "km"],
    "sides": [5],
    "corner_radius": [0.02],
    "copies": [2],
    "rotation": [20],
    "magnetic": [[IRON], [{"group": "sheath", "mu_r": 20}]],
    "group": ["upper core"],
    "mu_r": [10],
    "saturation": [0.01],
    "bh": [[[0.5, 1e5], [1.5, 8e5]]],
    "material": [{**MATERIAL, "jc0": 2e10}],
    "jc0": [2e10],
    "j0": [1e11],
    "j1": [3],
    "bc": [0.1],
    "k": [0.5],
    "b": [0.5],
    "jc": ["2e10/(1 + B)"],
    "let": [{"cold": "0.1"}],
    "let.*": ["90", "0.1"],
    "valid": ["B < 0.001"],
    "parameters": [{"j0": 1e11, "j1": 1}],
    "material.file": ["other.csv", "other lift.csv"],
    "sheet": [2],
    "data": [["B (T),Jc (A/m^2)", "0,2e10", "0.01,1.6e10", "0.02,1.4e10"]],
    "n_file": ["other n.csv"],
    "columns": [{"field": {"column": 1, "unit": "kG"}}],
    "n_columns": [{"n": "second"}],
    "reference": ["200 A/cm"],
    "angle_offset": [20],
    "sample_width": [1e-4],
    "sample_thickness": [3e-6],
    "n": [15],
    "ec": [1e-5],
    "include": ["weaker.json"],
    "scale": [0.8],
    "field": [{"magnitude": 0.02}, {"axial": 0.02}],
    "magnitude": [0.02],
    "axial": [0.02],
    "length": [0.5],
    "ampere_turns": [2e3],
    "current_density": [1e6],
    "temperature": [60],
    "sharing": [{"type": "parallel", "resistance": 3e-8}, {"length": 2}],
    "resistance": [2e-8],
    "current": [30],
    "probes": [[[1e-3, 0.012, 1e-3]]],
    "probes.0": [2e-3],
    "probes.1": [0.013],
    "probes.2": [2e-3],
    "dsv": [5e-3],
    "drive": [{**DRIVES["load"], "load": 0.3}],
    "frequency": [5],
    "times": [[0, 3]],
    "drive.current": [20, [0, 20]],
    "drive.field": [0.02, [0, 0.02]],
    "load": [0.4],
    "phase": [60],
    "cycles": [2],
    "drive.tolerance": [0.01],
    "solver": [{"max_iterations": 1}],
    "solver.tolerance": [1e-3],
    "elements": [7],
    "max_iterations": [1],
}
