"""Beam theory tells where a welded beam peaks, so that CalculiX needs only one pass."""

from dataclasses import replace

import pytest

from beamsweep.beam.details import ResidualStress
from beamsweep.beam.load import Load
from beamsweep.beam.member import Beam
from beamsweep.beam.section import Section
from beamsweep.runner.process.attempt import Attempt
from beamsweep.solvers.calculix.first_yield import first_yield, peaks_at_first_yield
from beamsweep.solvers.calculix.solver import CalculiX
from beamsweep.solvers.opensees.solver import OpenSees
from beamsweep.solvers.templating import Templates
from tests.solvers.references import HARDENING
from tests.solvers.solving import case_of, peak

BEAM = Beam(Section.symmetric(1100, 550, 40, 20), 12_000, HARDENING, ResidualStress("eccs-welded"))


@pytest.mark.parametrize(
    "changes",
    [
        {"length": 5000},  # it hardens long after first yield
        {"length": 45_000},  # it twists far before its peak
        {"residual_stress": None},
        {"residual_stress": ResidualStress("eccs-rolled")},
        {"residual_stress": ResidualStress("flame-cut")},
        {"residual_stress": ResidualStress(flange=((0, 1), (0.5, 1), (0.5, -1), (1, -1)))},
        {"load": Load(end_moments=(1, 0))},
        {"axial": 1e5},
    ],
)
def test_other_beams_keep_the_usual_steps(changes):
    assert peaks_at_first_yield(BEAM, "solid")
    assert not peaks_at_first_yield(replace(BEAM, **changes), "solid")


@pytest.mark.opensees
@pytest.mark.calculix
@pytest.mark.parametrize("length", [12_000, 16_000])
def test_one_pass_finds_the_peak_of_opensees(length, tmp_path):
    beam = replace(BEAM, length=length)
    expected = peak(OpenSees(), beam)
    moment, _ = first_yield(beam)
    assert moment / 1e6 == pytest.approx(expected, rel=0.03)

    solver = CalculiX()
    answer = solver.solve(case_of(solver, beam), Templates(), Attempt(tmp_path))
    assert answer.values["m_max_knm"] == pytest.approx(expected, rel=0.02)
    assert len(list(tmp_path.glob("*.inp"))) == 1
