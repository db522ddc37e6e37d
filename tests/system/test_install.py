"""The product outside its checkout."""
import re
import subprocess
from pathlib import Path

import pytest

from support import BINARY, ENVIRONMENT, HAS_FEM, ROOT, SANITIZED, in_full

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized build is not one to install")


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


def try_out(prefix, folder):
    library = (ROOT / "docs" / "library.md").read_text()
    for language, name in (("c", "cable.c"), ("cmake", "CMakeLists.txt")):
        (folder / name).write_text(re.search(f"```{language}\n(.*?)```", library, re.S)[1])
    printed = shell(
        """
        PATH=$PREFIX/bin:$PATH
        icsweep run "$PREFIX/share/icsweep/jobs/roebel-table2.json"
        [ -z "$FEM" ] || icsweep run "$PREFIX/share/icsweep/jobs/own-mesh.json"
        icsweep-plot results/roebel-table2.h5 -o figure.png
        cmake -S . -B built -DCMAKE_PREFIX_PATH="$PREFIX" && cmake --build built && built/cable
        export PKG_CONFIG_PATH=$(dirname "$(find "$PREFIX" -name icsweep.pc)")
        cc -Wall -Werror cable.c $(pkg-config --cflags --libs icsweep)
        LD_LIBRARY_PATH=$(pkg-config --variable=libdir icsweep) ./a.out
        """,
        folder,
        PREFIX=prefix,
        FEM="1" * HAS_FEM,
    )
    assert "535.83 A" in printed and "539.25 A" in printed and printed.count("1.8 mm: 538.7 A") == 2
    assert ("3 of 3 cases ok" in printed) == HAS_FEM and (folder / "figure.png").stat().st_size
    assert (prefix / "share/icsweep/icsweep.schema.json").exists() and list(prefix.glob("share/man/man1/icsweep.1*"))


def test_from_the_debian_package(tmp_path):
    shell(
        'cpack --config "$BUILD/CPackConfig.cmake" -B package && dpkg-deb -x package/icsweep_*.deb root',
        tmp_path,
        BUILD=Path(BINARY).parent,
    )
    assert "libhdf5-openmpi" in shell("dpkg-deb -f package/icsweep_*.deb Depends", tmp_path)
    try_out(tmp_path / "root" / "usr", tmp_path)


@in_full
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_from_a_clone(tmp_path):
    shell(
        """
        git clone -q "file://$ROOT" clone
        cmake -S clone -B clone/build -DBUILD_TESTING=OFF -DCMAKE_INSTALL_PREFIX="$PWD/prefix" -DICSWEEP_FEM=$FEM
        cmake --build clone/build --parallel 2 && cmake --install clone/build
        rm -rf clone
        """,
        tmp_path,
        ROOT=ROOT,
        FEM=int(HAS_FEM),
    )
    try_out(tmp_path / "prefix", tmp_path)
