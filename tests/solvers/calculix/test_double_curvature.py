"""Half the span stands for a beam in double curvature, but only where the whole has that symmetry."""

from dataclasses import replace

import numpy as np
import pytest

from beamsweep.beam.catalogue import lookup
from beamsweep.beam.details import Brace, End, Imperfection, ResidualStress, Stiffeners, Supports
from beamsweep.beam.load import Load
from beamsweep.beam.member import Beam
from beamsweep.beam.section import Section
from beamsweep.cases.case import Case, Mesh, Settings
from beamsweep.runner.process.attempt import Attempt
from beamsweep.solvers.calculix.solver import CalculiX
from beamsweep.solvers.fe.model import BeamModel
from beamsweep.solvers.templating import Templates
from tests.solvers.references import HARDENING
from tests.solvers.solving import solve

SOLVER = CalculiX()
SECTION = Section.symmetric(500, 200, 16, 12)
BEAM = Beam(SECTION, 8000, HARDENING, ResidualStress("eccs-rolled"), load=Load(end_moments=(1, -1)))
COARSE = {"along": 8, "flange": 1, "web": 2}
LOPSIDED = ResidualStress(flange=((0, 0.3), (1, -0.3)), bottom_flange=((0, 0.1), (1, -0.1)))


def is_halved(beam, **mesh):
    return BeamModel(beam, Mesh(**mesh), "solid").half


@pytest.mark.parametrize(
    "changes",
    [
        {"load": Load(end_moments=(1, -0.9))},
        {"load": Load(end_moments=(1, -1), udl=True)},
        {"axial": 1e5},
        {"section": replace(SECTION, bf_bottom=150)},
        {"section": replace(SECTION, tw=4)},
        {"section": replace(SECTION, taper=((0, 500), (1, 400)))},
        {"residual_stress": LOPSIDED},
        {"imperfection": Imperfection(shape="bow")},
        {"braces": (Brace(0.5),)},
        {"stiffeners": Stiffeners(positions=(0.25,))},
        {"supports": Supports(left=End(warping_fixed=True))},
    ],
)
def test_a_beam_that_differs_from_its_image_is_modelled_whole(changes):
    assert not is_halved(replace(BEAM, **changes))


@pytest.mark.calculix
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"section": replace(lookup("IPE 500"), fillets=True), "stiffeners": Stiffeners(supports=True)},
    ],
)
def test_the_half_gives_the_answer_of_the_whole(changes):
    beam = replace(BEAM, **changes)
    assert is_halved(beam, **COARSE)
    assert not is_halved(beam, symmetry=False, **COARSE)
    half = solve(SOLVER, beam, **COARSE).values
    whole = solve(SOLVER, beam, symmetry=False, **COARSE).values
    assert half["m_max_knm"] == pytest.approx(whole["m_max_knm"], rel=0.003)
    assert half["failure_mode"] == whole["failure_mode"]


@pytest.mark.calculix
def test_the_snapshot_joins_at_midspan_and_sways_in_an_s(tmp_path):
    case = Case("case", "calculix", BEAM, Settings(mesh=Mesh(**COARSE), fields=True))
    SOLVER.solve(case, Templates(), Attempt(tmp_path))
    snapshot = SOLVER.snapshot(case, tmp_path)
    x, y, _ = snapshot.points.T
    assert (x.min(), x.max()) == pytest.approx((0, 8000))

    left, right = np.split(snapshot.points + snapshot.displacement, 2)
    at_midspan = np.isclose(x[: len(left)], 4000)
    gaps = np.linalg.norm(left[at_midspan][:, None] - right[at_midspan], axis=-1).min(axis=1)
    assert gaps.max() < 0.01

    # The compressed flange sways most: the top one on the left, and the bottom one on the right.
    sway = snapshot.displacement[:, 2]
    first, second = sorted((sway.argmax(), sway.argmin()), key=lambda point: x[point])
    assert x[first] < 4000 < x[second]
    assert y[first] > y[second] + 450


@pytest.mark.calculix
def test_a_slender_beam_that_twists_far_is_within_a_percent_of_a_converged_model():
    """Two meshes, each with four times the elements of a default one, both gave 905 kN.m."""
    beam = Beam(lookup("WWF700x175"), 22_000, HARDENING, ResidualStress("eccs-welded"), load=BEAM.load)
    assert solve(SOLVER, beam).values["m_max_knm"] == pytest.approx(905, rel=0.01)
