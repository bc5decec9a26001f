"""The user's own model, whole: it travels to the workers and into the results folder."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Literal

from beamsweep.cases.custom_rule import CustomRule

CUSTOM_SOLVER = "custom"  # the `solver` of its cases
LOG = "run.log"  # takes the last command's output

Take = Literal["first", "last", "max", "min", "abs-max", "least-positive", "peak"]


@dataclass(frozen=True)
class Reading:
    """How one result is found: by `regex`, `parser`, `python` or `formula`, or else as a table's `column`."""

    name: str
    heading: str = ""  # its column of the table
    scale: float = 1.0  # from the model's units to that column's
    file: str = LOG
    regex: str | None = None
    column: str | None = None
    parser: str | None = None
    block: str | None = None  # the quantity that a parser looks for
    set: str | None = None  # and its set of nodes or elements
    python: str | None = None  # file.py:function
    formula: str | None = None
    take: Take | None = None
    ends_with: str | None = None  # a regular expression that the last line of a whole file matches
    stop_at_fall: float | None = None  # the share of its peak that it loses before the last command is ended


@dataclass(frozen=True)
class DataFile:
    """A file under `files` that stays on disk, and is known by its content."""

    name: str  # in the case's folder
    source: str  # its full path
    sha256: str


@dataclass(frozen=True)
class CustomModel:
    """The `model` block of a study, with the text of every small file that it names."""

    templates: Mapping[str, str]  # each file to write, and the template that it comes from
    commands: tuple[tuple[str, ...], ...]
    results: tuple[Reading, ...]
    texts: Mapping[str, str]  # of the templates, what they include, and the Python readers
    files: Mapping[str, str] = field(default_factory=dict)  # text that is written beside them as it is
    curve: tuple[Reading, ...] = ()  # the first is plotted across, and the second up
    units: str = "n-mm"
    success: tuple[int, ...] = (0,)  # exit statuses
    data_files: tuple[DataFile, ...] = ()
    untracked: tuple[str, ...] = ()  # patterns of paths that the cases name, but whose content does not count
    rules: tuple[CustomRule, ...] = ()  # the formulas that its results are set against

    def __hash__(self) -> int:
        return hash(self.commands)  # its mappings have no hash

    @property
    def columns(self) -> list[str]:
        """The table's result columns. The last is the one that the summary and the report are about."""
        return [reading.heading for reading in self.results]

    def result_of(self, rule: CustomRule) -> Reading:
        """The result that is set against a formula."""
        return next(reading for reading in self.results if reading.name == rule.against)

    def short_names(self) -> dict[str, str]:
        """Each text file of a subfolder that a deck may also call by its bare name, with that name."""
        names = [*self.files, *self.templates, *(file.name for file in self.data_files)]
        uses = Counter(PurePosixPath(name).name for name in names)
        bare = {name: PurePosixPath(name).name for name in self.files if "/" in name}
        return {name: short for name, short in bare.items() if uses[short] == 1}

    def identity(self) -> "CustomModel":
        """The part of the model that decides an answer: not its formulas, nor where its files are kept."""
        short_names = self.short_names()
        return replace(
            self,
            results=tuple(reading for reading in self.results if reading.formula is None),
            files={short_names.get(name, name): text for name, text in self.files.items()},
            data_files=tuple(replace(file, source="") for file in self.data_files),
            untracked=(),
            rules=(),
        )
