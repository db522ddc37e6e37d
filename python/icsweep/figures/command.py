"""The command line."""
import argparse
import sys
from pathlib import Path

from .._problems import InputError
from .choose import KINDS, Options
from .drawing import draw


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
        choices=KINDS,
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


def run() -> int:
    given = vars(parse())
    file = given.pop("file")
    output = given.pop("output") or file.with_suffix(".png")
    try:
        draw(file, Options(**given), output)
    except (InputError, OSError) as problem:
        place = "" if str(problem).startswith(f"{file} ") else f"{file}: "
        print(f"icsweep-plot: {place}{problem}", file=sys.stderr)
        return 2 if isinstance(problem, InputError) else 1
    print(f"Wrote {output}")
    return 0
