"""The beam's shape before it is loaded."""

import math
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beamsweep.beam.buckling import buckle_in_plane, buckle_out_of_plane
from beamsweep.beam.critical_forces import as_column, critical_forces
from beamsweep.beam.details import Imperfection, MeasuredImperfection
from beamsweep.beam.flaws import whatever_the_flaws
from beamsweep.beam.initial_modes import (
    first_order_part,
    held_against_twist,
    initial_modes,
    is_pushed_sideways,
)
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.statics import least_squash_load
from beamsweep.beam.sweeps import (
    STATIONS,
    Crest,
    Shape,
    find_crest,
    flange_levels,
    flange_sweeps,
    free_lengths,
    held_positions,
    lateral_mode,
    stations,
)
from beamsweep.beam.thin_walled.modes import Buckling

Array = NDArray[np.float64]
# Shares of the span, for the deflection that the loads give a mode of the straight member:
ROUNDING = 1e-9  # less than this points to neither side
ENOUGH_TO_LEAD = 1e-5  # this much leads the member into the mode as well as an imperfection does
STOCKY = 2  # a column whose torsional force is this many times Npl yields, and then buckles by flexure
ENOUGH_OF_COLUMN = 0.5  # a beam-column's mode with this share of the column's imperfection needs no more
NO_CONTENT = 1e-3  # less than this share of a mode is the error of the elements


def _half_sine(s: Array) -> Array:
    return np.sin(np.pi * s)


def _quarter_cosine(s: Array) -> Array:
    """Make the curve of a cantilever, which rises to 1 at its tip."""
    return 1 - np.cos(np.pi * s / 2)


def _bow(beam: Beam, x: Array) -> Shape:
    """Make a half sine wave in each free length, alternating in sign and in proportion to that length."""
    held = held_positions(beam)
    tip_is_free = 1 not in held
    bow = np.zeros_like(x)
    for index, (start, end) in enumerate(free_lengths(beam)):
        wave = _quarter_cosine if tip_is_free and end == 1 else _half_sine
        s = np.clip((x - start) / (end - start), 0, 1)
        bow += (-1) ** index * (end - start) * wave(s)
    return Shape(bow, twist=np.zeros_like(x), camber=np.zeros_like(x))


def _measured(beam: Beam, given: MeasuredImperfection, x: Array) -> Shape:
    wave = _span_wave(beam, x)
    bottom_level, top_level = flange_levels(beam, x)
    bottom = given.sweep_bottom.of(beam.length)
    top = given.sweep_top.of(beam.length)
    twist = (top - bottom) / (top_level - bottom_level) + given.twist
    lateral = (top + bottom) / 2 - twist * (top_level + bottom_level) / 2
    return Shape(lateral * wave, twist * wave, camber=given.camber.of(beam.length) * wave)


def _unscaled(beam: Beam, shape: str, x: Array) -> Shape:
    return lateral_mode(beam, x) if shape == "mode" else _bow(beam, x)


@whatever_the_flaws
def _unscaled_crest(beam: Beam, shape: str) -> Crest:
    x = stations(beam)
    return find_crest(beam, _unscaled(beam, shape, x), x)


def sweep_amplitude(beam: Beam, given: Imperfection) -> float:
    """Find the largest flange sweep in mm. L in an amplitude is the free length that holds that sweep."""
    modes = initial_modes(beam)
    if modes.lateral is None:
        return 0.0
    position = _unscaled_crest(beam, given.shape).position
    share = next(end - start for start, end in free_lengths(beam) if position <= end)
    return modes.lateral_share * given.amplitude.of(share * beam.length)


def _camber_amplitude(beam: Beam, given: Imperfection) -> float:
    """Find the largest bow in the plane of the web, in mm. No brace holds that, so L is the span."""
    modes = initial_modes(beam)
    if modes.in_plane is None:
        return 0.0
    return modes.in_plane_share * given.amplitude.of(beam.length)


def amplitude(beam: Beam) -> float:
    """Find the size in mm of the largest flange sweep or, where it matters and is larger, in-plane bow."""
    given = beam.imperfection
    if isinstance(given, Imperfection):
        sizes = [sweep_amplitude(beam, given), _camber_amplitude(beam, given)]
        if share := column_share(beam):
            sizes.append(share * sweep_amplitude(as_column(beam), given))
        return max(map(abs, sizes))
    x = np.linspace(0, 1, STATIONS)
    sweep = float(abs(flange_sweeps(beam, _measured(beam, given, x), x)).max())
    camber = abs(given.camber.of(beam.length))
    if beam.plane == "major":
        return camber
    if beam.plane == "free" and beam.is_compressed and initial_modes(beam).in_plane:
        return max(sweep, camber)
    return sweep


def _largest(values: Array) -> float:
    """Find the value of the largest size, with its sign."""
    return float(values.flat[abs(values).argmax()])


def _sway_from_loads(beam: Beam, x: Array) -> Array:
    """Find the flanges' sweeps in mm that the loads give the lateral mode of the straight member."""
    mode = initial_modes(beam).lateral
    if mode is None or not is_pushed_sideways(beam):
        return np.zeros((2, len(x)))
    return first_order_part(beam, mode) * flange_sweeps(beam, lateral_mode(beam, x), x)


def _rise_from_loads(beam: Beam, mode: Buckling) -> float:
    """Find the largest upward movement in mm that the loads give the in-plane mode of the straight member."""
    return first_order_part(beam, mode) * _largest(mode.rise(stations(beam)))


def _lateral_scale(beam: Beam, given: Imperfection) -> float:
    """Find what brings the lateral shape to its amplitude, on the side to which the loads push it."""
    x = stations(beam)
    crest = _unscaled_crest(beam, given.shape)
    scale = sweep_amplitude(beam, given) / crest.sweep
    from_loads = _sway_from_loads(beam, x)
    if abs(from_loads).max() < ROUNDING * beam.length:
        return scale
    sweeps = flange_sweeps(beam, _unscaled(beam, given.shape, x), x)
    side = np.sign((from_loads * sweeps).sum() / crest.sweep)
    if beam.plane == "minor" and beam.axial < 0:  # tension on a bow bends the member back
        side = -side
    return float(side * scale)


def _adverse_rise(beam: Beam, mode: Buckling) -> float:
    """Give 1 if an upward bow weakens the member, and -1 if a downward one does."""
    from_loads = _rise_from_loads(beam, mode)
    if abs(from_loads) > ROUNDING * beam.length:
        side = math.copysign(1.0, from_loads)
        return -side if beam.axial < 0 else side  # tension on a bow bends the member back
    if beam.section.doubly_symmetric:
        return -1.0
    # The bow compresses the face that yields first. A downward one compresses a cantilever's bottom face.
    p = properties(beam.section.at(0.5))
    top_yields_first = p.sx_top < p.sx_bottom
    return 1.0 if top_yields_first == beam.supports.cantilever else -1.0


def _span_wave(beam: Beam, x: Array) -> Array:
    return _quarter_cosine(x) if beam.supports.cantilever else _half_sine(x)


def _camber(beam: Beam, given: Imperfection, x: Array) -> Array:
    mode = initial_modes(beam).in_plane
    if mode is None:
        return np.zeros_like(x)
    wave = _span_wave(beam, x)
    if given.shape == "mode":
        wave = mode.rise(x) / _largest(mode.rise(stations(beam)))
    return _adverse_rise(beam, mode) * _camber_amplitude(beam, given) * wave


def _of_modes(beam: Beam, given: Imperfection, x: Array) -> Shape:
    camber = _camber(beam, given, x)
    modes = initial_modes(beam)
    if modes.lateral is None:
        return Shape(lateral=np.zeros_like(x), twist=np.zeros_like(x), camber=camber)
    shape = _unscaled(beam, given.shape, x)
    scale = _lateral_scale(beam, given)
    lateral = scale * shape.lateral
    if modes.minor_share and given.shape == "mode":
        lateral += modes.minor_share * initial_shape(held_against_twist(beam), x).lateral
    return Shape(lateral, scale * shape.twist, camber)


@lru_cache(maxsize=256)
def column_share(beam: Beam) -> float:
    """Find how many times a beam-column's imperfection has the column's added to it, with its sign.

    In double curvature, or with a brace against twist, the first mode of the whole loading has none of the
    mode in which the force alone buckles the member. It would then carry a moment beside a force that it
    cannot carry as a column. The share grows with the force, and is whole from Rankine's load on.
    """
    given = beam.imperfection
    if beam.axial <= 0 or beam.plane != "free" or not isinstance(given, Imperfection):
        return 0.0
    column = as_column(beam)
    mode = initial_modes(column).lateral
    if mode is None or initial_modes(beam).lateral_share < 1:
        return 0.0
    in_column = _participation(column, mode, partial(_of_modes, column, given))
    if not in_column:
        return 0.0
    content = _participation(beam, mode, partial(_of_modes, beam, given)) / in_column
    lacking = max(1 - abs(content) / ENOUGH_OF_COLUMN, 0.0)
    over_rankine = beam.axial / least_squash_load(beam) + beam.axial / critical_forces(beam).lowest
    side = -1.0 if content < -NO_CONTENT else 1.0
    return side * lacking * min(over_rankine, 1.0)


def initial_shape(beam: Beam, positions: ArrayLike) -> Shape:
    """Find the member's global imperfection at each x / L."""
    x = np.asarray(positions, dtype=float)
    given = beam.imperfection
    if isinstance(given, MeasuredImperfection):
        return _measured(beam, given, x)
    shape = _of_modes(beam, given, x)
    share = column_share(beam)
    if not share:
        return shape
    of_column = _of_modes(as_column(beam), given, x)
    return Shape(
        shape.lateral + share * of_column.lateral, shape.twist + share * of_column.twist, shape.camber
    )


def is_lateral_mode_alone(beam: Beam) -> bool:
    """Say whether the imperfection is the loading's first lateral mode, with a sign that does not matter.

    Only then can a solver's own buckling mode stand in for `initial_shape`.
    """
    if not isinstance(beam.imperfection, Imperfection) or beam.imperfection.shape != "mode":
        return False
    if is_pushed_sideways(beam) or initial_modes(beam).in_plane or column_share(beam):
        return False
    return buckle_out_of_plane(beam).bifurcates


def _participation(beam: Beam, mode: Buckling, shape_at: Callable[[Array], Shape]) -> float:
    """Find how many times the mode is in a shape, which is given as a function of x / L."""
    x = mode.nodes
    step = 1e-6
    x_before = np.maximum(x - step, 0)
    x_after = np.minimum(x + step, 1)
    distance = (x_after - x_before) * beam.length
    shape = shape_at(np.concatenate([x_before, x, x_after]))
    unknowns = []
    for values in (shape.lateral, shape.twist, shape.camber):
        before, here, after = values.reshape(3, -1)
        unknowns += [here, (after - before) / distance]
    return float((mode.dual * np.stack(unknowns, axis=1)).sum())


def _lateral_content(beam: Beam, mode: Buckling) -> float:
    x = mode.nodes
    if abs(_sway_from_loads(beam, x)).max() > ENOUGH_TO_LEAD * beam.length:
        return 1.0
    whole = abs(flange_sweeps(beam, initial_shape(beam, x), x)).max()
    if whole < ROUNDING:
        return 0.0
    times = _participation(beam, mode, partial(initial_shape, beam))
    of_mode = times * flange_sweeps(beam, lateral_mode(beam, x), x)
    return float(abs(of_mode).max() / whole)


def _in_plane_content(beam: Beam, mode: Buckling) -> float:
    if abs(_rise_from_loads(beam, mode)) > ENOUGH_TO_LEAD * beam.length:
        return 1.0
    whole = abs(initial_shape(beam, mode.nodes).camber).max()
    if whole < ROUNDING:
        return 0.0
    times = _participation(beam, mode, partial(initial_shape, beam))
    return float(abs(times * mode.rise(mode.nodes)).max() / whole)


def _axes_tie(beam: Beam) -> bool:
    """Say whether a concentric column, such as a square tube, buckles as readily in either plane."""
    if not beam.load.axial or beam.eccentricity.major or beam.eccentricity.minor:
        return False
    forces = critical_forces(beam)
    return math.isclose(forces.major, forces.out_of_plane, rel_tol=0.02)


def mode_content(beam: Beam) -> float:
    """Find the largest movement of the first mode's part in the imperfection, over the whole imperfection's.

    With none of that mode, a member passes its buckling load on a path that no real one could keep to. It is
    1 where the member cannot buckle, or where its loads lead it into the mode.
    """
    given = beam.imperfection
    if (
        isinstance(given, Imperfection)
        and given.shape == "mode"
        and abs(given.amplitude.of(beam.length)) > ROUNDING
    ):
        return 1.0
    modes = initial_modes(beam)
    if modes.minor_share == 1 and modes.lateral and modes.lateral.factor > STOCKY * least_squash_load(beam):
        return mode_content(held_against_twist(beam))
    contents = []
    either_will_do = _axes_tie(beam)
    can_sway = beam.is_compressed or beam.plane == "free"
    if modes.lateral and can_sway and (modes.lateral_share == 1 or either_will_do):
        contents.append(_lateral_content(beam, modes.lateral))
    if beam.is_compressed and ((modes.in_plane and modes.in_plane_share == 1) or either_will_do):
        contents.append(_in_plane_content(beam, buckle_in_plane(as_column(beam))))
    if either_will_do:
        return max(contents)
    return min(contents, default=1.0)


def _mirrors(positions: tuple[float, ...]) -> bool:
    pairs = zip(positions, reversed(positions), strict=True)
    return all(math.isclose(x, 1 - opposite, rel_tol=1e-5, abs_tol=1e-8) for x, opposite in pairs)


@whatever_the_flaws
def is_symmetric(beam: Beam) -> bool:
    """Say whether half the span can stand for the whole."""
    # A member that is restrained along its span may turn antisymmetric as it yields.
    if beam.braces or beam.deck or beam.supports.cantilever or beam.supports.left != beam.supports.right:
        return False
    left_moment, right_moment = beam.load.end_moments
    if left_moment != right_moment or beam.load.point_shares != beam.load.point_shares[::-1]:
        return False
    if not all(map(_mirrors, (beam.key_positions, beam.load.points, beam.stiffener_positions))):
        return False
    depths = [beam.section.at(position).d for position in beam.key_positions]
    if not np.allclose(depths, depths[::-1]):
        return False
    if initial_modes(beam).lateral is None:
        return True
    x = np.linspace(0, 1, 21)
    sweeps = flange_sweeps(beam, lateral_mode(beam, x), x)
    return bool(np.allclose(sweeps, sweeps[:, ::-1], atol=1e-4 * abs(sweeps).max()))
