"""The report's chapters, and the figures and tables in each."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from beamsweep.analysis.compare import Comparison
from beamsweep.analysis.dataset import Dataset
from beamsweep.analysis.design_curves import fitted_curves
from beamsweep.columns.strength import FORCE, MOMENT
from beamsweep.report.chapter import Chapter, Item
from beamsweep.report.figures import (
    column_curves,
    interaction,
    lengths,
    measured,
    partial_factor,
    paths,
    plots,
    ratios,
    sampling,
    slenderness,
    steel,
    stresses,
    surfaces,
    trends,
)
from beamsweep.report.figures.buckling_curves import code_terms
from beamsweep.report.figures.chart import Chart
from beamsweep.report.notes import notes_table
from beamsweep.report.parts import name_in, named_in
from beamsweep.report.requests import Requests
from beamsweep.report.tables import agreement, failures, fits, influence, reliability, requested
from beamsweep.report.tables import ratios as ratio_tables
from beamsweep.report.tables.leading import main_table, reference_columns


def main_chart_names(
    parts: Sequence[Dataset], comparisons: Sequence[Comparison], drawn: Collection[str]
) -> list[str]:
    """The figures that a run writes, with the main one first. `drawn` names all that the report has."""
    names = [comparison.name for comparison in comparisons if comparison.tests][:1]
    for part in parts:
        choices = [name_in(parts, part, name) for name in _main_chart_choices(part)]
        names += [name for name in choices if name in drawn][:1]
    return [name for name in names if name in drawn]


def _main_chart_choices(data: Dataset) -> list[str]:
    if data.sampled:
        return ["distribution"]
    if not data.beams:
        return ["result"]
    return ["column-curves"] if data.strength is FORCE else ["interaction", "slenderness"]


def comparison_items(data: Dataset, comparison: Comparison) -> list[Item]:
    items = [
        agreement.sentence(data, comparison),
        ratios.comparison_chart(data, comparison),
        *measured.measured_path_charts(data, comparison),
        agreement.statistics_table(data, comparison),
        agreement.pairs_table(data, comparison),
    ]
    return present(items)


def present(items: Iterable[Item | None]) -> list[Item]:
    """Leave out each figure or table that had nothing to show."""
    return [item for item in items if item]


def chapters(
    data: Dataset,
    parts: Sequence[Dataset],
    requests: Requests,
    comparisons: Sequence[Comparison],
    picture_of: Callable[[Dataset], Chart | None],
) -> list[Chapter]:
    """The chapters that have something in them, in order. `parts` are the study's beams and its columns."""

    def of_each_part(make: Callable[[Dataset], Iterable[Item | None]]) -> list[Item]:
        return [named_in(parts, part, item) for part in parts for item in present(make(part))]

    contents: dict[str, Iterable[Item | None]] = {}
    contents["Tests"] = _comparisons(data, [each for each in comparisons if each.tests])
    if data.sampled:
        contents["Sample"] = of_each_part(_sample)
    elif not data.beams:
        contents["Results"] = [trends.result_chart(data), main_table(data)]
    if data.beams:
        contents["Strength"] = [
            *interaction.interaction_charts(data, measured.tested_strengths(data, comparisons)),
            *of_each_part(lambda part: _strength(part, comparisons)),
        ]
        contents["Codes"] = of_each_part(_codes)
    else:
        contents["Formulas"] = _formulas(data)
    contents["Comparisons"] = _comparisons(data, [each for each in comparisons if not each.tests])
    contents["Trends"] = [
        *_requested_trends(data, requests),
        *of_each_part(lambda part: _trends(part, requests)),
        *surfaces.surface_charts(data, requests.grids),
    ]
    contents["Design curves"] = [
        *of_each_part(lambda part: _fitted_rules(part, comparisons)),
        fits.rule_table(data),
        *of_each_part(_design_curves),
    ]
    contents["Behaviour"] = [
        *of_each_part(lambda part: [picture_of(part), paths.path_chart(part)]),
        *_steel(data),
    ]
    contents["Failures"] = [failures.failure_table(data) or "No case failed.", failures.warning_table(data)]
    contents["Notes"] = [notes_table(data)]

    every = [Chapter(title, present(items)) for title, items in contents.items()]
    return [chapter for chapter in every if chapter.items]


def _comparisons(data: Dataset, comparisons: Sequence[Comparison]) -> Iterator[Item]:
    for comparison in comparisons:
        yield from comparison_items(data, comparison)


def _sample(data: Dataset) -> Iterator[Item | None]:
    yield sampling.distribution_chart(data)
    yield influence.distribution_table(data)
    yield reliability.design_value_table(data)
    yield sampling.sensitivity_chart(data)
    yield influence.sensitivity_table(data)
    yield sampling.scatter_chart(data)


def _strength(data: Dataset, comparisons: Sequence[Comparison]) -> Iterator[Item | None]:
    tests = measured.tested_strengths(data, comparisons)
    yield column_curves.column_curves_chart(data, tests)
    yield slenderness.slenderness_chart(data, code_terms(data), tests)
    yield from slenderness.other_codes_charts(data, code_terms(data), tests)
    if data.strength is MOMENT:
        yield from lengths.length_charts(data)


def _codes(data: Dataset) -> Iterator[Item | None]:
    yield slenderness.ratio_slenderness_chart(data, code_terms(data))
    yield interaction.ratio_force_chart(data)
    yield ratios.parity_chart(data)
    yield ratios.ratio_chart(data)
    if data.sampled:
        yield ratio_tables.ratio_table(data)
    else:
        yield main_table(data)
    yield ratio_tables.gradient_table(data)
    yield reliability.reliability_table(data)
    yield partial_factor.partial_factor_chart(data)
    yield reliability.band_table(data)


def _formulas(data: Dataset) -> Iterator[Item | None]:
    yield ratios.parity_chart(data)
    yield ratios.ratio_chart(data)
    yield ratio_tables.ratio_table(data)
    yield reliability.reliability_table(data)


def _requested_trends(data: Dataset, requests: Requests) -> Iterator[Item | None]:
    for name in reference_columns(data):
        yield ratios.reference_chart(data, name)
        yield ratio_tables.reference_table(data, name)
    yield from requests.optima
    for number, plot in enumerate(requests.plots, 1):
        yield plots.plot_chart(data, plot, number)
    for number, points in enumerate(requests.regressions, 1):
        yield plots.points_chart(data, points, f"regression-{number}", fitted=True)
        yield requested.regression_table(data, points, number)


def _trends(data: Dataset, requests: Requests) -> Iterator[Item | None]:
    yield trends.influence_chart(data)
    yield influence.influence_table(data)
    # What differs between tested specimens was measured, and not swept.
    is_swept = not any(comparison.tests for comparison in requests.published)
    if data.options.surfaces is None and data.has(data.measure) and is_swept:
        yield from surfaces.surface_charts(data, surfaces.default_grids(data))


def _fitted_rules(data: Dataset, comparisons: Sequence[Comparison]) -> list[Chart]:
    if not data.beams:
        return []
    return slenderness.fitted_rule_charts(
        data, code_terms(data), measured.tested_strengths(data, comparisons)
    )


def _design_curves(data: Dataset) -> Iterator[Item | None]:
    curves = fitted_curves(data)
    if curves:
        yield trends.fit_chart(data, curves)
        yield fits.curve_table(data, curves)


def _steel(data: Dataset) -> Iterator[Item | None]:
    if data.beams:
        yield stresses.stress_chart(data)
        yield from steel.coupon_charts(data)
        yield steel.steel_chart(data)
