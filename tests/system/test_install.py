"""The product outside its checkout."""
import re
import subprocess
import sys
from pathlib import Path

import pytest

from magnets import alone, coil, magnet
from support import BINARY, ENVIRONMENT, HAS_FEM, ROOT, SANITIZED, Program, in_full, stack

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized build is not one to install")
needs_git = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")

TAPE = {"model": "table", "file": str(ROOT / "jobs" / "materials" / "synthetic-cold-tape.csv")}


def shell(script, folder, **variables):
    done = subprocess.run(
        ["bash", "-euc", script],
        cwd=folder,
        env={**ENVIRONMENT, **{k: str(v) for k, v in variables.items()}},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def try_python(folder, programs, python, **variables):
    """The example that goes from a measured file to a figure, and what needs the installed module and mesher."""
    printed = shell(
        """
        PATH=$PROGRAMS:$PATH
        icsweep init tape-to-magnet && "$PYTHON" -B tape-to-magnet.py
        "$PYTHON" -Bc 'import icsweep; print(icsweep.__file__)'
        [ -z "$FEM" ] || { icsweep init own-mesh && sed -i '/"sweep"/d; s/^  },$/  }/' own-mesh.json &&
            "$PYTHON" -Bc 'import icsweep; print("mesh", icsweep.solve("own-mesh.json").status)'; }
        """,
        folder,
        PROGRAMS=programs,
        PYTHON=python,
        FEM="1" * HAS_FEM,
        **variables,
    )
    middle = coil(0.015, 40, 4, turn_pitch=1.5e-4, pancake_pitch=4.5e-3)
    ends = [coil(0.015, 40, turn_pitch=1.5e-4, cable=stack(1, width=6e-3), x=x) for x in (-0.0125, 0.0125)]
    expected = Program(folder).solve({"geometry": magnet(middle, *ends), "material": TAPE, "temperature": 20})
    assert float(re.search(r"Ic = (\d+) A", printed)[1]) == pytest.approx(expected["ic"], rel=2e-3)
    assert (folder / "magnet-ic.png").stat().st_size and ("mesh ok" in printed) == HAS_FEM
    (package,) = (Path(line).parent for line in printed.splitlines() if line.endswith("__init__.py"))
    assert package.is_relative_to(folder) and (package / "py.typed").exists()


def try_out(prefix, folder):
    library = (ROOT / "docs" / "library.md").read_text()
    sources = re.findall("```(?:c|cmake)\n(.*?)```", library, re.S)
    for name, source in zip(["magnet.c", "CMakeLists.txt", "cable.c"], sources, strict=True):
        (folder / name).write_text(source)
    printed = shell(
        """
        PATH=$PREFIX/bin:$PATH
        icsweep run "$PREFIX/share/icsweep/jobs/roebel-table2.json"
        [ -z "$FEM" ] || icsweep run "$PREFIX/share/icsweep/jobs/own-mesh.json"
        icsweep-plot results/roebel-table2.h5 -o figure.png
        icsweep init synthetic-cold-tape
        cmake -S . -B built -DCMAKE_PREFIX_PATH="$PREFIX" && cmake --build built && built/magnet
        export PKG_CONFIG_PATH=$(dirname "$(find "$PREFIX" -name icsweep.pc)")
        cc -Wall -Werror cable.c $(pkg-config --cflags --libs icsweep)
        LD_LIBRARY_PATH=$(pkg-config --variable=libdir icsweep) ./a.out
        """,
        folder,
        PREFIX=prefix,
        FEM="1" * HAS_FEM,
    )
    assert "535.83 A" in printed and "539.25 A" in printed and "1.8 mm: 538.7 A" in printed
    expected = Program(folder).solve(
        {"geometry": alone(coil(turns=100, turn_pitch=1e-4)), "material": TAPE, "temperature": 30}
    )
    assert f"30 K: {expected['ic']:.1f} A, {expected['b_centre']:.2f} T" in printed
    assert ("3 of 3 cases ok" in printed) == HAS_FEM and (folder / "figure.png").stat().st_size
    assert (prefix / "share/icsweep/icsweep.schema.json").exists() and list(prefix.glob("share/man/man1/icsweep.1*"))
    assert (prefix / "share/icsweep/icsweep.m").exists()
    try_python(folder, prefix / "bin", sys.executable, PYTHONPATH=prefix / "lib/python3/dist-packages")


def test_from_the_debian_package(tmp_path):
    shell(
        'cpack --config "$BUILD/CPackConfig.cmake" -B package && dpkg-deb -x package/icsweep_*.deb root',
        tmp_path,
        BUILD=Path(BINARY).parent,
    )
    assert "libhdf5-openmpi" in shell("dpkg-deb -f package/icsweep_*.deb Depends", tmp_path)
    try_out(tmp_path / "root" / "usr", tmp_path)


@in_full
@needs_git
def test_from_a_clone(tmp_path):
    shell(
        """
        git clone -q "file://$ROOT" clone
        cmake -S clone -B clone/build -DBUILD_TESTING=OFF -DCMAKE_INSTALL_PREFIX="$PWD/prefix" \\
            -DICSWEEP_FEM=$FEM ${ICSWEEP_CMAKE:-}
        cmake --build clone/build --parallel 2 && cmake --install clone/build
        rm -rf clone
        """,
        tmp_path,
        ROOT=ROOT,
        FEM=int(HAS_FEM),
    )
    try_out(tmp_path / "prefix", tmp_path)


@in_full
@pytest.mark.parametrize(
    "install",
    [
        pytest.param('$PIP wheel --no-deps "$ROOT" && $PIP install --no-index icsweep-*.whl', id="wheel"),
        pytest.param('$PIP install --no-index "git+file://$ROOT"', id="git", marks=needs_git),
    ],
)
def test_with_pip(tmp_path, install):
    shell(
        f'"{sys.executable}" -m venv --system-site-packages --without-pip venv && {install}',
        tmp_path,
        PIP="venv/bin/python -m pip --no-cache-dir --disable-pip-version-check",
        ROOT=ROOT,
    )
    try_python(tmp_path, tmp_path / "venv" / "bin", tmp_path / "venv" / "bin" / "python")
    shell("PATH=$PWD/venv/bin:$PATH; icsweep init toroid; icsweep run toroid.json; icsweep-plot results/*", tmp_path)
    assert (tmp_path / "results" / "toroid.png").exists()
