"""Where a welded beam under uniform moment peaks, by beam theory. It places steps, and gives no result.

Welding leaves the outer part of a flange at one level of compression. That part yields almost all at once,
so a beam of middling slenderness peaks sharply, within a few percent of its first yield.
"""

import numpy as np

from beamsweep.beam.buckling import buckle
from beamsweep.beam.imperfection import initial_shape
from beamsweep.beam.load import UNIFORM_MOMENT
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.residual import stress_at, stress_profiles
from beamsweep.beam.slenderness import slenderness
from beamsweep.beam.sweeps import flange_sweeps
from beamsweep.solvers.fe.density import Element, is_solid_i_beam
from beamsweep.solvers.fe.plate_buckling import slender_plates
from beamsweep.solvers.spacing import Array

_POSITIONS = np.linspace(0, 1, 41)
_OUTERMOST = 0.85  # of half a flange's width: about where its last integration points lie


def peaks_at_first_yield(beam: Beam, element: Element) -> bool:
    if beam.load != UNIFORM_MOMENT or beam.section.taper or not is_solid_i_beam(beam, element):
        return False
    if beam.plane != "free" or beam.material.has_rounded_knee() or slender_plates(beam):
        return False
    inner, tip = stress_at(stress_profiles(beam)["top"], [0.6, 1.0])
    is_level = np.isclose(inner, tip)
    is_compressed = -0.6 * beam.material.fy < tip < 0  # more would yield at once
    return bool(is_level and is_compressed) and 0.75 < slenderness(beam) < 2


def first_yield(beam: Beam) -> tuple[float, float]:
    """The moment at which the top flange yields, and the moment that would turn a straight beam's ends as
    far as buckling has by then. The imperfection grows by Mcr / (Mcr - M), as in Perry's formula.
    """
    section, steel = beam.section, beam.material
    values = properties(section)
    critical = buckle(beam).moment
    shape = initial_shape(beam, _POSITIONS)
    _, top_sweep = flange_sweeps(beam, shape, _POSITIONS)

    moments = np.linspace(0, critical, 1000, endpoint=False)
    growth = critical / (critical - moments)
    in_plane = moments * (section.d - section.tf / 2 - values.centroid) / values.ix
    initial_strain = abs(_curvature(beam, top_sweep)).max() * _OUTERMOST * section.bf / 2
    sideways = steel.e * initial_strain * (growth - 1)
    to_yield = steel.fy + stress_at(stress_profiles(beam)["top"], _OUTERMOST)
    moment = float(np.interp(to_yield, in_plane + sideways, moments))

    # The end moments' work on the buckle is its strain energy, which is twice that of lateral bending.
    axis_sweep = shape.lateral + shape.twist * values.centroid
    energy = steel.e * values.iy * float((_curvature(beam, axis_sweep) ** 2).mean())  # per mm of span
    turn = energy / critical * ((critical / (critical - moment)) ** 2 - 1)
    return moment, steel.e * values.ix * turn


def _curvature(beam: Beam, sweep: Array) -> Array:
    return np.asarray(np.diff(sweep, 2) / (_POSITIONS[1] * beam.length) ** 2)
