"""The rules of the source tree."""
import re

import pytest

from support import ROOT

LAYERS = ["base", "model", "field", "solve", "mesher", "fit", "input", "sweep", "store", "run", "cli"]
SOURCES = [path for path in (ROOT / "src").rglob("*") if path.is_file()]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_folder_includes_only_those_below_it(layer):
    allowed = {*LAYERS[: LAYERS.index(layer) + 1], "icsweep"}
    for path in SOURCES:
        if path.is_relative_to(ROOT / "src" / layer):
            assert set(re.findall(r'#include "(\w+)/', path.read_text())) <= allowed, path


def test_the_library_has_no_mpi_hdf5_printing_or_exit():
    for path in SOURCES:
        if path.relative_to(ROOT / "src").parts[0] in LAYERS[: LAYERS.index("solve") + 1]:
            assert not re.search(r"\b(MPI_|H5[A-Z]|f?printf\(|puts\(|exit\(|abort\()", path.read_text()), path
