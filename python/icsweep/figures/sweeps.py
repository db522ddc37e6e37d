"""Curves, heat maps and histograms of a sweep."""
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.ticker import MaxNLocator

from .choose import MOST_CURVES, Options, View, choose_view, is_amplitude
from .drives import draw_losses, draw_norris, dress_loss_curve
from .grid import Axis, Grid, title_of
from .magnets import LIMITS, draw_section, read_coils
from .style import COLOURS, Array, PlotError, Unit, colours, new_figure, unit_for

MOST_DRAWN = 40
DASHES = ["-", "--", "-.", (0, (1, 1)), (0, (5, 4))]  # so that curves that coincide can both be seen


def positions(axis: Axis) -> Array:
    return np.arange(len(axis)) if axis.words else axis.values / axis.unit.size


def dress_axis(side: Any, set_scale: Any, axis: Axis, logarithmic: bool) -> None:
    side.set_label_text(axis.label)
    if axis.words:
        side.set_ticks(positions(axis), [axis.text(i) for i in range(len(axis))])
    elif logarithmic or axis.looks_logarithmic:
        set_scale("log")
    elif axis.units == "degree":
        side.set_major_locator(MaxNLocator(steps=[1, 1.5, 3, 4.5, 9, 10]))
    elif (positions(axis) % 1 == 0).all():
        side.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))


def draw_curves(plot: Any, view: View, x: Axis, values: Array, failed: Array, options: Options) -> None:
    series, order = view.series, np.argsort(positions(x), kind="stable")
    values, across = values.reshape(len(x), -1)[order], positions(x)[order]
    many = series is not None and len(series) > MOST_CURVES and not series.words
    shown = np.unique(np.linspace(0, values.shape[1] - 1, MOST_DRAWN).round().astype(int))
    named = series is not None and bool(series.words)
    shades = colours(len(shown), not named)
    if many and series is not None:
        scale = ScalarMappable(Normalize(positions(series).min(), positions(series).max()), "viridis")
        shades = list(scale.to_rgba(positions(series)[shown]))
        plot.figure.colorbar(scale, ax=plot, label=series.label)
    for place, shade in zip(shown, shades):
        gappy = np.isnan(values[:, place]).any()
        plot.plot(
            across,
            values[:, place],
            color=shade,
            linestyle="none" if x.words or x.sampled else DASHES[place % len(DASHES) if named else 0],
            marker="o" if len(x) <= 25 else "." if gappy or x.sampled else "",
            markersize=7 if x.words else 4 if len(x) <= 25 else 2,
            rasterized=len(x) > 5000,
            label=series.text(place) if series is not None and not many else None,
        )
    lost = across[failed.reshape(len(x), -1)[order].any(axis=1)]
    if len(lost):
        plot.plot(
            lost,
            np.full(len(lost), 0.025),
            "x",
            color="#B00020",
            transform=plot.get_xaxis_transform(),
            label="failed",
            rasterized=len(lost) > 5000,
        )
    dress_axis(plot.xaxis, plot.set_xscale, x, options.logx)
    if x.words:
        plot.set_xlim(-0.5, len(x) - 0.5)
    if len(lost) or (series is not None and not many):
        title = Unit("", 1).label(series.title) if series is not None and not many else None
        # Lone markers could be taken for the legend's, and searching long curves for a free corner is slow.
        beside = (x.words or x.sampled or len(x) > 5000) and not many
        plot.legend(title=title, **({"loc": "center left", "bbox_to_anchor": (1, 0.5)} if beside else {}))
    plot.grid(True)


def dress_e_i(plot: Any, values: Array) -> None:
    """Log axes, over the decades round the usual criterion that a measurement would show."""
    plot.set(xscale="log", yscale="log")
    positive = values[values > 0]
    if positive.size and positive.max() > 1e-3:
        plot.set_ylim(max(positive.min(), 1e-5) / 1.5, min(positive.max(), 1e4) * 1.5)
    low, high = plot.get_xlim()
    if high < 10 * low:
        plot.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        plot.xaxis.set_major_formatter("{x:g}")
        plot.set_xticks([], minor=True)


def draw_heat_map(plot: Any, x: Axis, y: Axis, values: Array, failed: Array, label: str, options: Options) -> None:
    columns, rows = np.argsort(positions(x)), np.argsort(positions(y))
    cells = np.ix_(columns, rows)
    places = positions(x)[columns], positions(y)[rows]
    mesh = plot.pcolormesh(
        *places, values[cells].T, shading="nearest", rasterized=True, norm=LogNorm() if options.logy else None
    )
    if failed.any():
        plot.pcolormesh(
            *places,
            np.where(failed[cells].T, 1, np.nan),
            shading="nearest",
            rasterized=True,
            cmap=ListedColormap(["0.75"]),
        )
    plot.figure.colorbar(mesh, ax=plot, label=label)
    dress_axis(plot.xaxis, plot.set_xscale, x, options.logx)
    dress_axis(plot.yaxis, plot.set_yscale, y, False)
    plot.set(xlim=places[0][[0, -1]], ylim=places[1][[0, -1]])


def draw_histograms(plot: Any, view: View, values: Array, unit: Unit) -> None:
    groups = [column[np.isfinite(column)] for column in values.reshape(len(values), -1).T]
    bins = np.histogram_bin_edges(np.concatenate(groups), int(np.clip(np.sqrt(values.size), 8, 90)))
    for place, (group, shade) in enumerate(zip(groups, colours(len(groups), False))):
        if not len(group):
            continue
        name = f"{view.series.text(place)}: " if view.series is not None else "mean ± sd: "
        plot.hist(
            group,
            bins,
            histtype="stepfilled",
            facecolor=shade,
            edgecolor=shade,
            alpha=0.55,
            label=f"{name}{group.mean():.4g} ± {group.std(ddof=len(group) > 1):.2g} {unit.symbol}",
        )
        if view.series is None:
            lowest = np.percentile(group, 5)
            plot.axvline(
                lowest,
                ymax=0.8,
                color="0.2",
                linestyle="--",
                linewidth=1,
                label=f"5 % point: {lowest:.4g} {unit.symbol}",
            )
    plot.set_ylabel("Samples")
    plot.margins(y=0.2)
    plot.legend(title=Unit("", 1).label(view.series.title) if view.series is not None else None, loc="upper left")


def draw_one_case(plot: Any, grid: Grid, view: View) -> None:
    """With no axis to plot along, the strands are what there is to see."""
    index = int(grid.cut(np.arange(grid.status.size).reshape(grid.shape), [], view.places))
    if view.kind == "losses":
        draw_losses(plot, grid.file, index)
        return
    if "p" not in grid.file:
        raise PlotError("there is one case to plot, and the file has no values for its strands")
    if coils := read_coils(grid.file, index):
        draw_section(plot, coils, grid.file["p"][index], {name: grid.file[name][index] for name in LIMITS})
    elif view.kind == "section":
        raise PlotError("a section needs a coil or a magnet that this release has solved")
    else:
        plot.plot(grid.file["p"][index], "o", color=COLOURS[0])
        plot.set(xlabel="Strand", ylabel="Strand current over capacity, $P$")
        plot.xaxis.set_major_locator(MaxNLocator(integer=True))
        plot.grid(True)
    ic, load = grid.file["ic"][index], grid.file["load"][index] if "load" in grid.file else np.nan
    state = rf"$I_\mathrm{{c}}$ = {ic:.5g} A" + f", shown at {load * ic:.5g} A" * bool(np.isfinite(load))
    view.caption = ", ".join(filter(None, [view.caption, state]))


def draw_result(plot: Any, grid: Grid, view: View, x: Axis, dataset: Any, options: Options) -> None:
    values = grid.cut(grid.solved(dataset), view.kept, view.places)
    if not np.isfinite(values).any():
        raise PlotError(f"`{dataset.name[1:]}` has no value in these cases")
    unit = unit_for(dataset.attrs["units"], values)
    values, label, failed = (
        values / unit.size,
        unit.label(title_of(dataset)),
        grid.cut(grid.status, view.kept, view.places) > 2,
    )
    if view.kind == "histogram":
        draw_histograms(plot, view, values, unit)
        plot.set(xlabel=label, yscale="log" if options.logy else "linear")
    elif view.kind == "heatmap" and view.series is not None:
        draw_heat_map(plot, x, view.series, values, failed, label, options)
    else:
        draw_curves(plot, view, x, values, failed, options)
        plot.set(ylabel=label, yscale="log" if options.logy else "linear")
        if "current" in x.names and dataset.name == "/e_avg":
            dress_e_i(plot, values)
        if is_amplitude(x) and dataset.name in ("/loss", "/loss_per_length") and (values > 0).any():
            dress_loss_curve(plot, x)
            if dataset.name == "/loss_per_length":
                draw_norris(plot, grid, x, grid.cut(grid.solved(grid.file["ic"]), view.kept, view.places), unit)


def sweep_figure(file: Any, options: Options) -> Any:
    grid = Grid(file)
    view = choose_view(grid, options)
    status = np.asarray(grid.cut(grid.status, view.kept, view.places))
    if not (status == 1).any():
        raise PlotError("none of the cases to plot is solved")
    count = len(view.results) if view.x is not None else 1
    figure = new_figure(height=1.6 + 2.4 * count)
    plots = figure.subplots(count, squeeze=False, sharex=view.kind != "histogram")[:, 0]
    for plot, dataset in zip(plots, view.results):
        if view.x is None:
            draw_one_case(plot, grid, view)
        else:
            draw_result(plot, grid, view, view.x, dataset, options)
        if view.kind != "histogram":
            plot.label_outer()
    missing = [
        f"{count} {name}" for name, count in (("pending", (status == 0).sum()), ("failed", (status > 2).sum())) if count
    ]
    plots[0].set_title(
        "; ".join(filter(None, [view.caption, ", ".join(missing) + f" of {status.size} cases" * bool(missing)])),
        color="0.3",
    )
    return figure
