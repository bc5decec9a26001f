"""The table's columns: one row a case, from its inputs, beam theory, the codes and its answer."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import pyarrow as pa

from beamsweep.beam.flaws import whatever_the_flaws
from beamsweep.beam.member import Beam
from beamsweep.cases.case import Case
from beamsweep.cases.custom_model import CustomModel
from beamsweep.cases.solver_names import NO_SOLVER
from beamsweep.codes.choice import CodeChoice
from beamsweep.codes.registry import ignores_flaws
from beamsweep.columns import answers as answer_columns
from beamsweep.columns.analysed_beam import AnalysedBeam
from beamsweep.columns.answers import IMPERFECTION, NOTES
from beamsweep.columns.of_codes import code_columns
from beamsweep.columns.strength import MOMENT, strength_of
from beamsweep.columns.theory import THEORY
from beamsweep.common.cell import Cell
from beamsweep.common.names import one_line
from beamsweep.common.outcomes import Cause, Status
from beamsweep.errors import StudyError
from beamsweep.results.arrow import Columns, arrow_table, cells_of, columns_of, packed_columns
from beamsweep.results.metadata import StudyMetadata
from beamsweep.results.parallel import starmap
from beamsweep.results.strength import read_at
from beamsweep.results.warnings import CHECKED_COLUMNS, notes_of, overload_warnings, warnings_of
from beamsweep.runner.job import Record, succeeded
from beamsweep.solvers.base import beam_of
from beamsweep.study.custom.results import with_formulas
from beamsweep.study.custom.rule_values import RuleOnCase

Values = Mapping[str, Cell]
Curves = Mapping[str, Mapping[str, Any]]

_STRENGTH = [column.name for column in answer_columns.STRENGTH]
_DETAILS = [column.name for column in answer_columns.DETAILS]


class Tabulator:
    """Makes a study's table. What needs no solver is worked out once, however often it is asked."""

    def __init__(
        self,
        cases: Sequence[Case],
        run_ids: Sequence[str],
        metadata: StudyMetadata,
        jobs: int | None = None,
    ) -> None:
        self._cases = cases
        self._run_ids = run_ids
        self._metadata = metadata
        self._jobs = jobs

    def table(self, answers: Mapping[str, Record], curves: Curves | None = None) -> pa.Table:
        """Both go by run_id. `curves` holds the load paths that were taken out of their records."""
        return arrow_table(self._columns(answers, curves), self._metadata.columns)

    def columns(self, answers: Mapping[str, Record], curves: Curves | None = None) -> Columns:
        """The same table as lists of Python's values."""
        return dict(self.table(answers, curves).to_pydict())

    def _columns(self, answers: Mapping[str, Record], curves: Curves | None) -> Columns:
        records = [answers.get(run_id) for run_id in self._run_ids]
        model = self._metadata.model
        if self._metadata.analysis_block.strength_at and not model:
            records = self._read_earlier(records, curves or {})
        if model:
            pairs = zip(self._cases, records, strict=True)
            records = [_with_formulas(model, case, record) for case, record in pairs]
        values = [_values(record) for record in records]
        results = self._custom_results(model, values) if model else self._beam_results(values)
        return _joined(
            {"case_id": [case.case_id for case in self._cases], "run_id": list(self._run_ids)},
            columns_of({**case.labels, "solver": case.solver} for case in self._cases),
            columns_of(map(_outcome, self._cases, records)),
            {"warnings": self._warnings(records, results)},
            results,
            {"cpu_s": [record["cpu_s"] if record else None for record in records]},
        )

    def _read_earlier(self, records: Sequence[Record | None], curves: Curves) -> list[Record | None]:
        limits = self._metadata.analysis_block.strength_at
        return [
            record and read_at(record, beam_of(case), limits, curves.get(run_id))
            for case, run_id, record in zip(self._cases, self._run_ids, records, strict=True)
        ]

    @cached_property
    def _unsolved(self) -> Columns:
        codes = tuple(self._metadata.codes)
        may_share = all(map(ignores_flaws, codes))
        calls = [(case, codes, may_share) for case in self._cases]
        return packed_columns(starmap(_unsolved_row, calls, self._jobs))

    def _custom_results(self, model: CustomModel, values: Sequence[Values]) -> Columns:
        results = _named(values, model.columns)
        for rule in model.rules:
            pairs = zip(self._cases, values, strict=True)
            results |= columns_of(RuleOnCase(rule, model, case, given).cells({}) for case, given in pairs)
        return results

    def _beam_results(self, values: Sequence[Values]) -> Columns:
        # A solver from another package may give values of its own.
        others = dict.fromkeys(name for given in values for name in given if name not in _STRENGTH)
        theory = dict(self._unsolved)
        notes = {NOTES.name: theory.pop(NOTES.name)}
        results = _joined(notes, _named(values, _STRENGTH), theory, _named(values, [*_DETAILS, *others]))
        strengths = [strength_of(beam_of(case)) for case in self._cases]
        for code in self._metadata.codes:
            resistances = {
                strength: cells_of(results.get(strength.by_code(code), [])) for strength in set(strengths)
            }
            results[code_columns(code).ratio.name] = [
                _ratio(results[strength.peak][row], resistances[strength][row])
                for row, strength in enumerate(strengths)
            ]
        return results

    def _warnings(self, records: Sequence[Record | None], results: Columns) -> list[str]:
        warnings = [list(record.get("warnings", [])) if record else [] for record in records]
        solved = [row for row, case in enumerate(self._cases) if case.beam and succeeded(records[row])]
        checked = {name: cells_of(results[name]) for name in CHECKED_COLUMNS if solved}
        calls = [(self._cases[row], {name: cells[row] for name, cells in checked.items()}) for row in solved]
        for row, more in zip(solved, starmap(warnings_of, calls, self._jobs), strict=True):
            warnings[row] += more
        overloaded = [
            row for row, record in enumerate(records) if record and record.get("cause") == Cause.OVERLOAD
        ]
        if overloaded:
            moments = {code.label: cells_of(results[MOMENT.by_code(code)]) for code in self._metadata.codes}
            for row in overloaded:
                warnings[row] += overload_warnings({label: cells[row] for label, cells in moments.items()})
        return ["; ".join(dict.fromkeys(phrases)) for phrases in warnings]


def _ratio(fe: float | None, resistance: float | None) -> float | None:
    return fe / resistance if fe and resistance else None


def _unsolved_row(case: Case, codes: tuple[CodeChoice, ...], may_share: bool) -> dict[str, Cell]:
    """With `may_share`, beams that differ only in their flaws share the work of theory and the codes."""
    beam = beam_of(case)
    theory_and_codes = _shared_theory_and_codes if may_share else _theory_and_codes
    return {
        NOTES.name: "; ".join(notes_of(case)),
        **theory_and_codes(beam, case.nominal, codes),
        IMPERFECTION.name: IMPERFECTION.value_of(AnalysedBeam(beam)),
    }


def _theory_and_codes(beam: Beam, nominal: Beam | None, codes: tuple[CodeChoice, ...]) -> Values:
    analysed = AnalysedBeam(beam)
    cells: dict[str, Cell] = {}
    for column in THEORY:
        value = column.value_of(analysed)
        if value is not None or not column.optional:
            cells[column.name] = value
    for code in codes:
        cells |= code_cells(analysed, nominal, code)
    return cells


_shared_theory_and_codes = whatever_the_flaws(_theory_and_codes)


def code_cells(beam: AnalysedBeam, nominal: Beam | None, code: CodeChoice) -> dict[str, Cell]:
    """The ratio needs an answer, and only takes its place here."""
    columns = code_columns(code)
    cells = {column.name: column.value_of(beam) if column.compute else None for column in columns.in_table}
    is_column = beam.beam.load.axial
    if is_column:
        cells[columns.force.name] = columns.force.value_of(beam)
    if is_column or beam.beam.axial:
        cells[columns.check.name] = columns.check.value_of(beam)
    if nominal:
        of_nominal = columns.nominal_force if is_column else columns.nominal
        cells[of_nominal.name] = of_nominal.value(nominal)
    return cells


def _values(record: Record | None) -> Values:
    """A failure has no values, whatever its record holds."""
    if record is None or not succeeded(record):
        return {}
    values: Values = record.get("values", {})
    return values


def _named(values: Sequence[Values], names: Iterable[str]) -> Columns:
    return {name: [given.get(name) for given in values] for name in names}


def _outcome(case: Case, record: Record | None) -> dict[str, Cell]:
    if record:
        return {"status": str(record["status"]), "message": one_line(record["message"])}
    if case.solver == NO_SOLVER:
        return {"status": Status.UNSOLVED.value, "message": "the study has no solver"}
    return {"status": Status.PENDING.value, "message": "not solved yet"}


def _with_formulas(model: CustomModel, case: Case, record: Record | None) -> Record | None:
    if record is None or not succeeded(record):
        return record
    values, warnings = with_formulas(model, case.parameters, record["values"])
    return record | {"values": values, "warnings": [*record["warnings"], *warnings]}


def _joined(*groups: Columns) -> Columns:
    whole: Columns = {}
    for group in groups:
        twice = sorted(whole.keys() & group.keys())
        if twice:
            raise StudyError(f"The table would have two columns named {twice[0]}. Give yours another name.")
        whole |= group
    return whole
