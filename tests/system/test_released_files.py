"""Files that a release wrote must work in every later one. Add to tests/released/; never remake what is there."""
import os
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray

from package import api, marks
from support import BINARY, ROOT, case, read

RELEASED = ROOT / "tests" / "released" / "format-1"
OF_1_1 = ROOT / "tests" / "released" / "1.1"
DOUBT = "the `inductance` and `energy` that it gave may be wrong"
needs_package = marks[0]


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


def opened(path):
    """The Dataset, and whether its notes warn of version 1.1.0."""
    dataset = api.open(path)
    return dataset, any(DOUBT in note and "--force" in note for note in dataset.attrs.get("notes", []))


def unfinished(icsweep, name, rows):
    shutil.copy(OF_1_1 / f"{name}.h5", icsweep.output)
    with h5py.File(icsweep.output, "r+") as file:
        file["status"][rows] = 0
    return ["run", OF_1_1 / f"{name}.json", "-o", icsweep.output, "--resume"]


@needs_package
@pytest.mark.parametrize("name, doubtful", [("coils", True), ("path", True), ("drive", False), ("path-detail", True)])
def test_a_file_of_1_1_opens_whole_and_warns_of_a_racetrack_or_path(icsweep, caplog, name, doubtful):
    path = shutil.copy(OF_1_1 / f"{name}.h5", icsweep.folder)  # a process logs a file's note only once
    dataset, warned = opened(path)
    assert warned == doubtful == (DOUBT in caplog.text)
    for key, values in read(path).items():
        if values.dtype.kind == "f" and dataset[key].size == values.size:
            np.testing.assert_array_equal(dataset[key].values.ravel(), values.ravel())
    assert set(read(path)) - set(dataset.variables) <= {"checksum"}
    plot = Path(BINARY).with_name("icsweep-plot")
    assert (DOUBT in icsweep(path, "-o", "figure.png", program=plot).stderr) == doubtful
    if name.endswith("detail"):
        assert DOUBT in icsweep("export", path, "-o", "strands.vtu").stderr
        return
    assert (dataset["status"] == "ok").all()
    assert (DOUBT in icsweep("show", path).stdout) == doubtful
    exported = icsweep("export", path)
    assert (DOUBT in exported.stderr) == doubtful and exported.stdout.count(",ok,") == dataset["status"].size


@needs_package
@pytest.mark.parametrize("pending, doubtful", [(slice(3, 4), True), (slice(2, 4), False)])
def test_the_warning_follows_the_racetracks_that_1_1_solved(icsweep, pending, doubtful):
    resume = unfinished(icsweep, "coils", pending)
    before = read(icsweep.output)
    assert (DOUBT in icsweep(*resume).stdout) == doubtful
    assert (DOUBT in icsweep(*resume, "--quiet").stderr) == doubtful
    assert (DOUBT in icsweep("show", icsweep.output).stdout) == doubtful == opened(icsweep.output)[1]
    np.testing.assert_array_equal(read(icsweep.output)["energy"][: pending.start], before["energy"][: pending.start])
    assert DOUBT not in icsweep(*resume[:-1], "--force").stdout and not opened(icsweep.output)[1]


def names_of_warnings(path):
    with h5py.File(path) as file:
        about = file["warnings"].attrs
        return about["flag_masks"].tolist(), about["flag_labels"].tolist(), about["flag_meanings"]


@pytest.mark.parametrize("ranks", [0, 2])
def test_a_resumed_file_names_the_new_warnings(icsweep, ranks):
    icsweep.solve(case())
    today = names_of_warnings(icsweep.output)
    resume = unfinished(icsweep, "drive", slice(0, 1))
    icsweep.output.chmod(0o640)
    assert "overloaded" in today[1] and "overloaded" not in names_of_warnings(icsweep.output)[1]
    assert "4 of 4 cases ok" in icsweep(*resume, ranks=ranks).stdout
    assert names_of_warnings(icsweep.output) == today
    assert icsweep.output.stat().st_mode & 0o777 == 0o640
    assert sorted(os.listdir(icsweep.folder)) == ["out.h5", "sweep.json"]
    for engine in xarray.backends.list_engines().keys() & {"netcdf4", "h5netcdf"}:
        assert xarray.load_dataset(icsweep.output, engine=engine)["warnings"].flag_meanings == today[2]


def test_a_file_resumes_where_there_is_no_room_to_name_them(icsweep):
    resume = unfinished(icsweep, "drive", slice(0, 1))
    done = icsweep(*resume, prefix=["prlimit", f"--fsize={icsweep.output.stat().st_size}"])
    assert "4 of 4 cases ok" in done.stdout and "do not name this version's new warnings" in done.stderr
    assert os.listdir(icsweep.folder) == ["out.h5"]
