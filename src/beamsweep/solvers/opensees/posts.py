"""The posts that join the three lines at a station. They stand for the web plate and any stiffener.

docs/opensees.md derives their stiffnesses.
"""

import math
from dataclasses import dataclass, replace

from beamsweep.beam.flaws import whatever_the_flaws
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.section import Section
from beamsweep.beam.statics import governing_section
from beamsweep.solvers.opensees.numbering import BOTTOM, TOP, WEB, node_number

# The half posts have these multiples of the web's stiffness, and the limp post takes the excess back. That
# ties the web's node to the cubic between the flanges, and leaves the flanges the web's true stiffness.
BENDING_TIE = 30.0
TWISTING_TIE = 10.0
CORNER_STIFFNESS = 35.0  # of a bare end's web against a flange's twist, over the web's flexural rigidity
SHEAR_STIFFNESS = 3.0  # of the half posts, over the web's own, so that sections stay nearly plane


@dataclass(frozen=True)
class Post:
    start: int
    end: int
    area: float = 0.0
    torsion_constant: float = 0.0
    sideways_inertia: float = 0.0
    in_plane_inertia: float = 0.0


def rigid_post(beam: Beam, start: int, end: int, torsion_constant: float) -> Post:
    whole = properties(governing_section(beam))
    return Post(
        start,
        end,
        area=30 * whole.area,
        torsion_constant=torsion_constant,
        sideways_inertia=10 * whole.iy,
        in_plane_inertia=10 * whole.ix,
    )


def is_stiffened(beam: Beam, position: float) -> bool:
    return any(abs(position - other) < 1e-8 for other in beam.stiffener_positions)


def is_bare_support(beam: Beam, position: float) -> bool:
    return position in (0.0, 1.0) and not beam.supports.cantilever and not is_stiffened(beam, position)


@whatever_the_flaws
def ladder_posts(
    beam: Beam, positions: tuple[float, ...], widths: tuple[float, ...], distorts: bool
) -> tuple[Post, ...]:
    posts = []
    for station, (position, width) in enumerate(zip(positions, widths, strict=True)):
        posts += station_posts(beam, station, position, width, distorts)
    return tuple(posts)


def station_posts(beam: Beam, station: int, position: float, width: float, distorts: bool) -> list[Post]:
    """Make the two half posts, from the web's node to each flange, and the limp post between the flanges.

    Args:
        beam: The whole beam.
        station: The station's number, from 0.
        position: Its x / L.
        width: The length of web that the station stands for, in mm.
        distorts: Whether the web may bend. If not, the section keeps its shape.
    """
    bottom, web, top = (node_number(station, line) for line in (BOTTOM, WEB, TOP))
    minor_inertia = properties(governing_section(beam)).iy

    # Left free to turn in plan, the thin web would buckle between posts and falsely soften the beam.
    tie = TWISTING_TIE * width * beam.section.tw**3 / 6 if distorts else 0.3 * minor_inertia
    half_post = rigid_post(beam, web, bottom, torsion_constant=tie + _stiffener_torsion(beam, position))
    limp_post = Post(bottom, top, torsion_constant=-tie)  # gives back the section's freedom to warp
    warping = _warping_restraint(beam, position)
    if math.isinf(warping):
        half_post = replace(half_post, torsion_constant=100 * minor_inertia)
        limp_post = replace(limp_post, torsion_constant=0.0)
    elif warping:
        # The flanges turn against each other by ho times the rate of twist.
        spring = warping / (beam.material.g * beam.section.at(position).ho)
        limp_post = replace(limp_post, torsion_constant=spring - tie)

    if distorts and position not in (0.0, 1.0):  # an end stays plane, to spread its moment and reaction
        half_post = _with_web_in_plane(half_post, beam, position, width)
    if distorts and not is_stiffened(beam, position):
        half_inertia, limp_inertia = _sideways_inertias(beam, position, width)
        half_post = replace(half_post, sideways_inertia=half_inertia)
        limp_post = replace(limp_post, sideways_inertia=limp_inertia)

    posts = [half_post, replace(half_post, end=top)]
    if limp_post.torsion_constant or limp_post.sideways_inertia:
        posts.append(limp_post)
    return posts


def _warping_restraint(beam: Beam, position: float) -> float:
    ends = {0.0: beam.supports.left, 1.0: beam.supports.right}
    return ends[position].warping if position in ends else 0.0


def _with_web_in_plane(half_post: Post, beam: Beam, position: float, width: float) -> Post:
    """Size a half post by the web's stiffness in its own plane.

    Far stiffer posts, beside a web that bends easily, keep Newton's method from converging.
    """
    section = beam.section.at(position)
    steel = beam.material
    inertia = SHEAR_STIFFNESS * steel.g / steel.e * width * section.tw * section.ho**2 / 12
    return replace(half_post, area=section.h * section.tw, in_plane_inertia=inertia)


def _sideways_inertias(beam: Beam, position: float, width: float) -> tuple[float, float]:
    """Return the inertia of each half post, and that of the limp post, where the web is bare."""
    section = beam.section.at(position)
    inertia_per_mm = section.tw**3 / (12 * (1 - beam.material.nu**2))
    if is_bare_support(beam, position):
        # The support holds the web straight, so each half post resists its flange with 8 E I / ho.
        return CORNER_STIFFNESS * inertia_per_mm * section.ho / 8, 0.0
    inertia = width * inertia_per_mm * (section.ho / _bending_depth(section)) ** 2
    return BENDING_TIE * inertia, (1 - BENDING_TIE) * inertia


def _bending_depth(section: Section) -> float:
    """Return the depth of plain web that is as flexible as the real one, which thickens into its fillets."""
    r = section.fillet_radius
    # At t from a fillet's toe the web is tw + t^2 / r thick, and its flexibility integrates to this length.
    equivalent = min(3 * math.pi / 16 * math.sqrt(r * section.tw), r)
    return section.h - 2 * (r - equivalent)


def _stiffener_torsion(beam: Beam, position: float) -> float:
    """Return J of a pair of plates as wide as the narrower flange, which resists the section's warping."""
    thickness = beam.stiffeners and beam.stiffeners.thickness
    if not thickness or not is_stiffened(beam, position):
        return 0.0
    section = beam.section.at(position)
    width = min(section.bf, section.bf_bottom)
    return width * thickness**3 / 3 * section.ho / section.h
