"""The nodes that a solver prints, and the load path that their displacements give."""

import numpy as np

from beamsweep.beam.residual import stress_at, stress_profiles, through_wall_stress
from beamsweep.beam.sweeps import flange_levels
from beamsweep.solvers import path as load_path
from beamsweep.solvers.fe.mesh import Grid
from beamsweep.solvers.fe.model import BeamModel
from beamsweep.solvers.spacing import Array
from beamsweep.solvers.steps import first_jump

# The gauges of one station.
TIPS = slice(0, 4)
WEB = slice(4, None)  # on a hollow section, the middles of its four sides

UP, SIDEWAYS = 1, 2  # on an array's last axis
_STRAIGHT = 1e-6  # mm


def flange_centres(values: Array) -> Array:
    """Takes [..., gauge, direction] to [..., (bottom, top), direction]."""
    bottom = values[..., 0:2, :].mean(axis=-2)
    top = values[..., 2:4, :].mean(axis=-2)
    return np.stack([bottom, top], axis=-2)


class Gauges:
    """At each of some stations: the bottom flange's two tips, the top flange's, and three points of the web.

    A hollow section has its corners for tips.
    Displacements come as an array [step, node, direction], with the nodes in the order of `nodes`.
    `coordinates` are those of the unloaded beam, where they are not the model's own.
    """

    def __init__(self, model: BeamModel, coordinates: Array | None = None) -> None:
        self.model = model
        self.beam = model.beam
        grid = model.grid
        if coordinates is None:
            coordinates = model.nodes()

        places = _places(grid)
        numbers = np.array([[grid.find(station, y, z) for y, z in places] for station in _stations(grid)])
        distinct, index = np.unique(numbers, return_inverse=True)
        self.nodes: list[int] = distinct.tolist()
        self._index = index.reshape(numbers.shape)
        self._tips_of_first_station = numbers[0, TIPS] - 1

        # These are [station, gauge, direction].
        self.straight = grid.nodes[numbers - 1]
        self.unloaded = coordinates[numbers - 1]

        self.positions = self.straight[:, TIPS, 0].mean(axis=1) / self.beam.length
        self.chords = np.diff(flange_centres(self.straight), axis=-2)[:, 0]  # from flange to flange

        # The flanges' imperfection in each direction in which the member can buckle.
        initial = flange_centres(self.unloaded - self.straight)
        directions = (SIDEWAYS, UP) if self.beam.is_compressed else (SIDEWAYS,)
        self._bows = {direction: initial[..., direction] for direction in directions}

    @property
    def largest_initial_bow(self) -> float:
        return max(float(abs(bow).max()) for bow in self._bows.values())

    def by_station(self, displacements: Array) -> Array:
        """Takes [..., node, direction] to [..., station, gauge, direction]."""
        return displacements[..., self._index, :]

    def twist(self, coordinates: Array) -> Array:
        """The sideways lean of the line between the flanges, at each station."""
        flanges = flange_centres(coordinates)
        chord = flanges[..., 1, :] - flanges[..., 0, :]
        # A station among inclined stiffeners leans along the span, and only its upright part counts.
        straight_length = np.hypot(self.chords[:, 0], self.chords[:, UP])
        upright = np.hypot(chord[..., 0], chord[..., UP]) / straight_length * self.chords[:, UP]
        return np.asarray(np.arctan2(chord[..., SIDEWAYS], np.copysign(upright, chord[..., UP])))

    def path(self, factors: Array, displacements: Array) -> load_path.Path:
        """The first step has a load factor of 0."""
        moved = self.by_station(displacements)
        flanges = flange_centres(moved)
        read_strains = self._strains_of_tube if self.beam.section.hollow else self._strains_of_flanges
        strain, yielding = read_strains(moved)
        lateral = abs(flanges[..., SIDEWAYS]).max(axis=(1, 2))
        vertical = abs(flanges[..., UP].mean(axis=-1)).max(axis=1)
        twist = abs(self.twist(self.unloaded + moved) - self.twist(self.unloaded)).max(axis=1)
        columns = [factors, lateral, vertical, twist, strain, yielding]
        return load_path.Path.of_rows(np.stack(columns, axis=1).tolist())

    def first_jump(self, factors: Array, displacements: Array) -> int | None:
        """The first step that landed on an unstable branch, where the member leans against its bow."""
        moved = flange_centres(self.by_station(displacements - displacements[0]))
        jumps = []
        for direction, bow in self._bows.items():
            growth = np.zeros_like(factors)
            if abs(bow).max() > _STRAIGHT:
                growth = (moved[..., direction] * bow).sum(axis=(1, 2)) / (bow**2).sum()
            jumps.append(first_jump(growth, factors))
        return min(filter(None, jumps), default=None)

    def _strains_of_flanges(self, moved: Array) -> tuple[Array, Array]:
        """The path's `strain` and `yielding`."""
        strains = self._at_outer_faces(self._stretches(moved))
        return abs(strains).max(axis=(1, 2, 3)), self._yielding(strains)

    def _strains_of_tube(self, moved: Array) -> tuple[Array, Array]:
        """The same, from the plane of strain through the four corners, all round both faces of the wall."""
        steel = self.beam.material
        profiles = stress_profiles(self.beam)
        at_outer_face = through_wall_stress(self.beam)
        probes, residual = [], []
        for strip in self.model.grid.section.strips:
            centre, face = strip.at(0.0)
            membrane = float(stress_at(profiles[strip.plate], strip.t[0]))
            for outward in (1, -1):
                probes.append([1.0, *(centre + outward * face)])
                residual.append(steel.strain_at(membrane + outward * at_outer_face, strip.plate))
        corners = np.column_stack([np.ones(4), self.model.grid.places[self._tips_of_first_station, 1:]])
        at_corners = self._stretches(moved).reshape(len(moved), -1, 4)
        strains = at_corners @ (np.array(probes) @ np.linalg.pinv(corners)).T
        compression = -(strains + residual)
        return abs(strains).max(axis=(1, 2)), compression.max(axis=(1, 2)) * steel.e / steel.fy

    def _stretches(self, moved: Array) -> Array:
        """The strains along the span from gauge to gauge, as [step, interval, flange, tip]."""
        before = np.linalg.norm(np.diff(self.unloaded[:, TIPS], axis=0), axis=-1)
        after = np.linalg.norm(np.diff((self.unloaded + moved)[:, :, TIPS], axis=1), axis=-1)
        return np.asarray((after / before - 1).reshape(len(moved), -1, 2, 2))

    def _at_outer_faces(self, strain: Array) -> Array:
        if self.model.grid.solid:
            return strain
        # A shell's nodes are on its mid-plane.
        section = self.beam.section
        bottom, top = flange_levels(self.beam, self.positions[1:])
        curvature = np.diff(strain.mean(axis=-1), axis=-1) / (top - bottom)[:, None]
        to_outer_face = curvature * (-section.tf_bottom / 2, section.tf / 2)
        return np.asarray(strain + to_outer_face[..., None])

    def _yielding(self, strains: Array) -> Array:
        """The largest compression of a compressed flange, residual stress included, over fy / E."""
        steel = self.beam.material
        profiles = stress_profiles(self.beam)
        largest = []
        for flange, plate in enumerate(("bottom", "top")):
            t, stresses = np.array(profiles[plate]).T
            residual = np.array([steel.strain_at(stress, plate) for stress in stresses.tolist()])
            tips = strains[:, :, flange]
            across_width = tips @ np.stack([1 - t, 1 + t]) / 2 + residual
            # Bent about the minor axis, each flange has a compressed side.
            is_compressed = (tips.mean(axis=-1) < 1e-6) | (self.beam.bending_axis == "minor")
            largest.append(np.where(is_compressed, -across_width.min(axis=-1), 0).max(axis=1))
        return np.asarray(np.maximum(*largest) * steel.e / steel.fy)


def _places(grid: Grid) -> list[tuple[float, float]]:
    """(y, z) of a station's gauges: on a solid's faces, or on a shell's mid-planes."""
    section = grid.beam.section
    if section.hollow:
        return _places_on_tube(grid)
    if grid.solid:
        bottom, top = 0.0, section.d
        web = section.tw / 2
    else:
        bottom, top = section.tf_bottom / 2, section.d - section.tf / 2
        web = 0.0
    return [
        (bottom, -section.bf_bottom / 2),
        (bottom, section.bf_bottom / 2),
        (top, -section.bf / 2),
        (top, section.bf / 2),
        *((section.d * share, web) for share in (0.3, 0.5, 0.7)),
    ]


def _places_on_tube(grid: Grid) -> list[tuple[float, float]]:
    """Each lies on an edge of a strip, since every station has a node there."""
    section = grid.beam.section
    edges = [strip.at(across) for strip in grid.section.strips for across in (0.0, 1.0)]
    outline = np.array([centre + face if grid.solid else centre for centre, face in edges])
    left, right = -section.bf / 2, section.bf / 2
    corners = [(0, left), (0, right), (section.d, left), (section.d, right)]
    sides = [(0, 0), (section.d, 0), (section.d / 2, left), (section.d / 2, right)]
    nearest = [np.linalg.norm(outline - place, axis=1).argmin() for place in corners + sides]
    return [(y, z) for y, z in outline[nearest].tolist()]


def _stations(grid: Grid) -> list[float]:
    """Stations at least d / 10 apart, so that a strain is read over a length that the mesh does not set."""
    candidates = grid.node_stations
    x = np.interp(candidates, range(grid.last + 1), grid.stations.x)
    lean = np.interp(candidates, range(grid.last + 1), grid.stations.lean)
    least_gap = grid.beam.section.d / grid.beam.length / 10.5 + abs(np.diff(lean, prepend=0))
    kept = [len(x) - 1]
    for i in reversed(range(len(x) - 1)):
        if x[kept[-1]] - x[i] >= least_gap[i : kept[-1] + 1].max():
            kept.append(i)
    return [candidates[i] for i in reversed(kept)]
