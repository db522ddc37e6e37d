"""icsweep.solve and icsweep.Solver."""
import pickle
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas
import pytest
import xarray

from magnets import WARM, alone, coil
from package import api, in_python, marks
from support import MATERIAL, ROEBEL, ROOT, case, needs_fem

pytestmark = marks
TAPE = ROOT / "jobs" / "materials" / "synthetic-tape.csv"
LONG = case(drive={"frequency": 50, "current": 300, "cycles": 1000, "tolerance": 1e-3})
LARGE = case(geometry=alone(coil(turns=100, pancakes=4)))


def table(**source):
    return case(material={"model": "table", "sample_width": 4e-3, **source}, field={"magnitude": 0.1, "angle": 20})


def test_results_are_attributes_with_a_runs_bits(icsweep):
    wound = case(geometry=alone(coil()), material=WARM, temperature=20, current=50, probes=[[0, 0], [0, 0.01]])
    result, stored = api.solve(wound), icsweep.solve(wound)
    assert result.ok and (result.status, result.warnings, result.units["ic"]) == ("ok", (), "A")
    for name in result.keys() - {"status", "warnings", "seconds"}:
        np.testing.assert_array_equal(getattr(result, name), stored[name], name)
    assert pickle.loads(pickle.dumps(result)).ic == result["ic"] and f"ic: {result.ic:.6g} A" in repr(result)
    with pytest.raises(AttributeError, match="no result `loss`"):
        result.loss
    assert api.solve({"case": wound, "output": {"t_cs": True}}).t_cs > 20
    assert api.solve(icsweep.write({"case": wound})).ic == result.ic


def test_numpy_numbers_and_paths(icsweep):
    given = case(
        geometry={**ROEBEL, "strands": np.int64(10), "width": np.array(1.8e-3)},
        material={"include": icsweep.write(MATERIAL, "é.json"), "scale": np.ones(10, dtype=np.float32)},
    )
    assert api.solve(given).ic == api.solve(case()).ic


def test_a_tape_as_arrays_or_a_dataframe():
    frame = pandas.read_csv(TAPE, comment="#")
    expected = api.solve(table(file=TAPE))
    assert any("Critical current" in note for note in expected.notes)
    columns = {name: frame[name].to_numpy() for name in frame}
    shuffled = frame.sample(frac=1, random_state=1)
    for data in (
        frame,
        shuffled,
        frame.set_index([*frame][:2]),
        columns,
        {**frame, "n": 25},
        frame.to_records(index=False),
    ):
        assert api.solve(table(data=data)).ic == pytest.approx(expected.ic, rel=1e-9)
    with pytest.raises(api.InputError, match="one length"):
        api.solve(table(data={**columns, "n": [25, 25]}))


def test_no_label_turns_a_row_into_a_comment_or_a_count_into_data():
    def ic(data, **keys):
        return api.solve(case(material={"model": "table", "n": 25, "data": data, **keys})).ic

    b, jc = [0, 0.1, 0.3, 1], [3e10, 1.5e10, 1.2e10, 8e9]
    expected, columns = ic({"B (T)": b, "Jc (A/m2)": jc}), {"jc": {"column": 1, "unit": "A/m2"}, "field": 2}
    assert ic(pandas.DataFrame({"sample": ["A", "#2", "% 2", "A"], "B (T)": b, "Jc (A/m2)": jc})) == expected
    assert ic(pandas.Series(jc, pandas.Index(b, name="B (T)"), name="Jc (A/m2)")) == expected
    for data in pandas.DataFrame(np.c_[jc, b]), pandas.DataFrame(np.c_[jc, b]).set_index(0), {0: jc, 1: b}:
        assert ic(data, columns=columns) == expected
    with pytest.raises(api.InputError, match="different indexes"):
        ic({"B (T)": pandas.Series(b), "Jc (A/m2)": pandas.Series(jc)[::-1]})


def test_a_pivot_is_read_as_a_matrix():
    frame = pandas.read_csv(TAPE, comment="#").drop(columns="n")
    field, angle, ic = frame
    expected = api.solve(table(data=frame, n=25)).ic
    assert api.solve(table(data=frame.pivot(index=field, columns=angle), n=25)).ic == expected
    bare = frame.pivot(index=field, columns=angle, values=ic).rename_axis(f"{field} \\ {angle}")
    assert api.solve(table(data=bare, n=25, columns={"ic": {"unit": "A"}})).ic == expected


def test_a_dataarray_keeps_its_units():
    field = {"magnitude": xarray.DataArray(100, attrs={"units": "mT"})}
    field["angle"] = xarray.DataArray(20.0, attrs={"units": "degree"})
    assert api.solve(case(field=field)).ic == api.solve(case(field={"magnitude": 0.1, "angle": 20})).ic


def test_a_change_is_read_as_if_it_were_written_in_the_case(icsweep):
    solver = api.Solver(case(current=100))
    solver.set("geometry", ROEBEL)
    with pytest.raises(api.InputError, match="`twisted` does not apply"):
        solver.set("geometry.twisted", True)
    assert solver.solve({"geometry.width": "=20*geometry.pitch"}).geometry_width == 2e-3
    assert "load" in solver.solve() and "load" not in solver.solve(current=None)
    with pytest.raises(api.InputError, match="no such key"):
        solver.set("curent", None)
    material = {"include": icsweep.write(MATERIAL, "tape.json")}
    before = solver.solve(material=material).ic
    icsweep.write({**MATERIAL, "jc0": 1e10}, "tape.json")
    assert solver.solve(criterion="avg").ic == before
    with pytest.raises(api.InputError, match="has changed since it was read"):
        solver.set("material", material)


class WithUnit(float):
    unit = "mm"


@pytest.mark.parametrize(
    "given, message",
    [
        (case(criterion="mx"), "^case.criterion: unknown value `mx`: did you mean `max`"),
        (case(current=np.nan), "^case.current: nan is not a finite"),
        (case(current={1}), "^case.current: expected a number"),
        (case(current=WithUnit(1)), "^case.current: give a WithUnit as a number in SI"),
        (case(drive={"times": np.arange(3).astype("m8[ns]")}), "^case.drive.times: give a ndarray as a number in SI"),
        (case(probes=pandas.DataFrame({"y": [0.0], "x": [0.01]})), "^case.probes: headings are read only"),
        (case(geometry=alone(coil(turn_pitch=1e-7))), "overlap"),
        (table(file="absent.csv"), "^case.material.file: cannot read absent.csv"),
        ({"case": case(), "sweep": {"ec": [1]}}, "give the file to `run`"),
        ({**case(), "sweep": {"ec": [1]}}, "missing key `case`"),
        ([], "expected a dict"),
    ],
)
def test_bad_input_raises_the_programs_message(given, message):
    with pytest.raises(api.InputError, match=message):
        api.solve(given)


def test_a_failed_case_warns_and_keeps_its_status():
    solver = api.Solver(table(file=TAPE))
    with pytest.warns(api.CaseWarning, match="outside_data") as caught:
        result = solver.solve({"field.magnitude": 30})
    assert np.isnan(result.ic) and not result.ok and caught[0].filename == __file__
    with pytest.warns(api.CaseWarning, match="extrapolated"):
        assert solver.solve({"material.extrapolate": "clamp"}).warnings == ("extrapolated",)


def test_a_solver_gives_what_a_sweep_does_and_reads_no_file_again(icsweep, monkeypatch):
    monkeypatch.chdir(icsweep.folder)
    tape = icsweep.write(TAPE.read_text(), "tape.csv")
    given = {**table(file="tape.csv"), "geometry": {**ROEBEL, "gap": "=geometry.width/4"}}
    axes = {
        "criterion": ["max", "avg"],
        "geometry.strands": [4, 7],
        "geometry.width": [2e-3, "3 mm"],
        "current": [50, 0],
    }
    stored, solver = icsweep.run({"case": given, "sweep": axes}), api.Solver(given)
    tape.unlink()
    monkeypatch.chdir(icsweep.write(MATERIAL, "elsewhere/later.json").parent)
    results = []
    for places in np.ndindex(2, 2, 2, 2):
        results.append(solver.solve({path: axes[path][place] for path, place in zip(axes, places)}))
    for name in "ic", "e_avg", "geometry_gap":
        assert [result[name] for result in results] == list(stored[name])
    assert [len(results[index].p) for index in (0, 4)] == [4, 7]
    solver["material.n"] = 5
    solver["material"] = {"include": "later.json"}
    assert solver.solve(current=1).n_value == 21


def test_a_whole_list_and_its_item_cannot_both_vary(icsweep):
    """Every item but one would have been left at the low end of its range."""
    assert "vary its items" in icsweep.refusal(
        {"case": case(), "sweep": {"material.scale": [1], "material.scale.2": [1]}}
    )
    solver = api.Solver(case())
    solver.set("material.scale", 0.9)
    with pytest.raises(api.InputError, match="vary its items"):
        solver.set("material.scale.2", "=0.8")
    weak = solver.solve({"material.scale": [1] * 10, "material.scale.2": 0.8})
    assert weak.ic == pytest.approx(496.509, rel=1e-3)


@needs_fem
def test_finite_elements():
    assert api.solve(case(solver={"method": "fem"})).ic == pytest.approx(538.69, rel=1e-3)


def test_threads_share_a_solver_or_have_their_own():
    shared, widths = api.Solver(table(file=TAPE)), np.linspace(1e-3, 3e-3, 40)
    expected = [shared.solve({"geometry.width": width}).ic for width in widths]
    own = threading.local()

    def both(width):
        own.solver = getattr(own, "solver", None) or api.Solver(table(file=TAPE))
        return [solver.solve({"geometry.width": width}).ic for solver in (own.solver, shared)]

    assert [*ThreadPoolExecutor(4).map(both, widths)] == [[ic, ic] for ic in expected]


def test_the_lock_is_released_and_ctrl_c_stops_a_solve(tmp_path):
    """The timer's thread can count only while the solve, which would take minutes, lets go of the lock."""
    script = """
import os, signal, threading
def interrupt():
    sum(range(3_000_000))
    os.kill(os.getpid(), signal.SIGINT)
solver = icsweep.Solver(given)
for attempt in range(2):
    try:
        threading.Timer(0.1, interrupt).start()
        solver.solve()
    except KeyboardInterrupt:
        print("stopped")
print(round(solver.solve({"drive": {"frequency": 50, "current": 10}}).ic))
"""
    assert in_python(script, tmp_path, LONG).split() == ["stopped", "stopped", "539"]


def test_a_forked_child_solves_after_its_parent_used_threads(tmp_path):
    script = """
import multiprocessing
solver = icsweep.Solver(given, threads=2)
def ic(_):
    return solver.solve().ic
first = ic(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map_async(ic, [0]).get(60) == [first])
"""
    assert in_python(script, tmp_path, LARGE) == "True\n"


def test_a_locale_with_a_decimal_comma_changes_nothing(tmp_path):
    (tmp_path / "source").write_text('LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n')
    subprocess.run(["localedef", "-c", "-i", "source", "./comma"], cwd=tmp_path, capture_output=True)
    if not (tmp_path / "comma" / "LC_NUMERIC").exists():
        pytest.skip("localedef cannot make a locale here")
    script = """
import locale
locale.setlocale(locale.LC_NUMERIC, "comma")
print(icsweep.Solver(given).solve({"geometry.width": "1.5 mm"}).ic, locale.str(0.5))
"""
    expected = api.Solver(table(file=TAPE)).solve({"geometry.width": 1.5e-3}).ic
    assert in_python(script, tmp_path, table(file=str(TAPE)), LOCPATH=str(tmp_path)) == f"{expected} 0,5\n"


def test_the_interpreter_outlives_a_lack_of_memory(tmp_path):
    (tmp_path / "large.csv").write_bytes(b"1,1\n" * 15_000_000)
    script = """
import resource
icsweep.version()
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 40_000_000, resource.RLIM_INFINITY))
try:
    icsweep.solve(given)
except icsweep.Error as problem:
    print(problem)
"""
    assert in_python(script, tmp_path, table(file="large.csv")) == "out of memory\n"
