"""The moments that restrained ends add to a span, by first-order elastic theory without shear strain."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from beamsweep.beam.load import Axis
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.section import Section

Array = NDArray[np.float64]
_POINTS, _WEIGHTS = legendre.leggauss(12)


@lru_cache(maxsize=256)
def _flexibilities(section: Section, axis: Axis, kinks: tuple[float, ...]) -> tuple[Array, Array]:
    """Find the x / L of Gauss's points between the kinks, and the weight of each over its I."""
    half = np.diff(kinks)[:, None] / 2
    x = (np.array(kinks[:-1])[:, None] + half * (_POINTS + 1)).ravel()
    along = [properties(section.at(position)) for position in x.tolist()]
    second_moments = [p.ix if axis == "major" else p.iy for p in along]
    return x, (half * _WEIGHTS).ravel() / second_moments


def restraint_moments(beam: Beam, axis: Axis, free_moment: Callable[[Array], Array]) -> tuple[float, float]:
    """Find the moments that the supports add at the left and the right end, with sagging positive.

    Args:
        beam: The member.
        axis: The axis about which it bends.
        free_moment: The moment at each x / L if both ends were free to turn.
    """
    ends = (beam.supports.left.bending(axis), beam.supports.right.bending(axis))
    if not any(ends):
        return 0.0, 0.0
    stiffness = np.array(ends)
    restrained = stiffness > 0
    x, weights = _flexibilities(beam.section, axis, beam.key_positions)
    unit_moments = np.stack([1 - x, x])[restrained]
    rotations = unit_moments * weights * beam.length / beam.material.e
    flexibility = rotations @ unit_moments.T + np.diag(1 / stiffness[restrained])
    moments = np.zeros(2)
    moments[restrained] = -np.linalg.solve(flexibility, rotations @ free_moment(x))
    return float(moments[0]), float(moments[1])
