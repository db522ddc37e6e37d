"""From a file to its finished figure."""
import io
import json
from pathlib import Path
from typing import Any, Optional, Union

import h5py
import matplotlib

from .._findings import version_notes
from .._problems import tell
from .._rows import reading
from .choose import KINDS, Options
from .details import detail_figure
from .fits import fit_figure
from .style import SETTINGS, PlotError, plain
from .sweeps import sweep_figure

FORMATS = (".png", ".svg", ".pdf")


def read_fit(path: Path) -> dict[str, Any]:
    try:
        return {"fit": json.loads(path.read_bytes())["fit"]}
    except OSError as problem:
        raise PlotError(problem.strerror) from problem
    except (ValueError, KeyError, TypeError) as problem:
        raise PlotError("not a file that `icsweep run`, `detail` or `fit` wrote") from problem


def untitled(source: Union[Path, dict[str, Any]], options: Options) -> tuple[Any, str]:
    """The figure, and the title that its source gives it."""
    if isinstance(source, dict) or not h5py.is_hdf5(source):
        record = (source if isinstance(source, dict) else read_fit(source))["fit"]
        return fit_figure(record, options), Path(record["source"]).stem
    with reading(source) as file:
        if options.at and options.kind != "currents":
            raise PlotError("--at goes with --kind currents")
        tell(version_notes(file, source))
        if file.attrs["kind"] == "sweep":
            return sweep_figure(file, options), file.attrs["title"]
        return detail_figure(file, options.kind, options.at), file.attrs["title"]


def save(figure: Any, output: Path, dpi: int) -> None:
    """A file that cannot be written whole is removed."""
    image = io.BytesIO()
    figure.savefig(image, dpi=dpi, format=output.suffix[1:].lower())
    stream = output.open("wb")
    try:
        with stream:
            stream.write(image.getvalue())
    except OSError as problem:
        if output.is_file() and not output.is_symlink():
            output.unlink()
        raise OSError(problem.errno, problem.strerror, str(output)) from None


def draw(source: Union[Path, dict[str, Any]], options: Options, output: Optional[Path]) -> Any:
    """Of a file, or of a fitted material."""
    if output and output.suffix.lower() not in FORMATS:
        raise PlotError(f"the figure's name must end in one of {', '.join(FORMATS)}")
    if options.kind not in (None, *KINDS):
        raise PlotError(f"there is no kind `{options.kind}`: the choices are {', '.join(KINDS)}")
    with matplotlib.rc_context(SETTINGS):
        figure, title = untitled(source, options)
        title = title if options.title is None else options.title
        if title:
            figure.suptitle(plain(title))
        if output:
            save(figure, output, options.dpi)
    return figure
