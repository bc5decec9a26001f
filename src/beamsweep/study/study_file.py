"""The model of a whole study file, which both checks it and gives its JSON Schema.

Blocks that make cases are read later. A beam's fields may be spread over `base`, `cases` and `sweep`,
so each field's own form checks it once a case's settings have been merged.
"""

import re
from typing import Annotated, Any, Literal

from beamsweep.codes.entries import codes_schema
from beamsweep.common.spelling import key
from beamsweep.config.forms import WORD, Form, ReadLater, parsed, schemas, single
from beamsweep.config.forms.schemas import Schema
from beamsweep.config.nodes import Node
from beamsweep.study.analysis_block import AnalysisBlock, Pairing
from beamsweep.study.run_block import RunForm
from beamsweep.study.sweep.sample_forms import SampleForm

_MAPPING: Schema = {"type": "object"}
_STRING: Schema = {"type": "string"}


def _folder_name(value: Any) -> str:
    name = single(value).strip()
    if not re.fullmatch(r'[^/\\:*?"<>|\x00-\x1f]{1,120}', name) or not name.strip(". "):
        raise ValueError(
            f"is {name!r}, which cannot name its results folder. Use letters, digits and hyphens."
        )
    return name


def _one_line(value: Any) -> str:
    return " ".join(single(value).split())


def _solver_schema() -> Schema:
    from beamsweep.study.beam.fields.settings import SOLVER_NAME

    return schemas.one_or_more(SOLVER_NAME)


def _model_schema() -> Schema:
    from beamsweep.study.custom.form import ModelForm

    return schemas.of_form(ModelForm)


def _codes_schema() -> Schema:
    from beamsweep.study.custom.rules import rules_schema

    return schemas.any_of(codes_schema(), rules_schema())


def _published_schema() -> Schema:
    return schemas.one_or_more(schemas.any_of(_STRING, schemas.of_form(Pairing) | {"required": ["table"]}))


_Mapping = Annotated[Node | None, ReadLater(lambda: _MAPPING)]
_Mappings = Annotated[Node | None, ReadLater(lambda: schemas.one_or_more(_MAPPING))]
_MappingsOrTables = Annotated[
    Node | None, ReadLater(lambda: schemas.one_or_more(schemas.any_of(_MAPPING, _STRING)))
]
_Texts = Annotated[Node | None, ReadLater(lambda: schemas.one_or_more(schemas.TEXT))]


class StudyFile(Form):
    """A parametric study of steel beams, or of your own model."""

    key_noun = "a block of a study"

    name: Annotated[str, parsed(_folder_name)] | None = None
    """Names the results folder. The file's name by default."""
    description: Annotated[str, parsed(_one_line)] = ""
    """One sentence, for the report."""
    units: Annotated[Literal["si", "us"], WORD] = "si"
    """What a bare number is in: si (mm, MPa) or us (in, ksi)."""
    solver: Annotated[Node | None, ReadLater(_solver_schema)] = None
    """A solver's name or a list of them, auto to choose for each case, or none for the code curves alone."""
    sections: _MappingsOrTables = None
    """Names for sections, or a table of them."""
    materials: _MappingsOrTables = None
    """Names for materials, or a table of them."""
    residual_stresses: _MappingsOrTables = None
    """Names for residual stresses."""
    base: _Mapping = None
    """What all cases share."""
    cases: _MappingsOrTables = None
    """Rows, or a CSV or xlsx file of them. Each is laid over base and crossed with sweep."""
    sweep: _Mapping = None
    """Every combination of these is a case."""
    sample: Annotated[Node | None, ReadLater(lambda: schemas.of_form(SampleForm))] = None
    """Random inputs, by a Sobol or Latin hypercube sample."""
    exclude: _Mappings = None
    """Leaves out the cases that have all the values of an entry."""
    where: _Texts = None
    """Keeps the cases for which an expression holds."""
    codes: Annotated[Node | None, ReadLater(_codes_schema)] = None
    """The design codes to compare with, and rules of your own."""
    templates: _Texts = None
    """A folder of templates that replace the built-in ones of their names."""
    model: Annotated[Node | None, ReadLater(_model_schema)] = None
    """Your own templates, command and results, in place of a beam."""
    run: RunForm | None = None
    """Time limits, retries, cores and licence tokens."""
    published: Annotated[Node | None, ReadLater(_published_schema)] = None
    """A table of published or test results to compare with."""
    analysis: AnalysisBlock | None = None
    """The report's groups, figures and statistics."""

    @classmethod
    def unknown_key_hint(cls, written: str) -> str:
        from beamsweep.study.beam.fields.index import FIELDS

        if key(written).partition(".")[0] in (*FIELDS, "parameters"):
            return "Values go under base or sweep."
        return super().unknown_key_hint(written)
