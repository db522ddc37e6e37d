"""Every form in which Gmsh saves a mesh gives the same Ic, or is refused with the true cause."""
import shutil
import subprocess

import numpy as np
import pytest

from support import needs_fem

pytestmark = [needs_fem, pytest.mark.skipif(not shutil.which("gmsh"), reason="needs the gmsh program")]
WIRE = """SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.5};
Disk(2) = {0, 0, 0, 1};
BooleanFragments{Surface{1, 2}; Delete;}{}
Physical Surface("conductor") = {1};
Physical Surface("around") = {2};
Mesh.MeshSizeMax = 0.4;
"""
QUADRANGLES = "Recombine Surface{1, 2};\n"
UNIFORM = {"model": "expression", "jc": "1e8", "n": 25}
WEAKENING = {"model": "elliptic", "jc0": 5e9, "bc": 0.3, "k": 1, "b": 1.2, "n": 30}
ROUND_IC = 1e8 * np.pi * 0.5e-3**2


def mesh(icsweep, script, **forms):
    """Saves a mesh once for each name, with its options added to those before it. Gmsh is slow to start."""
    steps = "".join(f'{options} Save "{name}.msh";\n' for name, options in forms.items())
    geo = icsweep.write(f"{script}Mesh 2;\n{steps}", "wire.geo")
    subprocess.run(["gmsh", geo, "-parse_and_exit"], check=True, capture_output=True)
    return [f"{name}.msh" for name in forms]


def wire(file, material=UNIFORM, **changes):
    return {"geometry": {"type": "mesh", "file": file, "unit": "mm"}, "material": material, **changes}


def square(*elements, z=0):
    """A conductor of 1 mm^2 with other elements, in version 2.2. Node 5 lies outside it."""
    rows = [f"{number} {row}" for number, row in enumerate(elements, 1)]
    names = ["$PhysicalNames", "1", '2 1 "conductor"', "$EndPhysicalNames"]
    nodes = ["$Nodes", "6", "1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", f"5 2 0 {z}", "6 0.25 0.25 0", "$EndNodes"]
    head = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"]
    return "\n".join([*head, *names, *nodes, "$Elements", str(len(rows)), *rows, "$EndElements", ""])


def test_every_form_of_file_gives_the_same_ic(icsweep):
    forms = {
        f"{stage}{version}-{binary}{parametric}": (
            f"Mesh.MshFileVersion = {version}; Mesh.Binary = {binary}; Mesh.SaveParametric = {parametric};"
        )
        for stage in ("whole", "cut")
        for version in (4.1, 2.2)
        for binary in (0, 1)
        for parametric in (0, 1)
    }
    forms["whole4.1-00"] += "SetOrder 2;"
    forms["cut4.1-00"] += "Mesh.PartitionCreateGhostCells = 1; PartitionMesh 3;"
    files = mesh(icsweep, WIRE + "Recombine Surface{2};\n", **forms)
    assert b"$PartitionedEntities" in (icsweep.folder / "cut4.1-11.msh").read_bytes()
    assert b"$ParametricNodes" in (icsweep.folder / "whole2.2-11.msh").read_bytes()
    sheathed = wire(files[0], WEAKENING, magnetic=[{"group": "around", "mu_r": 5}], solver={"tolerance": 0.01})
    ic = icsweep.run({"case": sheathed, "sweep": {"geometry.file": files}})["ic"]
    np.testing.assert_allclose(ic, ic[0], rtol=1e-4)


def test_quadrangles_give_what_triangles_give(icsweep):
    files = mesh(icsweep, WIRE, six="SetOrder 2;")
    files += mesh(icsweep, WIRE + QUADRANGLES, nine="SetOrder 2;")
    files += mesh(icsweep, WIRE + QUADRANGLES, eight="Mesh.SecondOrderIncomplete = 1; SetOrder 2;")
    sheathed = wire(files[0], WEAKENING, magnetic=[{"group": "around", "mu_r": 5}], field={"magnitude": 0.2})
    sheathed["solver"] = {"tolerance": 5e-3}
    ic = icsweep.run({"case": sheathed, "sweep": {"geometry.file": files}})["ic"]
    np.testing.assert_allclose(ic, ic[0], rtol=5e-3)


def test_quadrangles_in_the_air(icsweep):
    script = WIRE + "Recombine Surface{2};\nMesh.MeshSizeMax = 0.1;\n"
    files = mesh(icsweep, script, straight="", curved="SetOrder 2;")
    ic = icsweep.run({"case": wire(files[0], field={"magnitude": 2}), "sweep": {"geometry.file": files}})["ic"]
    polygon = 32 / (2 * np.pi) * np.sin(2 * np.pi / 32)
    np.testing.assert_allclose(ic, [ROUND_IC * polygon, ROUND_IC], rtol=1e-4)


def test_a_quadrangle_is_cut_inside_itself_and_the_air_is_not_judged(icsweep):
    air = ["21 2 2 2 2 5 3 1 1 1 1 1 1 1", "2 2 2 2 2 5 99", "3 2 2 2 1 1 1 1", "34 2 2 2 1 2 3 4 5"]
    files = {
        "air.msh": square("3 2 1 1 1 2 3 4", *air, z=1),
        "dart.msh": square("3 2 1 1 1 2 6 4"),
        "turned.msh": square("3 2 1 1 2 6 4 1"),
        "clockwise.msh": square("3 2 1 1 4 6 2 1").encode("utf-16"),
    }
    for name, text in files.items():
        icsweep.write(text, name)
    ic = icsweep.run({"case": wire("air.msh"), "sweep": {"geometry.file": list(files)}})["ic"]
    np.testing.assert_allclose(ic, [100, 25, 25, 25], rtol=1e-9)


def test_what_is_not_read_is_refused_with_its_cause(icsweep):
    mesh(
        icsweep,
        WIRE + "Recombine Surface{2};\n",
        v4="Mesh.MshFileVersion = 4.0;",
        all="Mesh.MshFileVersion = 2.2; Mesh.SaveAll = 1;",
        binary="Mesh.SaveAll = 0; Mesh.Binary = 1; Mesh.MshFileVersion = 4.1;",
        third="SetOrder 3;",
        new="PartitionMesh 2; Mesh.PartitionSplitMeshFiles = 1;",
        old="Mesh.MshFileVersion = 2.2;",
    )
    mesh(icsweep, 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMin = 1;\n', solid="Mesh 3;")
    binary = (icsweep.folder / "binary.msh").read_bytes()
    icsweep.write(binary.replace(b"\1\0\0\0", b"\0\0\0\1", 1), "swapped.msh")
    icsweep.write(binary[:-200], "short.msh")
    icsweep.write(square("2 2 1 1 2 5 3", z=1), "tilted.msh")
    icsweep.write(square("3 2 1 1 1 3 2 4"), "crossed.msh")
    causes = {
        "v4": "of version 4.0",
        "all": "-save_all",
        "third": "`conductor` has elements of order 3",
        "new_1": "only one partition",
        "old_2": "only one partition",
        "solid": "three-dimensional",
        "swapped": "byte order",
        "short": "cut short",
        "tilted": "z = 0",
        "crossed": "overlaps",
    }
    for name, cause in causes.items():
        assert cause in icsweep("check", icsweep.write({"case": wire(f"{name}.msh")}), status=2).stderr, name
