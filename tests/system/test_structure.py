"""The rules of the source tree."""
import collections
import graphlib
import re

import pytest

from support import ROOT

LAYERS = ["base", "model", "field", "solve", "mesher", "fit", "input", "sweep", "library", "store", "run", "cli"]
SOURCES = [path for path in (ROOT / "src").rglob("*") if path.is_file()]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_folder_includes_only_those_below_it(layer):
    allowed = {*LAYERS[: LAYERS.index(layer) + 1], "icsweep"}
    for path in SOURCES:
        if path.is_relative_to(ROOT / "src" / layer):
            assert set(re.findall(r'#include "(\w+)/', path.read_text())) <= allowed, path


def owner(path):
    """A header and its source are one unit. A source with no header of its own belongs to the first it includes."""
    if path.suffix != ".h" and not path.with_suffix(".h").exists():
        first = re.search(r'#include "(.*)"', path.read_text())[1]
        path = ROOT / "src" / first if (ROOT / "src" / first).parent == path.parent else path
    return str(path.relative_to(ROOT / "src").with_suffix(""))


def test_no_files_use_each_other_in_a_circle():
    uses = collections.defaultdict(set)
    for path in SOURCES:
        uses[owner(path)] |= set(re.findall(r'#include "(.*)\.h"', path.read_text())) - {owner(path)}
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) > 100


def test_no_folder_has_more_than_a_dozen_sources():
    counts = collections.Counter(path.parent for path in SOURCES if path.suffix != ".h")
    assert {folder for folder, count in counts.items() if count > 12} == set()


def test_every_header_opens_with_its_job_and_says_what_is_collective():
    for path in SOURCES:
        if path.suffix == ".h":
            assert path.read_text().startswith("/* "), path
            parallel = path.relative_to(ROOT / "src").parts[0] in ("run", "store")
            assert not parallel or "collective" in path.read_text().lower(), path


@pytest.mark.parametrize("page", ["developing.md", "mathematics.md"])
def test_the_files_that_the_manual_points_to_exist(page):
    named = re.findall(r"`((?:%s)/[\w/.]*)`" % "|".join(LAYERS), (ROOT / "docs" / page).read_text())
    assert named and [name for name in named if not (ROOT / "src" / name).exists()] == []


def test_the_library_has_no_mpi_hdf5_printing_or_exit():
    for path in SOURCES:
        if path.relative_to(ROOT / "src").parts[0] in {*LAYERS[: LAYERS.index("solve") + 1], "library"}:
            assert not re.search(r"\b(MPI_|H5[A-Z]|f?printf\(|puts\(|exit\(|abort\()", path.read_text()), path
