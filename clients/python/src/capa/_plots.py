"""Figures of results. Only this module needs Matplotlib."""
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._report import Design, Estimation, PlaneMap, Report

try:
    import matplotlib.pyplot as plt
    from matplotlib.colors import LogNorm
except ImportError as missing:
    raise ImportError("capa's plots need Matplotlib: pip install matplotlib") from missing

Columns = Mapping[str, NDArray[Any]]

# Only this many colours can be told apart.
_MAX_LINES = 10
# A map's colours span this many dB.
_DYNAMIC_RANGE = 40
# The unit of each root bound of a sweep.
_ROOT_BOUNDS = {**dict.fromkeys(("x", "y", "z", "position", "range"), "m"), "azimuth": "°", "elevation": "°",
                **dict.fromkeys(("velocity", "radial", "transverse"), "m/s")}
_THREE_BOUNDS = {"without calibration": "uncorrected_m2", "with self-calibration": "trace_m2",
                 "with perfect elements": "ideal_m2"}


def plot_sweep(table: Columns, axes: list[dict[str, Any]], what: Sequence[str]) -> list[Any]:
    columns = [_column(table, name) for name in what]
    shape = [len(axis["values"]) for axis in axes]
    numeric = [i for i, axis in enumerate(axes) if not isinstance(axis["values"][0], str)]
    panels = _panels(len(columns))
    for panel, (column, label) in zip(panels, columns):
        values = np.asarray(table[column], dtype=float).reshape(shape)
        if column == "trace_m2" and "ideal_m2" in table and len(axes) == 1:
            for name, bound in _THREE_BOUNDS.items():
                _sweep_lines(panel, axes, 0, np.sqrt(table[bound]), "root bound (m)")
                panel.lines[-1].set_label(name)
            panel.legend()
        elif len(axes) == len(numeric) == 2 and min(shape) > _MAX_LINES:
            _sweep_map(panel, axes, values, label)
        else:
            _sweep_lines(panel, axes, max(numeric or range(len(axes)), key=shape.__getitem__), values, label)
    return panels


def plot_tracks(table: Columns) -> list[Any]:
    paths, bounds = panels = _panels(2)
    for name in dict.fromkeys(table["id"]):
        rows = table["id"] == name
        line, = paths.plot(table["x"][rows], table["z"][rows], marker="o", markevery=[-1])
        bounds.semilogy(table["time"][rows], table["bound"][rows], color=line.get_color())
    if len(table["id"]):
        paths.legend(paths.lines, map(_literal, dict.fromkeys(table["id"])))
    paths.set(xlabel="x (m)", ylabel="z (m)")
    paths.set_aspect("equal", adjustable="datalim")
    bounds.set(xlabel="time (s)", ylabel="root bound of the position (m)")
    return panels


def plot_report(report: Report) -> list[Any]:
    design: Design | None = getattr(report, "design", None)
    estimation: Estimation | None = getattr(report, "estimation", None)
    parts: list[tuple[Any, ...]] = [(_positions, report)]
    if design and design.beamPattern:
        parts.append((_plane_map, design.beamPattern, "beam gain (dB)"))
    if design and len(design.objectiveHistory) > 1:
        parts.append((_convergence, design))
    if estimation and estimation.map:
        parts.append((_plane_map, estimation.map, "share of the echo explained (dB)"))
    if estimation:
        parts += [(_spectra, estimation, axis) for axis in sorted({each.axis for each in estimation.spectra})]
    if estimation and any(found.velocitySpectrum for found in estimation.targets):
        parts.append((_velocity_spectra, estimation))
    panels = _panels(len(parts))
    for panel, (draw, *arguments) in zip(panels, parts):
        draw(panel, *arguments)
    return panels


def _panels(count: int) -> list[Any]:
    across = 2 if count == 4 else min(count, 3)
    down = -(-count // across)
    figure = plt.figure(figsize=(4.6 * across, 3.6 * down), layout="constrained")
    return [figure.add_subplot(down, across, i + 1) for i in range(count)]


def _column(table: Columns, name: str) -> tuple[str, str]:
    """The column that a short name stands for, and its label."""
    if name in ("trace", "trace_m2"):
        return "trace_m2", "trace of the bound (m²)"
    short = re.fullmatch(r"(?:targets\[(\d+)]\.)?(\w+)", name)
    if short and short[2] in _ROOT_BOUNDS:
        target, unit = int(short[1] or 0), _ROOT_BOUNDS[short[2]]
        column = f"targets[{target}].root_{short[2]}_{unit.replace('°', 'deg').replace('/', '_')}"
        what = short[2] + (" velocity" if short[2] in ("radial", "transverse") else "")
        whose = f", target {target + 1}" if "targets[1].root_x_m" in table else ""
        if column in table:
            return column, f"root bound of {what}{whose} ({unit})"
        if unit == "m/s" and "targets[0].root_radial_m_s" not in table:
            raise ValueError(f"{name!r} is a bound on the velocity, which needs timing in the scenario")
    if name not in table or table[name].dtype == object:
        raise ValueError(f"{name!r} is neither trace, a root bound such as range, nor a column of numbers")
    return name, name


def _sweep_lines(panel: Any, axes: list[dict[str, Any]], along: int, values: NDArray[Any], label: str) -> None:
    others = axes[:along] + axes[along + 1:]
    x = np.array(axes[along]["values"])
    named = x.dtype.kind == "U"
    order = np.arange(len(x)) if named else np.argsort(x)
    lines = np.moveaxis(values, along, -1)
    for index in np.ndindex(*lines.shape[:-1]):
        name = ", ".join(_setting(axis, axis["values"][i]) for axis, i in zip(others, index))
        panel.plot([_literal(text) for text in x] if named else x[order], lines[index][order],
                   "o" if named else ".-", label=name)
    if others and values.size <= _MAX_LINES * len(x):
        panel.legend()
    if not named:
        panel.set_xscale(_scale(axes[along]))
    panel.set(xlabel=_label(axes[along]), ylabel=label, yscale="log" if _is_positive(values) else "linear")
    panel.grid(alpha=0.3)


def _sweep_map(panel: Any, axes: list[dict[str, Any]], values: NDArray[Any], label: str) -> None:
    x, y = (np.array(axis["values"]) for axis in axes)
    cells = panel.pcolormesh(np.sort(x), np.sort(y), values[np.ix_(np.argsort(x), np.argsort(y))].T,
                             norm=LogNorm() if _is_positive(values) else None, shading="nearest")
    panel.figure.colorbar(cells, ax=panel, label=label)
    panel.set(xlabel=_label(axes[0]), ylabel=_label(axes[1]), xscale=_scale(axes[0]), yscale=_scale(axes[1]))
    if all(axis["field"][-2:] in (".x", ".y", ".z") for axis in axes) and axes[0]["unit"] == axes[1]["unit"]:
        panel.set_aspect("equal")


def _is_positive(values: NDArray[Any]) -> bool:
    return bool((values > 0).any() and not (values <= 0).any())


def _scale(axis: dict[str, Any]) -> str:
    values = np.sort(axis["values"])
    uneven = len(values) > 2 and not np.allclose(np.diff(values, 2) / values[-1], 0) if values[0] > 0 else False
    return "log" if uneven and values[-1] >= 10 * values[0] and not axis["unit"].startswith("dB") else "linear"


def _label(axis: dict[str, Any]) -> str:
    return f"{axis['name']} ({axis['unit']})" if axis["unit"] else str(axis["name"])


def _setting(axis: dict[str, Any], value: float | str) -> str:
    return f"{axis['name']}: " + (_literal(value) if isinstance(value, str) else f"{value:g} {axis['unit']}".strip())


def _literal(text: str) -> str:
    """Keeps Matplotlib from reading a user's text as mathematics."""
    return text.replace("$", r"\$")


def _positions(panel: Any, report: Report) -> None:
    true = [target.position for target in report.crb.targets] if hasattr(report, "crb") else []
    found = report.estimation.targets if hasattr(report, "estimation") else []
    groups = [("true", true, "C0o"), ("estimated", [each.position for each in found if not each.doubtful], "C1x"),
              ("doubtful", [each.position for each in found if each.doubtful], "C7+")]
    # The view is along the axis with the least spread, which is y where there is a tie.
    spread = np.ptp(true + [each.position for each in found] or [np.zeros(3)], axis=0)
    across, up = np.delete(np.arange(3), min((1, 2, 0), key=lambda axis: round(float(spread[axis]), 3)))
    for name, points, style in groups:
        if points:
            panel.plot(np.array(points)[:, across], np.array(points)[:, up], style, fillstyle="none", label=name)
    for n, point in enumerate(true or [each.position for each in found], 1):
        panel.annotate(str(n), (point[across], point[up]), xytext=(5, 5), textcoords="offset points")
    if panel.lines:
        panel.legend()
    panel.set(xlabel=f"{'xyz'[across]} (m)", ylabel=f"{'xyz'[up]} (m)")
    panel.margins(0.15)
    panel.set_aspect("equal", adjustable="datalim")


def _plane_map(panel: Any, shown: PlaneMap, label: str) -> None:
    across, up = sorted((axis for axis in "xyz" if isinstance(shown.plane[axis], list)),
                        key=lambda axis: axis != shown.plane.get("horizontal"))
    decibels = 10 * np.log10(np.maximum(shown.values, np.finfo(float).tiny))
    rows, columns = decibels.shape
    cells = panel.pcolormesh(np.linspace(shown.plane[across][0], shown.plane[across][1], columns),
                             np.linspace(shown.plane[up][0], shown.plane[up][1], rows),
                             decibels, vmin=np.nanmax(decibels) - _DYNAMIC_RANGE, shading="nearest")
    panel.figure.colorbar(cells, ax=panel, label=label)
    panel.set(xlabel=f"{across} (m)", ylabel=f"{up} (m)", aspect="equal")


def _convergence(panel: Any, design: Design) -> None:
    panel.semilogy(design.objectiveHistory, ".-", label="design")
    if design.lowerBound:
        panel.axhline(design.lowerBound, color="C7", linestyle="--", label=f"lower bound for the {design.basis} basis")
    panel.legend()
    panel.set(xlabel="iteration", ylabel="trace of the bound (m²)")


def _spectra(panel: Any, estimation: Estimation, axis: str) -> None:
    for spectrum in estimation.spectra:
        if spectrum.axis == axis and spectrum.target < _MAX_LINES:
            centre = estimation.targets[spectrum.target].position["xyz".index(axis)]
            offsets = np.linspace(spectrum.span[0], spectrum.span[1], len(spectrum.values)) - centre
            panel.plot(offsets, spectrum.values, f"C{spectrum.target}", label=f"estimate {spectrum.target + 1}")
    if panel.lines:
        panel.legend(fontsize="small")
    panel.set(xlabel=f"{axis} from the estimate (m)", ylabel="share of its echo explained")


def _velocity_spectra(panel: Any, estimation: Estimation) -> None:
    for n, found in enumerate(estimation.targets[:_MAX_LINES]):
        if spectrum := found.velocitySpectrum:
            speeds = np.linspace(spectrum.span[0], spectrum.span[1], len(spectrum.values))
            panel.plot(speeds, spectrum.values, f"C{n}", label=f"estimate {n + 1}")
    if panel.lines:
        panel.legend(fontsize="small")
    panel.set(xlabel="radial velocity (m/s)", ylabel="share of its echo explained")
