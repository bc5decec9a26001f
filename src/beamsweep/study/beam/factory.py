"""Settings to the cases of a study of beams."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields
from functools import cache, cached_property
from typing import Any

from beamsweep.cases.case import Case, Settings
from beamsweep.cases.custom_model import CustomModel
from beamsweep.cases.identity import beam_id
from beamsweep.codes.choice import CodeChoice
from beamsweep.common.cell import Cell
from beamsweep.common.spelling import key
from beamsweep.config.forms import LoadContext
from beamsweep.config.formula import Formula
from beamsweep.config.nodes import Node
from beamsweep.config.tables import InputTable
from beamsweep.study.beam.assembly import BeamAssembly
from beamsweep.study.beam.fields.index import FIELDS
from beamsweep.study.beam.fields.paths import PATHS, field_path, header_path, is_header
from beamsweep.study.beam.fields.remarks import remark_columns
from beamsweep.study.beam.input_columns import columns_under, shown_columns
from beamsweep.study.beam.merging import Definition
from beamsweep.study.beam.named_values import DEFINED_UNDER
from beamsweep.study.beam.nominal import NominalAssembly, NominalBeams
from beamsweep.study.beam.reading import FieldReader
from beamsweep.study.beam.tables.recognition import recognise
from beamsweep.study.beam.variables import Variable, variables
from beamsweep.study.sweep.case_factory import Groups, Meanings, Recognised, Seen
from beamsweep.study.sweep.setting import Choice, FieldPath, Setting

# The field that fills each attribute of Settings. `analysis` is the name of a block in a study.
_FIELD_OF_SETTING = {field.name: field.name for field in fields(Settings) if field.name in FIELDS}
_FIELD_OF_SETTING["analysis"] = "analysis_type"

_NO_HEIGHT = "Without a transverse load, load_height means nothing: such cases count as one at any height."
_SLENDERNESS_WITHOUT_FORCE = (
    "length.slenderness leaves the held axial force out, so that a sweep of the force is made on one member. "
    "m_cr_knm and slenderness in the table are under that force."
)


class BeamFactory:
    """The CaseFactory of beams."""

    def __init__(
        self,
        where: str,
        context: LoadContext,
        definitions: Mapping[str, Mapping[str, Definition]],
        codes: Sequence[CodeChoice],
        *,
        is_sampled: bool = False,
    ) -> None:
        self.model: CustomModel | None = None
        self._context = context
        self._codes = codes
        self._reader = FieldReader(where, context, definitions)
        self._nominal_beams = NominalBeams(self._reader) if is_sampled else None
        self.notes = self._reader.remarks.notes
        self.coupons = self._reader.remarks.coupons

    @cached_property
    def variables(self) -> dict[str, Variable]:
        return variables(self._codes, self._context.system)

    def path(self, written: str) -> FieldPath:
        return field_path(written)

    def header(self, name: str) -> FieldPath | None:
        return header_path(name)

    def knows(self, header: str) -> bool:
        return is_header(header)

    def recognise(self, table: InputTable, stated: Meanings) -> Recognised:
        return recognise(table, {**remark_columns(table), **stated}, self._context)

    def has_key(self, path: FieldPath, written: str) -> bool:
        return ".".join((*path, key(written))) in PATHS

    def is_one_value(self, path: FieldPath, node: Node) -> bool:
        if path == ("section", "d"):  # a taper's pairs, or else several depths
            return all(isinstance(item.value, list) and len(item.items()) == 2 for item in node.items())
        return ".".join(path[1:]) in FIELDS[path[0]].list_keys

    def survey(self, base: Choice, axes: Sequence[Sequence[Choice]]) -> None:
        for setting in base.settings:
            field = setting.path[0]
            if not _is_name(setting) and any(_all_name(field, choices) for choices in axes):
                note = (
                    f"{setting.node.where}: base.{'.'.join(setting.path)} is used by no case, since a name "
                    f"replaces it. To adjust each name, put these keys under sweep, as {field}.KEY."
                )
                self.notes[note] = None

    def formula(self, text: str, carried: Collection[str]) -> Formula:
        dimensions = {name: variable.dimension for name, variable in self.variables.items()}
        return Formula.parse(
            text, {**dimensions, **dict.fromkeys(carried)}, self._context.system, any_case=True
        )

    def candidate(self, groups: Groups) -> "BeamCandidate":
        nominal = self._nominal_beams.of(groups) if self._nominal_beams else None
        return BeamCandidate(self, BeamAssembly(self._reader, groups, nominal=nominal), nominal)

    def columns(self, seen: Seen, varied: Collection[FieldPath]) -> list[str]:
        return shown_columns(seen, varied)

    def columns_of(self, path: FieldPath) -> list[str]:
        return columns_under(path)


def _is_name(setting: Setting) -> bool:
    """Whether it gives a whole field by a name, a number or a list, which replaces what is beneath it."""
    return len(setting.path) == 1 and not isinstance(setting.node.value, dict)


def _all_name(field: str, choices: Sequence[Choice]) -> bool:
    """Whether every choice of an axis gives the field by a name."""
    return all(
        any(setting.path[0] == field and _is_name(setting) for setting in choice.settings)
        for choice in choices
    )


class BeamCandidate:
    """The Candidate of a study of beams."""

    def __init__(self, factory: BeamFactory, assembly: BeamAssembly, nominal: NominalAssembly | None) -> None:
        self._factory = factory
        self._assembly = assembly
        self._nominal = nominal

    @property
    def cells(self) -> list[dict[str, Cell]]:
        return [self._assembly.field(name).cells for name in FIELDS]

    def value(self, name: str) -> Cell:
        variable = self._factory.variables[name]
        column = variable.column
        if column.path:  # an input, which needs only its own field to be built
            value = self._assembly.field(column.study_field).cells.get(column.name)
        else:
            value = column.value(self._assembly.beam_to_filter)
        return value * variable.factor if isinstance(value, float) else value

    def matches(self, setting: Setting) -> bool:
        """Whether the setting would change nothing. A name also matches its own adjusted forms."""
        field = setting.path[0]
        present = self._assembly.read(field)
        changed = self._assembly.read(field, setting)
        if field in DEFINED_UNDER and setting.path == (field,) and isinstance(setting.node.value, str):
            if present.name == changed.name:
                return True
            if present.draft.name or changed.draft.name:
                self._assembly.build(changed)  # refuses a name that is wrong
                return False
        if present.form == changed.form:
            return True
        return bool(self._assembly.field(field).value == self._assembly.build(changed).value)

    def nominal_text(self, path: FieldPath) -> str | None:
        """The nominal beam's value at the path, as a study could write it, or None if it has none."""
        return self._nominal.text_at(path) if self._nominal else None

    def case(self) -> Case:
        beam = self._assembly.beam
        if beam.load_height != self._value_of("load_height"):
            self._factory.notes[_NO_HEIGHT] = None
        if beam.axial and self._assembly.field("length").cells.get("length_slenderness"):
            self._factory.notes[_SLENDERNESS_WITHOUT_FORCE] = None
        settings = {name: self._value_of(field) for name, field in _FIELD_OF_SETTING.items()}
        return Case(
            case_id=beam_id(beam),
            solver=self._value_of("solver"),
            beam=beam,
            settings=_shared_settings(**settings),
            nominal=self._nominal.beam if self._nominal else None,
        )

    def _value_of(self, field: str) -> Any:
        return self._assembly.field(field).value


# A million cases then hold a few Settings between them.
_shared_settings = cache(Settings)
