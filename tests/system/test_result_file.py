"""The result file in other people's readers."""
import re

import h5py
import numpy as np
import pytest
import xarray

from support import FILAMENT, ROOT, case

SWEEP = {
    "title": "Widths – µ",
    "case": case(solver=FILAMENT),
    "sweep": {"geometry.width": ["1 mm", "2 mm", "3 mm"], "criterion": ["max", "avg"]},
}


def test_h5py_finds_scales_units_and_the_sweep(icsweep):
    icsweep.run(SWEEP, ranks=2)
    with h5py.File(icsweep.output) as file:
        assert (file.attrs["format_version"], file.attrs["title"], file.attrs["ranks"]) == (1, "Widths – µ", 2)
        assert list(file.attrs["axis_names"]) == ["geometry.width", "criterion"]
        assert list(file.attrs["axis_lengths"]) == [3, 2]
        assert file.attrs["run_seconds"] > 0
        assert [axis[0].name for axis in file["p"].dims] == ["/case", "/strand"]
        assert (file["ic"].attrs["units"], file["geometry_width"].attrs["units"]) == ("A", "m")
        assert file["status"].attrs["flag_meanings"].startswith("pending ok skipped ")
        assert all({"units", "long_name"} <= item.attrs.keys() for name, item in file.items() if name != "inputs")
        assert file["inputs/file_0"][:].tobytes() == (icsweep.folder / "sweep.json").read_bytes()


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
@pytest.mark.parametrize("sweep", [SWEEP, {"case": SWEEP["case"]}], ids=["grid", "one case"])
def test_xarray_opens_it(icsweep, engine, sweep):
    result = icsweep.run(sweep, ranks=2)
    with xarray.open_dataset(icsweep.output, engine=engine) as data:
        assert data.p.dims == ("case", "strand")
        for name, values in result.items():
            np.testing.assert_array_equal(data[name], values)


def test_the_manuals_python_runs(icsweep, monkeypatch):
    result = icsweep.run(SWEEP)
    monkeypatch.chdir(icsweep.folder)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "reading-results.md").read_text(), re.S):
        exec(code, names)
    assert names["grid"].ic.sel(geometry_width=0.002, criterion="avg") == result["ic"][3] == names["ic"][1, 1]
