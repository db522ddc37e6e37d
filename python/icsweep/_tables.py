"""Arrays and DataFrames, with nothing that their labels or units say dropped in silence."""
import csv
import io
import re
from collections.abc import Mapping
from typing import Any

from ._problems import InputError


def is_table(value: Any) -> bool:
    """A DataFrame, a structured array, or a mapping from headings to columns."""
    names = getattr(getattr(value, "dtype", None), "names", None)
    return bool(names) or hasattr(value, "to_csv") or isinstance(value, Mapping)


def refuse_units(value: Any, path: str) -> None:
    """Of pint, astropy and unyt, and NumPy's times."""
    package = type(value).__module__.partition(".")[0]
    has_unit = package not in ("xarray", "pandas") and (hasattr(value, "unit") or hasattr(value, "units"))
    if has_unit or getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):
        raise InputError(f'{path}: give a {type(value).__name__} as a number in SI, or as text such as "4 mm"')


def array_of(value: Any) -> Any:
    """A masked array stays one, so that its masked items come out empty."""
    import numpy

    return numpy.asanyarray(value)


def with_unit(items: Any, unit: str) -> Any:
    return [with_unit(item, unit) for item in items] if isinstance(items, list) else f"{items!r} {unit}"


def array_items(value: Any, path: str) -> Any:
    """Nested lists, or one number."""
    labels = [*getattr(value, "columns", ()), *getattr(value, "index", ())] if hasattr(value, "to_csv") else []
    if any(isinstance(label, str) for label in labels) or array_of(value).dtype.names:
        raise InputError(
            f"{path}: headings are read only in a material's `data`: here, give a plain array, in SI and in order"
        )
    unit = getattr(value, "attrs", {}).get("units", "1")
    items = array_of(value).tolist()
    return items if unit in ("", "1") or array_of(value).dtype.kind not in "fiu" else with_unit(items, unit)


def frame_lines(frame: Any) -> list[str]:
    frame = frame if hasattr(frame, "columns") else frame.reset_index()
    # pandas numbers what has no label: such an index only counts the rows, and such columns have no headings.
    has_index = any(isinstance(name, str) for name in (*frame.index.names, *frame.columns.names))
    if not has_index and any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    has_headings = has_index or any(isinstance(heading, (str, tuple)) for heading in frame.columns)
    return str(frame.to_csv(index=has_index, header=has_headings)).splitlines()


def column_lines(table: Any, path: str) -> list[str]:
    given = {heading: table[heading] for heading in (table if isinstance(table, Mapping) else table.dtype.names)}
    indexes = [column.index for column in given.values() if hasattr(column, "to_csv")]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise InputError(f"{path}: the Series have different indexes: make a DataFrame of them, which aligns them")
    columns = {}
    for heading, column in given.items():
        refuse_units(column, f"{path}.{heading}")
        if isinstance(column, Mapping):
            raise InputError(f"{path}.{heading}: expected a list or an array: give the DataFrame itself")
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
    if any(isinstance(heading, str) for heading in columns):
        writer.writerow(columns)
    writer.writerows(zip(*(column if isinstance(column, list) else [column] * rows for column in columns.values())))
    return text.getvalue().splitlines()


def no_comment(line: str) -> str:
    """A row whose first cell is such as a sample's "#2" would be passed over. The reader takes an apostrophe off."""
    return re.sub(r'^("?) *(?=[#%!]|//)', r"\1'", line)


def table_lines(table: Any, path: str) -> list[str]:
    """As a material's `data`."""
    return [*map(no_comment, frame_lines(table) if hasattr(table, "to_csv") else column_lines(table, path))]
