"""A hollow section's walls at a step, from the movements and strains that the script printed."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from beamsweep.beam.member import Beam
from beamsweep.beam.plates import Plate, plates
from beamsweep.beam.residual import stress_at, stress_profiles, through_wall_stress
from beamsweep.cases.case import Settings
from beamsweep.solvers.opensees.line import Line
from beamsweep.solvers.snapshot import Snapshot
from beamsweep.solvers.spacing import Array

CELLS = 6  # across each wall
CELLS_IN_A_CORNER = 2
_DEPTHS = (-0.75, -0.25, 0.25, 0.75)  # through the wall, at which yielding is looked for


def line_snapshot(beam: Beam, settings: Settings, printed: Mapping[str, Any]) -> Snapshot:
    line = Line(beam, settings)
    stations = len(line.x)
    axis = np.array(line.nodes[:stations])
    movements = np.array(printed["nodes"])
    deformations = np.array(printed["deformations"]).reshape(stations - 1, 2, 3)

    points = []
    displacements = []
    quads = []
    yielded = []
    count = 0
    for plate in plates(beam.section):
        cells = CELLS_IN_A_CORNER if plate.name == "corner" else CELLS
        edges = np.linspace(-1, 1, cells + 1).tolist()
        y, z = np.array([plate.point(t) for t in edges]).T
        y = y - beam.section.d / 2
        before = axis[:, None] + _turned(y, z, line.shape.twist, np.zeros((stations, 2)))
        after = _turned(y, z, line.shape.twist + movements[:, 3], movements[:, 4:])
        after += (axis + movements[:, :3])[:, None]
        numbers = count + np.arange(stations * len(edges)).reshape(stations, len(edges))
        count += numbers.size
        corners = [numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]]

        points.append(before.reshape(-1, 3))
        displacements.append((after - before).reshape(-1, 3))
        quads.append(np.stack(corners, axis=-1).reshape(-1, 4))
        shares = [_yielded(beam, plate, (low + high) / 2, deformations) for low, high in pairwise(edges)]
        yielded.append(np.stack(shares, axis=-1).ravel())
    snapshot = Snapshot(
        points=np.concatenate(points),
        quads=np.concatenate(quads),
        displacement=np.concatenate(displacements),
        yielded=np.concatenate(yielded),
    )
    return snapshot.mirrored() if line.half else snapshot


def _turned(y: Array, z: Array, twist: Array, bending: Array) -> Array:
    """Return where points of the section lie from the axis, by station, once it has twisted and bent."""
    cos = np.cos(twist)[:, None]
    sin = np.sin(twist)[:, None]
    up = y * cos - z * sin
    across = y * sin + z * cos
    about_y, about_z = bending.T[..., None]
    along = across * np.sin(about_y) - up * np.sin(about_z)
    return np.stack([along, up * np.cos(about_z), across * np.cos(about_y)], axis=-1)


def _yielded(beam: Beam, plate: Plate, t: float, deformations: Array) -> Array:
    """Return, for each element, the share of a wall's thickness at t whose strain is past yield."""
    steel = beam.material
    depths = np.array(_DEPTHS)
    y, z = np.array([plate.point(t, depth * plate.thickness / 2) for depth in _DEPTHS]).T
    membrane = stress_at(stress_profiles(beam)[plate.name], t)
    residual = (membrane + depths * through_wall_stress(beam)) / steel.e
    axial, about_z, about_y = deformations.T[..., None]
    strains = axial - (y - beam.section.d / 2) * about_z + z * about_y + residual
    # A residual stress of exactly fy has not yet made the steel flow.
    is_yielded = abs(strains) > 1.001 * steel.yield_stress(plate.name) / steel.e
    return np.asarray(is_yielded.mean(axis=(0, 2)))
