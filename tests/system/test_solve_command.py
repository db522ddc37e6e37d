"""icsweep solve, icsweep init, and the MATLAB function over them."""
import json
import re
import shutil
import subprocess

import numpy as np
import pytest

from magnets import WARM, alone, coil
from support import BINARY, ENVIRONMENT, HAS_FEM, ROOT, case, example

NARROW = {"model": "table", "n": 20, "data": ["B (T),Jc (A/m2)", "0,3e10", "1,1e10"]}


def solved(icsweep, sweep, status=0):
    return json.loads(icsweep("solve", icsweep.write(sweep), status=status).stdout, parse_constant=pytest.fail)


@pytest.mark.parametrize(
    "sweep",
    [
        {"case": case(current=300, drive={"frequency": 50, "load": 0.5})},
        {
            "case": case(
                geometry=alone(coil()), material=WARM, temperature=20, current="=10*geometry.turns", probes=[[0, 0]]
            ),
            "output": {"t_cs": True},
        },
        {"case": case(field={"magnitude": 0.2}), "optimize": {"maximize": "ic", "over": {"field.angle": [10, 170]}}},
    ],
)
def test_it_prints_the_datasets_of_a_run_to_the_bit(icsweep, sweep):
    printed, stored = solved(icsweep, sweep), icsweep.run(sweep)
    assert [printed.pop(name) for name in ("status", "warnings", "message")] == ["ok", [], ""]
    assert printed.pop("notes") == re.findall(r"(?m)^Note: (.*)", icsweep.last.stdout)
    assert printed.keys() == stored.keys() - {"status", "warnings", "case", "strand", "probe", "coil", "checksum"}
    for name in printed.keys() - {"seconds"}:
        np.testing.assert_array_equal(np.array(printed[name], dtype=float), stored[name][0], name, strict=False)


def test_standard_input_names_files_from_the_working_folder(icsweep):
    icsweep.write(case()["material"], "tape.json")
    text = json.dumps({"case": case(material={"include": "tape.json"})})
    printed = subprocess.check_output([BINARY, "solve", "-"], input=text, text=True, cwd=icsweep.folder)
    assert json.loads(printed)["ic"] == pytest.approx(538.69, rel=1e-3)
    assert "needs a file" in icsweep("run", "-", status=2).stderr


def test_a_failed_case_is_printed_and_bad_input_is_not(icsweep):
    failed = solved(icsweep, {"case": case(material=NARROW, field={"magnitude": 3})}, status=3)
    assert (
        (failed["status"], failed["ic"]) == ("outside_data", None)
        and "above the measured 0 T to 1 T" in failed["message"]
        and failed["notes"]
    )
    warned = solved(icsweep, {"case": case(material={**NARROW, "extrapolate": "clamp"}, field={"magnitude": 3})})
    assert warned["warnings"] == ["extrapolated"]
    for sweep, expected in [
        ({"case": case(), "sweep": {"ec": [1]}}, "give the file to `run`"),
        ({"case": case(geometry=alone(coil(turn_pitch=1e-7)))}, "overlap"),
        ("{", "sweep.json:1"),
    ]:
        done = icsweep("solve", icsweep.write(sweep), status=2)
        assert expected in done.stderr and not done.stdout


def test_every_example_is_listed_and_comes_with_its_data(icsweep):
    listed = icsweep("init").stdout
    for job in (ROOT / "jobs").glob("*.*"):
        assert re.search(rf"(?m)^  {job.stem}\S* +[A-Z].{{10,75}}$", listed), job
        icsweep("init", job.stem)
        written = [path for path in icsweep.folder.rglob("*") if path.is_file()]
        assert all(
            path.read_bytes() == (ROOT / "jobs" / path.relative_to(icsweep.folder)).read_bytes() for path in written
        )
        named = set(re.findall(r"(?:materials|meshes)/[\w-]+\.\w+", job.read_text()))
        assert {str(path.relative_to(icsweep.folder)) for path in written} == {job.name, *named}
        for path in written:
            path.unlink()
    for name in ["compare-materials", *["own-mesh"] * HAS_FEM]:
        assert f"Next: icsweep run {name}.json" in icsweep("init", name).stdout
        icsweep("run", f"{name}.json")


def test_init_keeps_a_users_changes(icsweep):
    icsweep("init", "toroid")
    assert "Kept materials/high-field.json" in icsweep("init", "viper-cable.json").stdout
    mine = icsweep.write("{}", "materials/high-field.json")
    assert "--force" in icsweep("init", "graded-insert", status=2).stderr
    assert mine.read_text() == "{}" and not (icsweep.folder / "graded-insert.json").exists()
    icsweep("init", "high-field", "--force")
    assert "expression" in mine.read_text()
    assert "did you mean `toroid`?" in icsweep("init", "torid", status=2).stderr


def test_a_sweep_can_name_its_files_from_another_folder(icsweep):
    sweep = icsweep.write((ROOT / "jobs" / "criteria.json").read_text())
    assert (
        icsweep.run(sweep, "--folder", ROOT / "jobs")["ic"].tobytes()
        == icsweep.run(example("criteria"))["ic"].tobytes()
    )


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_the_octave_function(icsweep):
    icsweep("init", "icsweep.m")
    icsweep.write({"case": case(material=NARROW, field={"magnitude": 3})}, "it's outside.json")
    page = "\n".join(re.findall(r"```matlab\n(.*?)```", (ROOT / "docs" / "matlab.md").read_text(), re.S))
    checks = """
    printf('<%.17g> ', ic(1), r.ic, r.probe_bx(2), numel(r.p), r.loss_strip);
    failed = icsweep('it''s outside.json');
    [~, id] = lastwarn();
    printf('<%s> <%s> <%g>', id, failed.status, failed.ic);
    one = struct('geometry', struct('type', 'magnet', 'coils', coils(1)), 'probes', [0 0]);
    one.material = struct('model', 'table', 'n', 20, 'data', struct('B_mT', [0 1000], 'Jc_A_per_m2', [3e10; 1e10]));
    fprintf(' [%.17g]', icsweep(struct('case', one)).ic);
    c.probes = {0 0; '10 mm' 0};
    fprintf(' [%.17g]', icsweep(c).probe_bx(2));
    c.geometry.coils(2).turn = 3;
    try, icsweep(c); catch problem, printf(' <%s> <%s>', problem.identifier, problem.message); end
    """
    icsweep.write(page + checks, "script.m")
    environment = {**ENVIRONMENT, "ICSWEEP": BINARY}
    printed = subprocess.check_output(["octave-cli", "-qf", "script.m"], cwd=icsweep.folder, env=environment, text=True)
    narrow, wound, probe, strands, *rest = re.findall(r"<(.*?)>", printed)
    cable = icsweep.solve(case(geometry={**case()["geometry"], "width": 1e-3}))
    pair = [coil(turns=10), coil(turns=20, x=0.01)]
    magnet = icsweep.solve(case(geometry={"type": "magnet", "coils": pair}, probes=[[0, 0], [0.01, 0]]))
    expected = [cable["ic"], magnet["ic"], magnet["probe_bx"][1], 30]
    assert [*map(float, (narrow, wound, probe, strands))] == pytest.approx(expected, rel=1e-14)
    tabled = icsweep.solve(case(geometry=alone(pair[0]), material=NARROW))["ic"]
    assert [*map(float, re.findall(r" \[(.*?)\]", printed))] == pytest.approx([tabled, float(probe)], rel=1e-14)
    assert rest[:5] == ["NaN", "icsweep:case", "outside_data", "NaN", "icsweep:input"]
    assert rest[5] == "case.geometry.coils.1: unknown key `turn`: did you mean `turns`?"
