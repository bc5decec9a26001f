"""The tables that both the report and the summary of a run lead with."""

from beamsweep.analysis.dataset import Dataset
from beamsweep.report.tables import influence, ratios
from beamsweep.report.tables.table import ReportTable


def main_table(data: Dataset) -> ReportTable | None:
    if data.sampled:
        return influence.distribution_table(data)
    if data.beams:
        return ratios.ratio_table(data) or ratios.resistance_table(data)
    return influence.result_table(data)


def reference_columns(data: Dataset) -> list[str]:
    """The ratios to a reference case that could be made, and that hold a value."""
    return [name for name in data.options.references if name in data.derivations and data.has(name)]
