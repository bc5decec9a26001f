"""Where the beam model may part from a 3-D one. The limits are calibrated: see docs/validation.md.

Each is judged at an estimate of the strength, so that `solver: auto` knows it before anything is solved.
"""

import math

import numpy as np

from beamsweep.beam.critical_forces import critical_forces
from beamsweep.beam.distortion import web_prestress
from beamsweep.beam.fillets import torsion_constant
from beamsweep.beam.flaws import whatever_the_flaws
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.statics import (
    governing_position,
    governing_section,
    load_level,
    moment_shape,
    total_load,
)
from beamsweep.solvers.opensees.estimate import estimated_strength
from beamsweep.solvers.opensees.local_buckling import flange_buckling, web_buckling
from beamsweep.solvers.opensees.posts import is_stiffened
from beamsweep.solvers.spacing import Array

HIGH_PRESTRESS = 3.0  # the web's residual compression, over its critical stress
NEAR_SHEAR_BUCKLING = 0.35  # the web's shear stress, over its critical one
HIGH_SHEAR = 0.9  # the same, over its yield stress in shear
HIGH_SHEAR_WITH_MOMENT = 0.35  # the same, where the bending stress is highest
HEAVY_POINT_LOAD = 0.7  # on the edge of a bare web, over pi^2 D / h
DOUBLE_CURVATURE = -0.75  # the smaller end moment, over the larger
SHORT_SPAN = 3.0  # depths
TORSION_ERROR = 0.03  # of the strength


def warnings(beam: Beam) -> list[str]:
    is_prestressed = web_prestress(beam) > HIGH_PRESTRESS
    return [f"a beam model misses {what}" for what in _missed(beam, is_prestressed)]


@whatever_the_flaws
def _missed(beam: Beam, is_prestressed: bool) -> tuple[str, ...]:
    strength = estimated_strength(beam)
    missed = [flange_buckling(beam, strength), web_buckling(beam, strength, is_prestressed)]
    if beam.bending_axis == "major":
        missed += [_shear(beam, strength.moment), _point_load(beam, strength.moment), _bare_tip(beam)]
        missed.append(_double_curvature(beam))
    missed += [_short_span(beam), _torsion(beam, strength.slenderness)]
    return tuple(what for what in missed if what)


def _shear_forces(beam: Beam, moment: float, positions: Array) -> Array:
    """Return the larger of the shear forces just before and just after each x / L."""
    step = 1e-6
    here = moment_shape(beam, positions)
    changes = [moment_shape(beam, np.clip(positions + side, 0, 1)) - here for side in (-step, step)]
    return np.asarray(moment * np.abs(changes).max(axis=0) / (step * beam.length))


def _plate_stress(beam: Beam, depth: Array | float) -> Array | float:
    """Return the web's critical stress for a buckling coefficient of 1."""
    steel = beam.material
    return math.pi**2 * steel.e / (12 * (1 - steel.nu**2)) * (beam.section.tw / depth) ** 2


def _shear(beam: Beam, moment: float) -> str | None:
    positions = np.array([governing_position(beam), *beam.key_positions])
    depths = np.array([beam.section.at(position).h for position in positions.tolist()])
    stresses = _shear_forces(beam, moment, positions) / (depths * beam.section.tw)
    of_yield = stresses / (beam.material.yield_stress("web") / math.sqrt(3))
    if of_yield[0] > HIGH_SHEAR_WITH_MOMENT or of_yield.max() > HIGH_SHEAR:
        return f"the effect of high shear (about {of_yield.max():.2f} of the web's yield)"
    of_critical = (stresses / (5.34 * _plate_stress(beam, depths))).max()
    if of_critical > NEAR_SHEAR_BUCKLING:
        return f"the softening of a thin web in shear (about {of_critical:.2f} of its buckling stress)"
    return None


def _load_height(beam: Beam, position: float) -> float:
    """Return the load's height above the web's middle, where 1 is the web's top edge."""
    section = beam.section.at(position)
    return 2 * (load_level(beam, position) - section.tf_bottom) / section.h - 1


def _point_load(beam: Beam, moment: float) -> str | None:
    for position, fraction in zip(beam.load.points, beam.load.point_fractions, strict=True):
        if is_stiffened(beam, position):
            continue
        section = beam.section.at(position)
        force = moment * total_load(beam) * fraction
        off_centre = abs(_load_height(beam, position))
        if off_centre * force / (section.h * section.tw) > HEAVY_POINT_LOAD * _plate_stress(beam, section.h):
            return "the web's bending under a point load with no stiffener"
    return None


def _bare_tip(beam: Beam) -> str | None:
    """A web's free end bends far more easily than its middle."""
    if not beam.supports.cantilever or not beam.load.transverse or is_stiffened(beam, 1.0):
        return None
    height = _load_height(beam, 1.0)
    if height > 0.5 or (1.0 in beam.load.points and height < -0.5):
        return "the web's bending at a loaded cantilever's tip with no stiffener"
    return None


def _double_curvature(beam: Beam) -> str | None:
    """The largest moment, the shear and the buckle's torque all meet at the supports. Solids are weaker."""
    if beam.load.transverse or beam.load.axial or not _twists(beam):
        return None
    smaller, larger = sorted(moment_shape(beam, [0.0, 1.0]).tolist(), key=abs)
    if smaller / larger < DOUBLE_CURVATURE:
        return "some of the softening of a beam in double curvature"
    return None


def _short_span(beam: Beam) -> str | None:
    if beam.load.axial:  # a column has no shear to spread
        return None
    depth = beam.section.d if beam.bending_axis == "major" else beam.section.bf
    depths = beam.length / depth
    if depths < SHORT_SPAN:
        return f"the spread of stress in a short, deep span (L/d = {depths:.1f})"
    return None


def _twists(beam: Beam) -> bool:
    """Say whether twist takes a part in the member's failure."""
    if beam.plane != "free":
        return False
    if not beam.load.axial or beam.eccentricity.major:
        return True
    forces = critical_forces(beam)
    return forces.out_of_plane < 0.99 * forces.minor


def _torsion(beam: Beam, slenderness: float) -> str | None:
    if not _twists(beam):
        return None
    if beam.material.has_rounded_knee():
        return "the torsional stiffness that a rounded curve loses"
    section = governing_section(beam)
    thin_walled = properties(section).j
    excess = thin_walled / torsion_constant(section, section.fillet_radius) - 1
    # Mcr goes at most with the root of J, and the estimated strength follows Mcr by this share.
    share = slenderness**5 / (1 + slenderness**5)
    if share * excess / 2 > TORSION_ERROR:
        return f"the torsional stiffness that thick flanges lose at their tips ({excess:.0%} of J)"
    return None
