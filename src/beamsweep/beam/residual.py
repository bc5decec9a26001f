"""Residual stresses: from a pattern to balanced values at a model's fibres or integration points."""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beamsweep.beam.details import Profile, ResidualStress
from beamsweep.beam.material import Material
from beamsweep.beam.member import Beam
from beamsweep.beam.patterns import Profiles, pattern_for
from beamsweep.beam.plates import plates
from beamsweep.beam.section import Section

Array = NDArray[np.float64]
_UNSTRESSED: Profile = ((-1.0, 0.0), (1.0, 0.0))
_TWO_GAUSS_POINTS = (0.5 - 12**-0.5, 0.5 + 12**-0.5)
_HAIR = 1e-7  # of t, so that a step's two points stay in order
_CELLS = 40  # across each plate, when the balancing shift is estimated
_CELL_EDGES = np.linspace(-1, 1, _CELLS + 1)


def _whole_plate(profile: Profile, factor: float) -> Profile:
    """Scale a profile, and extend it from t = -1 to 1."""
    if not profile:
        return _UNSTRESSED
    points = [(float(t), factor * stress) for t, stress in profile]
    if points[0][0] >= 0:
        mirrored = [(-t, stress) for t, stress in reversed(points) if t > 0]
        points = mirrored + points
    # A measurement that stops short of an edge holds its last value.
    if points[0][0] > -1:
        points.insert(0, (-1.0, points[0][1]))
    if points[-1][0] < 1:
        points.append((1.0, points[-1][1]))
    return tuple(points)


def _given_profiles(given: ResidualStress, section: Section) -> Profiles:
    """Lay a user's own profiles on the plates."""
    profiles = {"top": given.flange, "bottom": given.bottom_flange or given.flange, "web": given.web}
    if not (section.hollow and any(profiles.values())):
        return profiles
    if section.shape == "chs":
        raise ValueError("a CHS has no flange or web. Use hot-finished or cold-formed")
    if any(profile and profile[0][0] < 0 for profile in profiles.values()):
        raise ValueError("a hollow section's walls are symmetric, so their profiles start at t = 0")
    edges = [profile[-1][1] if profile else 0.0 for profile in profiles.values()]
    top, bottom, web = edges
    corner = (top + bottom + 2 * web) / 4
    return profiles | {"corner": ((0.0, corner), (1.0, corner))}


@lru_cache(maxsize=4096)
def _profiles(given: ResidualStress, section: Section, fy: float) -> dict[str, Profile]:
    if given.pattern:
        pattern = pattern_for(given.pattern, section).profiles(section, fy)
    else:
        pattern = _given_profiles(given, section)
    names = [plate.name for plate in plates(section)]
    return {name: _whole_plate(pattern.get(name, ()), given.scale * fy) for name in names}


def stress_profiles(beam: Beam, position: float = 0.5) -> dict[str, Profile]:
    """Make each plate's profile of (t from -1 to 1, MPa), before balancing."""
    given = beam.residual_stress or ResidualStress()
    return dict(_profiles(given, beam.section.at(position), beam.material.fy))


def stress_at(profile: Profile, t: ArrayLike) -> Array:
    places, stresses = np.array(profile).T
    return np.asarray(np.interp(np.asarray(t), places, stresses))


def through_wall_stress(beam: Beam) -> float:
    """Find the MPa that a tube's pattern adds at the outer face of its walls, and takes off at the inner."""
    given = beam.residual_stress
    if given is None or given.pattern is None:
        return 0.0
    level = pattern_for(given.pattern, beam.section).shapes[beam.section.shape]
    return level * given.scale * beam.material.fy


def highest_stress(beam: Beam) -> float:
    """Find the largest residual stress of either sign. Raises ValueError if the stresses do not fit."""
    profiles = [*stress_profiles(beam, 0.0).values(), *stress_profiles(beam, 1.0).values()]
    membrane = max(abs(stress) for profile in profiles for _, stress in profile)
    return membrane + abs(through_wall_stress(beam))


def corners(profile: Profile, tolerance: float) -> list[float]:
    """List the inner t that a mesh needs lines at, so that straight pieces stay within `tolerance` MPa."""
    t, stress = np.array(profile).T

    def split(first: int, last: int) -> list[float]:
        """Split a chord at the point that it misses most, until none misses by more than the tolerance."""
        if last - first < 2 or t[last] == t[first]:
            return []
        between = slice(first, last + 1)
        chord = np.interp(t[between], t[[first, last]], stress[[first, last]])
        miss = abs(stress[between] - chord)
        if miss.max() <= tolerance:
            return []
        worst = first + int(miss.argmax())
        return [*split(first, worst), t[worst], *split(worst, last)]

    symmetric = np.allclose(t, -t[::-1]) and np.allclose(stress, stress[::-1])
    if symmetric:
        half = split(int(np.searchsorted(t, 0)), len(t) - 1)
        found = [*half, *(-x for x in half), 0.0]
    else:
        found = split(0, len(t) - 1)
    return sorted({round(float(x), 9) for x in found if abs(x) < 1})


def with_steps(profile: Profile, widest_ramp: float) -> Profile:
    """Replace each narrow ramp between two level stretches by a step at its middle, which keeps the force."""
    points = list(profile)
    for i in range(1, len(profile) - 2):
        (_, before), (start, first), (end, last), (_, after) = profile[i - 1 : i + 3]
        is_ramp = before == first != last == after
        if is_ramp and end - start < widest_ramp:
            middle = (start + end) / 2
            points[i : i + 2] = (middle - _HAIR, first), (middle + _HAIR, last)
    return tuple(points)


def fit(profile: Profile, low: float, high: float) -> tuple[float, float]:
    """Find the straight line with the profile's force and moment between two t, as its values at them."""
    mean = 0.0
    tilt = 0.0
    for (t0, stress0), (t1, stress1) in pairwise(profile):
        start = max(t0, low)
        end = min(t1, high)
        if end <= start:
            continue
        for gauss in _TWO_GAUSS_POINTS:
            t = start + gauss * (end - start)
            stress = stress0 + (stress1 - stress0) * (t - t0) / (t1 - t0)
            share = stress * (end - start) / (high - low) / 2
            mean += share
            tilt += 3 * share * (2 * (t - low) / (high - low) - 1)
    return mean - tilt, mean + tilt


def balance(stress: Array, area: Array, y: Array, z: Array, limit: Array) -> Array:
    """Correct the stresses so that they have no net force or moment, and none is above its `limit`.

    The correction is a plane, and so a uniform shift for a symmetric pattern on a symmetric section.
    """
    planes = np.stack([np.ones_like(y), (y - y.mean()) / np.ptp(y), z / np.ptp(z)])
    weighted = planes * area
    balanced = stress.copy()
    free = np.ones(len(stress), dtype=bool)
    for _ in range(50):
        resultants = weighted @ balanced
        correction = np.linalg.lstsq((weighted * free) @ planes.T, resultants, rcond=None)[0]
        balanced -= free * (correction @ planes)
        over = abs(balanced) > limit * (1 + 1e-12)
        if not over.any():
            return balanced
        # Those that passed their limit stay at it, and the others take up the rest.
        balanced = np.clip(balanced, -limit, limit)
        free &= ~over
    raise ValueError("the residual stresses cannot be balanced below yield")


def _mean_stresses(profile: Profile) -> Array:
    """Find the mean of a profile in each cell, from the straight pieces that lie in that cell."""
    t = np.union1d(_CELL_EDGES, [place for place, _ in profile])
    forces = stress_at(profile, (t[:-1] + t[1:]) / 2) * np.diff(t)
    first_pieces = np.searchsorted(t, _CELL_EDGES[:-1])
    return np.add.reduceat(forces, first_pieces) / np.diff(_CELL_EDGES)


@lru_cache(maxsize=64)
def _cells(section: Section) -> Array:
    """Find the area, y and z of every plate's cells, as three rows."""
    middles = ((_CELL_EDGES[:-1] + _CELL_EDGES[1:]) / 2).tolist()
    return np.array([(plate.area / _CELLS, *plate.point(t)) for plate in plates(section) for t in middles]).T


@lru_cache(maxsize=4096)
def _shift(given: ResidualStress, section: Section, material: Material) -> float:
    profiles = _profiles(given, section, material.fy)
    stresses = np.concatenate([_mean_stresses(profiles[plate.name]) for plate in plates(section)])
    limits = np.repeat([material.yield_stress(plate.name) for plate in plates(section)], _CELLS)
    areas, ys, zs = _cells(section)
    return float(abs(balance(stresses, areas, ys, zs, limits) - stresses).max() / material.fy)


def balancing_shift(beam: Beam) -> float:
    """Find the largest change, in Fy, that balancing makes to the pattern."""
    if beam.residual_stress is None:
        return 0.0
    positions = [x for x, _ in beam.section.taper] or [0.5]
    return max(_shift(beam.residual_stress, beam.section.at(x), beam.material) for x in positions)
