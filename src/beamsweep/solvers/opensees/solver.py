"""Render, run and read an OpenSees script."""

import json
import re
import subprocess
import sys
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from types import MappingProxyType

from beamsweep.cases.case import Case
from beamsweep.common.citation import Citation
from beamsweep.common.outcomes import Cause, Status
from beamsweep.errors import SetupError
from beamsweep.solvers import path as load_path
from beamsweep.solvers.base import Answer, Solver, Workspace, beam_of, last_line, write_files
from beamsweep.solvers.opensees import scope
from beamsweep.solvers.opensees.fibres import LEAST_SLOPE, springs
from beamsweep.solvers.opensees.ladder_kind import LADDER
from beamsweep.solvers.opensees.line_kind import LINE
from beamsweep.solvers.opensees.method import describe_analysis
from beamsweep.solvers.opensees.model_kind import ModelKind
from beamsweep.solvers.opensees.reading import HELD_PATH, PATH, UNSTABLE_MARK, read_answer, read_path
from beamsweep.solvers.opensees.tracing import factor_unit, tracing
from beamsweep.solvers.snapshot import Snapshot
from beamsweep.solvers.templating import Templates

SCRIPT = "beam.py"
LOG = "beam.log"
FIELDS = "fields.jsonl"
_START = "opensees/start.py.j2"
_OR_3D = "install CalculiX and run with `--solver calculix`."


class OpenSees(Solver):
    name = "opensees"
    title = "OpenSees"
    revision = 9
    citation = Citation(
        key="mckenna2010",
        kind="article",
        authors=("McKenna, F.", "Scott, M. H.", "Fenves, G. L."),
        year=2010,
        title="Nonlinear finite-element analysis software architecture using object composition",
        source="Journal of Computing in Civil Engineering",
        volume="24",
        number="1",
        pages="95-107",
        doi="10.1061/(ASCE)CP.1943-5487.0000002",
    )
    has_fields = True
    coverage = scope.COVERAGE
    settings_coverage = scope.SETTINGS_COVERAGE
    program_variables = MappingProxyType({"python": "BEAMSWEEP_PYTHON"})

    def refusal(self, case: Case) -> str | None:
        return scope.refusal(case) or _kind(case).refusal(case)

    def table_warnings(self, case: Case) -> list[str]:
        return _kind(case).warnings(beam_of(case))

    def notes(self, case: Case) -> list[str]:
        return super().notes(case) + _kind(case).notes(case)

    def cost(self, case: Case) -> float:
        return _kind(case).cost(case)

    def method(self, case: Case) -> str:
        return f"{_kind(case).method(case)} {describe_analysis(beam_of(case))}"

    def version(self) -> str:
        # The import opens a socket and may crash, so it never happens in this process.
        script = Templates().render(_START)
        tried = subprocess.run(
            [sys.executable, "-"], input=script, capture_output=True, text=True, errors="replace"
        )
        if tried.returncode:
            raise SetupError(_import_failure(tried.stderr, tried.returncode))
        return f"openseespy {metadata.version('openseespy')}"

    def template_names(self, case: Case) -> Sequence[str]:
        return (_kind(case).template, _START, "opensees/trace.py.j2")

    def render(self, case: Case, templates: Templates) -> dict[str, str]:
        beam = beam_of(case)
        kind = _kind(case)
        script = templates.render(
            kind.template,
            beam=beam,
            model=kind.build(beam, case.settings),
            tracing=tracing(beam, case.settings.mesh),
            path_file=PATH,
            held_file=HELD_PATH,
            unstable_mark=UNSTABLE_MARK,
            fields_file=FIELDS if case.settings.fields else None,
            springs=springs,
            least_slope=LEAST_SLOPE,
        )
        return {SCRIPT: script}

    def commands(self, case: Case, cores: int = 1) -> list[list[str]]:
        return [["python", SCRIPT]]

    def log_names(self, case: Case) -> list[str]:
        return [LOG]

    def solve(self, case: Case, templates: Templates, workspace: Workspace) -> Answer:
        write_files(workspace.folder, self.render(case, templates))
        status = workspace.execute([sys.executable, SCRIPT], log=LOG)
        answer = self.read(case, workspace.folder)
        if answer:
            return answer
        last_words = last_line(workspace.folder / LOG)
        message = f"OpenSees ended with status {status} before the analysis: {last_words}"
        return Answer(Status.FAILED, message, cause=Cause.INPUT)

    def read(self, case: Case, folder: Path) -> Answer | None:
        return read_answer(beam_of(case), folder)

    def snapshot(self, case: Case, folder: Path) -> Snapshot | None:
        answer = self.read(case, folder)
        if answer is None or answer.status == Status.FAILED or not (folder / FIELDS).is_file():
            return None
        beam = beam_of(case)
        whole = read_path(folder / PATH, factor_unit(beam)).path
        path, _ = load_path.counted(whole, beam.limits)
        whole_lines = (folder / FIELDS).read_text(encoding="utf-8").split("\n")[:-1]
        if path.strength_step() >= len(whole_lines):
            return None
        return _kind(case).snapshot(beam, case.settings, json.loads(whole_lines[path.strength_step()]))


def _kind(case: Case) -> ModelKind:
    if beam_of(case).section.hollow:
        return LINE
    return LADDER


def _import_failure(traceback: str, status: int) -> str:
    """Name the first error, since openseespy wraps it in two that say nothing."""
    errors = re.findall(r"^\w*Error: .*", traceback, flags=re.MULTILINE)
    cause = errors[0] if errors else f"Python ended with status {status}"
    if "No module named 'openseespy" in cause:
        return (
            f"OpenSees is not installed ({cause}). Install it with `pip install openseespy`. It has wheels "
            f"for Linux x86-64, macOS on ARM, and Windows with Python 3.12. Elsewhere, {_OR_3D}"
        )
    return (
        f"openseespy is installed, but does not load ({cause}). Install the system library that it names, "
        f"or a release of openseespy that suits this system. Or {_OR_3D}"
    )
