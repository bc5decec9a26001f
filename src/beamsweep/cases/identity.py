"""Hashes of resolved inputs. A field at its default stays out, so that a new field changes no id."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import fields, replace
from functools import lru_cache
from typing import Any

from beamsweep.beam.member import Beam
from beamsweep.beam.section import Section
from beamsweep.cases.case import Case
from beamsweep.cases.custom_model import CustomModel
from beamsweep.cases.stored_form import encode
from beamsweep.common.cell import Cell

_DIGITS = 16  # a million cases collide once in 40 million studies


def _canonical(value: Any) -> Any:
    """Round to ten digits, so that neither a unit's rounding nor 1 against 1.0 makes another case."""
    if isinstance(value, dict):
        return {name: _canonical(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_canonical(item) for item in value]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(f"{value:.10g}") + 0.0  # adding zero turns -0.0 into 0.0
    return value


def _text(value: object) -> str:
    return json.dumps(_canonical(encode(value)), sort_keys=True, separators=(",", ":"))


_cached_text = lru_cache(maxsize=8192)(_text)


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:_DIGITS]


def digest(*parts: object) -> str:
    """Hash dataclasses, and whatever JSON holds."""
    return _hash(_text(parts))


def _own_section(beam: Beam) -> Section:
    """Drop what a shape brings from the catalogue, unless the study makes use of it."""
    section = beam.section
    if section.fillets:
        section = replace(section, r=section.root_radius)
    if section.inherited_r is not None:
        section = replace(section, inherited_r=None)
    if section.tabulated and beam.properties == "plates":
        section = replace(section, tabulated=None)
    return section


def beam_id(beam: Beam) -> str:
    """Make the `case_id` of a beam."""
    values = {spec.name: getattr(beam, spec.name) for spec in fields(beam)}
    values["section"] = _own_section(beam)
    if beam.material.fy_grade is not None:  # a grade's name beside another fy is only a label
        values["material"] = replace(beam.material, fy_grade=None)
    given = sorted(spec.name for spec in fields(beam) if values[spec.name] != spec.default)
    return _hash(";".join(f"{name}={_cached_text(values[name])}" for name in given))


def parameters_id(parameters: Mapping[str, Cell]) -> str:
    """Make the `case_id` in a study of the user's own model."""
    # Large whole numbers may be seeds, and keep every digit.
    large = {
        name: str(value) for name, value in parameters.items() if isinstance(value, int) and abs(value) > 1e9
    }
    return digest({**parameters, **large})


def model_id(case: Case) -> str:
    """Hash what the solver sees, which leaves out what only the design codes use."""
    if case.beam is None:
        parameters = parameters_id(case.parameters)
        if not case.files:
            return parameters
        # The paths stay out, so that an archive that is unpacked elsewhere keeps its ids.
        return digest(parameters, [case.files[path] for path in sorted(case.files)])
    beam = case.beam
    if beam.properties != "plates" or beam.material.fy_nominal is not None:
        beam = replace(beam, properties="plates", material=replace(beam.material, fy_nominal=None))
    if beam.section.r is not None and not beam.section.fillets:
        beam = replace(beam, section=replace(beam.section, r=None))
    return _hash(beam_id(beam) + _cached_text(replace(case.settings, fields=False)))


@lru_cache(maxsize=8)  # each case checks its id before it is solved
def model_digest(model: CustomModel) -> str:
    """Hash everything in the user's own model that decides an answer."""
    return digest(model.identity())
