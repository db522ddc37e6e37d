"""Notes on keys and axes that have no effect, and on what stands beside a drive."""
import json

import h5py
import pytest

from package import api, marks
from support import MATERIAL, ROEBEL, ROOT, case, stack

needs_package = marks[0]

SINES = {"frequency": 50, "field": "30 mT", "tolerance": 0.1}
COIL = {"type": "coil", "cable": stack(2), "inner_radius": 0.02, "turns": 2, "turn_pitch": 3e-4}


def notes_in(printed):
    return [line.removeprefix("Note: ") for line in printed.splitlines() if line.startswith("Note: ")]


def notes(icsweep, one_case, **keys):
    """Those that a run stores with its file."""
    icsweep("run", icsweep.write({"case": one_case, **keys}), "-o", icsweep.output, "--force", status=None)
    with h5py.File(icsweep.output) as file:
        return list(file.attrs.get("notes", []))


def idle(found):
    return dict(note.split(" has no effect: ") for note in found if " has no effect: " in note)


def test_a_rings_pitch_is_not_a_lay_pitch(icsweep):
    layers = [{"radius": "11 mm", "tapes": 4, "pitch": "300 mm"}, {"radius": "11.3 mm", "tapes": 4}]
    ring = {"type": "ring", "width": "4 mm", "thickness": "1 um", "layers": layers}
    found = idle(notes(icsweep, case(geometry=ring), sweep={"geometry.layers.1.pitch": ["100 mm", "600 mm"]}))
    assert [*found] == ["geometry.layers.0.pitch", "geometry.layers.1.pitch"]
    assert "`stack` is 1" in found["geometry.layers.1.pitch"]


def test_the_steady_fields_angle_does_not_turn_the_driven_field(icsweep):
    found = idle(notes(icsweep, case(geometry=stack(2), drive=SINES), sweep={"field.angle": [0, 45, 90]}))
    assert [*found] == ["field.angle"] and "use `drive.angle`" in found["field.angle"]


@needs_package
def test_a_note_reaches_every_way_in(icsweep):
    one = case(field={"angle": 30})
    (note,) = notes(icsweep, one)
    assert note == "field.angle has no effect: `field.magnitude` is 0"
    for words in (["check", "sweep.json"], ["run", "sweep.json", "-o", "again.h5"], ["show", icsweep.output]):
        assert notes_in(icsweep(*words).stdout) == [note]
    assert json.loads(icsweep("solve", "sweep.json").stdout)["notes"] == [note]
    assert api.solve(one).notes == (note,) and api.open(icsweep.output).attrs["notes"] == [note]


SAMPLED = {"samples": 2, "vary": {"field.magnitude": {"uniform": [0, 0.1]}}}


@pytest.mark.parametrize(
    "keys",
    [
        {"sweep": {"field.magnitude": [0, 0.1, 0]}},
        {"sweep": {"field.magnitude": {"from": 0.1, "to": 0, "count": 2}}},
        {"sweep": {"field": [{"angle": 30}, {"angle": 30, "magnitude": 0.1}]}},
        {"sweep": {"drawn": SAMPLED}},
        {"sweep": {"field.magnitude": ["=material.bc", 0]}},
        {"sweep": {"geometry.gap": ["=field.angle * 1e-5"]}},
        {"where": "field.angle < 90"},
        {"optimize": {"minimize": "ic", "over": {"field.magnitude": [0, 0.1]}}},
    ],
)
def test_a_key_that_some_case_or_formula_uses_has_no_note(icsweep, keys):
    assert notes(icsweep, case(field={"angle": 30}), **keys) == []


@pytest.mark.parametrize("strands, is_idle", [([1, 2], True), ([1, 3, 2], False)])
def test_a_swept_count_is_judged_at_its_largest(icsweep, strands, is_idle):
    assert ("geometry.pitch" in idle(notes(icsweep, case(), sweep={"geometry.strands": strands}))) == is_idle


def test_each_variant_gives_its_reason(icsweep):
    both = {"geometry.twisted": [False, True], "field": [{"angle": 5}, {"angle": 5, "magnitude": 0.1}]}
    reason = idle(notes(icsweep, case(geometry=stack(2)), sweep={"both": {"zip": both}}))["field.angle"]
    assert "`field.magnitude` is 0" in reason and "`twisted`" in reason


def test_a_key_for_a_type_that_no_case_has(icsweep):
    found = notes(icsweep, case(geometry={**ROEBEL, "turns": 3}), sweep={"geometry.type": ["roebel", "stack"]})
    assert [*idle(found)] == ["geometry.turns"]


def test_a_material_files_own_keys_are_not_noted(icsweep):
    icsweep.write({**MATERIAL, "longitudinal": "ignore"}, "tape.json")
    assert notes(icsweep, case(material={"include": "tape.json"})) == []
    beside = case(material={"include": "tape.json", "longitudinal": "parallel"})
    assert [*idle(notes(icsweep, beside))] == ["material.longitudinal"]


@needs_package
def test_a_fitted_material_has_no_key_without_effect():
    tape = api.fit(ROOT / "jobs" / "materials" / "synthetic-tape.csv", sample_width="4 mm", self_field="keep")
    assert idle(api.solve(case(material=tape)).notes) == {}


def test_a_long_list_has_few_notes(icsweep):
    found = notes(icsweep, case(probes=[[0, 0.01, z] for z in range(100)]))
    assert len(found) == 8 and found[0].startswith("probes.0.2 has no effect: ") and "92 more" in found[-1]


@needs_package
def test_a_solvers_notes_stay_true_as_it_is_changed():
    solver = api.Solver(case(field={"angle": 30}))
    assert solver.solve().notes
    solver.set("field.magnitude", 0)
    assert solver.solve({"field.magnitude": 0.1}).notes == ()
    assert [*idle(solver.solve({"field": {"angle": 10}}).notes)] == ["field.angle"]


@needs_package
@pytest.mark.parametrize(
    "sweep, expected",
    [
        ({"criterion": ["avg", "worst_turn"], "material.n": [20, 30]}, ["criterion"]),
        ({"material.n": [20, 30], "criterion": ["max", "local"], "material.k": [0.2, 0.3]}, ["criterion"]),
        ({"criterion": ["avg", "worst_turn", "max"]}, []),
        ({"limits": {"zip": {"solver.max_iterations": [900, 1000]}}}, ["limits"]),
        ({"field.angle": [0, 90]}, ["field.angle"]),
        ({"material.n": [20, 20], "material.k": [0.3]}, []),
        ({"geometry.pitch": [1e-4, 1e-7], "criterion": ["max", "local"]}, ["criterion"]),
    ],
)
def test_an_axis_along_which_nothing_changed(icsweep, sweep, expected):
    icsweep.run({"case": case(), "sweep": sweep}, status=None)
    printed = notes_in(icsweep.last.stdout)
    assert [note.partition(" has no effect: ")[0] for note in printed] == expected
    assert notes_in(icsweep("show", icsweep.output).stdout) == printed
    assert api.open(icsweep.output).attrs.get("notes", []) == printed


@needs_package
def test_an_axis_is_judged_by_all_its_rows_and_only_when_they_are_solved(icsweep):
    """The file is read in several blocks, and the criterion matters only in the last of them."""
    strands = {"geometry.strands": [1] * 5999 + [3], "material.n": {"from": 20, "to": 30, "count": 6000}}
    sweep = {"criterion": ["avg", "max"], "cables": {"zip": strands}}
    icsweep.run({"case": case(geometry=stack(1), solver={"method": "filament", "elements": 2}), "sweep": sweep})
    assert notes_in(icsweep.last.stdout) == [] and "notes" not in api.open(icsweep.output).attrs
    with h5py.File(icsweep.output, "r+") as file:
        file["status"][5999] = file["status"][11999] = 0
    assert notes_in(icsweep("show", icsweep.output).stdout) == [] and "notes" not in api.open(icsweep.output).attrs


def static_note(found):
    (note,) = [note for note in found if "static results belong to" in note]
    return note


def test_probes_beside_a_drive_are_those_of_ic(icsweep):
    trapping = {"times": [0, 10, 20, 100], "field": [0, 1, 0, 0], "tolerance": 0.3}
    note = static_note(notes(icsweep, case(geometry=stack(2), probes=[[0, "1.5 mm"]], drive=trapping)))
    assert "`probe_by`" in note and "a steady current of Ic" in note and "hoop_stress" not in note
    icsweep("detail", icsweep.output, "-o", "case.h5")
    with h5py.File(icsweep.folder / "case.h5") as detail:
        assert static_note(detail.attrs["notes"]) == note


def test_a_coils_design_quantities_beside_a_drive_are_those_of_its_current(icsweep):
    ramp = {"times": [0, 1000], "current": [0, 50], "tolerance": 0.3}
    note = static_note(notes(icsweep, case(geometry=COIL, current=50, dsv=0.01, probes=[[0, 0]], drive=ramp)))
    assert all(f"`{name}`" in note for name in ("hoop_stress", "homogeneity", "b_centre", "probe_bx", "current"))
    assert notes(icsweep, case(geometry=COIL, current=50, dsv=0.01)) == []


def test_a_drive_does_not_carry_the_operating_current(icsweep):
    found = notes(icsweep, case(geometry=stack(2), drive=SINES), sweep={"current": [0, 45, 90]})
    assert any(note.startswith("current has no effect on the drive") and "`drive.current`" in note for note in found)
    assert "`e_avg`" in static_note(found) and idle(found) == {}


@pytest.mark.parametrize("resistance, noted", [("20 nohm", True), ([0, 1e-8], True), (0, False)])
@pytest.mark.parametrize("in_magnet", [False, True])
def test_a_drives_loss_leaves_out_the_joints(icsweep, resistance, noted, in_magnet):
    sharing = {"sharing": {"type": "parallel", "resistance": resistance}}
    keys = {"geometry": {"type": "magnet", "coils": [COIL | sharing]}} if in_magnet else {"geometry": COIL, **sharing}
    found = notes(icsweep, case(**keys, drive={"times": [0, 3600], "field": [0, 0.1], "tolerance": 0.3}))
    assert any("leaves out the heat in `sharing.resistance`" in note for note in found) == noted
