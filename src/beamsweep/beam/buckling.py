"""The elastic critical load of a member's whole loading, and its mode."""

from dataclasses import replace
from functools import lru_cache

from beamsweep.beam import coverage
from beamsweep.beam.coverage import Coverage, NotModelled
from beamsweep.beam.flaws import whatever_the_flaws
from beamsweep.beam.loading import loading
from beamsweep.beam.material import Material
from beamsweep.beam.member import USUAL_LIMITS, Beam
from beamsweep.beam.properties import properties, tabulated_properties
from beamsweep.beam.thin_walled.elements import IN_PLANE, OUT_OF_PLANE, W_SLOPE, Elements, PropertiesOf, W
from beamsweep.beam.thin_walled.modes import Buckling, first_mode

COVERAGE = Coverage(
    models=coverage.ELASTIC_MEMBER | {"section.tabulated"},
    disregards={"inclined_stiffeners": "the critical moment takes no credit for inclined stiffeners"},
    # The beam is straight and elastic, and its sections are rigid with or without stiffeners. A load beside
    # the web twists it from the start, as an imperfection does.
    unaffected_by=coverage.YIELDING.union(
        coverage.WEB_CURVE,
        coverage.ROUNDED_CURVES,
        coverage.FOR_CODES_ONLY - {"section.tabulated"},
        coverage.LOAD_OFFSET,
        {"residual_stress", "imperfection", "local_imperfection", "stiffeners", "limits"},
    ),
)

# The unknowns that each `plane` leaves free.
FREE_OUT_OF_PLANE = {"free": OUT_OF_PLANE, "major": (), "minor": (W, W_SLOPE)}
FREE_IN_PLANE = {"free": IN_PLANE, "major": IN_PLANE, "minor": ()}


def refusal(beam: Beam) -> str | None:
    """Say why the beam has no critical moment, if it has an input that is not modelled."""
    unmodelled = COVERAGE.unmodelled(beam)
    if not unmodelled:
        return None
    return f"the critical moment does not model {', '.join(unmodelled)}"


@whatever_the_flaws
def elastic_member(beam: Beam) -> Beam:
    """Drop what has no effect on buckling, so that members which differ only in that share one analysis.

    Raises:
        NotModelled: If `refusal` gives a reason.
    """
    reason = refusal(beam)
    if reason:
        raise NotModelled(reason)
    steel = Material(fy=1.0, e=beam.material.e, nu=beam.material.nu)
    return replace(
        beam,
        material=steel,
        stiffeners=None,
        inclined_stiffeners=None,
        limits=USUAL_LIMITS,
        properties="plates",
        load_offset=0.0,
    )


def _free_unknowns(beam: Beam) -> tuple[int, ...]:
    """List the unknowns of the first mode. Only compression can buckle a member in the plane of its web."""
    out_of_plane = FREE_OUT_OF_PLANE[beam.plane]
    if beam.is_compressed or beam.eccentricity.minor:
        return (*out_of_plane, *FREE_IN_PLANE[beam.plane])
    return out_of_plane


def buckle_with(beam: Beam, properties_of: PropertiesOf) -> Buckling:
    """Find the first mode with section properties that the caller supplies."""
    return first_mode(Elements(beam, properties_of), loading(beam), _free_unknowns(beam))


@lru_cache(maxsize=4096)
def _buckle(beam: Beam, unknowns: tuple[int, ...], tabulated: bool) -> Buckling:
    elements = Elements(beam, tabulated_properties if tabulated else properties)
    return first_mode(elements, loading(beam), unknowns)


def buckle(beam: Beam, tabulated: bool = False) -> Buckling:
    """Find the first global mode of the straight member with rigid sections, in whichever plane it lies.

    Args:
        beam: The member, with its loading and restraints.
        tabulated: Whether a rolled shape has its catalogue's properties in place of the computed ones.

    Raises:
        NotModelled: If `refusal` gives a reason, or if the held force alone buckles the member.
    """
    return _buckle(elastic_member(beam), _free_unknowns(beam), tabulated)


def buckle_out_of_plane(beam: Beam) -> Buckling:
    """Find the first mode among those that only sway and twist."""
    return _buckle(elastic_member(beam), FREE_OUT_OF_PLANE[beam.plane], False)


def buckle_in_plane(beam: Beam) -> Buckling:
    """Find the first mode among those that only bend about the major axis."""
    return _buckle(elastic_member(beam), FREE_IN_PLANE[beam.plane], False)
