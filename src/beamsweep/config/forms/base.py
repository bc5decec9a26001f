"""The base of every block that a user writes."""

from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar, get_args

from pydantic import BaseModel, ConfigDict, model_validator
from pydantic.fields import FieldInfo

from beamsweep.common.spelling import key, suggestion
from beamsweep.config.forms.errors import FieldError

OWN_VALUE = "value"  # the key that holds a beam field's single value once the field is a mapping


class Form(BaseModel):
    # The docstring of a form, and the one under each of its keys, are their descriptions in the JSON Schema.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    unwritten: ClassVar[tuple[str, ...]] = ()  # keys that the program fills in, which no message shows
    key_noun: ClassVar[str] = "a field"  # as in "lenght is not a field"

    @classmethod
    @cache
    def written_fields(cls) -> dict[str, FieldInfo]:
        """Each field by the key that the user writes for it."""
        return {info.alias or name: info for name, info in cls.model_fields.items()}

    @classmethod
    def key_names(cls) -> list[str]:
        return [name for name in cls.written_fields() if name not in cls.unwritten]

    @classmethod
    def inner(cls, name: str) -> "type[Form] | None":
        """The form of a key that holds a mapping."""
        annotation = cls.written_fields()[name].annotation
        for kind in (annotation, *get_args(annotation)):
            if isinstance(kind, type) and issubclass(kind, Form):
                return kind
        return None

    @classmethod
    def unknown_key_hint(cls, written: str) -> str:
        if not cls.key_names():
            return "Give a single value."
        return suggestion(written, cls.key_names())

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        """Reads keys in any spelling, and takes a key without a value as not given."""
        if isinstance(data, cls):
            return data
        if not isinstance(data, Mapping):
            raise ValueError(f"must be a mapping with the keys {', '.join(cls.key_names())}.")
        known = cls.written_fields()
        values = {}
        for written, value in data.items():
            name = key(str(written))
            if name not in known:
                raise FieldError(str(written), f"is not {cls.key_noun}. {cls.unknown_key_hint(str(written))}")
            if name in values:
                raise FieldError(written, "is repeated. Keep one.")
            values[name] = value
        return {name: value for name, value in values.items() if value is not None}
