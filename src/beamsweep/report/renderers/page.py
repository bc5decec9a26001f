"""The report as one HTML file, which asks the network for nothing."""

import json
from collections.abc import Iterator, Sequence
from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup, escape

from beamsweep.analysis.dataset import Dataset
from beamsweep.columns.symbols import Symbol, convert, printable
from beamsweep.common.outcomes import FAILURES, Status
from beamsweep.report.chapter import Chapter
from beamsweep.report.figures.chart import Chart
from beamsweep.report.methods.prose import Paragraph
from beamsweep.report.renderers.bibliography import reference
from beamsweep.report.renderers.methods import running_text
from beamsweep.report.renderers.payload import case_columns, payload
from beamsweep.report.settings import settings_table

MOST_ROWS = 400
_SCRIPTS = (
    "elements.js",
    "series.js",
    "axes.js",
    "charts.js",
    "surfaces.js",
    "cases.js",
    "case_table.js",
    "start.js",
)
_ALARMING = (*FAILURES, Status.PENDING)


class _Count(NamedTuple):
    label: str
    cases: int
    alarming: bool


def _asset(name: str) -> str:
    return files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


def _symbol_html(symbol: Symbol) -> str:
    html = ""
    for text, subscript in symbol.runs:
        html += f"<i>{text}</i>" if text[0].isalpha() else text
        if subscript:
            html += f"<sub>{subscript}</sub>"
    return html


def _marked(text: str) -> Markup:
    """Escape a text, and set its symbols in italics and subscripts."""
    return Markup(convert(text, lambda words: escape(printable(words)), _symbol_html))


def _as_script_text(content: object) -> Markup:
    """JSON in which no label can close the element that holds it."""
    text = json.dumps(content, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))


def _counts(data: Dataset) -> list[_Count]:
    statuses = data.table["status"].value_counts()
    counts = [_Count(str(status), cases, alarming=status in _ALARMING) for status, cases in statuses.items()]
    warned = data.table["warnings"].fillna("") != ""
    if warned.any():
        counts.append(_Count("with a warning", int(warned.sum()), alarming=False))
    return counts


def _example_filter(data: Dataset) -> str:
    column = data.baselines[0].ratio if data.baselines else data.measure
    return f"{data.quantity(column).name} < 1"


def render_page(
    data: Dataset,
    *,
    finding: str,
    agreements: Sequence[str],
    problems: Sequence[str],
    chapters: Sequence[Chapter],
    methods: Paragraph | None,
) -> Iterator[str]:
    """The page's text in pieces, so that a large study's is never in memory whole."""
    charts = [item for chapter in chapters for item in chapter.items if isinstance(item, Chart)]
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["marked"] = _marked
    return environment.from_string(_asset("page.html")).generate(
        metadata=data.metadata,
        finding=finding,
        agreements=agreements,
        problems=problems,
        chapters=chapters,
        methods=running_text(methods) if methods else "",
        references=[reference(citation) for citation in methods.citations] if methods else [],
        counts=_counts(data),
        most_rows=MOST_ROWS,
        example_filter=_example_filter(data),
        settings=settings_table(data),
        style=Markup(_asset("page.css")),
        script=Markup("\n".join(map(_asset, _SCRIPTS))),
        data=_as_script_text(payload(data, charts)),
        columns=map(_as_script_text, case_columns(data)),
    )
