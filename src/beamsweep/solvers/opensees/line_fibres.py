"""The fibres of a hollow section, with balanced residual stress. y and z are from its centre."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamsweep.beam.details import Profile
from beamsweep.beam.material import Material
from beamsweep.beam.member import Beam
from beamsweep.beam.plates import Plate, plates
from beamsweep.beam.residual import balance, corners, fit, stress_at, stress_profiles, through_wall_stress
from beamsweep.beam.section import Section
from beamsweep.cases.case import Mesh
from beamsweep.solvers.opensees.fibres import DEFAULT_CELLS
from beamsweep.solvers.spacing import divided, merged

CORE = 0.08  # the cell beside an axis, as a share of half a wall's width
_GAUSS_POINTS = (0.5 - 12**-0.5, 0.5 + 12**-0.5)


class WallFibre(NamedTuple):
    y: float
    z: float
    area: float
    is_web: bool
    initial_strain: float


class WallProbe(NamedTuple):
    """A place on a wall's face where first yield is looked for."""

    y: float
    z: float
    initial_strain: float


@dataclass(frozen=True)
class HollowFibres:
    fibres: tuple[WallFibre, ...]
    probes: tuple[WallProbe, ...]


class _Piece(NamedTuple):
    """A fibre before the section's stresses are balanced."""

    y: float
    z: float
    area: float
    stress: float
    plate: str


def hollow_fibres(beam: Beam, mesh: Mesh) -> HollowFibres:
    profiles = tuple(stress_profiles(beam).items())
    return _hollow_fibres(beam.section, beam.material, profiles, through_wall_stress(beam), mesh)


@lru_cache(maxsize=1024)  # a sweep's lengths and loads share them
def _hollow_fibres(
    section: Section,
    steel: Material,
    named_profiles: tuple[tuple[str, Profile], ...],
    through_wall: float,
    mesh: Mesh,
) -> HollowFibres:
    profiles = dict(named_profiles)
    middle = section.d / 2
    pieces = []
    for plate in plates(section):
        edges = _cell_edges(plate, profiles[plate.name], steel.fy, mesh)
        pieces += _divide(plate, edges, profiles[plate.name], through_wall)

    y, z, areas, given = np.array([piece[:4] for piece in pieces]).T
    limits = np.array([steel.yield_stress(piece.plate) for piece in pieces])
    stresses = balance(given, areas, y, z, limits)
    fibres = []
    for piece, stress in zip(pieces, stresses.tolist(), strict=True):
        # Rounding lets like fibres share a material, and adding zero turns -0.0 into 0.0.
        strain = round(steel.strain_at(stress, piece.plate), 10) + 0.0
        fibres.append(WallFibre(piece.y - middle, piece.z, piece.area, piece.plate == "web", strain))

    shift = float(np.average(stresses - given, weights=areas))
    probes = []
    for plate in plates(section):
        for t, side, stress in _on_faces(plate, profiles[plate.name], through_wall):
            point = plate.point(t, side * plate.thickness / 2)
            probes.append(WallProbe(point.y - middle, point.z, (stress + shift) / steel.e))
    return HollowFibres(tuple(fibres), tuple(probes))


def _cell_edges(plate: Plate, profile: Profile, fy: float, mesh: Mesh) -> list[float]:
    """List t of the cells' edges. One lies on each axis of the section, which makes Mp exact."""
    if plate.name == "corner":
        return divided([-1.0, 1.0], 2.0, mesh.refine)
    cells = (mesh.web if plate.name in ("web", "wall") else mesh.flange) or DEFAULT_CELLS
    # A thin cell on each side of an axis keeps the elastic core that steadies a fully plastic beam.
    beside_axis = 1 - CORE if plate.name == "wall" else CORE
    edges = merged([-1, -beside_axis, 0, beside_axis, 1], corners(profile, tolerance=0.04 * fy), gap=0.02)
    return divided(edges, 2 / cells, mesh.refine)


def _divide(plate: Plate, edges: list[float], profile: Profile, through_wall: float) -> list[_Piece]:
    """Put two Gauss points each way in each cell. A stress that varies through the wall needs two layers."""
    layers = 2 if through_wall else 1
    depths = [2 * (layer + point) / layers - 1 for layer in range(layers) for point in _GAUSS_POINTS]
    pieces = []
    for low, high in pairwise(edges):
        start, end = fit(profile, low, high)
        area = plate.area * (high - low) / 2 / (len(_GAUSS_POINTS) * len(depths))
        for along in _GAUSS_POINTS:
            for depth in depths:
                offset = depth * plate.thickness / 2
                y, z = plate.point(low + along * (high - low), offset)
                stress = start + along * (end - start) + depth * through_wall
                # The outer layers of a curved wall are longer than its mid-line.
                pieces.append(_Piece(y, z, area * (1 + offset / plate.radius), stress, plate.name))
    return pieces


def _on_faces(plate: Plate, profile: Profile, through_wall: float) -> list[tuple[float, int, float]]:
    """List (t, 1 for the outer face or -1 for the inner, stress) wherever a wall may yield first."""
    points = list(profile)
    if plate.centre is not None:
        places = np.linspace(-1, 1, 7)
        points = list(zip(places.tolist(), stress_at(profile, places).tolist(), strict=True))
    sides = (1, -1) if through_wall else (1,)
    return [(t, side, stress + side * through_wall) for t, stress in points for side in sides]
