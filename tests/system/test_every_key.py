"""Each key of `case`, on each geometry, changes some result or gets a note, and never both.

The keys come from `icsweep schema`, which the parameter table generates. A new key fails here until scenes.py has a
value to try for it and a case that takes it.
"""
import copy
import functools
import json
import operator
import subprocess
import warnings

import numpy as np
import pytest

from package import api, marks
from scenes import BH, DRIVES, GEOMETRIES, IRON, MATERIALS, OTHER_VALUES, ROUND, SOLENOID, SOLID, STRAIGHT
from scenes import scene, write_files
from support import BINARY, FULL, HAS_FEM

pytestmark = marks

SCHEMA = json.loads(subprocess.check_output([BINARY, "schema"]))
CASE = SCHEMA["properties"]["case"]

# These describe the case for a reader, and are not meant to change a number.
DESCRIPTIONS = {"label", "fit"}
# The cost, and the datasets that only repeat a key.
NOT_RESULTS = {"seconds", "iterations", "coil_turn_pitch", "coil_pancake_pitch"}
# Shares of a result. A key without a note must move one by more than rounding does, and a key with a note by no more
# than the solver's iteration does. The mean over the angle is interpolated, which leaves a larger trace.
ROUNDING, NOISE, NOISE_OF_AVERAGING = 1e-9, 1e-7, 1e-4


def forms_of(schema):
    if schema.get("$ref") == "#/definitions/material":
        return [SCHEMA["definitions"]["material"]]
    return [form for each in schema["anyOf"] for form in forms_of(each)] if "anyOf" in schema else [schema]


def members_of(schema):
    """The keys of an object, and those of the items of a list."""
    members = {}
    for form in forms_of(schema):
        for key, member in {**form.get("properties", {}), **form.get("items", {}).get("properties", {})}.items():
            members.setdefault(key, {"anyOf": []})["anyOf"].append(member)
    return members


def rows_of(schema, owner="case"):
    """Every key of the table, as (the key that holds it, itself)."""
    rows = set()
    for key, member in members_of(schema).items():
        rows |= {(owner, key), *rows_of(member, key)}
    return rows


def keys_in(value, schema, path=()):
    """The path and schema of each key that the objects of a case may have, whether or not they do."""
    if path[-1:] in (("parameters",), ("let",)):
        yield from (((*path, name), {}) for name in value)
    elif path == ("probes",):
        yield from (((*path, 0, axis), {}) for axis in range(3))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from keys_in(item, schema, (*path, index)) if isinstance(item, dict) else ()
    elif isinstance(value, dict):
        for key, member in members_of(schema).items():
            if key not in DESCRIPTIONS:
                yield (*path, key), member
                yield from keys_in(value[key], member, (*path, key)) if key in value else ()


def holder_of(case, path):
    return functools.reduce(operator.getitem, path[:-1], case)


def pattern_of(path):
    if path[0] == "probes" and len(path) == 3:
        return ["probes", str(path[2])]
    names = [part for part in path if isinstance(part, str)]
    return [*names[:-1], "*"] if names[-2:-1] == ["let"] else names


def choices_of(schema):
    forms = forms_of(schema)
    is_flag = any(form.get("type") == "boolean" for form in forms)
    return [True, False] if is_flag else [word for form in forms for word in form.get("enum", [])]


def values_for(case, path, schema):
    """Others than the one that the case has."""
    holder = holder_of(case, path)
    present = holder[path[-1]] if isinstance(holder, list) else holder.get(path[-1])
    values = choices_of(schema)
    if not values:
        pattern = pattern_of(path)
        ends = [".".join(pattern[start:]) for start in range(len(pattern))]
        known = [end for end in ends if end in OTHER_VALUES]
        assert known, f"OTHER_VALUES has nothing to try for {ends[0]}"
        values = OTHER_VALUES[known[0]]
    if isinstance(present, (int, float)) and not isinstance(present, bool) and present > 0:
        values = [present + 1 if isinstance(present, int) else 1.1 * present, *values]
    return [value for value in values if value != present]


def changed(case, path, value):
    case = json.loads(json.dumps(case))  # unlike a deep copy, this parts the items that are one object
    holder_of(case, path)[path[-1]] = copy.deepcopy(value)
    return case


def solve(case):
    """None for a case that is refused, since then its keys are not ignored in silence."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", api.CaseWarning)
        try:
            return api.solve(case, threads=1)
        except api.InputError:
            return None


def differences(one, other, share):
    names = []
    for name in {*one, *other} - NOT_RESULTS:
        a, b = one.get(name, np.nan), other.get(name, np.nan)
        if name in ("status", "warnings"):
            same = a == b
        else:
            # An estimate of an error is a difference of results, so it has the noise of those.
            floor = share * max(one["ic"], one.get("loss", 0)) if name.endswith("_error") else 0
            same = np.shape(a) == np.shape(b) and np.allclose(a, b, share, floor, equal_nan=True)
        names += [name] * (not same)
    return sorted(names)


def noted_paths(result):
    return {note.partition(" has no effect: ")[0] for note in result.notes if " has no effect: " in note}


def is_within(inner, outer):
    return f"{inner}.".startswith(f"{outer}.")


def fault_of(case, base, path, schema):
    """What is wrong with one key, if anything is."""
    name = ".".join(map(str, path))
    values, silent = values_for(case, path, schema), 0
    for value in values:
        result = solve(changed(case, path, value))
        if result is None:
            continue
        if any(is_within(name, noted) for noted in noted_paths(result)):
            moved = differences(base, result, NOISE_OF_AVERAGING if path[-1] == "angular" else NOISE)
            if moved:
                return f"{name} = {value} is noted, but changes {moved}"
        elif differences(base, result, ROUNDING):
            return None
        elif not any(is_within(noted, name) for noted in noted_paths(result)):
            silent += 1
    # A key that the case leaves out is also tried at its default, which may be all that is not refused.
    tries_default = (choices_of(schema) or path[-1] == "direction") and path[-1] not in holder_of(case, path)
    return f"{name} changes nothing, and has no note" if silent > bool(tries_default) else None


def with_objects(case):
    return {"field": {}, "sharing": {}, **case}


def faults_of(case, under):
    base = solve(case)
    assert base is not None and base.ok
    keys = [(path, schema) for path, schema in keys_in(case, CASE) if not under or path[0] in under]
    return [fault for path, schema in keys if (fault := fault_of(case, base, path, schema))]


def scenes():
    """Each by its name, with the keys of `case` to try under, or none for all."""
    for geometry in GEOMETRIES:
        yield geometry, scene(geometry), ()
        yield f"{geometry} in a field", scene(geometry, field=True), ()
        for material in ("formula", "jc table"):
            yield f"{geometry} of {material}", scene(geometry, material, True), ("material", "temperature")
    for geometry in {**STRAIGHT, **ROUND}:
        yield f"{geometry} under sines", scene(geometry, drive="sines"), ()
    for geometry in ("one tape", "one turn"):
        for drive in [*DRIVES][1:]:
            yield f"{geometry} under {drive}", scene(geometry, drive=drive), ("drive", "field", "current")
        for material in [*MATERIALS][1:]:
            yield f"{geometry} of {material} under load", scene(geometry, material, True, "load"), ("material",)
    for geometry in ("one tape", "one wire", "one helix"):
        for material in ("constant", "round formula", "ic workbook", "no angles", "ratios"):
            thickness = {"sample_thickness": 1e-6} if material in ("ic workbook", "ratios") else {}
            case = scene(geometry, field=True) | {"material": MATERIALS[material] | thickness}
            yield f"{geometry} of {material}", case, ("material", "temperature")
    for geometry in ("one placed tape", "one layer", "one turn", "one helix", "polygon"):
        yield f"{geometry} with a probe", scene(geometry, probes=[[1e-3, 0.012, 1e-3]]), ("geometry", "probes")
    for geometry in ("one tape", "stack"):
        case = scene(geometry, field=True, sharing={"type": "parallel", "length": 1.0})
        yield f"{geometry} twisted", changed(case, ("geometry", "twisted"), True), ()
    yield "filaments", scene("stack", solver={"method": "filament", "elements": 10}), ("solver",)
    off = {"coils": [{**SOLENOID, "current_density": 0}]}
    yield "a solenoid that is off", scene("one turn") | {"field": off}, ("field",)
    irons = [IRON, {"shape": "circle", "radius": 5e-4, "y": -2e-3, "bh": BH}]
    irons += [{"shape": "polygon", "x": 2e-3, "points": [[0, 0], [5e-4, 0], [0, 4e-4]], "mu_r": 5}]
    yield "one wire by iron", scene("one wire", magnetic=irons), ("geometry", "magnetic")
    yield "mesh in iron", scene("mesh", magnetic=[{"group": "sheath", "mu_r": 5}]), ("magnetic",)


SCENES = {name: (with_objects(case), under) for name, case, under in scenes()}
QUICK = [
    *STRAIGHT,
    *ROUND,
    "one helix",
    "fourier path",
    "one tape of formula",
    "one tape of jc table",
    "one tape under sines",
    "one tape under load",
    "one tape twisted",
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenes")
    write_files(folder)
    return folder


@pytest.fixture(autouse=True)
def among_the_files(folder, monkeypatch):
    monkeypatch.chdir(folder)


@pytest.mark.parametrize("name", SCENES if FULL else QUICK)
def test_a_key_changes_a_result_or_is_noted(name):
    if not HAS_FEM and name.startswith(tuple(SOLID)):
        pytest.skip("built without finite elements")
    assert faults_of(*SCENES[name]) == []


def is_read(case):
    try:
        return bool(api.Solver(case))
    except api.InputError:
        return False


def test_the_scenes_try_every_key_and_every_geometry():
    untried = {row for row in rows_of(CASE) if row[1] not in DESCRIPTIONS}
    for case, under in SCENES.values():
        for path, schema in keys_in(case, CASE):
            row = tuple(["case", *pattern_of(path)][-2:])
            if row in untried and (not under or path[0] in under):
                values = values_for(case, path, schema)
                is_given = path[-1] in holder_of(case, path)
                if is_given or any(is_read(changed(case, path, value)) for value in values):
                    untried.remove(row)
    assert untried == set()
    (types,) = forms_of(members_of(members_of(CASE)["geometry"])["type"])
    assert {geometry["type"] for geometry in GEOMETRIES.values()} == set(types["enum"])
