"""Half a span for a beam in double curvature.

Equal end moments that turn the same way load the top flange at one end as they load the bottom flange at the
other. So each point moves opposite to its image through the beam's centre, and the left half tells all.
"""

import numpy as np

from beamsweep.beam.imperfection import initial_shape
from beamsweep.beam.load import Load
from beamsweep.beam.member import Beam
from beamsweep.beam.sweeps import flange_sweeps
from beamsweep.solvers.fe.attachments import Attachments
from beamsweep.solvers.fe.equations import X, Y, Z
from beamsweep.solvers.fe.mesh import Grid
from beamsweep.solvers.fe.plate_buckling import slender_plates
from beamsweep.solvers.fe.strips import GAUSS_POINTS, CrossSection, strip_stresses


def is_point_symmetric(beam: Beam, section: CrossSection) -> bool:
    """Whether the member, its load and its mesh are each their own image through the centre."""
    return (
        _is_in_double_curvature_alone(beam)
        and _is_plain(beam)
        and _has_opposite_sweeps(beam)
        and _has_matching_strips(beam, section)
    )


def tie_midspan(grid: Grid, attachments: Attachments) -> None:
    """Each node at midspan moves opposite to its image, so one at the very centre stands still."""
    for index in grid.on_station(grid.last).tolist():
        _, y, z = grid.places[index]
        node = index + 1
        image = grid.find(grid.last, grid.beam.section.d - y, -z)
        for direction in (X, Y, Z):
            if node == image:
                attachments.fixed.add((node, direction))
            elif node < image:
                attachments.constraints.append({(node, direction): 1.0, (image, direction): 1.0})


def _is_in_double_curvature_alone(beam: Beam) -> bool:
    left, _ = beam.load.end_moments
    return beam.load == Load(end_moments=(left, -left)) and not beam.axial and beam.plane == "free"


def _is_plain(beam: Beam) -> bool:
    """It has like ends and nothing between them. A plate that buckles need not keep the symmetry."""
    section, supports = beam.section, beam.supports
    is_prismatic_i = section.doubly_symmetric and not (section.hollow or section.delta or section.taper)
    has_like_ends = supports.left == supports.right and not supports.cantilever
    has_attachments = beam.braces or beam.deck or beam.inclined_stiffeners
    is_stiffened_alike = beam.stiffener_positions in ((), (0.0, 1.0))
    plates_buckle = beam.local_imperfection or slender_plates(beam)
    return is_prismatic_i and has_like_ends and is_stiffened_alike and not (has_attachments or plates_buckle)


def _has_opposite_sweeps(beam: Beam) -> bool:
    """The first mode has, but a bow or a measured imperfection has not."""
    x = np.linspace(0, 1, 21)
    shape = initial_shape(beam, x)
    bottom, top = flange_sweeps(beam, shape, x)
    return not shape.camber.any() and bool(np.allclose(top, -bottom[::-1], atol=1e-4 * abs(top).max()))


def _has_matching_strips(beam: Beam, section: CrossSection) -> bool:
    """Each Gauss point has an image with its stress, which a lopsided residual stress does not give."""
    places = np.array([strip.at(across)[0] for strip in section.strips for across in GAUSS_POINTS])
    stresses = strip_stresses(beam, section, 0.5, linear=True).ravel()
    points = np.column_stack([places, stresses])
    images = np.column_stack([(beam.section.d, 0) - places, stresses])
    misfits = abs(points[:, None] - images).max(axis=-1)
    return bool(misfits.min(axis=1).max() < 1e-3)  # mm and MPa
