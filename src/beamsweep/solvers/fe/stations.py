"""The planes that cut the span into slices. They lean to follow inclined stiffeners."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from beamsweep.beam.member import Beam
from beamsweep.beam.statics import has_moment_gradient, reverses, takes_shear
from beamsweep.solvers.fe.density import Density
from beamsweep.solvers.spacing import Array, distance, divided, hinges, merged, segment_length


@dataclass(frozen=True)
class StiffenerPlate:
    """A stiffener's place, in shares of the span."""

    centre: float  # at mid-depth
    half_extent: float  # along the span, and so none for a shell
    lean: float  # its top less its centre
    thickness: float  # mm
    inclined: bool


@dataclass(frozen=True)
class Stations:
    x: Array  # x / L at mid-depth
    lean: Array
    plates: list[StiffenerPlate]

    def nearest(self, position: float) -> int:
        return int(abs(self.x - position).argmin())


def stiffener_thickness(beam: Beam) -> float:
    """The thickness of the transverse stiffeners, or 0 where they are ideal or absent."""
    if beam.stiffeners is None:
        return 0.0
    return beam.stiffeners.thickness or 0.0


def leg_reach(beam: Beam) -> list[tuple[float, float]]:
    """x / L of the two feet of each pair of inclined stiffeners."""
    pair = beam.inclined_stiffeners
    if pair is None:
        return []
    spread = beam.section.h * math.tan(math.radians(pair.angle)) / beam.length
    return [(apex - spread, apex + spread) for apex in (pair.location, 1 - pair.location)]


def stations(beam: Beam, density: Density, solid: bool, half: bool) -> Stations:
    plates = [*_legs(beam, solid), *_transverse_plates(beam, solid)]
    end = 0.5 if half else 1.0

    # These lines must be in the mesh, each with its lean.
    leans = {round(x, 9): 0.0 for x in (*beam.key_positions, end)}
    for plate in plates:
        leans[round(plate.centre - plate.half_extent, 9)] = plate.lean
        leans[round(plate.centre + plate.half_extent, 9)] = plate.lean
    required = sorted(x for x in leans if x <= end)

    depth = beam.section.d / beam.length
    lines = merged(required, _lines_near_disturbances(beam, density), gap=depth / 20)
    lines = merged(lines, _lines_beside(beam, density.bare_supports, depth / 50), gap=depth / 100)
    size = _ElementLength(beam, density, legs=[plate.centre for plate in plates if plate.inclined])
    x = np.array(divided(lines, size, density.refine))

    # One element goes through a stiffener's thickness, or two where a load stands on its centre.
    for plate in plates:
        inside = abs(x - plate.centre) < plate.half_extent - 1e-8
        x = x[~inside | np.isin(x, required)]
    lean = np.interp(x, required, [leans[line] for line in required])
    return Stations(x, lean, plates)


def _legs(beam: Beam, solid: bool) -> list[StiffenerPlate]:
    """The two legs meet the top flange side by side, and stop just short of a support or of midspan."""
    pair = beam.inclined_stiffeners
    if pair is None:
        return []
    extent = pair.thickness / math.cos(math.radians(pair.angle)) / beam.length
    half_extent = extent / 2 if solid else 0.0
    margin = extent + stiffener_thickness(beam) / beam.length
    legs = []
    for side, foot in zip((-1, 1), leg_reach(beam)[0], strict=True):
        top = pair.location + side * 0.6 * extent
        bottom = min(max(foot, margin), 0.5 - margin)
        centre = (top + bottom) / 2
        lean = (top - bottom) / 2
        legs.append(StiffenerPlate(centre, half_extent, lean, pair.thickness, inclined=True))
        legs.append(StiffenerPlate(1 - centre, half_extent, -lean, pair.thickness, inclined=True))
    return legs


def _transverse_plates(beam: Beam, solid: bool) -> list[StiffenerPlate]:
    """A solid stiffener at an end stands wholly within the span."""
    thickness = stiffener_thickness(beam)
    if not thickness:
        return []
    half_extent = thickness / beam.length / 2 if solid else 0.0
    centres = [min(max(x, half_extent), 1 - half_extent) for x in beam.stiffener_positions]
    return [StiffenerPlate(x, half_extent, lean=0.0, thickness=thickness, inclined=False) for x in centres]


def _lines_near_disturbances(beam: Beam, density: Density) -> list[float]:
    """Shear enters at supports and point loads, and the section distorts within a short way of them."""
    depth = beam.section.d / beam.length
    entries = []
    if takes_shear(beam):
        # A bare support has a closer line too, which is enough for end moments in single curvature.
        needs_both = beam.load.transverse or reverses(beam)
        entries += [x for x in (0.0, 1.0) if needs_both or x not in density.bare_supports]
    if len(beam.load.points) <= 3:  # more act like a uniform load
        entries += beam.load.points
    lines = _lines_beside(beam, entries, depth / 10)
    if beam.section.delta:  # a closed cell's warping settles within about a depth of an end
        lines += _lines_beside(beam, (0.0, 1.0), depth)
    return lines


def _lines_beside(beam: Beam, places: Sequence[float], offset: float) -> list[float]:
    depth = beam.section.d / beam.length
    lines = [x + side * offset for x in places for side in (-1, 1)]
    # An upright line cannot stand among lines that lean.
    return [x for x in lines if not any(start - depth < x < end + depth for start, end in leg_reach(beam))]


class _ElementLength:
    """The length wanted at each x / L, over L. It shortens toward plastic hinges and inclined stiffeners."""

    def __init__(self, beam: Beam, density: Density, legs: list[float]) -> None:
        self.beam = beam
        self.density = density
        self.legs = legs
        self.hinges = hinges(beam)
        self.extra_for_gradient = 1.25 if has_moment_gradient(beam) else 1.0

    def __call__(self, x: Array) -> Array:
        beam, density = self.beam, self.density
        even = np.full_like(x, density.longest / beam.length)
        if density.per_segment:
            even = np.minimum(even, segment_length(beam, x) / density.per_segment / self.extra_for_gradient)
        near_hinge = np.maximum(even / 4, 0.9 * distance(x, self.hinges))
        near_leg = 1.2 * (beam.section.d / beam.length) + 0.6 * distance(x, self.legs)
        return np.asarray(np.minimum(even, np.minimum(near_hinge, near_leg)))
