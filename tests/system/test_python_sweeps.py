"""icsweep.run, open, detail, fit and plot, and the Python of the manual and the examples."""
import re

import h5py
import matplotlib
import numpy as np
import pandas
import pytest
import xarray

from magnets import alone, coil
from package import api, in_python, marks
from support import MATERIAL, ROOT, case, example, read

pytestmark = marks
TAPE = ROOT / "jobs" / "materials" / "synthetic-tape.csv"
GRID = {"case": case(), "sweep": {"geometry.width": np.array([1e-3, 2e-3, 3e-3]), "criterion": ("max", "avg")}}


def test_a_sweep_comes_back_on_its_own_axes(icsweep, monkeypatch):
    monkeypatch.chdir(icsweep.folder)
    icsweep.write(MATERIAL, "tape.json")
    grid = api.run({**GRID, "case": case(material={"include": "tape.json"})}, "out.h5", ranks=2)
    assert grid.p.dims == ("geometry_width", "criterion", "strand") and grid.attrs["ranks"] == 2
    one = grid.sel(geometry_width=2e-3, criterion="avg")
    assert one.ic == api.Solver(case()).solve({"geometry.width": 2e-3}).ic and one.status == "ok" and one.case == 3
    assert (grid.ic.units, grid.geometry_width.units) == ("A", "m")
    with pytest.raises(api.InputError, match="out.h5 exists.*resume=True"):
        api.run(GRID, "out.h5")
    assert api.open(icsweep.output).identical(grid)
    grid.to_netcdf("copy.nc")
    assert api.run(case()).ic.dims == ()


def test_zips_and_samples_are_one_dimension_each():
    scatter = example("strand-scatter")
    name = next(name for name, axis in scatter["sweep"].items() if "samples" in axis)
    scatter["sweep"][name]["samples"] = 4
    scatter["sweep"]["ic"] = {"zip": {"field.magnitude": [0, 0.1, 0.1], "criterion": ["avg", "avg", "max"]}}
    grid = api.run(scatter)
    assert set(grid.ic.dims) == {name, "sharing_type", "ic_axis"} and grid.material_scale.dims[-1] == "strand"
    assert list(grid.criterion.values) == ["avg", "avg", "max"] and grid.field_magnitude.dims == ("ic_axis",)
    assert (grid.ic.sel(ic_axis=0) > grid.ic.sel(ic_axis=1)).all()


def test_failed_cases_warn_and_bad_input_raises():
    with pytest.warns(api.CaseWarning, match="of 2 cases, 1 bad_geometry"):
        grid = api.run({"case": case(), "sweep": {"geometry.pitch": [1e-4, 1e-7]}})
    assert list(grid.status.values) == ["ok", "bad_geometry"] and np.isnan(grid.ic[1])
    for ranks in 1, 2:
        with pytest.raises(api.InputError, match=r"^case: unknown key `feild`: did you mean `field`\?$"):
            api.run(case(feild={}), ranks=ranks)
    with pytest.raises(api.Error, match="cannot start absent"):
        api.run(GRID, ranks=2, launcher=["absent"])
    with pytest.raises(api.InputError, match="not an HDF5 file"):
        api.open(TAPE)


def test_a_damaged_row_is_pending(icsweep):
    api.run(GRID, icsweep.output)
    with h5py.File(icsweep.output, "r+") as file:
        file["p"][4, 7] *= 2
    grid = api.open(icsweep.output)
    assert [*np.flatnonzero(grid.status != "ok")] == [*np.flatnonzero(np.isnan(grid.ic))] == [4]
    assert (api.run(GRID, icsweep.output, resume=True).status == "ok").all()


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "released").rglob("*.h5")), ids=lambda path: path.stem)
def test_released_files_open_whole(path):
    dataset, stored = api.open(path), read(path)
    numbers = [name for name in dataset.data_vars if dataset[name].dtype.kind == "f"]
    assert "p" in numbers and stored.keys() - dataset.variables.keys() <= {"checksum"}
    for name in numbers:
        np.testing.assert_array_equal(dataset[name].values.ravel(), stored[name].ravel(), name)


def test_ctrl_c_keeps_the_finished_cases(tmp_path):
    script = """
import os, signal, threading, time
def interrupt():
    while not os.path.exists("out.h5") or not (icsweep.open("out.h5").status == "ok").any():
        time.sleep(0.1)
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt).start()
try:
    icsweep.run(given, "out.h5")
except KeyboardInterrupt:
    grid = icsweep.open("out.h5")
    print(sorted(set(grid.status.values)), grid.attrs["run_seconds"] > 0)
"""
    slow = case(drive={"frequency": 50, "current": 300})
    sweep = {"case": slow, "sweep": {"drive.current": {"from": 100, "to": 300, "count": 20000}}}
    assert in_python(script, tmp_path, sweep) == "['ok', 'pending'] True\n"


def test_a_fit_is_a_material_whatever_it_came_from(icsweep):
    frame = pandas.read_csv(TAPE, comment="#")
    tape = api.fit(TAPE, icsweep.folder / "tape.json", sample_width=4e-3)
    assert api.solve(case(material=tape)).ic == icsweep.solve(case(material={"include": "tape.json"}))["ic"]
    assert api.fit([frame[:100], frame[100:]], sample_width="4 mm")["data"] == tape["data"]
    assert api.fit(frame, sample_width="4 mm", model="elliptic", n=np.float64(30))["n"] == 30
    assert api.plot(tape).axes[0].get_xlabel() == "Field angle (°)"
    with pytest.raises(api.InputError, match="^data:1: .*`sample_width`$"):
        api.fit(frame)


def test_figures_show_the_part_that_was_selected(tmp_path):
    before = dict(matplotlib.rcParams)
    grid = api.run(GRID)
    assert (
        len(api.plot(grid, tmp_path / "ic.pdf").axes[0].get_legend().get_texts()) == 2
        and (tmp_path / "ic.pdf").exists()
    )
    for figure in api.plot(grid.sel(criterion="avg")), api.plot(grid, fix={"criterion": "avg"}, y="ic"):
        np.testing.assert_array_equal(figure.axes[0].lines[0].get_ydata(), grid.ic.sel(criterion="avg"))
    assert figure._repr_png_().startswith(b"\x89PNG") and dict(matplotlib.rcParams) == before
    for source, options, message in [
        (grid.isel(geometry_width=[0, 1]), {}, "xarray's own"),
        (grid, {"x": "ec"}, "no axis `ec`"),
        (api.solve(case()), {}, r"icsweep.run\(case\)"),
    ]:
        with pytest.raises(api.InputError, match=message):
            api.plot(source, **options)


def test_a_detail_of_the_selected_case():
    grid = api.run({"case": case(geometry=alone(coil())), "sweep": {"geometry.turns": [3, 5]}})
    detail = api.detail(grid.sel(geometry_turns=5))
    assert detail.j.dims == ("strand", "point") and detail.attrs["ic"] == grid.ic[1] and len(detail.strand) == 5
    assert api.plot(detail, kind="loadline").axes and len(api.detail(grid, 0).strand) == 3


def test_a_dataset_that_its_file_no_longer_holds_is_refused(icsweep):
    first, second = (api.run({"case": case(), "sweep": {"field.magnitude": fields}}) for fields in ([0, 1], [2, 3]))
    replaced = api.run(GRID, icsweep.output)
    assert api.plot(replaced.transpose()).axes
    api.run({**GRID, "case": case(field={"magnitude": 1})}, icsweep.output, force=True)
    joined = xarray.concat([first, second], "field_magnitude")
    for stale in joined.sel(field_magnitude=3), replaced.isel(geometry_width=0, criterion=0):
        for use in api.detail, api.plot:
            with pytest.raises(api.InputError, match="no longer a part"):
                use(stale)


def test_the_python_page_runs(tmp_path, icsweep):
    icsweep("init", "synthetic-tape")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.S)
    assert "538.7" in in_python("\n".join(blocks), tmp_path) and (tmp_path / "ic.png").exists()


def test_scipy_finds_helmholtzs_spacing(tmp_path):
    printed = in_python(f"import runpy; runpy.run_path('{ROOT}/jobs/scipy-coil.py')", tmp_path).splitlines()
    radius, spacing = map(float, re.findall(r"[\d.]+", printed[-2]))
    assert printed[-1].startswith("2.50 T") and spacing == pytest.approx(radius + 3, rel=0.03)
