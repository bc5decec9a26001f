"""A results folder's Parquet files, read with little memory beyond what is asked for."""

import bisect
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.parquet as pq

from beamsweep.errors import SetupError

if TYPE_CHECKING:
    import pandas as pd


@contextmanager
def _reading(file: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, pa.ArrowException) as error:
        raise SetupError(f"{file} is damaged ({error}). Run the study again to write it.") from error


def read_frame(file: Path) -> "pd.DataFrame":
    # Arrow keeps the memory that it has freed, and keeps some for each of its threads.
    pa.default_memory_pool().release_unused()
    with _reading(file), pq.ParquetFile(file) as parquet:
        table = parquet.read(use_threads=False)
        pa.default_memory_pool().release_unused()
        frame: pd.DataFrame = table.to_pandas(use_threads=False, self_destruct=True)
    del table
    pa.default_memory_pool().release_unused()
    return frame


class CaseTexts:
    """The JSON of each case. It is ten times its file's size, so one group of rows is unpacked at a time."""

    def __init__(self, file: Path) -> None:
        self._file = file
        with _reading(file):
            self._content = file.read_bytes()  # since a later run may replace the file
            self._layout = pq.read_metadata(pa.BufferReader(self._content))
        groups = map(self._layout.row_group, range(self._layout.num_row_groups))
        self._starts = [0, *itertools.accumulate(group.num_rows for group in groups)]
        self._unpacked: tuple[int, pa.ChunkedArray] | None = None

    def _open(self) -> pq.ParquetFile:
        return pq.ParquetFile(pa.BufferReader(self._content), metadata=self._layout)

    def run_ids(self) -> list[str] | None:
        with _reading(self._file), self._open() as parquet:
            stored: dict[str, list[str]] = parquet.read(["run_id"], use_threads=False).to_pydict()
        return stored.get("run_id")

    def of_row(self, row: int) -> str:
        row = range(self._starts[-1])[row]  # which takes a negative row, and refuses one beyond the end
        group = bisect.bisect_right(self._starts, row) - 1
        if self._unpacked is None or self._unpacked[0] != group:
            with _reading(self._file), self._open() as parquet:
                self._unpacked = (group, parquet.read_row_group(group, ["case"], use_threads=False)["case"])
        return str(self._unpacked[1][row - self._starts[group]].as_py())
