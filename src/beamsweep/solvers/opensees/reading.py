"""The answer in the files that a script wrote."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from beamsweep.beam.member import Beam
from beamsweep.common.outcomes import Cause, Status
from beamsweep.solvers import path as load_path
from beamsweep.solvers.base import Answer
from beamsweep.solvers.opensees.tracing import KN, factor_unit

PATH = "path.csv"
HELD_PATH = "held.csv"  # the steps that bring a held force on
UNSTABLE_MARK = "# unstable at"
RISE_WHILE_UNSTABLE = 0.03  # a path that rises by less after it turns unstable was at its peak anyway


class WrittenPath(NamedTuple):
    path: load_path.Path
    stopped_because: str  # the script's own account
    unstable_at: float | None  # the first load at which the tangent stiffness was seen to be indefinite


def read_path(file: Path, unit: float) -> WrittenPath:
    """Read a file whose loads are in `unit`, or raise ValueError if it is damaged."""
    text = file.read_text(encoding="utf-8", errors="replace")
    # The first line is the header, and what follows the last newline is a row cut off in the writing.
    lines = text.split("\n")[1:-1]
    rows = []
    stopped_because = "the script was cut short"
    unstable_at = None
    for line in lines:
        if line.startswith(UNSTABLE_MARK):
            unstable_at = unit * float(line.removeprefix(UNSTABLE_MARK))
        elif line.startswith("#"):
            stopped_because = line.removeprefix("# ")
        else:
            load, *movements = map(float, line.split(","))
            rows.append([unit * load, *movements])
    return WrittenPath(load_path.Path.of_rows(rows), stopped_because, unstable_at)


def read_answer(beam: Beam, folder: Path) -> Answer | None:
    if not (folder / PATH).is_file():
        return None
    try:
        growing = read_path(folder / PATH, factor_unit(beam))
    except ValueError:
        return Answer(Status.FAILED, f"{PATH} is damaged", cause=Cause.OUTPUT)
    if beam.axial and not len(growing.path):
        return _held_force_failure(beam, folder)

    answer = load_path.judge(growing.path, beam, growing.stopped_because)
    if answer.status == Status.FAILED:
        return answer
    return replace(answer, warnings=[*answer.warnings, *_passed_bifurcation(beam, growing)])


def _held_force_failure(beam: Beam, folder: Path) -> Answer:
    """Judge the path of the held force, where the growing load never began."""
    try:
        held = read_path(folder / HELD_PATH, KN)
    except (ValueError, FileNotFoundError):
        return Answer(Status.FAILED, f"{HELD_PATH} is missing or damaged", cause=Cause.OUTPUT)
    path, end = load_path.counted(held.path, beam.limits)
    reached = float(path.factor.max(initial=0))
    peaked = end is not None or (reached > 0 and path.fall() >= load_path.LEAST_FALL)
    return load_path.held_force_not_carried(beam, reached, held.stopped_because, peaked)


def _passed_bifurcation(beam: Beam, written: WrittenPath) -> list[str]:
    if written.unstable_at is None:
        return []
    path, _ = load_path.counted(written.path, beam.limits)
    strength = path.factor[path.strength_step()]
    if strength < (1 + RISE_WHILE_UNSTABLE) * written.unstable_at:
        return []
    load = load_path.load_in_words(written.unstable_at, beam)
    return [
        f"the member turns unstable in a mode that its imperfection lacks (at {load}), "
        "so the strength may be too high"
    ]
