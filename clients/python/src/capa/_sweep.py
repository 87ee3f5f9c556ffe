"""A sweep's table."""
import html
from typing import Any

import numpy as np
from numpy.typing import NDArray

_TEXT_COLUMNS = ("status", "message")
_SHOWN_ROWS = 10


class Sweep(dict[str, NDArray[Any]]):
    """The columns of `capa sweep`, by name, with a row for each point. `pandas.DataFrame` takes it as it is.

    A number that a point lacks is NaN. `shape` counts each varied field's values, so that
    `sweep[column].reshape(sweep.shape)` has an axis for each.
    """

    def __init__(self, heading: dict[str, Any], rows: list[list[Any]]) -> None:
        super().__init__((name, _column(name, cells)) for name, cells in zip(heading["columns"], zip(*rows)))
        self._axes: list[dict[str, Any]] = heading["axes"]
        self.shape = tuple(len(axis["values"]) for axis in self._axes)

    def plot(self, *what: str) -> list[Any]:
        """Draws lines, or a map over two long fields, with Matplotlib. Returns the axes.

        Each of `what` is a column, `trace` (the default), or a root bound: `x`, `y`, `z`, `position`,
        `range`, `azimuth` or `elevation`, and with `timing` also `velocity`, `radial` or `transverse`.
        `targets[1].range` picks a target other than the first. With element errors and
        one varied field, `trace` draws the roots of all three bounds.
        """
        from ._plots import plot_sweep
        return plot_sweep(self, self._axes, what or ("trace",))

    def _repr_html_(self) -> str:
        count = len(self["point"])
        rows = [_html_row("th", list(self))]
        rows += [_html_row("td", [column[i] for column in self.values()]) for i in range(min(count, _SHOWN_ROWS))]
        return f"<table>{''.join(rows)}</table><p>{min(count, _SHOWN_ROWS)} of {count} points</p>"


def _column(name: str, cells: tuple[Any, ...]) -> NDArray[Any]:
    if name not in _TEXT_COLUMNS:
        if all(isinstance(cell, int) for cell in cells):
            return np.array(cells)
        if all(not isinstance(cell, str) or cell in ("", "NaN", "Infinity", "-Infinity") for cell in cells):
            return np.array([np.nan if cell == "" else float(cell) for cell in cells])
    return np.array([str(cell) for cell in cells], dtype=object)


def _html_row(tag: str, cells: list[Any]) -> str:
    texts = (f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in cells)
    return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"
