"""Whether the first mode of a buckling job can stand for the imperfection."""

import math

import numpy as np

from beamsweep.beam.buckling import buckle
from beamsweep.beam.details import Imperfection
from beamsweep.beam.loading import loading
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.residual import stress_at, stress_profiles
from beamsweep.beam.statics import largest_shear, moment_shape
from beamsweep.beam.sweeps import flange_levels
from beamsweep.cases.case import Case
from beamsweep.solvers.base import beam_of
from beamsweep.solvers.fe.plate_buckling import K_SHEAR, outstand_slenderness
from beamsweep.solvers.path import has_axial_force

K_OUTSTAND = 0.425
K_CRUSHING = 2.0  # of a web under a uniform load on one edge


def wants_solver_mode(case: Case) -> bool:
    imperfection = beam_of(case).imperfection
    is_mode = isinstance(imperfection, Imperfection) and imperfection.shape == "mode"
    return is_mode and case.settings.mode_from == "solver"


def takes_solver_mode(case: Case) -> bool:
    beam = beam_of(case)
    return wants_solver_mode(case) and is_plain_beam(beam) and objection(beam) is None


def is_plain_beam(beam: Beam) -> bool:
    """Whether it is an open section in bending alone, which is free to sweep and twist to either side.

    Another member may have no mode, or two at one load, or one whose sign must suit its loads.
    """
    if has_axial_force(beam) or beam.load_offset or beam.section.hollow:
        return False
    return beam.plane == "free" and beam.deck is None and buckle(beam).bifurcates


def objection(beam: Beam) -> str | None:
    """A deck must name its mode and scale before any job has run, so there must be no doubt of either."""
    critical = buckle(beam)
    if plate_buckling_moment(beam) < critical.moment:
        return "a plate may buckle before the beam does"
    x = np.linspace(0, 1, 101)
    lateral, twist = critical.mode(x)
    rise_of_tips = abs(twist).max() * max(beam.section.bf, beam.section.bf_bottom) / 2
    sweep = abs(lateral + twist * flange_levels(beam, x)).max()
    if rise_of_tips > 0.9 * sweep:
        return "the flanges' tips may rise further than they sweep"
    if beam.local_imperfection or _has_lopsided_stresses(beam):
        return "the side to which the beam sweeps matters here"
    return None


def plate_buckling_moment(beam: Beam) -> float:
    """A low estimate: each plate is simply supported, and has its highest stresses all along."""
    section, steel = beam.section, beam.material
    x = np.unique([*np.linspace(0, 1, 11), *beam.key_positions])
    sections = [section.at(position) for position in x.tolist()]
    moduli = [min(values.sx_top, values.sx_bottom) for values in map(properties, sections)]

    # The stresses for a moment of 1.
    bending = float((abs(moment_shape(beam, x)) / moduli).max())
    shear = largest_shear(beam) / (min(each.h for each in sections) * section.tw)
    crushing = loading(beam).growing.udl / section.tw

    middle = section.at(0.5)
    centroid = properties(middle).centroid / middle.d
    k_bending = 5.98 / max(centroid, 1 - centroid) ** 2
    plate_modulus = math.pi**2 * steel.e / (12 * (1 - steel.nu**2))

    # The same stresses over their critical ones.
    in_flange = bending * outstand_slenderness(section) ** 2 / (K_OUTSTAND * plate_modulus)
    in_web = math.hypot(bending / k_bending, shear / K_SHEAR) + crushing / K_CRUSHING
    in_web /= plate_modulus * (section.tw / section.h) ** 2
    return 1 / max(in_flange, in_web)


def _has_lopsided_stresses(beam: Beam) -> bool:
    t = np.linspace(-0.99, 0.99, 46)
    for plate in ("top", "bottom"):
        stress = stress_at(stress_profiles(beam)[plate], t)
        if not np.allclose(stress, stress[::-1], atol=0.1):
            return True
    return False
