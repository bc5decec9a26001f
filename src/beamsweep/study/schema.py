"""The JSON Schema of a study, for editors: StudyFile's, with a beam's fields wherever they may stand."""

from collections.abc import Callable

from beamsweep.config.forms import OWN_VALUE
from beamsweep.config.forms.schemas import Schema, any_of, mapping_of, of_form, one_or_more, words
from beamsweep.study.beam.fields.base import FieldForm
from beamsweep.study.beam.fields.index import FIELDS
from beamsweep.study.beam.named_values import DEFINED_UNDER
from beamsweep.study.study_file import StudyFile
from beamsweep.study.sweep.ranges import RangeForm
from beamsweep.study.sweep.sheet_columns import SheetForm

_FILE: Schema = {"type": "string", "pattern": r"\."}


def json_schema() -> Schema:
    values = _values_by_path()
    definitions = {
        "range": of_form(RangeForm),
        "table": any_of(_FILE, of_form(SheetForm)),
        "row": _mapping({path: _swept(path) for path in values}),
    }
    for path, schema in values.items():
        definitions[path] = _with_keys(schema, path, _plain)
        definitions[f"swept.{path}"] = one_or_more(any_of(_with_keys(schema, path, _swept), _plain("range")))
        definitions[f"swept.{path}"]["description"] = schema["description"]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A beamsweep study",
        **of_form(StudyFile),
        # The parameters of the user's own model may have any name.
        "if": {"required": ["model"]},
        "else": {"properties": _blocks_of_beams(list(values))},
        "definitions": definitions,
    }


def _blocks_of_beams(paths: list[str]) -> dict[str, Schema]:
    rows = one_or_more(any_of(_plain("row"), _plain("table")))
    # An axis has a field's name and its values, or any name and rows.
    axes = {path: any_of(_swept(path), one_or_more(_plain("row"))) for path in paths}
    blocks = {
        "base": _mapping({path: _plain(path) for path in paths}),
        "cases": rows,
        "sweep": _mapping(axes) | {"additionalProperties": rows},
        "exclude": one_or_more(_plain("row")),
    }
    for field, block in DEFINED_UNDER.items():
        blocks[block] = one_or_more(any_of(mapping_of(_plain(field)), _plain("table")))
    return blocks


def _plain(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _swept(path: str) -> Schema:
    """Refers to a value that may also be a list or a range, as may each of its keys."""
    return _plain(f"swept.{path}")


def _mapping(properties: dict[str, Schema]) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _values_by_path() -> dict[str, Schema]:
    """The schema of every field and of every key within one, by its dotted path."""
    found: dict[str, Schema] = {}

    def add(path: str, schema: Schema) -> None:
        found[path] = schema
        for name, inner in _keys_of(schema).items():
            add(f"{path}.{name}", inner)

    for name, form in FIELDS.items():
        add(name, _field(form))
    return found


def _field(form: type[FieldForm]) -> Schema:
    """A field as a mapping, and in each of its shorter forms."""
    generated = of_form(form)
    description = generated["description"]
    keys = {name: generated["properties"][name] for name in form.key_names()}
    forms = []
    if form.optional:
        forms.append(words(["none"]))
    if shorthand := form.shorthand_schema():
        forms.append(shorthand)
    if value := generated["properties"].get(OWN_VALUE):
        keys[OWN_VALUE] = {"description": description} | value
        forms.append(value)
    return any_of(*forms, _mapping(keys)) | {"description": description}


def _keys_of(schema: Schema) -> dict[str, Schema]:
    """The keys that a value has when it is written as a mapping."""
    keys = dict(schema.get("properties", {}))
    for alternative in schema.get("anyOf", ()):
        keys |= _keys_of(alternative)
    return keys


def _with_keys(schema: Schema, path: str, refer: Callable[[str], Schema]) -> Schema:
    """The schema with each key referred to. None is required, since another block may give it."""
    if "properties" in schema:
        return _mapping({name: refer(f"{path}.{name}") for name in schema["properties"]})
    if "anyOf" in schema:
        return schema | any_of(*(_with_keys(alternative, path, refer) for alternative in schema["anyOf"]))
    return schema
