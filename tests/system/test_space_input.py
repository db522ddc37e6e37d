"""Racetracks, CORC cables and paths: what is read, and what is refused."""
import numpy as np
import pytest

from support import SHARED, case, needs_shared, stack

TAPE = stack(1)
CIRCLE = {"fourier": {"x": [0, 0, 0.05], "y": [0, 0.05]}}
DEE = {"shape": "princeton_d", "inner_radius": 0.02, "outer_radius": 0.1}
BOX = {"shape": "rounded_polygon", "width": 0.1, "height": 0.06, "corner_radius": 0.01}
LAYER = {"radius": 2.6e-3, "pitch": 0.02, "tapes": 2}
SHORT = {"core_radius": 2.5e-3, "layer_count": 2, "tapes": 2, "spacing": 1e-4}
RING = [(0.05 * np.cos(a), 0.05 * np.sin(a), 0.0) for a in np.arange(12) * np.pi / 6]


def path(curve, **changes):
    return {"type": "path", "path": curve, "cable": TAPE, "turns": 1, "turn_pitch": 1e-3, **changes}


def corc(**changes):
    return {"type": "corc", "width": 4e-3, "thickness": 1e-6, **changes}


def racetrack(**changes):
    return {"type": "coil", "cable": TAPE, "inner_radius": 0.01, "turns": 1, "straight": 0.05, **changes}


def nested(inner, outer):
    return {"type": "magnet", "coils": [racetrack(straight=inner), racetrack(straight=outer, inner_radius=0.02)]}


def check(icsweep, geometry, **more):
    sweep = {"case": case(geometry=geometry, solver={"max_iterations": 1}), **more}
    return icsweep("check", icsweep.write(sweep)).stdout


def rows(form="{} {} {}\n", z=0.0, scale=1, points=RING):
    return "".join(form.format(*(f"{scale * v:.6f}" for v in (x, y, z))) for x, y, _ in points)


def makegrid(*currents):
    coils = (
        rows(f"{{}} {{}} {{}} {current}\n", z=k / 50) + rows("{} {} {} 0.0 1 a coil\n", z=k / 50, points=RING[:1])
        for k, current in enumerate(currents)
    )
    return "periods 1\nbegin filament\nmirror NIL\n" + "".join(coils) + "end\n"


@pytest.mark.parametrize(
    "geometry, swept, values, strands",
    [
        (racetrack(), "straight", [0, 0.1], 1),
        (nested(0.05, 0.04), "coils.1.straight", [0.04, 0.1], 2),
        (corc(layers=[LAYER]), "layers.0.pitch", [-0.02, 0.03], 2),
        (corc(layers=[{**LAYER, "tapes": 1}, {**LAYER, "tapes": 1, "offset": 180}]), "width", [4e-3], 2),
        (corc(**SHORT, lay_angle=40), "layer_count", [1, 3], 6),
        (corc(**SHORT, gap=1e-3), "tapes", [1, 3], 6),
        (path(CIRCLE), "path.fourier.x.2", [0.04], 1),
        (path(CIRCLE, rotation=[0, 10]), "rotation.1", [20], 1),
        (path(CIRCLE, frame="minimal"), "rotation", [20], 1),
        (path(CIRCLE, turns=2, turn_pitch=0.099), "turns", [2], 2),
        (path({"points": RING}), "path.points.3.2", ["1 mm"], 1),
        (path(DEE), "copies", [2, 30], 30),
        (path(BOX), "path.corner_radius", [0.01, 0.03], 1),
    ],
)
def test_every_number_can_be_swept(icsweep, geometry, swept, values, strands):
    assert f"of up to {strands} strand" in check(icsweep, geometry, sweep={f"geometry.{swept}": values})


@pytest.mark.parametrize("geometry", [racetrack(), corc(layers=[LAYER]), path(CIRCLE)], ids=lambda each: each["type"])
@pytest.mark.parametrize(
    "changes, name",
    [
        ({"solver": {"method": "fem"}}, "`fem`"),
        ({"solver": {"method": "filament"}}, "`filament`"),
        ({"magnetic": [{"shape": "circle", "radius": 1e-3, "mu_r": 10}]}, "`magnetic`"),
    ],
)
def test_what_three_dimensions_cannot_do_is_named(icsweep, geometry, changes, name):
    assert name in icsweep.refusal({"case": case(geometry=geometry, **changes)})


@pytest.mark.parametrize(
    "geometry, words",
    [
        (racetrack(cable=stack(2, twisted=True)), "`twisted`"),
        (path(CIRCLE, cable={"type": "shapes", "conductors": [{"shape": "circle", "radius": 1e-3}]}), "`shapes`"),
        (nested(0.08, 0.05), "`straight` is longer"),
        (corc(layers=[{**LAYER, "tapes": 4}]), "tapes of layer 0 overlap"),
        (corc(layers=[LAYER, {**LAYER, "pitch": -0.02}]), "layers 0 and 1 overlap"),
        (corc(layers=[{**LAYER, "pitch": 0}]), "cannot be 0"),
        (corc(**SHORT), "one of `lay_angle` and `gap`"),
        (corc(**SHORT, gap=5e-3), "with their gaps"),
        (path({}), "takes one of"),
        (path({"fourier": {"x": [1]}}), "no length"),
        (path({"points": [[0, 0, 0], [1, 0, 0], [2, 0, 0]]}), "kink"),
        (path(BOX, turns=25), "folds at ("),
        (path({**BOX, "corner_radius": 0.04}), "room for 0.03 m"),
        (path(DEE, copies=33), "coils 0 and 1 (a copy) cross near (0.0"),
        (path(DEE, stellarator_symmetry=True), "(a mirror image) cross"),
        (path({"fourier": {"x": [0, 0, 0.1], "y": [0, 0, 0, 0.04]}}), "centroid frame is undefined near"),
        (path({"fourier": {"x": [0, 0, 0.1], "y": [0, 0, 0, 0.04]}}, frame="minimal"), "crosses itself near"),
    ],
)
def test_bad_geometry_is_explained(icsweep, geometry, words):
    assert words in icsweep.refusal({"case": case(geometry=geometry)})


@pytest.mark.parametrize(
    "text, note",
    [
        (makegrid("1.0D+03", -2e3, 0), "2 coils from MAKEGRID, in units of 1 m; its 2000 A stands"),
        ("0,0,0,0,0,0\n0,.05,.05,0,0,0\n", "1 coil from simsopt's"),
        (rows(), "1 coil from columns"),
        (rows() + "\n" + rows(z=0.01), "2 coils"),
        (rows(points=RING + RING[:1]) + rows(z=0.01), "2 coils"),
        ("coil,x,y,z\n" + rows("a,{},{},{}\n") + rows("b,{},{},{}\n", z=0.01), "2 coils"),
        ("X [mm];Y [mm];Z [mm]\n" + rows("{};{};{}\n", scale=1000).replace(".", ","), "units of 0.001 m"),
    ],
    ids=range(7),
)
def test_coil_files_are_read(icsweep, text, note):
    icsweep.write(text, "coils.txt")
    assert note in check(icsweep, path({"file": "coils.txt"}))


@pytest.mark.parametrize(
    "text, fault",
    [
        ("", ":1: the file has no rows"),
        (rows() + "1 2\n", ":13: 3 columns are expected"),
        (rows() + "1 2 3x\n", ":13: `3x` is not"),
        (rows() + "next\n" + rows(), ":13: there is text"),
        (rows("{} {} {} 7\n"), ":1: the row has 4 columns"),
        ("x (kg),y,z\n" + rows("{},{},{}\n"), ":1: `kg` is not a unit"),
        (makegrid(5).replace(" 0.0 1 a coil", " 5"), ":16: the file stops within"),
        (makegrid(5, 6).replace(" 0.0 1 a coil", " 5", 1), ":17: the current is 6 A"),
    ],
    ids=range(8),
)
def test_a_fault_names_its_line(icsweep, text, fault):
    icsweep.write(text, "coils.txt")
    assert "coils.txt" + fault in icsweep.refusal({"case": case(geometry=path({"file": "coils.txt"}))})


def test_a_changed_coil_file_is_another_sweep(icsweep):
    icsweep.write(rows(), "coils.txt")
    sweep = icsweep.write({"case": case(geometry=path({"file": "coils.txt"})), "where": "0"})
    icsweep("run", sweep, "-o", icsweep.output, status=None)
    icsweep.write(rows(z=0.01), "coils.txt")
    assert "geometry.path.file" in icsweep("run", sweep, "-o", icsweep.output, "--resume", status=2).stderr


@needs_shared
@pytest.mark.parametrize(
    "name, more, strands",
    [("simsopt-HSX.dat", {"copies": 4, "stellarator_symmetry": True}, 48), ("simsopt-coils.M16N08", {}, 256)],
)
def test_published_coil_sets_are_read(icsweep, name, more, strands):
    assert f"of up to {strands} strands" in check(icsweep, path({"file": str(SHARED / "data" / name)}, **more))
