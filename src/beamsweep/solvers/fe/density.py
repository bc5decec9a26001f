"""How fine a mesh must be. Plates that can buckle on their own need elements shorter than their waves."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from beamsweep.beam.imperfection import initial_shape
from beamsweep.beam.member import FORKS, Beam
from beamsweep.beam.slenderness import slenderness
from beamsweep.beam.statics import is_uniform, moment_shape, reverses, takes_shear
from beamsweep.beam.sweeps import flange_levels
from beamsweep.cases.case import Mesh
from beamsweep.solvers.fe.plate_buckling import half_wave, slender_plates

# A 20-node brick, an 8-node shell or a 4-node shell.
Element = Literal["solid", "shell8", "shell4"]

# An outstand still gets two elements, unless a weld's block of stress has already cut it in two.
LEAST_OUTSTAND = 1.4
LEAST_WEB = 2  # elements over a stocky web
WIDEST_RAMP = 0.11  # of residual stress that may be taken as a step, as a share of half its plate's width


@dataclass(frozen=True)
class Density:
    per_segment: float  # elements along an unbraced segment, or 0 to leave that to `longest`
    longest: float  # mm, along the span
    outstand: float  # elements across half a flange
    web: int  # elements over the web's depth
    corner: int = 2  # elements round a rectangular tube's corner
    refine: float = 1.0
    bare_supports: tuple[float, ...] = ()  # x / L of those at which the web's corners get small elements
    web_corners: tuple[float, ...] = ()  # their lines' distances from each flange, over the web's depth
    stepped_plates: tuple[str, ...] = ()  # whose narrow ramps of residual stress become steps, to save strips
    tension_flange: str | None = None  # one that needs only a single element across each outstand

    @property
    def widest_ramps(self) -> dict[str, float]:
        return dict.fromkeys(self.stepped_plates, WIDEST_RAMP / self.refine)

    def across_outstand(self, flange: str) -> float:
        return 1 if flange == self.tension_flange else self.outstand


def density(beam: Beam, mesh: Mesh, element: Element, buckling: bool = False) -> Density:
    """The default for the beam and the element, with whatever the study sets in its place."""
    chosen = least_density(beam, element, buckling)
    if beam.deck:
        chosen = replace(chosen, per_segment=chosen.per_segment * _half_waves_in_a_segment(beam))
    if beam.section.hollow:
        chosen = _for_wall_buckling(beam, chosen, element, buckling)
    elif element != "shell4":
        chosen = _for_plate_buckling(beam, chosen, buckling)
    if is_solid_i_beam(beam, element) and not buckling:
        chosen = _for_shear(beam, chosen) if takes_shear(beam) else _for_uniform_moment(beam, chosen)
    if mesh.flange or mesh.web:
        chosen = replace(chosen, stepped_plates=(), tension_flange=None)
    if mesh.along:
        chosen = replace(chosen, per_segment=0.0, longest=beam.length / mesh.along)
    outstand = mesh.flange or chosen.outstand
    web = mesh.web or chosen.web
    return replace(chosen, outstand=outstand, web=web, refine=mesh.refine)


def is_solid_i_beam(beam: Beam, element: Element) -> bool:
    """Whether it is an I-beam of solids that is bent about its major axis, and has no axial force."""
    is_i_section = not (beam.section.hollow or beam.section.delta)
    is_bent_alone = beam.bending_axis == "major" and not (beam.load.axial or beam.axial)
    return element == "solid" and is_i_section and is_bent_alone


def is_solid_beam_in_shear(beam: Beam, element: Element) -> bool:
    return is_solid_i_beam(beam, element) and takes_shear(beam)


def is_plain_beam(beam: Beam, element: Element) -> bool:
    """Whether it is a doubly symmetric I-beam of solids under uniform moment, and free between two forks."""
    is_restrained = beam.braces or beam.deck or beam.supports != FORKS
    if is_restrained or not is_solid_i_beam(beam, element):
        return False
    return is_uniform(beam) and beam.section.doubly_symmetric


def element_count(beam: Beam, mesh: Mesh, element: Element) -> float:
    """A low estimate over the whole span, made without building the mesh."""
    chosen = density(beam, mesh, element)
    slices = max(beam.length / chosen.longest, chosen.per_segment)
    webs = 2 if beam.section.hollow else 1
    strips = 4 * chosen.outstand + webs * chosen.web
    return slices * strips * chosen.refine**2


def least_density(beam: Beam, element: Element, buckling: bool) -> Density:
    """The default for a beam whose plates are stocky."""
    section = beam.section
    if element == "shell4" and section.hollow:
        return Density(per_segment=48.0, longest=max(section.d, section.bf) / 4, outstand=6, web=12, corner=4)
    if element == "shell4":
        return Density(per_segment=48.0, longest=min(section.h / 8, section.bf / 2), outstand=4, web=16)
    if buckling:
        per_segment = 12.0
    elif section.delta:
        per_segment = 8.0
    else:
        per_segment = 6.0
    if _curvature_reverses(beam):
        per_segment *= 2
    return Density(per_segment=per_segment, longest=math.inf, outstand=2, web=4)


def _curvature_reverses(beam: Beam) -> bool:
    """Whether restrained ends halve the length over which a compressed member buckles."""
    ends = (beam.supports.left, beam.supports.right)
    return beam.is_compressed and any(end.lateral_bending or end.major_bending for end in ends)


def _half_waves_in_a_segment(beam: Beam) -> float:
    """A deck shortens the waves in which the free flange buckles."""
    x = np.linspace(0, 1, 202)[1:-1]
    shape = initial_shape(beam, x)
    sweeps = shape.lateral + shape.twist * flange_levels(beam, x)
    sweep = sweeps[abs(sweeps).max(axis=1).argmax()]
    half_waves = 1 + np.count_nonzero(np.diff(np.sign(sweep[abs(sweep) > 0.02 * abs(sweep).max()])))
    return max(half_waves / (len(beam.segment_ends) - 1), 1.0)


def _for_uniform_moment(beam: Beam, chosen: Density) -> Density:
    """Adds elements along a very slender beam, and saves some across those that converge without them."""
    twists_far = slenderness(beam) > 2
    if twists_far:  # it passes its critical moment, and both flanges then yield by bending sideways
        per_segment = 10.0 if slenderness(beam) > 2.5 else 8.0
        chosen = replace(chosen, per_segment=max(chosen.per_segment, per_segment))
    if beam.local_imperfection or slender_plates(beam):
        return chosen
    if beam.inclined_stiffeners or beam.material.has_rounded_knee():
        return chosen
    chosen = replace(chosen, outstand=LEAST_OUTSTAND)
    if not is_plain_beam(beam, "solid"):
        return chosen
    chosen = replace(chosen, web=LEAST_WEB, stepped_plates=("web",))
    if twists_far:
        return chosen

    # The peak comes when the compression flange yields, so only that needs its ramps and its elements.
    is_sagging = moment_shape(beam, 0.5) > 0
    tension_flange = "bottom" if is_sagging else "top"
    return replace(chosen, tension_flange=tension_flange, stepped_plates=("web", tension_flange))


def _for_shear(beam: Beam, chosen: Density) -> Density:
    """Moves elements from the middle of each plate to where the peak depends on them.

    At a support with no stiffener, the flanges' torque passes through the web's corners, which yield.
    """
    bare_supports = tuple(x for x in beam.support_positions if x not in beam.stiffener_positions)
    per_segment = max(chosen.per_segment, _elements_for_sway(beam))
    chosen = replace(chosen, per_segment=per_segment, bare_supports=bare_supports)
    if bare_supports and not beam.section.fillet_radius:  # fillets already put a line near each flange
        chosen = replace(chosen, web_corners=_web_corners(beam))
    slender = slender_plates(beam)
    if beam.local_imperfection or "flange" in slender:
        return chosen

    chosen = replace(chosen, stepped_plates=("bottom", "web", "top"))
    if not _twists_far_in_double_curvature(beam):
        chosen = replace(chosen, outstand=LEAST_OUTSTAND)
    if "web" in slender:
        return replace(chosen, longest=beam.section.h / 3, web=6)
    if chosen.web_corners and not beam.load.transverse:
        return replace(chosen, web=LEAST_WEB)  # between the two small ones at its corners
    return chosen


def _web_corners(beam: Beam) -> tuple[float, ...]:
    """A stocky beam's reaction is so large that its peak may come when those corners fold."""
    if beam.load.transverse and slenderness(beam) < 0.75:
        return (0.01, 0.04)
    return (0.03,)


def _twists_far_in_double_curvature(beam: Beam) -> bool:
    """Its flanges then yield by bending sideways, which takes more elements both along and across them."""
    return reverses(beam) and slenderness(beam) > 1.3


def _elements_for_sway(beam: Beam) -> float:
    """A slender beam twists far before its peak, and double curvature halves the length of its waves."""
    if _twists_far_in_double_curvature(beam):
        return 14.0
    if reverses(beam):
        return 10.0
    if beam.load.transverse:
        return 8.0
    return float(np.clip(5 * slenderness(beam), 6, 10))


def _for_wall_buckling(beam: Beam, chosen: Density, element: Element, buckling: bool) -> Density:
    is_slender = bool(slender_plates(beam, elastic=buckling))
    if not (is_slender or beam.local_imperfection):
        return chosen
    if element == "shell4":
        return replace(chosen, longest=min(chosen.longest, half_wave(beam) / 8))
    if not is_slender:
        return replace(chosen, longest=half_wave(beam) / 2.5)
    return replace(chosen, longest=half_wave(beam) / 4, outstand=3, web=6)


def _for_plate_buckling(beam: Beam, chosen: Density, buckling: bool) -> Density:
    """A plate's own critical load needs a finer mesh than the beam's peak does."""
    section = beam.section
    slender = slender_plates(beam, elastic=buckling)
    if "web" in slender and buckling:
        chosen = replace(chosen, longest=section.h / 9, web=12)
    elif "web" in slender:
        chosen = replace(chosen, longest=section.h / 4, web=8)
    elif beam.local_imperfection:
        chosen = replace(chosen, longest=section.h / 2.5)
    if "flange" in slender:
        for_flange = section.bf * (0.3 if buckling else 0.6)
        chosen = replace(chosen, longest=min(chosen.longest, for_flange))
    return chosen
