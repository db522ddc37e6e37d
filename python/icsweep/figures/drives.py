"""What a drive gives: loss curves, the loss by turn, J/Jc across the winding, and the centre field's loop."""
import re
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.ticker import LogLocator, MaxNLocator

from .grid import Axis, Grid
from .magnets import read_coils
from .style import COLOURS, Array, PlotError, Unit, colours, new_figure, parse_quantity, unit_for

MU0 = 4e-7 * np.pi
MOST_NAMED = 8  # pancakes in a legend
MOST_NORRIS = 4  # pairs of curves


def norris(load: Array, ic: Array) -> tuple[Array, Array]:
    """The strip's and the ellipse's loss in a cycle, per length."""

    def excess(x: Array) -> Array:
        closed = (1 - x) * np.log(np.maximum(1 - x, 1e-300)) + x - x * x / 2
        return np.where(abs(x) > 0.01, closed, x**3 / 6 + x**4 / 12 + x**5 / 20 + x**6 / 30)

    scale = MU0 / np.pi * ic**2
    return scale * (excess(load) + excess(-load)), scale * excess(load)


def norris_applies(grid: Grid, x: Axis) -> bool:
    """To a straight cable with no return, in no field but its own."""
    text = re.sub(r"(?s)/\*.*?\*/|//[^\n]*", "", grid.file["inputs"].attrs["sweep"])
    has_field = re.search(r'"(drive\.)?field(\.[\w.]+)?"\s*:', text)
    drives_current = bool({"drive.current", "drive.load"} & {*x.names})
    return drives_current and not has_field and "inductance_per_length" not in grid.file


def dress_loss_curve(plot: Any, x: Axis) -> None:
    plot.set_yscale("log", nonpositive="mask")
    if (x.values >= 0).all():
        plot.set_xscale("log", nonpositive="mask")
        if x.values.max() < 100 * x.values[x.values > 0].min():
            plot.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            plot.xaxis.set_major_formatter("{x:g}")
            plot.xaxis.set_minor_formatter("")


def draw_norris(plot: Any, grid: Grid, x: Axis, ic: Array, unit: Unit) -> None:
    """A pair for each Ic among the curves, unless they are many or Ic changes along the axis."""
    distinct = np.unique(ic[np.isfinite(ic)].round(6))
    columns = [column[np.isfinite(column)] for column in ic.reshape(len(x), -1).T]
    steady = all(np.allclose(column, column[:1]) for column in columns)
    if not (norris_applies(grid, x) and steady and len(distinct) <= MOST_NORRIS and (x.values > 0).any()):
        return
    labels = ["Norris strip", "Norris ellipse"]
    for each in distinct:
        full = 1 if "drive.load" in x.names else each
        loads = x.values[x.values > 0] / full
        if loads.min() >= 1:
            continue
        loads = np.geomspace(loads.min(), min(loads.max(), 1), 100)
        for loss, dashes, label in zip(norris(loads, each), ("--", ":"), labels):
            plot.plot(loads * full / x.unit.size, loss / unit.size, dashes, color="0.35", linewidth=1.1, label=label)
        labels = ["_", "_"]
    if labels[0] == "_":
        plot.legend(title=plot.get_legend().get_title().get_text() if plot.get_legend() else None)


def draw_losses(plot: Any, file: Any, row: Any = ...) -> None:
    """Of a detail, or of one row of a sweep. A turn has the sum of its strands'."""
    losses = file["strand_loss"][row] if "strand_loss" in file else np.array([])
    losses = losses[np.isfinite(losses)]
    if not len(losses):
        raise PlotError(
            "the file has no losses of strands: they need a `drive`, and `output.strands`, "
            "and a case without the warning `no_strand_loss`"
        )
    coils, pancakes, first = read_coils(file, row), [], 0
    for number, coil in enumerate(coils):
        count = coil.pancakes * coil.turns * coil.strands
        turns = losses[first : first + count].reshape(coil.pancakes, coil.turns, -1).sum(axis=2)
        pancakes += [(f"coil {number}, " * (len(coils) > 1) + f"pancake {k}", each) for k, each in enumerate(turns)]
        first += count
    curves = pancakes or [("", losses)]
    unit = unit_for("J" if coils else "J/m", np.concatenate([each for _, each in curves]))
    for place, ((name, each), shade) in enumerate(zip(curves, colours(len(curves), len(curves) > MOST_NAMED))):
        # Mirror images coincide, so the later one lets the earlier show through.
        dashes = "none" if not coils else "--" if 2 * place >= len(curves) else "-"
        named = len(curves) <= MOST_NAMED or place in np.linspace(0, len(curves) - 1, MOST_NAMED).astype(int)
        marker = "o" if not coils or len(each) == 1 else ""
        plot.plot(each / unit.size, linestyle=dashes, marker=marker, color=shade, label=name if named else None)
    if len(curves) > 1:
        plot.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    plot.set(xlabel="Turn, from the innermost" if coils else "Strand", ylabel=unit.label("loss"))
    plot.set_ylim(0, 1.08 * plot.dataLim.y1 or 1)
    plot.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    plot.grid(True)


def cell_corners(file: Any) -> Array:
    """Of every strand's cells, as complex numbers. Tapes are drawn as thick as the space between them."""
    angle = np.exp(1j * np.radians(file["angle"][:]))
    centres = np.nanmean(file["x"][:] + 1j * file["y"][:] - file["position"][:] * angle[:, None], axis=1)
    widths = file["width"][:]
    gaps = np.array([abs(centres - each) for each in centres[:: max(1, len(centres) // 50)]])
    thickness = min(gaps[gaps > 1e-9].min(initial=np.inf), widths.min() / 4)
    edges = file["cell_edge"][:]
    along = np.stack([edges[:-1], edges[1:], edges[1:], edges[:-1]], axis=-1) * widths[:, None, None] / 2
    local = along + 1j * thickness * np.array([-0.5, -0.5, 0.5, 0.5])
    return (centres[:, None, None] + local * angle[:, None, None]).reshape(-1, 4)


def instant_text(file: Any, snapshot: int) -> str:
    time = file["snapshot_time"][snapshot]
    parts = [unit_for("s", [time]).text(time)]
    for values, units in ((file["history_current"][:], "A"), (file["history_field"][:], "T")):
        if peak := abs(values).max():
            value = float(np.interp(time, file["time"][:], values))
            parts.append(unit_for(units, [peak]).text(value if abs(value) > 1e-9 * peak else 0))
    return ", ".join(parts)


def currents_figure(file: Any, instants: list[str]) -> Any:
    times = file["snapshot_time"][:]
    chosen = [int(np.argmin(abs(times - parse_quantity(text, "s")))) for text in instants] or range(1, len(times), 2)
    p = file["snapshot_p"][:].reshape(len(file["strand"]), len(times), -1) * file["direction"][:][:, None, None]
    label = r"$J/J_\mathrm{c}$"
    if len(p) == 1:
        plot = new_figure(7).subplots()
        edges = file["cell_edge"][:] * file["width"][0] / 2
        length = unit_for("m", edges)
        for k, shade in zip(chosen, colours(len(chosen), False)):
            plot.stairs(p[0, k], edges / length.size, baseline=None, color=shade, lw=1.6, label=instant_text(file, k))
        plot.set(xlabel=length.label("position across the tape"), ylabel=label)
        plot.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        plot.grid(True)
        return plot.figure
    corners = cell_corners(file)
    length = unit_for("m", abs(corners))
    boxes = np.stack([corners.real, corners.imag], axis=-1) / length.size
    columns = min(len(chosen), 2)
    rows = -(-len(chosen) // columns)
    figure = new_figure(1.5 + 3.8 * columns, 1 + 2.4 * rows)
    top = max(1, abs(p[:, chosen]).max())
    for place, k in enumerate(chosen):
        plot = figure.add_subplot(rows, columns, place + 1)
        cells = PolyCollection(boxes, array=p[:, k].ravel(), cmap="coolwarm", antialiased=False, rasterized=True)
        cells.set_clim(-top, top)
        plot.add_collection(cells)
        plot.autoscale_view()
        x_name, y_name = (length.label(file[name].attrs["long_name"]) for name in ("map_x", "map_y"))
        plot.set(xlabel=x_name, ylabel=y_name, title=instant_text(file, k))
    figure.colorbar(cells, ax=figure.axes, label=label)
    return figure


def loop_figure(file: Any) -> Any:
    """The screening field has its own panel, since it is too small a part of the whole to be seen there."""
    if "history_b_centre" not in file:
        raise PlotError("a loop of the centre field needs a coil or a magnet")
    figure = new_figure(9, 3.8)
    driven = file["history_current" if file["history_current"][:].any() else "history_field"]
    for plot, field in zip(figure.subplots(1, 2), (file["history_b_centre"], file["history_b_screening"])):
        across, up = (unit_for(each.attrs["units"], each[:]) for each in (driven, field))
        x, y = driven[:] / across.size, field[:] / up.size
        plot.plot(x, y, color=COLOURS[0])
        plot.plot(x[0], y[0], "o", color=COLOURS[2], markersize=7, label="start")
        plot.plot(x[-1], y[-1], "s", color=COLOURS[1], label="end")
        plot.set(xlabel=across.label(driven.attrs["long_name"]), ylabel=up.label(field.attrs["long_name"]))
        plot.grid(True)
    figure.axes[0].legend()
    return figure


def drive_figure(file: Any, kind: str, instants: list[str]) -> Any:
    if "time" not in file:
        raise PlotError(f"--kind {kind} needs a case with a `drive`")
    if kind != "losses":
        return loop_figure(file) if kind == "loop" else currents_figure(file, instants)
    figure = new_figure(7)
    draw_losses(figure.subplots(), file)
    return figure
