"""The JSON Schemas of values as users write them, which the field types are described by."""

import ast
import inspect
import re
from collections.abc import Iterable
from itertools import pairwise
from textwrap import dedent
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema
from pydantic_core import core_schema

Schema = dict[str, Any]

# A pattern binds only text, so a plain number always fits these.
QUANTITY: Schema = {"type": ["number", "string"], "pattern": "^[-+\u2212\u2013 ]*[0-9.\u00bc-\u00be]"}
TEXT: Schema = {"type": ["string", "number", "boolean"]}


def any_of(*schemas: Schema) -> Schema:
    return {"anyOf": list(schemas)}


def list_of(schema: Schema) -> Schema:
    return {"type": "array", "items": schema}


def pair(first: Schema, second: Schema) -> Schema:
    return {"type": "array", "items": [first, second], "minItems": 2, "maxItems": 2}


def one_or_more(schema: Schema) -> Schema:
    return any_of(schema, list_of(schema))


def mapping_of(schema: Schema) -> Schema:
    """A mapping whose keys the user chooses."""
    return {"type": "object", "additionalProperties": schema}


def number(least: float, most: float, kind: str = "number") -> Schema:
    return QUANTITY | {"type": [kind, "string"], "minimum": least, "maximum": most}


def words(choices: Iterable[str]) -> Schema:
    """An editor offers the words as they are spelt here, and accepts the other spellings that are read."""
    offered = [str(choice) for choice in choices]
    pattern = "|".join(spellings(word) for word in offered)
    return any_of({"enum": offered}, {"type": "string", "pattern": f"^({pattern})$"})


def offering(names: Iterable[str]) -> Schema:
    """Any text, for which an editor offers these names."""
    return any_of({"enum": list(names)}, TEXT)


def spellings(word: str) -> str:
    """A pattern for any letter case, which JSON Schema has no flag for."""
    pattern = ""
    for character in word:
        if character.isalpha():
            pattern += f"[{character.lower()}{character.upper()}]"
        elif character in "-_ ":
            pattern += "[-_ ]"
        else:
            pattern += re.escape(character)
    return pattern.replace("[tT][rR][eE]", "[tT]([rR][eE]|[eE][rR])")  # centre or center


TRUTH: Schema = any_of(
    {"type": "boolean"}, {"enum": [0, 1]}, words(["true", "false", "yes", "no", "on", "off"])
)


def of_form(form: type[BaseModel]) -> Schema:
    """A form's schema in draft 7, which editors read, with the forms inside it written out."""
    schema = form.model_json_schema(ref_template="{model}", schema_generator=_Draft7)
    definitions = schema.pop("$defs", {})

    def written_out(part: Any) -> Any:
        if isinstance(part, list):
            return [written_out(item) for item in part]
        if not isinstance(part, dict):
            return part
        expanded = definitions.get(part.get("$ref"), {}) | part
        return {name: written_out(value) for name, value in expanded.items() if name != "$ref"}

    whole: Schema = written_out(schema)
    return whole


def _key_docstrings(form: type) -> dict[str, str]:
    """Read the docstring under each key. Pydantic's own option would do so on every import, which is slow."""
    if form is BaseModel or not issubclass(form, BaseModel):
        return {}
    found: dict[str, str] = {}
    for base in reversed(form.__bases__):
        found |= _key_docstrings(base)
    if getattr(inspect.getmodule(form), form.__name__, None) is not form:  # made by code, with no source
        return found
    [definition] = ast.parse(dedent(inspect.getsource(form))).body
    for pair in pairwise(ast.iter_child_nodes(definition)):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                found[name] = inspect.cleandoc(text)
    return found


class _Draft7(GenerateJsonSchema):
    """Leaves out titles, which are the names of classes, and defaults that a user could not write."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def model_schema(self, schema: core_schema.ModelSchema) -> Schema:
        generated = super().model_schema(schema)
        generated.pop("title", None)
        form = schema["cls"]
        for name, text in _key_docstrings(form).items():
            if name in form.model_fields:
                written = form.model_fields[name].alias or name
                generated["properties"][written]["description"] = text
        return generated

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> Schema:
        if isinstance(schema.get("default"), str | bool):
            return super().default_schema(schema)
        return self.generate_inner(schema["schema"])

    def tuple_schema(self, schema: core_schema.TupleSchema) -> Schema:
        generated = super().tuple_schema(schema)
        if "prefixItems" in generated:
            generated["items"] = generated.pop("prefixItems")
        return generated
