"""Which buckling modes make up a member's imperfection, and to which side its loads push each of them."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from beamsweep.beam.buckling import buckle_in_plane, buckle_out_of_plane
from beamsweep.beam.critical_forces import as_column, critical_forces
from beamsweep.beam.details import Eccentricity
from beamsweep.beam.flaws import whatever_the_flaws
from beamsweep.beam.loading import loading
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.slenderness import reference_factor
from beamsweep.beam.thin_walled.elements import Elements
from beamsweep.beam.thin_walled.energy import load_vector
from beamsweep.beam.thin_walled.modes import Buckling

NEARLY = 1.1  # critical loads or stiffnesses within this ratio are about equal
REMOTE = 1.5  # a mode at this many times the lowest critical force does not decide the strength
TRIGGER = 0.1  # the share of the amplitude for such a mode, so that a yielding member can still find it
MOSTLY_TWIST = 0.25  # the centroid of such a mode sways by less than this share of what its flanges do


class InitialModes(NamedTuple):
    """The modes of an imperfection, each with its share of the amplitude."""

    lateral: Buckling | None  # it sways and twists
    in_plane: Buckling | None = None  # it bends about the major axis
    lateral_share: float = 1.0
    in_plane_share: float = 1.0
    minor_share: float = 0.0  # of the mode of `held_against_twist`, beside a lateral mode that only twists


def _lateral_mode(beam: Beam) -> Buckling | None:
    """Find the first mode of the whole loading or, where that has none, of an axial force alone."""
    mode = buckle_out_of_plane(beam)
    if not mode.bifurcates and (beam.is_compressed or beam.plane == "minor"):
        mode = buckle_out_of_plane(as_column(beam))
    return mode if mode.bifurcates else None


def _is_bent_about_major_axis(beam: Beam) -> bool:
    return not beam.load.axial or bool(beam.eccentricity.major)


def _compression_buckles_it_in_plane(beam: Beam) -> bool:
    """Say whether the major axis is the weaker one. Of two about equal, that is the one that is bent."""
    if not beam.is_compressed:
        return False
    forces = critical_forces(beam)
    margin = 1 + 1e-4  # the major axis takes a tie, so that rounding cannot decide it
    if _is_bent_about_major_axis(beam):
        margin = NEARLY
    elif beam.eccentricity.minor:
        margin = 1 / NEARLY
    return forces.major <= margin * forces.out_of_plane


def _lateral_mode_is_remote(beam: Beam, lateral: Buckling) -> bool:
    """Say whether a member that compression buckles in its plane has little to fear from swaying."""
    if beam.eccentricity.minor or beam.load_offset:
        return False
    p = properties(beam.section.at(0.5))
    if p.ix <= NEARLY * p.iy:  # a square or round tube, which no moment buckles
        return True
    return beam.load.axial and lateral.factor > REMOTE * critical_forces(beam).major


def _only_twists(beam: Beam, mode: Buckling) -> bool:
    """Say whether the mode of a column is torsional, with hardly any sway."""
    if not beam.load.axial:
        return False
    section = beam.section.at(0.5)
    centroid = beam.section.soffit(0.5) + properties(section).centroid
    w, phi = mode.mode(mode.nodes)
    return bool(abs(w + centroid * phi).max() < MOSTLY_TWIST * abs(phi).max() * section.ho / 2)


def held_against_twist(column: Beam) -> Beam:
    """Make the same column with flexure about the minor axis as its only way to buckle."""
    return replace(column, plane="minor", eccentricity=Eccentricity(minor=column.eccentricity.minor))


def _beside_twist(column: Beam, twisting: Buckling) -> InitialModes:
    """Add both flexural modes to a torsional one.

    Yielding takes away a column's flexural stiffness, but little of its stiffness in uniform torsion. So a
    flexural mode may come first at the peak, though it did not while the column was elastic.
    """
    forces = critical_forces(column)

    def share(force: float) -> float:
        if math.isinf(force):
            return 0.0
        return 1.0 if force <= REMOTE * forces.lowest else TRIGGER

    return InitialModes(
        lateral=twisting,
        in_plane=buckle_in_plane(as_column(column)),
        lateral_share=share(twisting.factor),
        in_plane_share=share(forces.major),
        minor_share=share(forces.minor),
    )


@whatever_the_flaws
def initial_modes(beam: Beam) -> InitialModes:
    """Choose the modes of the imperfection. A member has at least one."""
    lateral = _lateral_mode(beam)
    if lateral and _only_twists(beam, lateral):
        return _beside_twist(beam, lateral)
    if lateral and not _compression_buckles_it_in_plane(beam):
        return InitialModes(lateral)
    in_plane = buckle_in_plane(as_column(beam))
    if lateral and _lateral_mode_is_remote(beam, lateral):
        return InitialModes(lateral, in_plane, lateral_share=TRIGGER)
    return InitialModes(lateral, in_plane)


def is_pushed_sideways(beam: Beam) -> bool:
    """Say whether the loads sway or twist the member even if it is straight."""
    bent_about_minor_axis = beam.plane == "minor" and not beam.load.axial
    return bent_about_minor_axis or bool(beam.eccentricity.minor or beam.load_offset)


def first_order_part(beam: Beam, mode: Buckling) -> float:
    """Find how many times the mode is in the straight member's elastic deflection, at about its peak load."""
    elements = Elements(beam, properties, mode.nodes)
    parts = loading(beam)
    loads = load_vector(elements, parts.held) + reference_factor(beam) * load_vector(elements, parts.growing)
    return float(np.dot(loads, mode.vector.ravel()))
