"""Files that a release wrote must work in every later one. Add to tests/released/; never remake what is there."""
import shutil

import h5py
import numpy as np
import pytest

from support import ROOT, case, read

RELEASED = ROOT / "tests" / "released" / "format-1"


def test_a_result_file_is_shown_exported_repeated_and_resumed(icsweep):
    shutil.copy(RELEASED / "result.h5", icsweep.output)
    before = read(icsweep.output)
    assert "8 of 8 cases ok" in icsweep("show", icsweep.output).stdout
    assert icsweep("export", icsweep.output).stdout.count(",ok,") == 8
    icsweep("detail", icsweep.output, "--case", 7, "-o", "case.h5")
    np.testing.assert_allclose(read(icsweep.folder / "case.h5")["p"], before["p"][7], rtol=2e-3)
    with h5py.File(icsweep.output, "r+") as file:
        file["status"][4:] = 0
    icsweep("run", RELEASED / "sweep.json", "-o", icsweep.output, "--resume")
    after = read(icsweep.output)
    np.testing.assert_allclose(after["material_scale"], before["material_scale"], rtol=1e-12)
    np.testing.assert_allclose(after["ic"], before["ic"], rtol=2e-3)


@pytest.mark.parametrize("name, ic", [("table.json", 397.33), ("elliptic.json", 396.50)])
def test_a_material_file_is_included(icsweep, name, ic):
    assert icsweep.solve(case(material={"include": str(RELEASED / name)}))["ic"] == pytest.approx(ic, rel=1e-3)


def test_a_newer_format_is_refused(icsweep):
    shutil.copy(RELEASED / "result.h5", icsweep.output)
    with h5py.File(icsweep.output, "r+") as file:
        file.attrs["format_version"] = 99
    assert "newer icsweep" in icsweep("show", icsweep.output, status=2).stderr
