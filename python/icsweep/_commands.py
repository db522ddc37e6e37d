"""The work that the program does: sweeps, details and fits."""
import collections
import json
import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Optional, Union

from ._datasets import open, source_of
from ._encode import FileName, Json, sweep_text, value_text
from ._problems import UNNAMED, CaseWarning, Error, InputError, tell
from ._program import call, new_scratch, options
from ._tables import is_table, table_lines

if TYPE_CHECKING:
    import xarray

Quantity = Union[float, str]


def output_path(output: Optional[FileName], name: str) -> str:
    return os.fspath(output) if output else str(new_scratch() / name)


def warn_of_cases(grid: "xarray.Dataset") -> None:
    counts = collections.Counter(grid["status"].values.ravel().tolist())
    flags = zip(grid["warnings"].attrs["flag_labels"], grid["warnings"].attrs["flag_masks"])
    unsolved = [f"{count} {name}" for name, count in counts.items() if name not in ("ok", "skipped")]
    flagged = [f"{count} {name}" for name, mask in flags if (count := int((grid["warnings"].values & mask > 0).sum()))]
    for kind, found in (("status", unsolved), ("warnings", flagged)):
        if found:
            warnings.warn(f"of {grid['status'].size} cases, {', '.join(found)}: see `{kind}`", CaseWarning, 3)


def run(
    sweep: Union[Json, FileName],
    output: Optional[FileName] = None,
    *,
    ranks: int = 1,
    threads: Optional[int] = None,
    resume: bool = False,
    retry_failed: bool = False,
    force: bool = False,
    time_limit: Optional[Quantity] = None,
    memory: Optional[str] = None,
    quiet: bool = False,
    launcher: Sequence[str] = ("mpirun",),
) -> "xarray.Dataset":
    """Solves a sweep, given as a dict or by its file's name, and returns it as `icsweep.open` does.

    Without `output` the result file lasts only until Python ends: name one for a long run, which `resume` can then
    continue after Ctrl-C. More than one rank is started by `launcher`, with "-n RANKS" added. Cases that fail give a
    CaseWarning. The other options are those of `icsweep run`.
    """
    if ranks < 1:
        raise InputError(f"`ranks` must be at least 1, not {ranks}")
    if (resume or retry_failed) and not output:
        raise InputError("resuming needs the `output` to continue")
    folder = None
    if not isinstance(sweep, (str, os.PathLike)):
        text, sweep, folder = sweep_text(sweep), new_scratch() / UNNAMED, ""
        sweep.write_bytes(text)
    path = output_path(output, "result.h5")
    words = options(output=path, folder=folder, threads=threads, memory=memory, time_limit=time_limit)
    words += options(resume=resume, retry_failed=retry_failed, force=force, alone=ranks == 1)
    launch = [*(launcher.split() if isinstance(launcher, str) else launcher), "-n", str(ranks)] * (ranks > 1)
    _, message = call(["run", *words, "--", os.fspath(sweep)], launch, quiet)
    if not os.path.exists(path):
        raise Error(message)
    grid = open(path)
    tell(grid.attrs.get("notes", []))
    warn_of_cases(grid)
    return grid


def detail(
    result: Union["xarray.Dataset", FileName],
    case: Optional[int] = None,
    output: Optional[FileName] = None,
    *,
    force: bool = False,
) -> "xarray.Dataset":
    """Solves one case of a sweep again, for its currents and fields.

    `result` is a Dataset that has been narrowed to that case, or else `case` is its number.
    """
    source, path = source_of(result), output_path(output, "detail.h5")
    numbers = getattr(result, "coords", {}).get("case")
    if case is None and numbers is not None and numbers.size == 1:
        case = numbers.item()
    status, message = call(["detail", *options(case=case and int(case), output=path, force=force), "--", source])
    if status:
        raise Error(message)
    return open(path)


def file_of(data: Any) -> str:
    if isinstance(data, (str, os.PathLike)):
        return os.fspath(data)
    if not is_table(data):
        raise InputError(f"expected a file's name, a DataFrame or {{heading: column}}, found a {type(data).__name__}")
    path = new_scratch() / "data"
    path.write_text("\n".join(table_lines(data, "data")), encoding="utf-8")
    return str(path)


def fit(
    data: Any,
    output: Optional[FileName] = None,
    *,
    sample_width: Optional[Quantity] = None,
    sample_thickness: Optional[Quantity] = None,
    model: Optional[str] = None,
    temperature: Optional[Quantity] = None,
    self_field: Optional[str] = None,
    columns: Optional[Json] = None,
    sheet: Union[str, int, None] = None,
    reference: Optional[str] = None,
    angle_from: Optional[str] = None,
    angle_offset: Optional[Quantity] = None,
    n: Optional[float] = None,
    n_file: Any = None,
    force: bool = False,
) -> dict[str, Any]:
    """Turns a tape's measurements into a case's `material`, with the self-field taken out.

    `data` is a file's name, a DataFrame or {heading: column}; or a list of those, for one tape. The key "fit" of the
    result has the residuals. `output` also saves it as a material file. The options are those of `icsweep fit`.
    """
    first, *more = map(file_of, data if isinstance(data, (list, tuple)) and data else [data])
    path = output_path(output, "tape.json")
    words = options(output=path, force=force, model=model, temperature=temperature, self_field=self_field, n=n)
    words += options(sample_width=sample_width, sample_thickness=sample_thickness, sheet=sheet, reference=reference)
    words += options(angle_from=angle_from, angle_offset=angle_offset)
    words += options(columns=columns and os.fsdecode(value_text(columns, "columns")))
    words += options(n_file=None if n_file is None else file_of(n_file))
    words += options(**{"with": json.dumps(more, ensure_ascii=False) if more else None})
    call(["fit", *words, "--", first])
    material: dict[str, Any] = json.loads(Path(path).read_bytes())
    tell(material["fit"]["notes"])
    return material
