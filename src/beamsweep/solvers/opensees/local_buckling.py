"""Whether an I-section's plates may buckle before the member's strength, which the ladder would miss."""

import math
from typing import NamedTuple

import numpy as np

from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.section import Section
from beamsweep.beam.statics import governing_section, moment_shape
from beamsweep.solvers.opensees.estimate import EstimatedStrength
from beamsweep.solvers.spacing import Array

# A plate's slenderness is its width over its thickness, times the root of its elastic strain.
CLASS_2_FLANGE = 0.38  # CSA S16's limit for an outstand that yields
CLASS_3_FLANGE = 0.447  # and for one that does not
SLENDER_WEB = 3.5  # in bending
K_BENDING = 23.9  # the buckling coefficient that goes with it
SQUASHED = 0.99  # of fy: a column that comes this near goes on along the yield plateau


class _CompressedFlange(NamedTuple):
    outstand: float  # b / t
    stress: float  # elastic, at its most compressed tip
    stress_over_web: float  # at its outer face
    opposite_stress: float  # at the other flange's outer face, in the same section
    reach: float  # from the centroid to its outer face


def flange_buckling(beam: Beam, strength: EstimatedStrength) -> str | None:
    yields_at = SQUASHED * beam.material.fy if beam.load.axial else beam.material.fy
    for flange in _compressed_flanges(beam, governing_section(beam), strength):
        limit = CLASS_2_FLANGE if flange.stress > yields_at else CLASS_3_FLANGE
        if flange.outstand * _root_strain(beam, flange.stress) > limit:
            return f"local buckling of a flange (b/t = {flange.outstand:.1f})"
    return None


def web_buckling(beam: Beam, strength: EstimatedStrength, is_prestressed: bool) -> str | None:
    section = beam.section
    is_slender = _is_slender_under_force if strength.force > 0 else _is_slender_in_bending
    if is_slender(beam, strength):
        return f"local buckling of the web (h/w = {section.h / section.tw:.0f})"
    if is_prestressed:
        return "local buckling of the web (under its residual stress alone)"
    return None


def _is_slender_in_bending(beam: Beam, strength: EstimatedStrength) -> bool:
    """Judge the web on twice its depth in compression. No credit is taken for tension's making that less."""
    governing = governing_section(beam)
    for flange in _compressed_flanges(beam, governing, strength):
        twice_compressed_depth = beam.section.h * 2 * flange.reach / governing.d
        root_strain = _root_strain(beam, flange.stress_over_web)
        if twice_compressed_depth / beam.section.tw * root_strain > SLENDER_WEB:
            return True
    return False


def _is_slender_under_force(beam: Beam, strength: EstimatedStrength) -> bool:
    """Scale the limit of bending to the web's share of compression, at a taper's deepest section too."""
    deepest = max(map(beam.section.at, beam.key_positions), key=lambda section: section.d)
    for section in {governing_section(beam), deepest}:
        for flange in _compressed_flanges(beam, section, strength):
            stress = flange.stress_over_web
            if stress <= 0:
                continue
            limit = SLENDER_WEB * math.sqrt(
                _buckling_coefficient(flange.opposite_stress / stress) / K_BENDING
            )
            if stress > beam.material.fy:
                limit = min(limit, _yielded_web_limit(beam, section, strength.force))
            if section.h / section.tw * _root_strain(beam, stress) > limit:
                return True
    return False


def _buckling_coefficient(ratio: float) -> float:
    """Return k of EN 1993-1-5, table 4.1, for the ratio of the stresses at a plate's two edges."""
    if ratio > 0:
        return 8.2 / (1.05 + min(ratio, 1))
    if ratio > -1:
        return 7.81 - 6.29 * ratio + 9.78 * ratio**2
    return 5.98 * (1 - ratio) ** 2


def _yielded_web_limit(beam: Beam, section: Section, force: float) -> float:
    """Lower the limit of bending as EN 1993-1-1 lowers that of class 2, by the share in compression."""
    web_squash_load = section.h * section.tw * beam.material.yield_stress("web")
    compressed = min(0.5 + force / (2 * web_squash_load), 1)
    return SLENDER_WEB * 5.5 / (13 * compressed - 1)


def _moments(beam: Beam, strength: EstimatedStrength) -> tuple[Array, float]:
    """Return the major-axis moments along the span, and the size of the largest minor-axis one."""
    positions = np.array([*np.linspace(0, 1, 21), *beam.load.points])
    if beam.bending_axis == "minor":
        of_held_force = abs(beam.axial * beam.eccentricity.minor)
        return np.zeros_like(positions), strength.moment + of_held_force
    # A taper's larger moments stand on deeper sections.
    major = strength.moment * np.clip(moment_shape(beam, positions), -1, 1)
    return major + beam.axial * beam.eccentricity.major, abs(strength.force * beam.eccentricity.minor)


def _compressed_flanges(beam: Beam, section: Section, strength: EstimatedStrength) -> list[_CompressedFlange]:
    values = properties(section)
    major, minor = _moments(beam, strength)
    mean = strength.force / values.area
    top = mean + major / values.sx_top
    bottom = mean - major / values.sx_bottom
    flanges = []
    for width, thickness, reach, own, opposite in (
        (section.bf, section.tf, section.d - values.centroid, top, bottom),
        (section.bf_bottom, section.tf_bottom, values.centroid, bottom, top),
    ):
        worst = int(own.argmax())
        flange = _CompressedFlange(
            outstand=width / 2 / thickness,
            stress=float(own[worst]) + minor * width / 2 / values.iy,
            stress_over_web=float(own[worst]),
            opposite_stress=float(opposite[worst]),
            reach=reach,
        )
        if flange.stress > 0:
            flanges.append(flange)
    return flanges


def _root_strain(beam: Beam, stress: float) -> float:
    return math.sqrt(min(max(stress, 0), beam.material.fy) / beam.material.e)
