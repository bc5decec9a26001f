"""The ends of the span: their ties, their supports and springs, and the forces that act through them."""

import math
from typing import NamedTuple

import numpy as np

from beamsweep.beam.details import End
from beamsweep.beam.loading import Actions
from beamsweep.beam.properties import properties
from beamsweep.solvers.fe.attachments import Attachments, Force
from beamsweep.solvers.fe.cuts import cut
from beamsweep.solvers.fe.equations import X, Y, Z
from beamsweep.solvers.fe.mesh import Grid
from beamsweep.solvers.fe.warping import warping

_FREE = End()


class TiedEnd(NamedTuple):
    """The plane's helper moves in X as the end slides, in Y as it turns, and in Z as it bends sideways."""

    side: int  # 0 at the left and 1 at the right
    plane: int  # the helper
    slides: bool


def add_ends(grid: Grid, attachments: Attachments, half: bool) -> list[TiedEnd]:
    """Ties and supports both ends, or only the left one of a half model."""
    supports = grid.beam.supports.ends
    # Its symmetry holds a half model along the span, and the left end holds a whole one.
    left = _tie_end(grid, attachments, side=0, end=supports[0.0], slides=half)
    cut(grid, 0).support(attachments)
    if half:
        return [left]
    right = _tie_end(grid, attachments, side=1, end=supports.get(1.0, _FREE), slides=True)
    if 1.0 in supports:
        cut(grid, grid.last).support(attachments)
    elif grid.beam.section.hollow:  # a tube's free end has a cap
        cut(grid, grid.last).keep_shape(attachments)
    return [left, right]


def hold_plane_of_symmetry(grid: Grid, attachments: Attachments) -> None:
    attachments.fixed |= {(index + 1, X) for index in grid.on_station(grid.last).tolist()}


def _tie_end(grid: Grid, attachments: Attachments, side: int, end: End, slides: bool) -> TiedEnd:
    """Axial movement is a plane plus the warping function, so that residual stresses reach the end."""
    name = ("LEFT", "RIGHT")[side]
    section = grid.beam.section.at(side)
    plate_nodes = np.concatenate([part.nodes.ravel() for part in grid.parts if not part.is_stiffener])
    indices = np.intersect1d(grid.on_station(side * grid.last), plate_nodes - 1)
    y = grid.nodes[indices, 1] - grid.beam.section.soffit(side)
    z = grid.nodes[indices, 2]
    omega = warping(section, y, z)
    largest_omega = float(abs(omega).max())

    is_free = {X: slides, Y: not end.major_bending_fixed, Z: not end.lateral_bending_fixed}
    plane = attachments.add_helper(f"{name}_PLANE", *(way for way in is_free if is_free[way]))
    shapes = {(plane, X): np.ones_like(y), (plane, Y): 2 * y / section.d - 1, (plane, Z): 2 * z / section.bf}
    # Each spring's movement, its stiffness, and the length that turns a rotation into that movement.
    springs = {
        "major_bending": ((plane, Y), end.major_bending, section.d / 2),
        "lateral_bending": ((plane, Z), end.lateral_bending, section.bf / 2),
    }
    if largest_omega:  # a square or a round tube does not warp
        directions = [] if end.warping_fixed else [X]
        warp = attachments.add_helper(f"{name}_WARPING", *directions)
        shapes[warp, X] = omega / largest_omega
        springs["warping"] = ((warp, X), end.warping, largest_omega)

    for i, index in enumerate(indices.tolist()):
        follows = {dof: -float(shape[i]) for dof, shape in shapes.items()}
        attachments.constraints.append({(index + 1, X): 1.0} | follows)
    for kind, (dof, stiffness, arm) in springs.items():
        if math.isfinite(stiffness):
            attachments.resist(
                movement={dof: 1.0},
                stiffness=stiffness / arm**2,
                name=f"{name}_{kind.upper()}_SPRING",
                purpose=f"The {name.lower()} end's spring against {kind.replace('_', ' ')}",
            )
    return TiedEnd(side, plane, slides)


def end_forces(grid: Grid, end: TiedEnd, actions: Actions) -> list[Force]:
    section = grid.beam.section.at(end.side)
    inward = (1, -1)[end.side]
    # The plane slides at mid-depth, and the force acts at the centroid.
    major = actions.major_moments[end.side] + actions.axial * (properties(section).centroid - section.d / 2)
    minor = actions.minor_moments[end.side]
    forces = [
        (inward * 2 * major / section.d, {(end.plane, Y): 1.0}),
        (inward * 2 * minor / section.bf, {(end.plane, Z): 1.0}),
    ]
    if end.slides:
        forces.append((inward * actions.axial, {(end.plane, X): 1.0}))
    return forces
