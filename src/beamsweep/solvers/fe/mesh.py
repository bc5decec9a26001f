"""Nodes and elements of the straight beam. x runs along the span, y up and z sideways."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from beamsweep.beam.member import Beam
from beamsweep.solvers.fe.density import Element
from beamsweep.solvers.fe.stations import Stations, StiffenerPlate
from beamsweep.solvers.fe.strips import CrossSection, Strip, stiffener_width, strip_stresses
from beamsweep.solvers.spacing import Array

Indices = NDArray[np.int64]

TRANSVERSE_STIFFENERS = "STIFFENERS"
INCLINED_STIFFENERS = "LEGS"

# Each element's nodes in the solvers' order: along the span, along the strip, and through the thickness.
_CORNERS = [(0, 0), (1, 0), (1, 1), (0, 1)]
_SIDES = [(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)]
_LOCAL_COORDINATES: dict[Element, Array] = {
    "solid": np.array(
        [(a, b, c) for ring in (_CORNERS, _SIDES) for c in (-1, 1) for a, b in ring]
        + [(a, b, 0) for a, b in _CORNERS]
    ),
    "shell8": np.array([(a, b, 0) for a, b in _CORNERS + _SIDES], dtype=float),
    "shell4": np.array([(a, b, 0) for a, b in _CORNERS], dtype=float),
}


@dataclass(frozen=True)
class MeshPart:
    """Elements of one plate thickness and steel. Nodes and elements are numbered from 1."""

    name: str  # of its element set
    plate: str  # whose steel it is: `Material.plastic_table` takes this
    thickness: float
    numbers: Indices
    nodes: Indices  # a row an element
    stress: Array  # along the span, at the two Gauss points across each element

    @property
    def elements(self) -> Iterator[tuple[int, list[int]]]:
        return zip(self.numbers.tolist(), self.nodes.tolist(), strict=True)

    @property
    def is_stiffener(self) -> bool:
        return self.name in (TRANSVERSE_STIFFENERS, INCLINED_STIFFENERS)


@dataclass(frozen=True)
class _UnjoinedPart:
    """A part before the nodes that its elements share have been merged."""

    name: str
    plate: str
    thickness: float
    places: Array  # [element, node, (station, y, z)]
    stress: Array


class Grid:
    """A node's place is its station (with halves for mid-side nodes), y in the deepest section, and z."""

    def __init__(self, beam: Beam, section: CrossSection, stations: Stations, element: Element) -> None:
        self.beam = beam
        self.section = section
        self.stations = stations
        self.element = element
        self.solid = element == "solid"
        self.quadratic = element != "shell4"
        self.last = len(stations.x) - 1  # the last station, and so the number of slices

        unjoined = [*self._plates(), *self._stiffeners()]
        self.places, node_numbers = _merged(np.concatenate([part.places for part in unjoined]))
        self.nodes = self._coordinates()
        self.parts: list[MeshPart] = []
        start = 0
        for part in unjoined:
            elements = np.arange(start, start + len(part.places))
            start += len(elements)
            self.parts.append(
                MeshPart(
                    name=part.name,
                    plate=part.plate,
                    thickness=part.thickness,
                    numbers=elements + 1,
                    nodes=node_numbers[elements],
                    stress=part.stress,
                )
            )

    def _plates(self) -> Iterator[_UnjoinedPart]:
        strips = self.section.strips
        stress = self._residual_stresses()
        slices = np.arange(self.last)[:, None, None, None] * (1, 0, 0)
        for name in dict.fromkeys(strip.part for strip in strips):
            chosen = [i for i, strip in enumerate(strips) if strip.part == name]
            first_slice = np.array([self._strip_places(strips[i]) for i in chosen])
            yield _UnjoinedPart(
                name=name,
                plate=strips[chosen[0]].plate,
                thickness=strips[chosen[0]].thickness,
                places=np.concatenate(first_slice + slices),
                stress=stress[:, chosen].reshape(-1, 2),
            )

    def _residual_stresses(self) -> Array:
        """As [slice, strip, Gauss point]. Only a taper makes them differ from slice to slice."""
        strips, x = self.section.strips, self.stations.x
        middles = ((x[1:] + x[:-1]) / 2).tolist() if self.beam.section.taper else [0.5]
        stresses = [strip_stresses(self.beam, self.section, at, linear=self.quadratic) for at in middles]
        return np.broadcast_to(stresses, (self.last, len(strips), 2))

    def _strip_places(self, strip: Strip) -> Array:
        """The places of an element's nodes, in the first slice."""
        along, across, through = _LOCAL_COORDINATES[self.element].T[..., None]
        centre, face = strip.at(across)
        # The sign makes the three local directions right-handed.
        return np.hstack([along, centre - through * face])

    def _stiffeners(self) -> Iterator[_UnjoinedPart]:
        lines = self.section.stiffener_lines
        transverse = [plate for plate in self.stations.plates if not plate.inclined]
        yield from self._stiffener_part(TRANSVERSE_STIFFENERS, transverse, lines)

        width = stiffener_width(self.beam)
        if width is not None:
            legs = [plate for plate in self.stations.plates if plate.inclined]
            yield from self._stiffener_part(INCLINED_STIFFENERS, legs, [z for z in lines if z <= width])

    def _stiffener_part(
        self, name: str, plates: list[StiffenerPlate], lines: list[float]
    ) -> Iterator[_UnjoinedPart]:
        """Gives nothing where no plate stands on the part of the span that is modelled."""
        modelled = [plate for plate in plates if plate.centre <= self.stations.x[-1] + 1e-8]
        places = [element for plate in modelled for element in self._stiffener_places(plate, lines)]
        if places:
            yield _UnjoinedPart(
                name=name,
                plate="top",
                thickness=plates[0].thickness,
                places=np.array(places),
                stress=np.zeros((len(places), 2)),
            )

    def _stiffener_places(self, plate: StiffenerPlate, lines: list[float]) -> Iterator[Array]:
        """The places of each element's nodes, on both sides of the web."""
        up, out, through = _LOCAL_COORDINATES[self.element].T
        start = self.stations.nearest(plate.centre - plate.half_extent)
        end = self.stations.nearest(plate.centre + plate.half_extent)
        if self.solid:
            layers = [station + (through + 1) / 2 for station in range(start, end)]
        else:
            layers = [np.full_like(through, start)]
        widths = [*pairwise(-z for z in reversed(lines)), *pairwise(lines)]
        for along in layers:
            for low, high in pairwise(self.section.levels):
                y = low + up * (high - low)
                # The innermost line follows the web's face, which flares out at fillets.
                set_back = lines[0] - self.section.web_face(y)
                for left, right in widths:
                    z = left + out * (right - left)
                    z -= np.sign(z) * set_back * np.interp(abs(z), lines[:2], [1, 0])
                    yield np.stack([along, y, z], axis=1)

    def share_of_depth(self) -> Array:
        """Each node's height on the web, from 0 in the bottom flange to 1 in the top one."""
        return self._share_between(self.section.levels[0], self.section.levels[-1])

    def _share_between(self, low: float, high: float) -> Array:
        return np.asarray(np.clip((self.places[:, 1] - low) / (high - low), 0, 1))

    def _coordinates(self) -> Array:
        section = self.beam.section
        station, y, z = self.places.T
        up = self.share_of_depth()
        middle = np.interp(station, range(self.last + 1), self.stations.x)
        lean = np.interp(station, range(self.last + 1), self.stations.lean)
        x = middle + lean * (2 * up - 1)

        kinks = [at for at, _ in section.taper] or [0.0]
        soffit = np.interp(x, kinks, [section.soffit(at) for at in kinks])
        lost_depth = np.interp(x, kinks, [section.d - section.at(at).d for at in kinks])
        drop = self._share_between(*self.section.flat_web) * lost_depth  # the fillets keep their size
        return np.stack([x * self.beam.length, soffit + y - drop, z], axis=1)

    @property
    def element_count(self) -> int:
        return sum(len(part.numbers) for part in self.parts)

    @property
    def node_stations(self) -> list[float]:
        """Every station that has nodes, the halves included."""
        step = 0.5 if self.quadratic else 1.0
        return [float(station) for station in np.arange(0, self.last + 0.1, step)]

    def position(self, station: float) -> float:
        """x / L of a station, at mid-depth."""
        return float(np.interp(station, range(self.last + 1), self.stations.x))

    def has_mid_side_nodes(self, station: float) -> bool:
        """Whether a station has nodes in the middle of each strip, as well as at its edges."""
        return self.quadratic and station == int(station)

    def on_station(self, station: float) -> Indices:
        """The indices, from 0, of a station's nodes."""
        start, end = np.searchsorted(self.places[:, 0], [station - 0.1, station + 0.1])
        return np.arange(start, end)

    def find(self, station: float, y: float, z: float) -> int:
        """The number of the station's node that is nearest to a place."""
        indices = self.on_station(station)
        distances = np.hypot(self.places[indices, 1] - y, self.places[indices, 2] - z)
        return int(indices[distances.argmin()]) + 1


def _merged(places: Array) -> tuple[Array, Indices]:
    """The distinct places, sorted by station, y and z, and the numbers of each element's nodes."""
    points = places.reshape(-1, 3)
    # Points within one cell of 0.01 mm are one node. The offset keeps round sizes off the cells' edges.
    station, y, z = np.floor(points * (2, 100, 100) + 0.318).astype(np.int64).T
    cell = (station << 42) + (y << 21) + z
    _, first, node = np.unique(cell, return_index=True, return_inverse=True)
    return points[first], node.reshape(places.shape[:2]) + 1
