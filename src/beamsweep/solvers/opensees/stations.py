"""Where the posts stand along the span."""

import math
from collections.abc import Sequence

import numpy as np

from beamsweep.beam.buckling import buckle
from beamsweep.beam.details import Supports
from beamsweep.beam.distortion import web_prestress
from beamsweep.beam.flaws import whatever_the_flaws
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import plastic_moment, properties
from beamsweep.beam.slenderness import slenderness
from beamsweep.beam.statics import governing_section, is_uniform, reverses
from beamsweep.cases.case import Mesh
from beamsweep.solvers.path import has_axial_force
from beamsweep.solvers.spacing import Array, distance, divided, hinges, segment_length

FEWEST_BAYS = 14
FEWEST_CANTILEVER_BAYS = 20  # a cantilever's twist gathers near its root
FEWEST_BAYS_IN_DOUBLE_CURVATURE = 24  # the moment falls twice as steeply from a yielding end
FEWEST_BAYS_BETWEEN_CLOSE_BRACES = 4
HALF_WAVE_BAYS = 10
DEEP_WEB_BAYS = 24
DEEP_WEB_SPAN = 9  # depths, below which a deep web needs those
LOADED_WEB_BAYS = 28
STOCKY = 0.75  # the slenderness below which any web needs those under a transverse load
LONG_SPAN = 8  # depths, beyond which the web's give at the supports hardly matters
SOFTENING_PRESTRESS = 2.0  # the web's residual compression, over its critical stress
MOST_BAYS = 56
BAYS_PER_RADIAN = 24  # of twist under a uniform moment, and more beyond the first radian


def stations(beam: Beam, mesh: Mesh, half: bool) -> tuple[float, ...]:
    """Return x / L of the posts. A flange's force is constant in a bay, so they crowd at a moment's peak."""
    return _stations(beam, mesh, half, is_prestressed=web_prestress(beam) > SOFTENING_PRESTRESS)


@whatever_the_flaws
def _stations(beam: Beam, mesh: Mesh, half: bool, is_prestressed: bool) -> tuple[float, ...]:
    steep_places = yielding_places(beam)
    bays = _bays_in_a_segment(beam)
    if is_prestressed:  # the web's line would buckle too soon between the posts
        bays = min(2 * bays, MOST_BAYS)
    # Braces closer than this leave only a long wave of the free flange, or of the whole beam, to be followed.
    close = min(2 * _plastic_length(beam) / beam.length, 1)
    longest_bay = min(close / FEWEST_BAYS, 1 / bays)
    # Where yielding gathers, a bay is this share of the others, and grows at this rate away from there.
    shortest_share, growth = (0.1, 4) if _distorts_under_its_load(beam) else (0.2, 6)

    def bay_length(x: Array) -> Array:
        segment = segment_length(beam, x)
        between_close_braces = np.minimum(longest_bay, segment / FEWEST_BAYS_BETWEEN_CLOSE_BRACES)
        even = np.where(segment < close, between_close_braces, segment / bays)
        if mesh.along:
            even = np.full_like(x, 1 / mesh.along)
        from_yielding = distance(x, steep_places) / np.maximum(segment, close)
        return even * np.minimum(1, shortest_share + growth * from_yielding)

    positions = list(beam.key_positions)
    if half:
        positions = [x for x in positions if x < 0.5] + [0.5]
    return tuple(divided(positions, bay_length, mesh.refine))


def yielding_places(beam: Beam) -> list[float]:
    """Return x / L of the places where yielding gathers, so that the bays must be short."""
    places = hinges(beam)
    if beam.axial < 0:  # tension relieves the moment wherever the member deflects, which leaves the ends
        ends = zip((0.0, 1.0), beam.load.end_moments, strict=True)
        places += [position for position, moment in ends if moment]
    return places


def tributary_shares(positions: Sequence[float]) -> Array:
    """Return the share of the span that each station stands for, which is half of each bay beside it."""
    return np.asarray(np.convolve(np.diff(positions), [0.5, 0.5]))


def _plastic_length(beam: Beam) -> float:
    """Return AISC's Lp, the length of a segment that just reaches Mp."""
    steel = beam.material
    return 1.76 * properties(governing_section(beam)).ry * math.sqrt(steel.e / steel.fy)


def _bays_in_a_segment(beam: Beam) -> float:
    """A slender beam twists far before its peak, in short waves where the moment varies."""
    fewest = FEWEST_CANTILEVER_BAYS if beam.supports.cantilever else FEWEST_BAYS
    if _distorts_under_its_load(beam):
        fewest = LOADED_WEB_BAYS
    if not is_uniform(beam):
        if reverses(beam):
            fewest = max(fewest, FEWEST_BAYS_IN_DOUBLE_CURVATURE)
            return float(np.clip(21 * slenderness(beam), fewest, MOST_BAYS))
        return float(np.clip(10 * slenderness(beam), fewest, MOST_BAYS))
    if has_axial_force(beam) or beam.plane != "free":
        return fewest
    if _distorts_at_its_supports(beam):
        fewest = DEEP_WEB_BAYS
    elif _buckles_in_one_long_half_wave(beam):
        fewest = HALF_WAVE_BAYS
    twist = _twist_at_collapse(beam)
    for_twist = BAYS_PER_RADIAN * max(twist, twist**2)
    for_sway = 4 * slenderness(beam) ** 2  # narrow flanges sway far, even where they twist little
    return float(np.clip(max(for_twist, for_sway), fewest, MOST_BAYS))


def _distorts_at_its_supports(beam: Beam) -> bool:
    """A short girder does if its web is thin, and larger than a flange. Too few bays make it too weak."""
    section = beam.section
    is_thin = section.h / section.tw > 65
    is_large = section.h * section.tw > 1.2 * section.bf * section.tf
    is_short = beam.length < DEEP_WEB_SPAN * section.d
    return is_thin and is_large and is_short and not beam.braces


def _distorts_under_its_load(beam: Beam) -> bool:
    """A deep web does, and a stocky beam's once it yields. Twice the bays then only halve the error."""
    if not beam.load.transverse or beam.braces or beam.plane != "free" or has_axial_force(beam):
        return False
    return _distorts_at_its_supports(beam) or slenderness(beam) < STOCKY


def _buckles_in_one_long_half_wave(beam: Beam) -> bool:
    is_on_forks_alone = beam.supports == Supports() and not beam.braces and not beam.deck
    return is_on_forks_alone and beam.length >= LONG_SPAN * beam.section.d


def _twist_at_collapse(beam: Beam) -> float:
    """Estimate the twist at which the critical moment would make the section plastic about its minor axis."""
    return plastic_moment(governing_section(beam), beam.material, "minor") / buckle(beam).moment
