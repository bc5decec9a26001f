"""Control through the peak, which CalculiX has no Riks method for.

The load pattern's displacement is tied to one node. A spring of negative stiffness joins that to a driven
node, and takes up most of the elastic displacement. So what is prescribed is nearly the inelastic and
buckling part alone, which keeps growing while the load falls. The spring's force is the load.
"""

import numpy as np
from scipy.integrate import cumulative_trapezoid

from beamsweep.beam.end_restraint import restraint_moments
from beamsweep.beam.load import Axis
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.section import Section
from beamsweep.beam.statics import applied_end_moments, moment_shape
from beamsweep.solvers.fe.model import BeamModel
from beamsweep.solvers.fe.plate_buckling import shear_area
from beamsweep.solvers.fe.strips import strip_stresses
from beamsweep.solvers.spacing import Array

_EDGES = np.linspace(0, 1, 101)
_MIDDLES = (_EDGES[1:] + _EDGES[:-1]) / 2


def flexibility(beam: Beam) -> float:
    """The elastic displacement that does work with a load factor of 1, by beam theory with shear.

    It errs on the low side, since the spring must not take up more than there is.
    """
    sections = [beam.section.at(x) for x in _MIDDLES.tolist()]
    if beam.load.axial:
        return _of_column(beam, sections)
    axis = beam.bending_axis
    moments = moment_shape(beam, _MIDDLES)
    shear = np.diff(moment_shape(beam, _EDGES)) * len(_MIDDLES) / beam.length
    areas = np.array([_high_shear_area(section, axis) for section in sections])
    in_shear = float((shear**2 / (beam.material.g * areas)).mean() * beam.length)
    first_order = _in_bending(beam, sections, axis, moments) + _in_end_springs(beam) + in_shear

    # Ritz's estimate of what a held force adds or takes away, with the first-order shape for a trial.
    slope = cumulative_trapezoid(
        moments / _rigidities(beam, sections, axis), _MIDDLES * beam.length, initial=0
    )
    if not beam.supports.cantilever:
        slope -= slope.mean()
    work_of_force = beam.axial * float((slope**2).mean()) * beam.length
    return first_order / max(1 - work_of_force / first_order, 0.05)


def _of_column(beam: Beam, sections: list[Section]) -> float:
    areas = np.array([properties(section).area for section in sections])
    total = float((1 / areas).mean() * beam.length / beam.material.e)
    axes: list[Axis] = ["major"]
    if not (beam.braces or beam.deck):  # these may take the minor moment
        axes.append("minor")
    for axis in axes:
        left, right = restraint_moments(beam, axis, np.ones_like)
        moments = beam.eccentricity.about(axis) * (1 + left + (right - left) * _MIDDLES)
        total += _in_bending(beam, sections, axis, moments)
    return total


def _in_bending(beam: Beam, sections: list[Section], axis: Axis, moments: Array) -> float:
    return float((moments**2 / _rigidities(beam, sections, axis)).mean() * beam.length)


def _in_end_springs(beam: Beam) -> float:
    taken = moment_shape(beam, [0.0, 1.0]) - applied_end_moments(beam)
    stiffnesses = [end.bending(beam.bending_axis) for end in (beam.supports.left, beam.supports.right)]
    return float(sum(moment**2 / k for moment, k in zip(taken, stiffnesses, strict=True) if k))


def _rigidities(beam: Beam, sections: list[Section], axis: Axis) -> Array:
    along = map(properties, sections)
    return np.array([beam.material.e * (values.ix if axis == "major" else values.iy) for values in along])


def _high_shear_area(section: Section, axis: Axis) -> float:
    """Webs count up to the flanges' outer faces."""
    area = shear_area(section, axis)
    return area * section.d / section.h if axis == "major" else area


def early_softening(model: BeamModel) -> float:
    """The share of flexibility gained where residual tension makes the tension side yield almost at once."""
    beam, strips = model.beam, model.grid.section.strips
    if beam.is_compressed or beam.bending_axis == "minor":
        return 0.0
    values = properties(beam.section.at(0.5))
    stress = strip_stresses(beam, model.grid.section, 0.5, linear=True) / beam.material.fy
    yielding_areas = (stress > 0.6).mean(axis=1) * [strip.area for strip in strips]
    levels = np.array([(strip.ends[0][0] + strip.ends[1][0]) / 2 for strip in strips])
    below_centroid = np.maximum(values.centroid - levels, 0)
    return float(1.4 * (yielding_areas @ below_centroid**2) / values.ix)
