"""The scales by which a script sizes its steps and judges their convergence, whatever its model."""

import math
from dataclasses import dataclass

import numpy as np

from beamsweep.beam.buckling import buckle
from beamsweep.beam.critical_forces import critical_forces
from beamsweep.beam.imperfection import initial_shape
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties, squash_load
from beamsweep.beam.slenderness import reference_factor
from beamsweep.beam.statics import governing_section
from beamsweep.cases.case import Mesh
from beamsweep.solvers.path import CLEAR_FALL, NOISE, has_axial_force

KN = 1e3
KNM = 1e6


@dataclass(frozen=True)
class Tracing:
    """The script counts its load factor in kN.m for a beam and in kN for a column, and a held force in kN."""

    unit: float  # the script's load factor of 1, in N and mm
    load_column: str
    factor_in_words: str
    reference: float  # an estimate of the peak
    held_force: float  # its size, in tension too
    held_reference: float  # an estimate of the largest force that could be held
    step: float  # scales every bound on a step
    has_axial_force: bool
    sway_leads: bool
    watches_stability: bool
    deflection: float  # a rough size of the largest movement near the peak, before any buckling
    camber: float  # the size against which the growth of the vertical deflection is judged
    flange_force: float  # a rough size of it near the peak
    fall: float = CLEAR_FALL
    noise: float = NOISE

    @property
    def held_scale(self) -> float:
        """The share of the held loads that goes with a force of 1 kN."""
        return 1 / self.held_force if self.held_force else 0.0


def factor_unit(beam: Beam) -> float:
    return KN if beam.load.axial else KNM


def sway_leads(beam: Beam) -> bool:
    """Say whether the member can only become unstable by moving sideways, as a beam does."""
    if beam.section.hollow:  # it mostly yields with hardly any sway
        return False
    return not has_axial_force(beam) and math.isfinite(buckle(beam).factor)


def tracing(beam: Beam, mesh: Mesh) -> Tracing:
    section = governing_section(beam)
    values = properties(section)
    reference = reference_factor(beam)
    if beam.load.axial:
        column, words = "n_kn", "the axial force in kN"
        deflection = reference * beam.length / (beam.material.e * values.area)
        flange_force = reference / 2
    else:
        column, words = "m_knm", "the governing moment in kN.m"
        inertia = values.ix if beam.bending_axis == "major" else values.iy
        deflection = reference * beam.length**2 / (10 * beam.material.e * inertia)
        flange_force = reference / section.d
    return Tracing(
        unit=factor_unit(beam),
        load_column=column,
        factor_in_words=words,
        reference=reference / factor_unit(beam),
        held_force=abs(beam.axial) / KN,
        held_reference=_largest_held_force(beam) / KN,
        step=1 / mesh.refine,
        has_axial_force=has_axial_force(beam),
        sway_leads=sway_leads(beam),
        watches_stability=_has_rival_modes(beam),
        deflection=deflection,
        camber=_camber_under_force(beam) or deflection,
        flange_force=flange_force,
    )


def _camber_under_force(beam: Beam) -> float | None:
    """Give the largest initial camber, where an axial force makes it grow."""
    if not has_axial_force(beam):
        return None
    camber = float(abs(initial_shape(beam, np.linspace(0, 1, 101)).camber).max())
    return camber if camber >= NOISE else None


def _has_rival_modes(beam: Beam) -> bool:
    """Say whether yielding or distortion may favour another mode than the elastic one of rigid sections."""
    return beam.is_compressed or beam.deck is not None


def _largest_held_force(beam: Beam) -> float:
    squash = squash_load(governing_section(beam), beam.material)
    if beam.axial > 0:
        return min(squash, critical_forces(beam).lowest)
    return squash
