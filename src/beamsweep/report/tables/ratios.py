"""Tables of ratios by group: FE over code, over a reference case, and over uniform moment."""

from collections.abc import Sequence

from beamsweep.analysis.dataset import Dataset
from beamsweep.analysis.groups import ALL, Cells, grouped
from beamsweep.analysis.statistics import describe
from beamsweep.columns.answers import GRADIENT_FACTOR
from beamsweep.columns.strength import MOMENT
from beamsweep.common.wording import counted
from beamsweep.report.tables.layout import make_table
from beamsweep.report.tables.table import ReportTable
from beamsweep.report.wording import baseline_heading, below_one

MOST_REFERENCE_GROUPS = 12


def ratio_rows(data: Dataset, column: str, by: Sequence[str]) -> list[Cells]:
    present = data.table.loc[data.table[column].notna(), list(dict.fromkeys([column, *by]))]
    rows = []
    for cells, cases in grouped(data, present, by):
        statistics = describe(data.counting(cases, column)[column])
        rows.append(cells | statistics | {"limit_cases": int(data.at_limit(cases, column).sum())})
    return rows


def _uncovered(data: Dataset) -> list[str]:
    """Say how many solved cases each code does not cover, with its commonest reason."""
    notes = []
    for code in data.codes:
        solved = data.table[data.table[code.observed].notna()]
        reasons = solved.loc[solved[code.resistance].isna(), code.reason]
        if len(reasons):
            commonest = f" ({reasons.mode()[0]})" if reasons.notna().any() else ""
            notes.append(f"{code.title} does not cover {counted(len(reasons))}{commonest}.")
    return notes


def ratio_table(data: Dataset) -> ReportTable | None:
    if not data.baselines:
        return None
    by = data.group_by
    rows = [{"code": code.title} | row for code in data.baselines for row in ratio_rows(data, code.ratio, by)]
    notes = [
        f"Below 1, {below_one(data)}. The lognormal mean is exp(mean ln ratio).",
        *data.limit_note(data.table, data.baselines[0].observed),
        *_uncovered(data),
    ]
    with_ratio = data.table[data.table[data.baselines[0].ratio].notna()]
    repeats = int(with_ratio["run_id"].duplicated().sum())
    if repeats:
        notes.append(f"Counted as listed: {counted(repeats)} with the same analysis as another.")
    if data.strength is MOMENT and data.has_interaction.any():
        notes.append("Under a held force, both moments are those beside the same force.")
    title = f"FE {data.strength.word} over the code's resistance" if data.has_peaks else "FE over beam theory"
    if not data.beams:
        title = "FE result over the formula's"
    return make_table(data, "ratios", title, rows, by=by, notes=notes, headings=baseline_heading(data))


def resistance_table(data: Dataset) -> ReportTable | None:
    """Without a solver, the codes can only be set beside each other."""
    rows = []
    for code in data.codes:
        if not data.has(code.resistance):
            continue
        normalised = data.table[code.resistance] / data.table[data.strength.plastic]
        for cells, cases in grouped(data, normalised.to_frame("normalised"), data.group_by):
            found = describe(cases["normalised"])
            kept = {name: found[name] for name in ("count", "mean", "min", "max")}
            rows.append({"code": code.title} | cells | kept)
    if not rows:
        return None
    title = f"Nominal resistance, {data.quantity(data.strength.normalised).label}"
    return make_table(data, "resistances", title, rows, by=data.group_by)


def reference_table(data: Dataset, name: str) -> ReportTable:
    solved = data.table[data.table[name].notna()]
    chosen = [data.column(field, name) for field in data.options.references[name].to]
    with_few_values = [column for column in chosen if 1 < solved[column].nunique() <= MOST_REFERENCE_GROUPS]
    by = list(dict.fromkeys([*data.group_by, *with_few_values]))
    return make_table(
        data,
        f"reference-{name}",
        f"Ratio to the reference case: {name}",
        ratio_rows(data, name, by),
        by=by,
        notes=[data.derivations[name], *data.limit_note(data.table, name)],
    )


def _gradient_groups(data: Dataset) -> list[str]:
    by = ["load"]
    if "end_moment_ratio" in data.varying and not data.follows("end_moment_ratio", "load"):
        by.append("end_moment_ratio")
    if "load_height" in data.varying:
        by.append("load_height")
    if data.requested_groups:
        by += data.group_by
    return data.with_solver(by)


def gradient_table(data: Dataset) -> ReportTable | None:
    code, factor = data.lead_code, GRADIENT_FACTOR.name
    if not code or not data.has(factor):
        return None
    by = _gradient_groups(data)
    rows = []
    for values, cases in data.groups(data.counting(data.table, factor), by):
        for kind in (ALL, "plastic", "inelastic", "elastic"):
            part = cases if kind == ALL else cases[cases[code.columns.range.name] == kind]
            if len(part):
                found = describe(part[factor])
                row = data.cells(by, values) | {"range": kind}
                row |= {name: found[name] for name in ("count", "mean", "cov", "min", "max")}
                rows.append(row | {"code_factor": part[code.columns.factor.name].mean()})
    if not rows:
        return None
    notes = [
        f"The FE moment over the resistance of the same beam under uniform moment by {code.title}, split by "
        "that code's range. Only in the elastic range does it compare with the code's factor: elsewhere "
        "yielding caps it, and it holds the code's own error under uniform moment.",
        *data.limit_note(data.table, factor),
    ]
    return make_table(
        data,
        "moment-gradient",
        "Moment-gradient factor, back-calculated",
        rows,
        by=by,
        notes=notes,
        headings={"code_factor": "Code's factor"},
        formats={"code_factor": ".3f"},
    )
