"""Everything that is said of a finished study: its finding, tables and figures."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd

from beamsweep.analysis.compare import Comparison, against_run, against_table, between_solvers
from beamsweep.analysis.dataset import Dataset
from beamsweep.analysis.groups import ALL
from beamsweep.columns.quantities import Units
from beamsweep.common.spelling import suggestion
from beamsweep.config.forms import validate_values
from beamsweep.config.tables import named_table
from beamsweep.errors import SetupError, StudyError
from beamsweep.report import headline
from beamsweep.report.chapter import Chapter, Item
from beamsweep.report.figures.chart import Chart
from beamsweep.report.parts import heading_in, named_in
from beamsweep.report.requests import Requests
from beamsweep.report.tables import agreement
from beamsweep.report.tables.fits import rule_table
from beamsweep.report.tables.leading import main_table, reference_columns
from beamsweep.report.tables.ratios import ratio_table, reference_table
from beamsweep.report.tables.reliability import design_value_table
from beamsweep.report.tables.table import ReportTable
from beamsweep.results.folder import Results
from beamsweep.solvers.snapshot import Snapshot
from beamsweep.study.analysis_block import Pairing

# A run without a report needs only the summary, so the figures and the page are imported where they are used.
if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from beamsweep.report.methods.prose import Paragraph

# Given a row of the table, it finds that case at its peak, or None where that cannot be had.
SnapshotSource = Callable[[int], Snapshot | None]
Named = TypeVar("Named")


class Findings:
    """A report's contents. Each part is worked out when it is first needed."""

    def __init__(
        self,
        results: Results,
        by: Sequence[str] | None = None,
        units: Units | None = None,
        snapshot_of: SnapshotSource | None = None,
    ) -> None:
        self._snapshot_of = snapshot_of
        self.data = Dataset(results, by, units)
        self.requests = Requests(self.data)
        self.parts = self.data.split()
        self.between_solvers: Comparison | None = None
        with self.requests.noting_problems():
            self.between_solvers = between_solvers(self.data)

    @property
    def problems(self) -> list[str]:
        """Why each request that is left out of the report could not be met."""
        return self.requests.problems

    @property
    def published(self) -> list[Comparison]:
        return self.requests.published

    @property
    def comparisons(self) -> list[Comparison]:
        if self.between_solvers:
            return [self.between_solvers, *self.published]
        return self.published

    def compare(self, other: Results | pd.DataFrame | Path | str, options: Mapping[str, Any]) -> Comparison:
        """`other` is a run, a table or the path of either. `options` are a `published:` block's keys."""
        pairing = validate_values(Pairing, options, "compare")
        if isinstance(other, str | Path):
            pairing = pairing.model_copy(update={"table": Path(other).name})
            other = _run_or_table(other)
        if isinstance(other, pd.DataFrame):
            table = other.rename(columns=str).reset_index(drop=True)
            return against_table(self.data, table, pairing, "comparison", "compare")
        pairing = pairing.model_copy(update={"table": pairing.table or other.folder.name})
        return against_run(self.data, Findings(other).data, pairing, "comparison", "compare")

    @cached_property
    def finding(self) -> str:
        """A study of tests opens with how the FE results stand to them."""
        tests = [headline.against_tests(self.data, each) for each in self.comparisons if each.tests]
        findings = [heading_in(self.parts, part, headline.finding(part)) for part in self.parts]
        return " ".join([*filter(None, tests), *findings])

    @cached_property
    def agreements(self) -> list[str]:
        return [agreement.sentence(self.data, comparison) for comparison in self.comparisons]

    @cached_property
    def methods(self) -> "Paragraph | None":
        from beamsweep.report.methods.paragraph import methods_paragraph

        return methods_paragraph(self.data)

    @property
    def main_charts(self) -> list[Chart]:
        from beamsweep.report.outline import main_chart_names

        names = main_chart_names(self.parts, self.comparisons, self.charts)
        return [self.charts[name] for name in names]

    @property
    def main_chart(self) -> Chart | None:
        return next(iter(self.main_charts), None)

    def _worst_case_picture(self, data: Dataset) -> Chart | None:
        from beamsweep.report.figures.picture import case_picture

        row = headline.worst_case(data)
        if row is None or self._snapshot_of is None or not data.has_peaks:
            return None
        snapshot = self._snapshot_of(row)
        if snapshot is None:
            return None
        picture = case_picture(data, row, snapshot)
        why = f"The case with the lowest ratio to {data.baselines[0].title}."
        return replace(picture, caption=f"{why} {picture.caption}")

    def _summary_of(self, part: Dataset) -> list[str | ReportTable]:
        table = main_table(part)
        items = [table and _for_terminal(table), headline.worst_case_sentence(part), design_value_table(part)]
        named = [named_in(self.parts, part, item) for item in items if item]
        return [item for item in named if not isinstance(item, Chart)]

    def summary(self) -> list[str | ReportTable]:
        """The sentences and tables that are printed at the end of a run."""
        data = self.data
        items: list[str | ReportTable | None] = [self.finding]
        for part in self.parts:
            items += self._summary_of(part)
        if not data.beams and (ratios := ratio_table(data)):
            items.append(_for_terminal(ratios))
        items.append(rule_table(data))
        items += [reference_table(data, name) for name in reference_columns(data)]
        items += self.requests.optima
        items += self.agreements
        if self.between_solvers:
            items.append(agreement.pairs_table(data, self.between_solvers, agreement.TOLERANCE))
        items += [f"Left out of the report: {problem}" for problem in self.problems]
        return [item for item in items if item]

    @cached_property
    def chapters(self) -> list[Chapter]:
        from beamsweep.report.outline import chapters

        return chapters(self.data, self.parts, self.requests, self.comparisons, self._worst_case_picture)

    @property
    def items(self) -> list[Item]:
        return [item for chapter in self.chapters for item in chapter.items]

    @cached_property
    def charts(self) -> dict[str, Chart]:
        return {item.name: item for item in self.items if isinstance(item, Chart)}

    @cached_property
    def tables(self) -> dict[str, ReportTable]:
        return {item.name: item for item in self.items if isinstance(item, ReportTable)}

    @property
    def figure_names(self) -> list[str]:
        return list(self.charts)

    @property
    def table_names(self) -> list[str]:
        return list(self.tables)

    def figure(self, name: str | None = None) -> "Figure":
        """Draw a figure of the report or, without a name, the main one."""
        from beamsweep.report.renderers.drawing import draw

        if name is not None:
            return draw(_named(self.charts, name, "figure"))
        if self.main_chart is None:
            raise SetupError("No case has a result yet, so there is nothing to draw.")
        return draw(self.main_chart)

    def page(self) -> str:
        """The whole report, as HTML."""
        return "".join(self.page_in_pieces())

    def page_in_pieces(self) -> Iterator[str]:
        from beamsweep.report.renderers.page import render_page

        return render_page(
            self.data,
            finding=self.finding,
            agreements=self.agreements,
            problems=self.problems,
            chapters=self.chapters,
            methods=self.methods,
        )

    def table(self, name: str) -> pd.DataFrame:
        return _named(self.tables, name, "table").for_export()


def _run_or_table(path: str | Path) -> Results | pd.DataFrame:
    if Path(path).is_dir() or Path(path).suffix == ".parquet":
        return Results.open(path)
    return pd.DataFrame(named_table(str(path), Path).records())


def _for_terminal(table: ReportTable) -> ReportTable:
    """A terminal has room for the leading code by group, and for the others as a whole."""
    frame = table.frame
    if "code" not in frame:
        return table
    is_whole = (frame == ALL).any(axis=1)
    is_leading = frame["code"] == frame["code"].iloc[0]
    if is_whole.any():
        frame = frame[is_leading | is_whole]
    frame = frame.drop(columns=["sd", "lognormal_mean", "limit_cases"], errors="ignore")
    return ReportTable(table.name, table.title, frame, headings=table.headings, formats=table.formats)


def _named(items: Mapping[str, Named], name: str, kind: str) -> Named:
    if name in items:
        return items[name]
    message = f"This study has no {kind} {name}."
    if items:
        message += f" {suggestion(name, items)}"
    raise SetupError(message)


def check_analysis(results: Results, locate: Callable[[str], str]) -> None:
    """Refuse a wrong `analysis:` or `published:` block, on a table that has no answers yet.

    `locate` gives file:line for the dotted key that starts each message.
    """
    try:
        problems = Findings(results).problems
        # A flag such as --only may take away the very cases that a sound block names.
        if problems and not results.metadata.overrides:
            raise StudyError(problems[0])
    except StudyError as error:
        key = str(error).split()[0].rstrip(":")
        raise StudyError(f"{locate(key)}: {error}") from None
