"""Cubic elements along a member, and the integrals over them.

A point at height y above a straight axis, and at z from the web, moves sideways by w + phi y and upward by
v - phi z. Working from that axis, not from the shear centre, serves monosymmetry and taper alike.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial
from numpy.typing import ArrayLike, NDArray

from beamsweep.beam.member import Beam
from beamsweep.beam.properties import Properties
from beamsweep.beam.section import Section
from beamsweep.beam.statics import load_level

Array = NDArray[np.float64]
PropertiesOf = Callable[[Section], Properties]

W, W_SLOPE, PHI, PHI_SLOPE, V, V_SLOPE = range(6)  # the unknowns at a node
PER_NODE = 6
OUT_OF_PLANE = (W, W_SLOPE, PHI, PHI_SLOPE)
IN_PLANE = (V, V_SLOPE)

SHORTEST = 4e-4  # of the span. Shorter elements would cost more in rounding than they gain
MOST_FOR_A_DECK = 96  # elements along the span

_HERMITE_CUBICS = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_DERIVATIVES = [polynomial.polyder(_HERMITE_CUBICS, order) for order in range(3)]
# Gauss's rule on the interval from 0 to 1.
_GAUSS = (legendre.leggauss(4)[0] + 1) / 2
_WEIGHTS = legendre.leggauss(4)[1] / 2


def _hermite(s: Array, size: Array, derivative: int) -> Array:
    """Evaluate the four shape functions, on the last axis, at fractions `s` of elements of length `size`."""
    values = polynomial.polyval(s, _DERIVATIVES[derivative])
    powers_of_size = np.array([0, 1, 0, 1]) - derivative
    return np.asarray(np.moveaxis(values, 0, -1) * size[..., None] ** powers_of_size)


def _cubic(unknown: int) -> list[int]:
    """List where the two values and the two slopes of a cubic stand among an element's unknowns."""
    return [unknown, unknown + 1, PER_NODE + unknown, PER_NODE + unknown + 1]


def interpolate(nodes: Array, length: float, vector: Array, unknown: int, positions: ArrayLike) -> Array:
    """Find w, phi or v at each x / L, from a row of unknowns for each node."""
    x = np.asarray(positions, dtype=float)
    element = np.searchsorted(nodes[1:-1], x)
    start = nodes[element]
    share = nodes[element + 1] - start
    s = (x - start) / share
    values, slopes = vector[:, unknown], vector[:, unknown + 1]
    from_values = values[element] + (values[element + 1] - values[element]) * s**2 * (3 - 2 * s)
    from_slopes = (slopes[element] * (1 - s) - slopes[element + 1] * s) * s * (1 - s)
    return np.asarray(from_values + from_slopes * share * length)


def _longest_element(beam: Beam, p: Properties) -> float:
    """Find the share of the span that gives four elements to each half wave that a deck may force."""
    if beam.deck is None:
        return 1 / 12
    foundation = beam.deck.lateral_spring + 4 * beam.deck.torsional / beam.section.d**2
    if not foundation:
        return 1 / 12
    half_wave = math.pi * (beam.material.e * p.iy / 4 / foundation) ** 0.25 / beam.length
    return min(1 / 12, max(half_wave / 4, 1 / MOST_FOR_A_DECK))


def _nodes(beam: Beam, p: Properties) -> Array:
    """Place six elements or more in each unbraced segment, and shorter ones where warping dies out."""
    warping_length = math.sqrt(beam.material.e * p.cw / (beam.material.g * p.j)) / beam.length
    segment_ends = np.array(beam.segment_ends)
    nodes = [0.0]
    for start, end in pairwise(beam.key_positions):
        after = np.searchsorted(segment_ends, (start + end) / 2)
        segment = segment_ends[after] - segment_ends[after - 1]
        longest = min(_longest_element(beam, p), segment / 6)
        count = math.ceil((end - start) / longest - 1e-9)
        nodes.extend(np.linspace(start, end, count + 1)[1:])
        for level in (1, 2, 3, 4):
            shorter = (end - start) / count / 3**level
            if shorter > max(warping_length / 2, SHORTEST):
                nodes.extend([start + shorter, end - shorter])
    return np.sort(nodes)


class SectionValues(NamedTuple):
    """Values at each Gauss point of each element. Levels are above the straight axis."""

    ix: Array
    iy: Array
    cw: Array
    j: Array
    beta_x: Array
    polar_radius_squared: Array  # about the centroid
    ho: Array
    centroid: Array
    shear_centre: Array
    load_level: Array


class Elements:
    """A member divided into elements. A value along it has an axis for the element and one for the point."""

    def __init__(self, beam: Beam, properties_of: PropertiesOf, nodes: Array | None = None) -> None:
        self.beam = beam
        self.properties_of = properties_of
        if nodes is None:
            nodes = _nodes(beam, properties_of(beam.section.at(0.0)))
        self.nodes = nodes  # x / L
        self.x = nodes[:-1, None] + np.diff(nodes)[:, None] * _GAUSS
        self.sizes = np.diff(nodes)[:, None] * beam.length
        self.count = PER_NODE * len(nodes)  # of the unknowns
        self.sections = self._sections()
        self._shapes = [_hermite(_GAUSS[None], self.sizes, derivative) for derivative in range(3)]

    def _values_at(self, position: float) -> list[float]:
        cut = self.beam.section.at(position)
        soffit = self.beam.section.soffit(position)
        p = self.properties_of(cut)
        return [
            p.ix,
            p.iy,
            p.cw,
            p.j,
            p.beta_x,
            (p.ix + p.iy) / p.area,
            cut.ho,
            soffit + p.centroid,
            soffit + p.shear_centre,
            soffit + load_level(self.beam, position),
        ]

    def _sections(self) -> SectionValues:
        if self.beam.section.taper:
            rows = np.array([self._values_at(position) for position in self.x.ravel().tolist()])
        else:
            rows = np.tile(self._values_at(0.0), (self.x.size, 1))
        return SectionValues(*rows.T.reshape(-1, *self.x.shape, 1))

    def shear_centre_at(self, position: float) -> float:
        section = self.beam.section
        return section.soffit(position) + self.properties_of(section.at(position)).shear_centre

    def node_at(self, position: float) -> int:
        return int(abs(self.nodes - position).argmin())

    def index(self, position: float, unknown: int) -> int:
        """Find the place among all the unknowns of one that belongs to the node nearest to x / L."""
        return PER_NODE * self.node_at(position) + unknown

    def shape(self, unknown: int, derivative: int = 0) -> Array:
        """Give, on the last axis, what each of an element's unknowns adds to a derivative of w, phi or v."""
        row = np.zeros((*self.x.shape, 2 * PER_NODE))
        row[..., _cubic(unknown)] = self._shapes[derivative]
        return row

    def slope(self, values: Array) -> Array:
        """Find the mean slope of some values in each element."""
        rise = values[:, -1:] - values[:, :1]
        return np.asarray(rise / ((_GAUSS[-1] - _GAUSS[0]) * self.sizes[..., None]))

    def integral(self, factor: Array | float, left: Array, right: Array) -> Array:
        """Integrate a factor times the product of two shapes, to a matrix for each element."""
        weighted = left * factor * (self.sizes * _WEIGHTS)[..., None]
        return np.asarray(weighted.transpose(0, 2, 1) @ right)

    def assemble(self, matrices: Array) -> Array:
        whole = np.zeros((self.count, self.count))
        for index, matrix in enumerate(matrices):
            own = slice(PER_NODE * index, PER_NODE * (index + 2))
            whole[own, own] += matrix
        return whole

    def work(self, factor: Array | float, shape: Array) -> Array:
        """Integrate a factor times one shape, to a vector over all the unknowns."""
        of_elements = (shape * factor * (self.sizes * _WEIGHTS)[..., None]).sum(axis=1)
        of_nodes = np.zeros((len(self.nodes), PER_NODE))
        of_nodes[:-1] += of_elements[:, :PER_NODE]
        of_nodes[1:] += of_elements[:, PER_NODE:]
        return of_nodes.ravel()
