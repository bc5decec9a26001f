"""The cross-section as strips of plate. Each strip becomes one element of every slice along the span."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from beamsweep.beam import delta, residual
from beamsweep.beam.details import Profile
from beamsweep.beam.member import Beam
from beamsweep.beam.section import Section
from beamsweep.solvers.fe import roots
from beamsweep.solvers.fe.density import Density
from beamsweep.solvers.spacing import Array, divided, merged

Point = tuple[float, float]  # (y above the bottom face, z)
Interval = tuple[float, float]

GAUSS_POINTS = (0.5 - 12**-0.5, 0.5 + 12**-0.5)  # from 0 to 1 across an element


@dataclass(frozen=True)
class Strip:
    plate: str  # the name of one of `beam.plates`
    thickness: float
    t: Interval  # where it lies on its plate's residual-stress profile
    ends: tuple[Point, Point]  # of its centre line
    faces: tuple[Point, Point]  # from each end to a solid's face, so that strips meet without gaps
    at_root: bool = False  # whether it differs from the rest of its plate, for the fillets' sake
    crown: tuple[Point, Point] | None = None  # of a curved strip: its middle, and from there to the face

    @property
    def part(self) -> str:
        """The name of its element set, all of which has one thickness in shells."""
        if not self.at_root:
            return self.plate.upper()
        if self.plate != "web":
            return f"{self.plate.upper()}_ROOT"
        return "WEB_FOOT" if sum(self.t) < 0 else "WEB_HEAD"

    @property
    def area(self) -> float:
        if self.crown is None:
            return self.thickness * float(np.hypot(*self.run(0.5)))
        return self.thickness * sum(float(np.hypot(*self.run(across))) / 2 for across in GAUSS_POINTS)

    def at(self, across: float | Array) -> tuple[Array, Array]:
        """The centre line's point, from 0 to 1 across the strip, and the way from there to the face."""
        centre, face = self.crown or (None, None)
        return _on_parabola(self.ends, centre, across), _on_parabola(self.faces, face, across)

    def run(self, across: float) -> Array:
        """The centre line's direction at a point, as a vector about as long as the strip is wide."""
        return self.at(across + 0.5)[0] - self.at(across - 0.5)[0]


def _on_parabola(ends: tuple[Point, Point], middle: Point | None, share: float | Array) -> Array:
    """Without a middle, the line between the ends is straight."""
    start, end = np.array(ends)
    on_chord = np.asarray(start + share * (end - start))
    if middle is None:
        return on_chord
    return np.asarray(on_chord + 4 * share * (1 - share) * (middle - (start + end) / 2))


@dataclass(frozen=True)
class CrossSection:
    strips: list[Strip]
    levels: list[float]  # y of the web's mesh lines, or of a hollow section's bottom and top
    flat_web: Interval  # y of the web between its fillets
    # Only an open section has these: z of a stiffener's mesh lines at a flange, from the web out, and z of
    # the web's face at each level, which is 0 for a shell.
    stiffener_lines: list[float] = field(default_factory=list)
    web_faces: list[float] = field(default_factory=list)
    # By plate, the widest ramp of residual stress that the strips take as a step.
    widest_ramps: Mapping[str, float] = field(default_factory=dict)

    def web_face(self, y: Array) -> Array:
        return np.asarray(np.interp(y, self.levels, self.web_faces))


@dataclass(frozen=True)
class DeltaJoints:
    """Where a delta girder's inclined plate meets the web and the flange."""

    foot: float  # y, on the web
    head: float  # z, on the flange
    foot_half_width: float = 0.0  # of the face that a solid shares with the web
    head_half_width: float = 0.0


def delta_joints(section: Section, solid: bool) -> DeltaJoints | None:
    if section.delta is None:
        return None
    if not solid:
        return DeltaJoints(*delta.junctions(section))
    area = section.delta.td * delta.inclined_length(section)
    return DeltaJoints(
        foot=section.d - section.tf - section.delta.hd,
        head=section.delta.bd / 2,
        foot_half_width=area / (section.delta.bd - section.tw),
        head_half_width=area / section.delta.hd / 2,
    )


def stiffener_width(beam: Beam) -> float | None:
    """The distance from the web's centre to the edge of inclined stiffeners, if the beam has them."""
    if beam.inclined_stiffeners is None:
        return None
    tip = min(beam.section.bf, beam.section.bf_bottom) / 2
    edge = beam.section.tw / 2 + beam.inclined_stiffeners.width
    return tip if edge > 0.98 * tip else edge


def cross_section(beam: Beam, density: Density, solid: bool) -> CrossSection:
    """Cuts an open section into strips. A tapered beam gives its deepest section."""
    cutter = _Cutter(beam, density, solid)
    section = beam.section
    strips = [
        *cutter.flange("bottom", section.bf_bottom, section.tf_bottom, y=section.tf_bottom / 2),
        *cutter.web(),
        *cutter.flange("top", section.bf, section.tf, y=section.d - section.tf / 2),
        *cutter.inclined(side=-1),
        *cutter.inclined(side=1),
    ]
    levels = cutter.levels()
    return CrossSection(
        strips=strips,
        levels=levels,
        stiffener_lines=cutter.stiffener_lines(),
        flat_web=cutter.flat_web,
        web_faces=[cutter.web_thickness(y) / 2 if solid else 0.0 for y in levels],
        widest_ramps=density.widest_ramps,
    )


def _profiles(beam: Beam, widest_ramps: Mapping[str, float], position: float = 0.5) -> dict[str, Profile]:
    profiles = residual.stress_profiles(beam, position)
    return {
        plate: residual.with_steps(profile, widest_ramps.get(plate, 0.0))
        for plate, profile in profiles.items()
    }


def profile_lines(
    fixed: Sequence[float], profile: Profile, span: Interval, size: float, *, fy: float, refine: float
) -> list[float]:
    """Mesh lines about `size` apart, with some on the corners of a profile that covers `span`."""
    start, end = span
    corners = residual.corners(profile, 0.1 * fy / refine**2)
    wanted = [start + (end - start) * (t + 1) / 2 for t in sorted(corners, key=abs) if t]
    # However wide the elements may be, a flame-cut edge's narrow block of tension must keep its line.
    gap = 0.08 * min(size, (end - start) / 4) / refine
    return divided(merged(fixed, wanted, gap), size, refine)


class _Cutter:
    """Solids share whole faces. Shells lie on mid-planes, so their web runs to the flanges' centres."""

    def __init__(self, beam: Beam, density: Density, solid: bool) -> None:
        section = beam.section
        self.beam = beam
        self.section = section
        self.density = density
        self.profiles = _profiles(beam, density.widest_ramps)
        self.joints = delta_joints(section, solid)
        self.solid = solid
        self.wedge = roots.wedge(section)
        self.shell_roots = {
            "bottom": roots.shell_root(section, section.tf_bottom),
            "top": roots.shell_root(section, section.tf),
        }
        if solid:
            self.web_face = section.tw / 2 + self.wedge.width  # at a flange
            bottom, top = section.tf_bottom, section.d - section.tf
            self.flat_web = (bottom + self.wedge.height, top - self.wedge.height)
        else:
            self.web_face = 0.0
            bottom, top = section.tf_bottom / 2, section.d - section.tf / 2
            self.flat_web = (bottom + self.shell_roots["bottom"].height, top - self.shell_roots["top"].height)
        self.web_span = (bottom, top)

    def _lines(self, fixed: Sequence[float], profile: Profile, span: Interval, size: float) -> list[float]:
        return profile_lines(fixed, profile, span, size, fy=self.beam.material.fy, refine=self.density.refine)

    def _wall_lines(self, ends: Interval, profile: Profile, span: Interval, size: float) -> list[float]:
        """A closed cell's wall gets two elements at least. One would spread the corners' stiffness."""
        return self._lines(ends, profile, span, min(size, (ends[1] - ends[0]) / 2))

    def _outstand_lines(self, plate: str, width: float, side: int) -> list[float]:
        """Distances from the web's centre."""
        profile = tuple((side * t, stress) for t, stress in self.profiles[plate][::side])
        tip = width / 2
        span = (-tip, tip)
        size = (tip - self.web_face) / self.density.across_outstand(plate)
        if self.joints and plate == "top":
            near = self.joints.head - self.joints.head_half_width
            far = self.joints.head + self.joints.head_half_width
            lines = {far, *self._wall_lines((self.web_face, near), profile, span, size)}
            if far < tip - 1e-6:
                lines.update(self._lines([far, tip], profile, span, size))
            return sorted(lines)
        # Both flanges share the stiffeners' lines, as far out as those go.
        *shared, outermost = self.stiffener_lines() or [self.web_face]
        return [*shared, *self._lines([outermost, tip], profile, span, size)]

    def stiffener_lines(self) -> list[float]:
        section, stiffeners = self.section, self.beam.stiffeners
        tip = min(section.bf, section.bf_bottom) / 2
        edges = []
        if width := stiffener_width(self.beam):
            edges.append(width)
        if stiffeners and stiffeners.thickness:
            edges.append(tip)
        if not edges:
            return []
        size = (tip - self.web_face) / self.density.outstand
        span = (-section.bf / 2, section.bf / 2)
        return self._lines([self.web_face, *edges], self.profiles["top"], span, size)

    def flange(self, plate: str, width: float, thickness: float, y: float) -> list[Strip]:
        lines = {side * z for side in (-1, 1) for z in self._outstand_lines(plate, width, side)}
        face = (thickness / 2, 0.0)
        strips = [
            Strip(
                plate=plate,
                thickness=thickness,
                t=(2 * left / width, 2 * right / width),
                ends=((y, left), (y, right)),
                faces=(face, face),
            )
            for left, right in pairwise(sorted(lines))
        ]
        area_removed = self.shell_roots[plate].flange_area_removed
        if self.solid or not area_removed:
            return strips
        return _with_thinner_middle(strips, area_removed)

    def levels(self) -> list[float]:
        span, profile = self.web_span, self.profiles["web"]
        bottom, top = span
        size = (top - bottom) / self.density.web
        if self.joints is None:
            return self._lines([*span, *self.flat_web, *self._corner_levels()], profile, span, size)
        foot, half_width = self.joints.foot, self.joints.foot_half_width
        below = self._lines([bottom, foot - half_width], profile, span, size)
        above = self._wall_lines((foot + half_width, top), profile, span, size)
        return sorted({*below, *above})

    def _corner_levels(self) -> list[float]:
        bottom, top = self.web_span
        heights = [share * (top - bottom) for share in self.density.web_corners]
        return [level for height in heights for level in (bottom + height, top - height)]

    def web_thickness(self, y: float) -> float:
        """A solid's thickness grows steadily toward each flange, and a shell's in one step."""
        low, high = self.flat_web
        into_root = max(low - y, y - high)
        if into_root <= 0:
            return self.section.tw
        if self.solid:
            return self.section.tw + 2 * self.wedge.width * into_root / self.wedge.height
        return self.section.tw + self.shell_roots["bottom" if y < low else "top"].web_thickening

    def web(self) -> list[Strip]:
        bottom, top = self.web_span
        scale = 2 / (top - bottom)
        strips = []
        for low, high in pairwise(self.levels()):
            middle = (low + high) / 2
            strip = Strip(
                plate="web",
                thickness=self.web_thickness(middle),
                t=((low - bottom) * scale - 1, (high - bottom) * scale - 1),
                ends=((low, 0.0), (high, 0.0)),
                faces=((0.0, -self.web_thickness(low) / 2), (0.0, -self.web_thickness(high) / 2)),
                at_root=not self.flat_web[0] < middle < self.flat_web[1],
            )
            strips.append(strip)
        return strips

    def inclined(self, side: int) -> list[Strip]:
        if self.section.delta is None or self.joints is None:
            return []
        joints = self.joints
        ends = np.array([(joints.foot, side * self.web_face), (self.web_span[1], side * joints.head)])
        faces = np.array([(side * joints.foot_half_width, 0.0), (0.0, -joints.head_half_width)])
        span = (-1.0, 1.0)
        lines = self._wall_lines(span, self.profiles["inclined"], span, size=4 / self.density.outstand)
        return [
            Strip(
                plate="inclined",
                thickness=self.section.delta.td,
                t=(start, end),
                ends=(_between(ends, start), _between(ends, end)),
                faces=(_between(faces, start), _between(faces, end)),
            )
            for start, end in pairwise(lines)
        ]


def _with_thinner_middle(flange: list[Strip], area_removed: float) -> list[Strip]:
    """Thins the strips that reach into the middle half of a shell flange."""
    middle = [strip for strip in flange if min(map(abs, strip.t)) < 0.49]
    thinner = flange[0].thickness * (1 - area_removed / sum(strip.area for strip in middle))
    return [replace(strip, thickness=thinner, at_root=True) if strip in middle else strip for strip in flange]


def _between(pair: Array, t: float) -> Point:
    """The point at t, which runs from -1 at the first of a pair to 1 at the second."""
    y, z = (pair[0] + (pair[1] - pair[0]) * (t + 1) / 2).tolist()
    return y, z


def strip_stresses(beam: Beam, section: CrossSection, position: float, linear: bool) -> Array:
    """Balanced residual stresses at each strip's two Gauss points: the same at both unless `linear`."""
    strips = section.strips
    if beam.residual_stress is None:
        return np.zeros((len(strips), 2))
    gauss_points = np.array(GAUSS_POINTS if linear else (0.5, 0.5))
    ends_to_points = np.stack([1 - gauss_points, gauss_points], axis=1)

    profiles = _profiles(beam, section.widest_ramps, position)
    stress = np.array([ends_to_points @ residual.fit(profiles[strip.plate], *strip.t) for strip in strips])
    y, z = np.array([ends_to_points @ strip.ends for strip in strips]).reshape(-1, 2).T

    areas = np.array([strip.area for strip in strips])
    in_web = [strip.part == "WEB" for strip in strips]
    areas[in_web] *= beam.section.at(position).h / beam.section.h
    yield_stresses = [beam.material.yield_stress(strip.plate) for strip in strips]
    balanced = residual.balance(stress.ravel(), np.repeat(areas, 2), y, z, np.repeat(yield_stresses, 2))
    return balanced.reshape(-1, 2)
