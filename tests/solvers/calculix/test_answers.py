"""CalculiX's answers against reference values, theory, and other meshes."""

import math
from dataclasses import replace

import numpy as np
import pytest

from beamsweep.beam.buckling import buckle
from beamsweep.beam.details import (
    Brace,
    Imperfection,
    InclinedStiffeners,
    Limits,
    LocalImperfection,
    ResidualStress,
    Size,
    Stiffeners,
)
from beamsweep.beam.load import MIDSPAN_POINT, UDL, Load
from beamsweep.beam.material import Material
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.beam.section import Delta, Section
from beamsweep.cases.case import Case, Mesh, Settings
from beamsweep.runner.process.attempt import Attempt
from beamsweep.solvers.calculix import fields
from beamsweep.solvers.calculix.deck import CalculixDeck
from beamsweep.solvers.calculix.solver import CalculiX
from beamsweep.solvers.templating import Templates
from tests.solvers.references import BLOCKS, GIRDER, HARDENING, NEARLY_STRAIGHT
from tests.solvers.solving import peak, solve

pytestmark = pytest.mark.calculix

SOLVER = CalculiX()
STIFFENED = Stiffeners(supports=True, loads=True)
SLENDER = Beam(Section.symmetric(500, 200, 16, 14), 7000, HARDENING, stiffeners=STIFFENED)
COARSE = {"along": 8, "flange": 1, "web": 2}
THIN_WEB = Beam(Section.symmetric(1500, 400, 30, 8), 6000, HARDENING)


def buckled(beam, folder, **mesh):
    case = Case("case", "calculix", beam, Settings("buckling", Mesh(**mesh)))
    answer = SOLVER.solve(case, Templates(), Attempt(folder))
    assert answer.status == "buckled", answer.message
    return answer.values["m_cr_fe_knm"], answer.values["failure_mode"]


@pytest.mark.parametrize(
    ("metres", "straight", "welded"),
    [(4, 4245, 3064), (6, 3710, 2430), (8, 2301, 1902), (10, 1588, 1468), (12, 1196, 1172), (18, 702, 728)],
)
def test_reference_answers(metres, straight, welded):
    beam = Beam(GIRDER, 1000 * metres, HARDENING)
    assert peak(SOLVER, replace(beam, imperfection=NEARLY_STRAIGHT)) == pytest.approx(straight, rel=0.01)
    assert peak(SOLVER, replace(beam, residual_stress=BLOCKS)) == pytest.approx(welded, rel=0.01)


@pytest.mark.parametrize("element", ["solid", "shell"])
def test_printed_residual_stresses_are_the_patterns(tmp_path, element):
    beam = Beam(GIRDER, 8000, HARDENING, ResidualStress("eccs-welded"), limits=Limits(strain=1e-4))
    case = Case("case", "calculix", beam, Settings(mesh=Mesh(element=element), fields=True))
    SOLVER.solve(case, Templates(), Attempt(tmp_path))
    deck = CalculixDeck(case)
    printed = fields.at_time(deck, tmp_path / "beam.dat", 1.0).stress[..., 0]
    gauss = 0.5 + np.array([-1, -1, 1, 1] * 2) / math.sqrt(12)
    for part in deck.model.parts:
        first, last = (deck.model.grid.nodes[part.nodes[:, corner] - 1] for corner in (0, 3))
        _, y, z = (first[..., None] + (last - first)[..., None] * gauss).transpose(1, 0, 2)
        half_ramp = 1e-6 if element == "solid" and part.name != "TOP" else 0.05  # a step saves a strip
        ramp = np.array([-half_ramp, half_ramp])
        if part.name == "WEB":
            half_depth = 575 if element == "solid" else 587.5
            pattern = np.interp(abs(y) / half_depth, 0.8 + ramp, [-0.25, 1])
        else:
            pattern = np.interp(abs(z) / 150, 0.2 + ramp, [1, -0.25])
        assert abs(printed[part.numbers - 1] / 350 - pattern).max() < 0.02


@pytest.mark.parametrize("element", ["solid", "shell"])
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"load": Load(end_moments=(1, -1))},
        {"load": UDL, "load_height": "top-flange"},
        {"load": MIDSPAN_POINT, "load_height": "bottom-flange"},
        {"load": MIDSPAN_POINT, "load_height": 500.0, "stiffeners": STIFFENED},
        {"braces": (Brace(0.5),), "length": 14_000},
        {"braces": (Brace(0.5, "top-flange", stiffness=100),), "length": 12_000},
    ],
)
def test_elastic_buckling_is_beam_theorys(tmp_path, element, changes):
    beam = replace(SLENDER, **changes)
    moment, mode = buckled(beam, tmp_path, element=element)
    assert moment == pytest.approx(buckle(beam).moment / 1e6, rel=0.03)
    assert mode == "lateral-torsional"


def distortion_loss(beam: Beam) -> float:
    """Estimate the share of the critical moment that is lost where a thin web cannot twist heavy flanges."""
    s = beam.section
    steel = beam.material
    p = properties(s.at(0.5))
    length = beam.length
    flange_torsion = steel.g * (s.bf * s.tf**3 + s.bf_bottom * s.tf_bottom**3) / 6
    web_bending = steel.e * s.tw**3 / (2 * (1 - steel.nu**2) * s.ho)  # its moment for a turn of both edges
    # The share of the length over which a flange's torque passes into the web.
    reach = math.sqrt(flange_torsion / web_bending) / length
    uniform_share = steel.g * p.j / (steel.g * p.j + math.pi**2 * steel.e * p.cw / length**2)
    if beam.stiffeners and beam.stiffeners.supports:
        return uniform_share / 2 / (1 + (math.pi * reach) ** -2)
    return uniform_share * reach


@pytest.mark.parametrize("stiffeners", [None, STIFFENED])
def test_heavy_flanges_on_a_thin_web_lose_what_the_webs_bending_explains(tmp_path, stiffeners):
    beam = Beam(Section.symmetric(900, 550, 40, 11), 15_000, HARDENING, stiffeners=stiffeners)
    loss = 1 - 1e6 * buckled(beam, tmp_path)[0] / buckle(beam).moment
    assert distortion_loss(beam) == pytest.approx(loss, rel=0.25)


def test_a_thin_web_buckles_like_a_clamped_plate(tmp_path):
    """Timoshenko's coefficient for a long plate in bending with clamped edges is 39.6."""
    stress = 39.6 * math.pi**2 * 200_000 / (12 * 0.91) / 180**2
    inertia = (400 * 1500**3 - 392 * 1440**3) / 12
    moment, mode = buckled(THIN_WEB, tmp_path)
    assert moment == pytest.approx(stress * inertia / 720 / 1e6, rel=0.03)
    assert mode == "local"


def test_a_thin_web_goes_on_past_its_buckling_to_its_real_peak():
    """AISC 360 F5 gives Rpg = 0.967 and 6,400 kN.m here, and the web buckles at 4,500."""
    assert peak(SOLVER, THIN_WEB) == pytest.approx(6400, rel=0.06)


def test_a_local_imperfection_lowers_a_slender_flanges_peak():
    beam = Beam(Section.symmetric(400, 400, 10, 8), 1600, Material(350))
    waves = LocalImperfection(Size(1 / 150, True), Size(1 / 150, True))
    waved = solve(SOLVER, replace(beam, local_imperfection=waves))
    assert (waved.status, waved.values["failure_mode"]) == ("peak", "local")
    yield_moment = 350 * (400 * 400**3 - 392 * 380**3) / 12 / 200 / 1e6
    assert 0.7 * yield_moment < waved.values["m_max_knm"] < yield_moment


def test_a_short_span_yields_in_shear():
    beam = Beam(
        Section.symmetric(400, 300, 30, 8), 1200, Material(350), load=MIDSPAN_POINT, stiffeners=STIFFENED
    )
    answer = solve(SOLVER, beam)
    assert answer.values["failure_mode"] == "shear"
    assert answer.values["p_max_kn"] / 2 == pytest.approx(350 / math.sqrt(3) * 340 * 8 / 1e3, rel=0.05)


def test_a_stiffener_carries_a_heavy_load_down_from_the_top_flange():
    """The web yields in shear, between each support and its load."""
    beam = Beam(
        Section.symmetric(600, 260, 20, 14),
        2600,
        Material(460),
        load=Load(points=(0.25, 0.75)),
        load_height="top-flange",
        stiffeners=STIFFENED,
    )
    stiffened = solve(SOLVER, beam)
    assert stiffened.values["p_max_kn"] / 2 == pytest.approx(460 / math.sqrt(3) * 560 * 14 / 1e3, rel=0.05)
    bare = solve(SOLVER, replace(beam, stiffeners=Stiffeners(supports=True)), **COARSE)
    assert ["crush" in " ".join(answer.warnings) for answer in (stiffened, bare)] == [False, True]


def test_a_stocky_beam_stops_at_the_strain_limit():
    beam = Beam(Section.symmetric(200, 200, 20, 15), 800, HARDENING, limits=Limits(strain=0.02))
    answer = solve(SOLVER, beam)
    assert (answer.status, answer.values["failure_mode"]) == ("limit", "yielding")
    y = np.linspace(0, 100, 2001)
    strain = 0.02 * y / 100
    stress = np.minimum(200_000 * strain, 350 + 4000 * (strain - 350 / 200_000))
    while_straight = 2 * np.trapezoid(stress * y * np.where(y > 80, 200, 15), y) / 1e6
    plastic = 350 * (200 * 20 * 180 + 15 * 160**2 / 4) / 1e6
    assert 1.05 * plastic < answer.values["m_max_knm"] < while_straight


def test_half_the_span_stands_for_the_whole():
    beam = replace(
        SLENDER,
        length=4000,
        load=MIDSPAN_POINT,
        load_height="top-flange",
        imperfection=Imperfection(Size(8.0)),
    )
    whole = peak(SOLVER, beam, symmetry=False, **COARSE)
    assert peak(SOLVER, beam, **COARSE) == pytest.approx(whole, rel=0.003)


def test_a_very_slender_beam_takes_up_its_residual_stress():
    """OpenSees gives 471 kN.m, at a twist where the web's distortion takes a few percent."""
    beam = Beam(Section.symmetric(1100, 300, 25, 14), 30_000, HARDENING, ResidualStress("eccs-welded"))
    answer = solve(SOLVER, beam)
    assert answer.status == "limit"  # its path is level at a twist of 1 rad, in a model twice as fine too
    assert 0.94 * 471 < answer.values["m_max_knm"] < 471


def test_an_unstiffened_end_that_takes_shear_has_a_converged_mesh():
    girder = Section.symmetric(900, 500, 35, 11)
    beam = Beam(girder, 14_000, HARDENING, ResidualStress("eccs-welded"), load=Load(end_moments=(1, 0)))
    assert peak(SOLVER, beam) == pytest.approx(peak(SOLVER, beam, refine=2), rel=0.01)


def test_a_deep_welded_web_distorts():
    assert solve(SOLVER, Beam(GIRDER, 4000, HARDENING, BLOCKS)).values["failure_mode"] == "distortional"


@pytest.mark.parametrize(
    "changes",
    [
        {"section": replace(SLENDER.section, delta=Delta(bd=120, hd=100, td=8)), "length": 12_000},
        {"inclined_stiffeners": InclinedStiffeners(location=0.15, angle=45, width=80, thickness=10)},
        {"stiffeners": Stiffeners(supports=True, positions=(0.5,), thickness=20)},
    ],
)
def test_added_plates_have_a_converged_mesh(tmp_path, changes):
    beam = replace(SLENDER, **changes)
    moment, _ = buckled(beam, tmp_path)
    assert moment == pytest.approx(buckled(beam, tmp_path, refine=1.5)[0], rel=0.01)
    # Shells on mid-planes lack the welded corners, which stiffen a closed cell.
    assert 0.9 * moment < buckled(beam, tmp_path, element="shell")[0] < moment
    assert moment > buckle(replace(beam, section=SLENDER.section)).moment / 1e6
