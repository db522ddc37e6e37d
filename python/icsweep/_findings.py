"""Notes that are found from a file's rows whenever it is read, as in src/store/findings.c."""
from pathlib import Path
from typing import Any

import numpy as np

from ._rows import sound_rows

PENDING, OK = 0, 1

# The cost of a case, and the datasets that only repeat a key.
NOT_RESULTS = {"seconds", "iterations", "coil_turn_pitch", "coil_pancake_pitch"}

# The share by which rounding may move a result over the whole of an axis.
ROUNDING = 1e-9


def steps_along(values: Any, shape: tuple[int, ...], axis: int, rounding: float = 0) -> Any:
    """For each case but the last along an axis, whether the next has other values."""
    grid = np.moveaxis(values.reshape(*shape, -1), axis, 0)
    slack = rounding / shape[axis] if values.dtype.kind == "f" else 0
    same = np.isclose(grid[1:], grid[:-1], rtol=slack, atol=0, equal_nan=True)
    return ~same.all(axis=-1)


def idle_axes(file: Any, rows: dict[str, Any]) -> list[str]:
    """A note for each axis along which no result changed, unless the file's own notes have one."""
    if (rows["status"] == PENDING).any():
        return []
    shape = tuple(int(length) for length in np.atleast_1d(file.attrs.get("axis_lengths", [])))
    parameters = [name for name, item in file.items() if "path" in item.attrs]
    results = [values for name, values in rows.items() if name not in NOT_RESULTS and name not in parameters]
    notes = []
    for axis, name in enumerate(file.attrs.get("axis_names", [])):
        start = f"{name} has no effect: "
        is_noted = any(note.startswith(start) for note in file.attrs.get("notes", []))
        if is_noted or shape[axis] == 1:
            continue
        if any(steps_along(values, shape, axis, ROUNDING).any() for values in results):
            continue
        solved = np.moveaxis(rows["status"].reshape(shape), axis, 0)[1:] == OK
        if any((steps_along(file[parameter][...], shape, axis) & solved).any() for parameter in parameters):
            notes.append(f"{start}no result changed along this axis")
    return notes


def version_notes(file: Any, path: Path) -> list[str]:
    """One for a file in which version 1.1.0 solved a racetrack or a path, and none for another."""
    if file.attrs.get("icsweep_version") != "1.1.0" or file.attrs.get("doubtful_energy") == 0:
        return []
    if file.attrs["kind"] == "sweep":
        results, remedy = sound_rows(file), "run its sweep with --force (force=True), since resuming keeps the old rows"
    else:
        results, remedy = file.attrs, "run `detail` on its result file with --force (force=True)"
    # Only a case in three dimensions has a `limit_position`, and of those a `corc` has no energy.
    if np.all(np.isnan(results.get("limit_position", np.nan)) | np.isnan(results.get("energy", np.nan))):
        return []
    return [
        f"version 1.1.0 solved a racetrack or `path` in {path.absolute()}, and the `inductance` and `energy` that it "
        f"gave may be wrong: to solve it again, {remedy}"
    ]
