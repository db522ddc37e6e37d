"""The command line."""
import argparse
import json
import os
import sys
from pathlib import Path
from typing import Any

from .style import PlotError, plain

os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")  # some cluster file systems refuse locks

FORMATS = (".png", ".svg", ".pdf")


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="icsweep-plot",
        description="Draw a figure from a result, a detail or a fit. With no "
        "options it picks the figure that suits the file.",
    )
    parser.add_argument("file", type=Path, help="from `icsweep run`, `detail` or `fit`")
    parser.add_argument("-o", "--output", type=Path, help="a .png, .svg or .pdf (default: the file's name, as .png)")
    parser.add_argument("--x", metavar="AXIS", help="the axis to plot along")
    parser.add_argument(
        "--series", metavar="AXIS", help="the axis that gives a curve each, or a heat map's second axis"
    )
    parser.add_argument(
        "--y", metavar="RESULT", action="append", default=[], help="the dataset to plot; may be repeated"
    )
    parser.add_argument(
        "--fix",
        metavar="AXIS=VALUE",
        action="append",
        default=[],
        help="hold an axis at a word, or at the nearest value, as in geometry.width=2mm",
    )
    parser.add_argument(
        "--kind",
        choices=("curves", "heatmap", "histogram", "section", "loadline", "losses", "currents", "loop"),
        help="`section` is a coil's turns, coloured by P; `losses` is a drive's loss by turn; `loadline`, and a "
        "drive's `currents` (J/Jc) and `loop` (the centre field), need a detail",
    )
    parser.add_argument(
        "--at", metavar="TIME", action="append", default=[], help="an instant for `currents`; may be repeated"
    )
    parser.add_argument("--logx", action="store_true")
    parser.add_argument("--logy", action="store_true")
    parser.add_argument("--title", help="in place of the sweep's; may be empty")
    parser.add_argument("--dpi", type=int, default=200)
    return parser.parse_args()


def draw(options: argparse.Namespace) -> tuple[Any, str]:
    """The figure and its title."""
    import h5py

    from .details import detail_figure
    from .fits import fit_figure
    from .sweeps import sweep_figure

    if not h5py.is_hdf5(options.file):
        try:
            record = json.loads(options.file.read_bytes())["fit"]
        except OSError as problem:
            raise PlotError(problem.strerror) from problem
        except (ValueError, KeyError, TypeError) as problem:
            raise PlotError("not a file that `icsweep run`, `detail` or `fit` wrote") from problem
        return fit_figure(record, options), Path(record["source"]).stem
    with h5py.File(options.file, "r") as file:
        if file.attrs.get("kind") not in ("sweep", "detail") or file.attrs["format_version"] != 1:
            raise PlotError("not a file of icsweep's format 1")
        if options.at and options.kind != "currents":
            raise PlotError("--at goes with --kind currents")
        if file.attrs["kind"] == "sweep":
            return sweep_figure(file, options), file.attrs["title"]
        return detail_figure(file, options.kind, options.at), file.attrs["title"]


def run() -> int:
    options = parse()
    output = options.output or options.file.with_suffix(".png")
    try:
        if output.suffix.lower() not in FORMATS:
            raise PlotError(f"the figure's name must end in one of {', '.join(FORMATS)}")
        figure, title = draw(options)
        title = title if options.title is None else options.title
        if title:
            figure.suptitle(plain(title))
        figure.savefig(output, dpi=options.dpi)
    except (PlotError, OSError) as problem:
        print(f"icsweep-plot: {options.file}: {problem}", file=sys.stderr)
        return 2 if isinstance(problem, PlotError) else 1
    print(f"Wrote {output}")
    return 0
