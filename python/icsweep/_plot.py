"""The figures of icsweep-plot, as Matplotlib's objects."""
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Optional, Union

from ._commands import Quantity
from ._datasets import source_of
from ._encode import FileName, Json
from ._problems import InputError

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure


def listed(values: Any) -> list[str]:
    is_one = isinstance(values, str) or not hasattr(values, "__iter__")
    return [str(values)] if is_one else [str(value) for value in values]


def held_places(source: Any) -> dict[int, int]:
    """Where a Dataset has been narrowed to one value of an axis. It is drawn from its file, so no other part can be."""
    if "axis_lengths" not in getattr(source, "attrs", {}):
        return {}
    import numpy as np

    shape = tuple(np.atleast_1d(source.attrs["axis_lengths"]))
    places = [np.unique(along) for along in np.unravel_index(source["case"].values.ravel(), shape)]
    if any(len(along) not in (1, length) for along, length in zip(places, shape)):
        raise InputError("an axis must be whole or at one value: draw other parts with xarray's own .plot()")
    return {index: int(along[0]) for index, along in enumerate(places) if len(along) < shape[index]}


def plot(
    source: Union["xarray.Dataset", Json, FileName],
    output: Optional[FileName] = None,
    *,
    x: Optional[str] = None,
    series: Optional[str] = None,
    y: Union[str, Sequence[str]] = (),
    fix: Optional[Mapping[str, Quantity]] = None,
    kind: Optional[str] = None,
    at: Union[Quantity, Sequence[Quantity]] = (),
    logx: bool = False,
    logy: bool = False,
    title: Optional[str] = None,
    dpi: int = 200,
) -> "Figure":
    """Draws what `run`, `open`, `detail` or `fit` returned, or one of their files, and saves it as any `output`.

    A Dataset is drawn from its file, with any axes held that it has been narrowed on. The options are those of
    `icsweep-plot`.
    """
    from .figures.choose import Options
    from .figures.drawing import draw

    settings = [f"{name}={value}" for name, value in (fix or {}).items()]
    options = Options(x, series, listed(y), settings, kind, listed(at), logx, logy, title, dpi)
    if isinstance(source, dict) and "fit" in source:
        return draw(source, options, Path(output) if output else None)
    path = Path(source_of(source))
    if not isinstance(source, (str, os.PathLike)):
        options.held = held_places(source)
    return draw(path, options, Path(output) if output else None)
