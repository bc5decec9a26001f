"""What the page's script is given: the charts, the cases and their paths, as JSON's types."""

from collections.abc import Iterator
from dataclasses import asdict
from math import ceil, isfinite
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from beamsweep.analysis.dataset import Dataset
from beamsweep.analysis.selection import is_number
from beamsweep.columns.symbols import SYMBOLS, plain
from beamsweep.report.figures.chart import Chart, Facets, Panel, Series, SurfacePanel
from beamsweep.report.figures.paths import cases_with_paths, path_columns
from beamsweep.results.movements import main_movement

Json = dict[str, Any]

MOST_PATHS = 3000
PATH_POINTS = 60
MAIN_RATIOS = 4
MAIN_FIELDS = 6


def _numbers(values: ArrayLike, digits: int = 6) -> list[float | None]:
    """Rounded, to keep the page small, and with null for what JSON cannot hold."""
    numbers = np.asarray(values, dtype=float).tolist()
    return [float(f"{number:.{digits}g}") if isfinite(number) else None for number in numbers]


def _legend_entry(series: Series) -> Json:
    return {"kind": series.kind, "style": vars(series.style), "label": series.label}


def _series(series: Series) -> Json:
    rows = None if series.rows is None else np.asarray(series.rows).tolist()
    return _legend_entry(series) | {"x": _numbers(series.x), "y": _numbers(series.y), "rows": rows}


def _facets(facets: Facets) -> list[Json]:
    return [
        {"x": _numbers(corners[:, 0], digits=4), "y": _numbers(corners[:, 1], digits=4), "colour": colour}
        for corners, colour in zip(facets.corners, facets.colours, strict=True)
    ]


def _panel(panel: Panel | SurfacePanel) -> Json:
    """`spoken` is for screen readers."""
    common = {
        "title": panel.title,
        "x_label": panel.x_label,
        "y_label": panel.y_label,
        "limits": panel.limits(),
    }
    if isinstance(panel, SurfacePanel):
        return common | {
            "spoken": plain(f"{panel.z_label} over {panel.x_label} and {panel.y_label}"),
            "x": _numbers(panel.x),
            "y": _numbers(panel.y),
            "z": [_numbers(row) for row in panel.z],
            "z_label": panel.z_label,
            "azimuth": panel.azimuth,
        }
    return common | {
        "spoken": plain(", ".join(filter(None, [panel.title, panel.y_label, panel.x_label]))),
        "series": [_series(series) for series in panel.series],
        "remarks": [asdict(remark) for remark in panel.remarks],
        "categories": list(panel.categories),
        "x_categories": list(panel.x_categories),
        "facets": _facets(panel.facets) if panel.facets else [],
        "drawing": panel.drawing,
    }


def _chart(chart: Chart) -> Json:
    return {
        "name": chart.name,
        "across": chart.across,
        "aspect": chart.aspect,
        "wide": chart.wide,
        "legend": [_legend_entry(series) for series in chart.legend()],
        "panels": [_panel(panel) for panel in chart.panels],
    }


def _main_columns(data: Dataset) -> list[str]:
    """The columns that the case table starts with, and that a tooltip shows."""
    inputs = [*data.naming, *data.fields[:MAIN_FIELDS], *data.sampled]
    if data.beams:
        ratios = [code.ratio for code in data.baselines[:MAIN_RATIOS]]
        strengths = [
            name for part in data.split() for name in (part.shown_strength, part.strength.normalised)
        ]
        results = ["slenderness", *strengths, *ratios]
    else:
        results = [*data.outputs, *(code.ratio for code in data.baselines[:MAIN_RATIOS])]
    names = dict.fromkeys(["case_id", *inputs, "status", *results, *data.derivations])
    return [name for name in names if name and data.has(name)]


def _column(data: Dataset, name: str, main: bool) -> Json:
    """`values` has each distinct value once, in rising order, and `codes` each row's place among them."""
    numeric = is_number(data.table[name])
    values: list[Any]
    if numeric:
        numbers = data.shown(data.table, name).replace([np.inf, -np.inf], np.nan)
        places, distinct = pd.factorize(numbers, sort=True)
        values = _numbers(distinct, digits=7)
        name = data.quantity(name).name
    else:
        places, distinct = pd.factorize(data.table[name].map(str, na_action="ignore"), sort=True)
        values = list(distinct)
    is_constant = len(values) == 1 and not places.any()
    codes = None if is_constant else places.tolist()
    return {"name": name, "numeric": numeric, "main": main, "values": values, "codes": codes}


def case_columns(data: Dataset) -> Iterator[Json]:
    """The columns of the case table, one at a time, since a large study's would fill the memory."""
    main = _main_columns(data)
    others = [name for name in data.table.columns if name not in main and data.has(name)]
    for name in (*main, *others):
        yield _column(data, name, main=name in main)


def _thinned(x: np.ndarray, y: np.ndarray) -> list[list[float | None]]:
    """About PATH_POINTS points of a path, with its top and its end among them."""
    evenly = np.arange(0, len(x), ceil(len(x) / PATH_POINTS))
    kept = np.union1d(evenly, [abs(y).argmax(), len(x) - 1])
    return [_numbers(x[kept], digits=4), _numbers(y[kept], digits=5)]


def _paths(data: Dataset) -> dict[int, Json]:
    """Each row's path, for the dialog that shows one case."""
    cases = cases_with_paths(data).iloc[:MOST_PATHS]
    if cases.empty:
        return {}
    displacements, load = path_columns(data)
    curves = data.results.curves
    curves = curves[curves["run_id"].isin(cases["run_id"])].dropna(subset=[displacements[0], load])
    shown = {name: data.shown(curves, name).to_numpy() for name in (*displacements, load)}
    labels = {name: data.quantity(name).axis for name in shown}
    path_of = {}
    for run, steps in curves.groupby("run_id").indices.items():
        path = {name: values[steps] for name, values in shown.items()}
        across = main_movement(path) if data.beams else displacements[0]
        x, y = _thinned(path[across], path[load])
        path_of[run] = {"x": x, "y": y, "x_label": labels[across], "y_label": labels[load]}
    return {
        row: path_of[run] for row, run in zip(cases.index, cases["run_id"], strict=True) if run in path_of
    }


def payload(data: Dataset, charts: list[Chart]) -> Json:
    return {
        "symbols": {character: symbol.runs for character, symbol in SYMBOLS.items()},
        "charts": [_chart(chart) for chart in charts],
        "case_count": len(data.table),
        "paths": {row: path for part in data.split() for row, path in _paths(part).items()},
    }
