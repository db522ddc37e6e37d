"""Python's values as the JSON of a sweep file."""
import csv
import io
import json
import math
import numbers
import os
from collections.abc import Mapping
from typing import Any, Union

from ._problems import InputError

Json = Mapping[str, Any]
FileName = Union[str, "os.PathLike[str]"]

SWEEP_KEYS = {"case", "sweep", "optimize", "output", "where", "title"}


def is_table(value: Any) -> bool:
    """A DataFrame, a structured array, or a mapping from headings to columns."""
    names = getattr(getattr(value, "dtype", None), "names", None)
    return bool(names) or hasattr(value, "to_csv") or isinstance(value, Mapping)


def refuse_units(value: Any, path: str) -> None:
    """The arrays of pint, astropy and unyt would lose their units without a word."""
    package = type(value).__module__.partition(".")[0]
    if package not in ("xarray", "pandas") and (hasattr(value, "unit") or hasattr(value, "units")):
        raise InputError(f'{path}: give a {type(value).__name__} as a number in SI, or as text such as "4 mm"')


def array_of(value: Any) -> Any:
    """A masked array stays one, so that its masked items come out empty."""
    import numpy

    return numpy.asanyarray(value)


def table_lines(table: Any, path: str) -> list[str]:
    if hasattr(table, "to_csv"):
        # An index with no name only counts the rows, unless it heads those of a matrix.
        is_matrix = not all(isinstance(heading, str) for heading in getattr(table, "columns", [None]))
        return str(table.to_csv(index=any(table.index.names) or is_matrix)).splitlines()
    columns = {}
    for heading in table if isinstance(table, Mapping) else table.dtype.names:
        column = table[heading]
        refuse_units(column, f"{path}.{heading}")
        if hasattr(column, "__array__"):
            column = array_of(column)
            column = column.ravel().tolist() if column.ndim else column.item()
        columns[heading] = list(column) if isinstance(column, (list, tuple, range)) else column
    lengths = {heading: len(column) for heading, column in columns.items() if isinstance(column, list)}
    if len(set(lengths.values())) != 1:
        raise InputError(f"{path}: expected columns of one length, found {lengths or 'none'}")
    rows = max(lengths.values())
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows(zip(*(column if isinstance(column, list) else [column] * rows for column in columns.values())))
    return text.getvalue().splitlines()


def holds_data(path: str) -> bool:
    """A material's `data`, or one value of an axis over it."""
    *_, parent, key = ["", *path.split(".")]
    return key == "data" and parent not in ("sweep", "parameters", "let") or (parent == "data" and key.isdigit())


def plain(value: Any, path: str) -> Any:
    """With nothing but JSON's own types."""
    if value is None or isinstance(value, (str, bool)):
        return value
    refuse_units(value, path)
    if isinstance(value, numbers.Real):
        if not math.isfinite(value):
            raise InputError(f"{path}: {value} is not a finite number")
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if holds_data(path) and is_table(value):
        return table_lines(value, path)
    if isinstance(value, Mapping):
        return {str(key): plain(item, f"{path}.{key}" if path else str(key)) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(item, f"{path}.{index}") for index, item in enumerate(value)]
    if hasattr(value, "columns") and path.endswith("file"):
        raise InputError(f"{path}: a table in memory goes under `data`, with any n as one of its columns")
    if hasattr(value, "__array__"):
        return plain(array_of(value).tolist(), path)
    raise InputError(f"{path}: expected a number, text, a path, a list or a dict, found a {type(value).__name__}")


def value_text(value: Any, path: str) -> bytes:
    return json.dumps(plain(value, path), ensure_ascii=False).encode(errors="surrogateescape")


def sweep_text(given: Json) -> bytes:
    """Of a whole sweep file, or of its `case` alone."""
    if not isinstance(given, Mapping):
        raise InputError(f"expected a dict or a file's name, found a {type(given).__name__}")
    if "case" not in given and SWEEP_KEYS & given.keys():
        raise InputError('missing key `case`: write {"case": {"geometry": ..., "material": ...}, "sweep": ...}')
    return value_text(given if "case" in given else {"case": given}, "")
