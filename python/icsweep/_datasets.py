"""Result and detail files as xarray Datasets."""
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._encode import FileName
from ._problems import InputError, tell, without_place

if TYPE_CHECKING:
    import xarray

HIDDEN = {"CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST", "_FillValue"}
CODES = {"flag_values", "flag_meanings", "flag_labels"}


def attributes(item: Any) -> dict[str, Any]:
    found = {name: item.attrs[name] for name in item.attrs if name not in HIDDEN}
    return {name: value.tolist() if getattr(value, "dtype", None) == object else value for name, value in found.items()}


def dimensions(dataset: Any) -> list[str]:
    return [(along[0] if len(along) else dataset).name[1:] for along in dataset.dims]


def labelled(values: Any, about: dict[str, Any]) -> Any:
    """Words in place of codes."""
    import numpy as np

    if "flag_values" not in about:
        return values
    words = np.array(about["flag_labels"], dtype=object)[values]
    for name in CODES:
        del about[name]
    return words


def sweep_grid(file: Any, rows: dict[str, Any]) -> "xarray.Dataset":
    import numpy as np
    import xarray

    shape = tuple(int(length) for length in np.atleast_1d(file.attrs.get("axis_lengths", [])))
    axes = list(file.attrs.get("axis_names", []))
    presets = {name: item for name, item in file.items() if "sweep_axis" in item.attrs and name not in rows}
    names = []
    for axis in axes:
        name = axis.replace(".", "_")
        is_own = name in presets and presets[name].attrs["sweep_axis"] == axis
        names.append(f"{name}_axis" if name in file and not is_own else name)

    coordinates: dict[str, Any] = {name: np.arange(length) for name, length in zip(names, shape)}
    for name, item in presets.items():
        index, about = axes.index(item.attrs["sweep_axis"]), attributes(item)
        stride = int(np.prod(shape[index + 1 :]))
        coordinates[name] = (names[index], labelled(item[: shape[index] * stride : stride], about), about)
    coordinates["case"] = (names, np.arange(file["case"].size).reshape(shape), attributes(file["case"]))
    results = {}
    for name, values in rows.items():
        about, across = attributes(file[name]), dimensions(file[name])[1:]
        results[name] = ([*names, *across], labelled(values, about).reshape(shape + values.shape[1:]), about)
        coordinates.update({scale: file[scale][:] for scale in across})
    return xarray.Dataset(results, coordinates)


def detail_arrays(file: Any) -> "xarray.Dataset":
    import xarray

    arrays = {name: item for name, item in file.items() if name != "inputs"}
    return xarray.Dataset({name: (dimensions(item), item[...], attributes(item)) for name, item in arrays.items()})


def open(path: FileName) -> "xarray.Dataset":
    """Reads a result file into memory, with a dimension for each axis of its sweep; or a detail file as it is.

    Words stand in place of codes, `status` among them. It may be called during a run: a row that is not finished,
    or is damaged, is "pending" and NaN. A note is logged if the version that wrote it may have got a result wrong.
    """
    from ._findings import idle_axes, version_notes
    from ._rows import reading, sound_rows

    with reading(Path(path)) as file:
        notes = [without_place(note) for note in file.attrs.get("notes", [])]
        if file.attrs["kind"] == "sweep":
            rows = sound_rows(file)
            dataset = sweep_grid(file, rows)
            notes += idle_axes(file, rows)
        else:
            dataset = detail_arrays(file)
        dataset.attrs.update(attributes(file), source=os.path.abspath(path))
        notes += tell(version_notes(file, Path(path)))
    if notes:
        dataset.attrs["notes"] = notes
    return dataset


def is_part_of(dataset: "xarray.Dataset", stored: "xarray.Dataset") -> bool:
    import numpy as np

    if any(dataset.attrs.get(name) != stored.attrs.get(name) for name in ("kind", "created")):
        return False
    if stored.attrs["kind"] == "detail":
        return "p" not in dataset or stored["p"].sel(strand=dataset["strand"]).equals(dataset["p"])
    if "case" not in dataset.coords or dataset["case"].max() >= stored["case"].size:
        return False
    cases = dataset["case"]
    for name, numbers in stored.data_vars.items():
        if name in dataset and numbers.dims == stored["case"].dims and numbers.dtype.kind == "f":
            own = dataset[name].broadcast_like(cases).transpose(*cases.dims, ...)
            if not np.array_equal(own, numbers.values.ravel()[cases.values], equal_nan=True):
                return False
    return True


def source_of(result: Any) -> str:
    """The file that a Dataset stands for, which must still hold its numbers."""
    if isinstance(result, (str, os.PathLike)):
        return os.fspath(result)
    if "source" not in getattr(result, "attrs", {}):
        hint = ": for one case, use icsweep.run(case)" * hasattr(result, "notes")
        raise InputError(
            f"expected a file's name, or a Dataset from `run`, `open` or `detail`, not a {type(result).__name__}{hint}"
        )
    source = str(result.attrs["source"])
    if not is_part_of(result, open(source)):
        raise InputError(f"the Dataset is no longer a part of {source}: one was changed, joined or replaced")
    return source
