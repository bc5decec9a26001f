"""First-order moments and forces about the bending axis, for a moment of 1 N.mm at the governing section."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beamsweep.beam.details import Deck
from beamsweep.beam.end_restraint import restraint_moments
from beamsweep.beam.load import Load
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import plastic_moment, properties, squash_load
from beamsweep.beam.section import Section


class _Diagram(NamedTuple):
    """A moment diagram, to the scale of `Load.moment`."""

    load: Load
    cantilever: bool
    from_supports: tuple[float, float]  # the moments that end restraint adds at the left and the right

    def moment(self, positions: ArrayLike) -> NDArray[np.float64]:
        x = np.asarray(positions, dtype=float)
        left, right = self.from_supports
        return np.asarray(self.load.moment(x, self.cantilever) + left + (right - left) * x)

    def turning_points(self) -> list[float]:
        if self.cantilever:
            return list(self.load.points)
        left, right = self.moment([0.0, 1.0]).tolist()
        return self.load.turning_points(rise=right - left)


def _diagram(beam: Beam) -> _Diagram:
    load = beam.load
    if load.axial:
        sign = math.copysign(1.0, beam.eccentricity.about(beam.bending_axis))
        load = Load(end_moments=(sign, sign))
    from_supports = restraint_moments(beam, beam.bending_axis, lambda x: load.moment(x, cantilever=False))
    # A concentric column has no moment for its supports to take. Its weakest section governs.
    if _is_concentric_column(beam):
        from_supports = (0.0, 0.0)
    return _Diagram(load, beam.supports.cantilever, from_supports)


def _is_concentric_column(beam: Beam) -> bool:
    return beam.load.axial and not beam.eccentricity.about(beam.bending_axis)


class _Governing(NamedTuple):
    position: float  # x / L of the highest bending stress: the first, where several tie
    moment: float  # the size of the diagram's moment there


def _elastic_moduli(section: Section, positions: ArrayLike) -> NDArray[np.float64]:
    along = [properties(section.at(x)) for x in np.ravel(positions).tolist()]
    return np.array([min(p.sx_top, p.sx_bottom) for p in along])


def _varying_section(beam: Beam) -> Section | None:
    """Give the section if its modulus varies along the span. A taper leaves the minor axis' alone."""
    if beam.section.taper and beam.bending_axis == "major":
        return beam.section
    return None


@lru_cache(maxsize=4096)
def _find_governing(diagram: _Diagram, tapered: Section | None) -> _Governing:
    candidates = [*np.linspace(0, 1, 201), *diagram.turning_points()]
    if tapered:
        candidates += [position for position, _ in tapered.taper]
    x = np.unique(candidates)
    moment = abs(diagram.moment(x))
    stress = moment / _elastic_moduli(tapered, x) if tapered else moment
    first = int(np.argmax(stress >= stress.max() * (1 - 1e-9)))
    return _Governing(position=float(x[first]), moment=float(moment[first]))


def _governing(beam: Beam) -> _Governing:
    # A prismatic section plays no part, so all of them share one entry of the cache.
    return _find_governing(_diagram(beam), _varying_section(beam))


def governing_position(beam: Beam) -> float:
    """Find x / L of the highest bending stress. Every reported moment is the one at this section."""
    return _governing(beam).position


def governing_section(beam: Beam) -> Section:
    return beam.section.at(governing_position(beam))


def governing_plastic_moment(beam: Beam) -> float:
    """Find Mp of the governing section, about the bending axis."""
    return plastic_moment(governing_section(beam), beam.material, beam.bending_axis)


def least_squash_load(beam: Beam) -> float:
    """Find Npl of the smallest section."""
    positions = [position for position, _ in beam.section.taper] or [0.0]
    return min(squash_load(beam.section.at(position), beam.material) for position in positions)


def moment_shape(beam: Beam, positions: ArrayLike) -> NDArray[np.float64]:
    """Find the moment at each x / L, with sagging positive. A concentric column has none."""
    if _is_concentric_column(beam):
        return np.zeros(np.shape(positions))
    return _diagram(beam).moment(positions) / _governing(beam).moment


def applied_end_moments(beam: Beam) -> tuple[float, float]:
    """Find the moments that `load` applies at the ends. A restrained end's support takes a part of them."""
    left, right = beam.load.end_moments
    scale = beam.load.end_moment_scale / _governing(beam).moment
    return scale * left, scale * right


def simply_supported_load(beam: Beam) -> Load:
    """Make the load that gives a span whose ends turn freely the same moment diagram."""
    diagram = _diagram(beam)
    if not any(diagram.from_supports):
        return diagram.load
    left, right = diagram.moment([0.0, 1.0]).tolist()
    scale = diagram.load.end_moment_scale
    return replace(diagram.load, end_moments=(left / scale, right / scale))


def stress_shape(beam: Beam, positions: ArrayLike) -> NDArray[np.float64]:
    """Find the bending stress at each x / L, over the governing section's."""
    if _varying_section(beam) is None:
        return abs(moment_shape(beam, positions))
    governing_modulus = _elastic_moduli(beam.section, governing_position(beam))
    relative_moduli = _elastic_moduli(beam.section, positions) / governing_modulus
    return abs(moment_shape(beam, positions)) / relative_moduli


def is_uniform(beam: Beam) -> bool:
    """Say whether the bending stress is the same all along."""
    if beam.load.transverse or beam.section.taper:
        return False
    left, right = moment_shape(beam, [0.0, 1.0]).tolist()
    return math.isclose(left, right)


def has_moment_gradient(beam: Beam) -> bool:
    """Say whether the moment varies by more than a quarter of its largest value."""
    return bool(np.ptp(moment_shape(beam, np.linspace(0, 1, 9))) > 0.25)


def takes_shear(beam: Beam) -> bool:
    return beam.load.transverse or has_moment_gradient(beam)


def reverses(beam: Beam) -> bool:
    """Say whether more than a quarter of the largest moment acts the other way."""
    moments = moment_shape(beam, np.linspace(0, 1, 21))
    return bool(min(moments.max(), -moments.min()) > 0.25)


def total_load(beam: Beam) -> float:
    """Find the sum of the transverse loads."""
    if not beam.load.transverse:
        return 0.0
    return 1 / (_governing(beam).moment * beam.length)


def largest_shear(beam: Beam) -> float:
    """Find the diagram's steepest slope, which is at an end or just after a point load."""
    step = 1e-7
    starts = np.array([0.0, 1 - step, *(x for x in beam.load.points if x < 1)])
    rises = moment_shape(beam, starts + step) - moment_shape(beam, starts)
    return float(abs(rises).max() / step / beam.length)


def height_above_shear_centre(beam: Beam, position: float) -> float:
    """Find the transverse load's height above the shear centre."""
    if not isinstance(beam.load_height, str):
        return float(beam.load_height)
    section = beam.section.at(position)
    centre = properties(section).shear_centre
    offsets = {"top-flange": section.d - centre, "shear-centre": 0.0, "bottom-flange": -centre}
    return offsets[beam.load_height]


def load_level(beam: Beam, position: float) -> float:
    """Find the transverse load's height above the bottom face."""
    return properties(beam.section.at(position)).shear_centre + height_above_shear_centre(beam, position)


def deck_level(section: Section, deck: Deck) -> float:
    """Find the height above the bottom face at which a deck holds a prismatic section."""
    return section.d if deck.holds == "top-flange" else 0.0


def brace_levels(section: Section, holds: str) -> tuple[float, ...]:
    """List the heights above the bottom face at which a brace holds a prismatic section sideways."""
    levels = {
        "top-flange": (section.d,),
        "bottom-flange": (0.0,),
        "web": (section.tf_bottom + section.h / 2,),
        "section": (0.0, section.d),
        "twist": (),
    }
    return levels[holds]
