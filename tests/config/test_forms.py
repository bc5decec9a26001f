from enum import StrEnum
from typing import Annotated, Literal

import jsonschema
import pytest
from pydantic import Field

from beamsweep.config.forms import (
    LISTED,
    WORD,
    Duration,
    Form,
    Scalar,
    Text,
    Truth,
    counted,
    validate,
    validate_values,
)
from beamsweep.config.forms.schemas import of_form
from beamsweep.config.yaml_reader import parse_yaml
from beamsweep.errors import StudyError


class Grade(StrEnum):
    MILD = "mild"
    HIGH_STRENGTH = "high-strength"


class Bolt(Form):
    count: Annotated[int, counted(1, 9)]
    """How many there are."""
    grade: Annotated[Grade, WORD] = Grade.MILD
    hole: Annotated[Literal["round", "slotted"], WORD] | None = None
    slip: float = Field(0.3, gt=0)


class Anchor(Bolt):
    host: Text = Field("", alias="in")
    """What it is set in.

    Give its grade.
    """


class Joint(Form):
    name: Text = ""
    bolts: Annotated[tuple[Bolt, ...], LISTED] = ()
    torque: dict[Annotated[Grade, WORD], Scalar] = Field(default_factory=dict)
    cure: Duration | None = None
    painted: Truth = False


def read(text):
    return validate(Joint, parse_yaml(text, "j.yaml"), "joint")


def test_keys_and_words_are_read_in_any_spelling():
    joint = read("Bolts: {COUNT: 2, grade: High Strength, hole: Slotted}\ncure: 1h30m\npainted: yes")
    assert joint == Joint(
        bolts=[Bolt(count=2, grade="high-strength", hole="slotted")], cure=5400, painted=True
    )
    assert joint.bolts[0].grade is Grade.HIGH_STRENGTH


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: a\nbolt: 1", "j.yaml:2: joint.bolt is not a field. Did you mean bolts?"),
        ("bolts:\n- count: 1\n- grade: mild", "j.yaml:3: joint.bolts.count is missing. Add it."),
        ("bolts:\n  count: 1\n  slip: -1", "j.yaml:3: joint.bolts.slip is -1. It must be greater than 0."),
        ("torque:\n  mil: 3", "j.yaml:2: joint.torque.mil is mil, which is not known. Did you mean mild?"),
    ],
)
def test_an_error_names_the_line_the_key_and_what_to_do(text, message):
    with pytest.raises(StudyError) as raised:
        read(text)
    assert str(raised.value) == message


def test_stored_values_keep_their_types_and_get_the_same_errors():
    assert validate_values(Joint, {"torque": {"mild": 3}}, "joint").torque == {Grade.MILD: 3}
    with pytest.raises(StudyError, match=r"^joint\.bolts\.count is 12, but must be a whole number"):
        validate_values(Joint, {"bolts": {"count": 12}}, "joint")


def test_the_schema_has_types_and_words():
    schema = Joint.model_json_schema()
    fits = jsonschema.Draft202012Validator(schema).is_valid
    assert fits({"bolts": {"count": 2, "grade": "High strength"}, "cure": "2 h", "painted": "yes"})
    assert not fits({"bolts": [{"count": "banana"}]})
    assert not fits({"bolts": {"count": 2, "hole": "oval"}})


def test_a_keys_docstring_describes_it_in_the_schema_of_its_form_and_of_any_that_inherits_it():
    for form in (Bolt, Anchor):
        assert of_form(form)["properties"]["count"]["description"] == "How many there are."
    assert of_form(Anchor)["properties"]["in"]["description"] == "What it is set in.\n\nGive its grade."
    assert "description" not in of_form(Anchor)["properties"]["slip"]
