"""OpenSees' answers against reference values, beam theory, and a finer model."""

import math
from dataclasses import replace

import numpy as np
import pytest

from beamsweep.beam.buckling import buckle
from beamsweep.beam.catalogue import lookup
from beamsweep.beam.details import (
    Brace,
    End,
    Imperfection,
    Limits,
    ResidualStress,
    Size,
    Stiffeners,
    Supports,
)
from beamsweep.beam.load import MIDSPAN_POINT, TIP_POINT, UDL, Load
from beamsweep.beam.material import Material, QuadLinear, RambergOsgood
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import plastic_moment, properties
from beamsweep.beam.section import Section
from beamsweep.solvers.opensees.solver import OpenSees
from tests.solvers.references import BLOCKS, GIRDER, HARDENING, NEARLY_STRAIGHT
from tests.solvers.solving import peak, solve

pytestmark = pytest.mark.opensees

SOLVER = OpenSees()
WELDED = ResidualStress("eccs-welded")
BEAM = Beam(Section.symmetric(700, 300, 25, 11), 9000, HARDENING)
IPE300 = lookup("IPE300")
ROLLED = Section.symmetric(450, 190, 14.6, 9.4, "rolled")


@pytest.mark.parametrize(
    ("metres", "straight", "welded"),
    [(4, 4244, 3311), (6, 3735, 2439), (8, 2311, 1901), (10, 1591, 1464), (12, 1196, 1168), (18, 701, 725)],
)
def test_reference_answers_of_rigid_sections(metres, straight, welded):
    beam = Beam(GIRDER, 1000 * metres, HARDENING)
    assert peak(SOLVER, replace(beam, imperfection=NEARLY_STRAIGHT), web_distortion=False) == pytest.approx(
        straight, rel=0.01
    )
    assert peak(SOLVER, replace(beam, residual_stress=BLOCKS), web_distortion=False) == pytest.approx(
        welded, rel=0.01
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"load": Load(end_moments=(1, 0))},
        {"load": Load(end_moments=(-1, -1)), "section": Section(1200, 300, 25, 16, 200, 20)},
        {"load": UDL, "load_height": "top-flange"},
        {"load": Load(udl=True, end_moments=(-0.5, -0.5)), "load_height": "bottom-flange"},
        {"load": Load(points=(0.3,)), "load_height": 900.0},
        {"load": TIP_POINT, "supports": Supports(cantilever=True), "length": 8000},
        {
            "load": MIDSPAN_POINT,
            "section": replace(GIRDER, taper=((0, 700), (0.5, 1200), (1, 700)), align="top"),
        },
        {"supports": Supports(End(warping_fixed=True), End(lateral_bending_fixed=True))},
        {"supports": Supports(End(True, True), End(True, True))},
        {"braces": (Brace(0.4, "bottom-flange"),)},
        {"braces": (Brace(0.5, "top-flange", stiffness=300),)},
    ],
    ids=lambda changes: "-".join(changes),
)
def test_an_elastic_beam_with_rigid_sections_buckles_at_the_critical_moment(changes):
    # Bending in its own plane moves this girder's critical moment by about 1%, either way.
    elastic = Beam(
        GIRDER, 12_000, Material(5000), imperfection=Imperfection(Size(0.02)), limits=Limits(twist=0.01)
    )
    beam = replace(elastic, **changes)
    moment = solve(SOLVER, beam, web_distortion=False).values["m_max_knm"]
    assert moment == pytest.approx(buckle(beam).moment / 1e6, rel=0.02)


@pytest.mark.parametrize(
    "changes",
    [
        {"load": Load(end_moments=(1, 1))},
        {"load": Load(end_moments=(1, 0))},
        {"load": Load(end_moments=(1, -1))},
        {"section": Section.symmetric(700, 400, 30, 11), "load": Load(end_moments=(1, -1)), "length": 6000},
        {"load": UDL, "load_height": "bottom-flange"},
        {"load": MIDSPAN_POINT, "load_height": "top-flange"},
        {"load": MIDSPAN_POINT, "load_height": "shear-centre"},
        {"section": GIRDER, "load": UDL, "load_height": "top-flange", "length": 20_000},
    ],
)
def test_a_mesh_and_steps_twice_as_fine_change_the_peak_by_under_one_percent(changes):
    beam = replace(BEAM, residual_stress=WELDED, **changes)
    assert peak(SOLVER, beam) == pytest.approx(peak(SOLVER, beam, refine=2), rel=0.01)


DEEP_WEB = Beam(Section.symmetric(1800, 500, 30, 20), 12_000, HARDENING, imperfection=NEARLY_STRAIGHT)
NARROW_FLANGES = Beam(Section.symmetric(1100, 310, 30, 30), 21_500, Material(460))

STOCKY = Beam(Section.symmetric(900, 500, 35, 11), 4000, HARDENING, WELDED, load=MIDSPAN_POINT)
HUNG = Beam(DEEP_WEB.section, 8000, HARDENING, WELDED, load=UDL, load_height="bottom-flange")
PRESTRESSED = Beam(DEEP_WEB.section, 17_100, HARDENING, ResidualStress("young"), load=UDL)


@pytest.mark.parametrize("beam", [DEEP_WEB, NARROW_FLANGES, STOCKY, HUNG, PRESTRESSED])
def test_a_beam_that_distorts_or_sways_far_is_within_one_percent_of_a_converged_model(beam):
    assert peak(SOLVER, beam) == pytest.approx(peak(SOLVER, beam, refine=4), rel=0.01)


def test_a_beam_that_twists_far_under_uniform_moment_is_within_one_percent_of_a_finer_model():
    beam = Beam(lookup("HEB 300"), 25_000, Material(355), ResidualStress("eccs-rolled"))
    default, fine = (solve(SOLVER, beam, refine=refine).values["m_max_knm"] for refine in (1, 2))
    assert default == pytest.approx(fine, rel=0.01)


@pytest.mark.parametrize("load", [UDL, MIDSPAN_POINT, Load(points=(0.25, 0.75))])
def test_half_the_span_gives_the_answer_of_the_whole(load):
    beam = replace(BEAM, residual_stress=WELDED, load=load, load_height="top-flange")
    assert peak(SOLVER, beam) == pytest.approx(peak(SOLVER, beam, symmetry=False), rel=0.002)


@pytest.mark.parametrize(
    ("beam", "solid_model"),
    [
        (replace(BEAM, length=17_000, residual_stress=ResidualStress("young")), 562),
        (Beam(Section.symmetric(900, 500, 35, 11), 8000, HARDENING, WELDED), 3916),
    ],
)
def test_a_thin_web_does_not_buckle_between_posts(beam, solid_model):
    assert peak(SOLVER, beam) == pytest.approx(solid_model, rel=0.015)


def test_a_short_beam_goes_on_past_the_yield_of_its_tension_flange():
    # The sway stalls there, at 0.83 Mp, and a step can land on the path that unloads the beam.
    beam = Beam(ROLLED, 1000, Material(350), ResidualStress("young"))
    assert 0.95 < peak(SOLVER, beam) * 1e6 / plastic_moment(ROLLED, beam.material) < 1


@pytest.mark.parametrize(
    "beam",
    [
        Beam(
            IPE300,
            400,
            Material(355, curve=QuadLinear(490)),
            ResidualStress("eccs-rolled"),
            load=MIDSPAN_POINT,
            stiffeners=Stiffeners(supports=True, loads=True),
        ),
        Beam(
            IPE300, 500, Material(355), ResidualStress("young"), NEARLY_STRAIGHT, limits=Limits(strain=0.008)
        ),
    ],
)
def test_a_short_beam_whose_sway_stalls_on_the_yield_plateau_goes_on_to_the_strain_limit(beam):
    answer = solve(SOLVER, beam)
    assert (answer.status, answer.values["failure_mode"]) == ("limit", "yielding"), answer.message
    assert answer.values["m_max_knm"] > 0.96 * plastic_moment(IPE300, beam.material) / 1e6


def test_a_cantilever_whose_sway_hardly_grows_is_not_unloaded_into_a_false_peak():
    welds = ResidualStress(
        flange=((0, 0.75), (0.5, -0.25), (1, -0.25)), web=((0, -0.25), (0.5, -0.25), (1, 0.75))
    )
    beam = Beam(
        Section.symmetric(400, 140, 9, 6),
        1880,
        Material(355, hardening=0.01),
        welds,
        Imperfection(Size(1.88)),
        load=TIP_POINT,
        load_height="bottom-flange",
        supports=Supports(cantilever=True),
    )
    in_calculix = 265.3  # the false peak was at 219
    assert solve(SOLVER, beam).values["m_max_knm"] == pytest.approx(in_calculix, rel=0.08)


def test_a_nearly_straight_beam_goes_on_past_its_first_yield():
    # A loose tolerance lets it drift there into a false fall, 1.6% below the solid model's peak.
    beam = Beam(Section.symmetric(1200, 500, 35, 16), 6000, HARDENING, imperfection=NEARLY_STRAIGHT)
    assert peak(SOLVER, beam) == pytest.approx(8252, rel=0.005)


def test_a_short_hybrid_beam_reaches_its_plastic_moment_under_a_gradient():
    beam = Beam(ROLLED, 2500, Material(450, fy_web=250), load=Load(end_moments=(1, 0)))
    moment = solve(SOLVER, beam).values["m_max_knm"]
    assert moment == pytest.approx(plastic_moment(ROLLED, beam.material) / 1e6, rel=0.015)


def test_a_rounded_curve_gives_the_sections_moment_at_the_strain_limit():
    steel = Material(300, curve=RambergOsgood(6))
    answer = solve(
        SOLVER, Beam(ROLLED, 700, steel, imperfection=NEARLY_STRAIGHT, limits=Limits(strain=0.004))
    )
    y, stress = np.arange(0.05, 225, 0.1), np.linspace(0, 400, 1000)
    stresses = np.interp(0.004 * y / 225, stress / 200_000 + 0.002 * (stress / 300) ** 6, stress)
    moment = 2 * (stresses * y * np.where(y > 225 - 14.6, 190, 9.4) * 0.1).sum()
    assert (answer.status, answer.values["m_max_knm"]) == ("limit", pytest.approx(moment / 1e6, rel=0.005))


@pytest.mark.parametrize(("concave", "convex"), [(0, 0), (-0.3, 0), (0, -0.1)])
def test_first_yield_is_at_the_concave_tip_by_perrys_formula(concave, convex):
    def tip(stress, side):  # a narrow block, balanced beside it
        return [(side * t, s * stress) for t, s in ((0.9, 0), (0.9, -1), (0.95, -1), (0.95, 1), (1, 1))]

    pattern = ResidualStress(flange=(*reversed(tip(concave, -1)), *tip(convex, 1)))
    beam = Beam(GIRDER, 8000, HARDENING, pattern)
    p, critical = properties(GIRDER), buckle(beam).moment
    moment = np.linspace(0, 0.99 * critical, 1000)
    sway = 8 * moment / (critical - moment)
    stress = moment / p.sx_top + 200_000 * 150 * (math.pi / 8000) ** 2 * sway
    expected = np.interp(350 * (1 + concave), stress, moment) / 1e6
    assert solve(SOLVER, beam).values["m_first_yield_knm"] == pytest.approx(expected, rel=0.015)


def test_deflection_is_that_of_beam_theory():
    curve = solve(SOLVER, BEAM).curve
    expected = curve["m_knm"][1] * 1e6 * 9000**2 / (8 * 200_000 * properties(BEAM.section).ix)
    assert curve["vertical_mm"][1] == pytest.approx(expected, rel=0.01)
