"""The ladder, as the kind of model that an I-section gets."""

import math

from beamsweep.beam.statics import is_uniform
from beamsweep.cases.case import Case
from beamsweep.solvers.base import beam_of
from beamsweep.solvers.opensees.fields import ladder_snapshot
from beamsweep.solvers.opensees.ladder import Ladder
from beamsweep.solvers.opensees.method import describe_ladder
from beamsweep.solvers.opensees.model_kind import ModelKind
from beamsweep.solvers.opensees.scope import oversized_ladder
from beamsweep.solvers.opensees.warnings import warnings

USUAL_WIDTHS = 40  # of a flange, in an unbraced length


def _notes(case: Case) -> list[str]:
    if case.settings.web_distortion:
        return []
    return ["sections are rigid, so the web's distortion is left out"]


def _cost(case: Case) -> float:
    """Dear cases are started first, so that no core is left with one at the end."""
    beam = beam_of(case)
    segments = 1 + len(beam.braces)
    seconds_a_segment = 0.3 if is_uniform(beam) else 1.0
    widths = beam.length / segments / beam.section.bf
    for_twist = min(max(widths / USUAL_WIDTHS, 1) ** 2, 4)  # a slender beam has more bays, and more steps
    return seconds_a_segment * segments * for_twist * math.pow(case.settings.mesh.refine, 2.5)


LADDER = ModelKind(
    template="opensees/beam.py.j2",
    build=Ladder,
    refusal=oversized_ladder,
    warnings=warnings,
    notes=_notes,
    method=describe_ladder,
    cost=_cost,
    snapshot=ladder_snapshot,
)
