"""The report's files: report.html, figures/, tables/ and methods/."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from beamsweep.common.files import replacing
from beamsweep.report.chapter import Item
from beamsweep.report.figures.chart import Chart
from beamsweep.report.findings import Findings
from beamsweep.report.manifest import record_report
from beamsweep.report.methods.prose import Paragraph
from beamsweep.report.renderers.drawing import save
from beamsweep.report.renderers.latex import latex_table
from beamsweep.report.renderers.methods import methods_files
from beamsweep.report.tables.table import ReportTable
from beamsweep.results.folder import REPORT
from beamsweep.results.spreadsheet import write_csv

FORMATS = ("pdf", "svg", "png")
SCREEN_DPI = 220


def write_report(
    findings: Findings, everything: bool = False, folder: Path | None = None, formats: Sequence[str] = FORMATS
) -> list[Path]:
    """Write the page and the main figure or, with `everything`, each figure and table and the methods.

    Returns the files, with the page first.
    """
    folder = folder or findings.data.results.folder
    written = [folder / REPORT]
    if everything:
        written += write_items(folder, findings.items, formats)
        written += _write_methods(folder, findings.methods)
    else:
        for chart in findings.main_charts:
            written += save(chart, folder / "figures", ["png"], dpi=SCREEN_DPI)
    record_report(folder, written)
    # The page comes last, since a run takes it for the sign of a whole report.
    _write_text(folder / REPORT, findings.page_in_pieces())
    return written


def write_items(folder: Path, items: Sequence[Item], formats: Sequence[str] = FORMATS) -> list[Path]:
    """Write the figures in each format, and then the tables as CSV and LaTeX."""
    charts = [item for item in items if isinstance(item, Chart)]
    tables = [item for item in items if isinstance(item, ReportTable)]
    written = []
    for chart in charts:
        written += save(chart, folder / "figures", formats)
    for table in tables:
        csv = folder / "tables" / f"{table.name}.csv"
        tex = csv.with_suffix(".tex")
        write_csv(table.for_export(), csv)
        _write_text(tex, [latex_table(table)])
        written += [csv, tex]
    return written


def _write_methods(folder: Path, paragraph: Paragraph | None) -> list[Path]:
    if paragraph is None:
        return []
    texts = {folder / "methods" / name: text for name, text in methods_files(paragraph).items()}
    for path, text in texts.items():
        _write_text(path, [text])
    return list(texts)


def _write_text(path: Path, pieces: Iterable[str]) -> None:
    with replacing(path) as partial, partial.open("w", encoding="utf-8", errors="replace") as file:
        file.writelines(pieces)
