"""A later pass looks more closely at the path of the one before, and must not stray from it."""

import numpy as np
import pytest

from beamsweep.beam.catalogue import lookup
from beamsweep.beam.details import ResidualStress
from beamsweep.beam.load import MIDSPAN_POINT, Load
from beamsweep.beam.member import Beam
from beamsweep.beam.section import Section
from beamsweep.runner.process.attempt import Attempt
from beamsweep.solvers.calculix import passes, reading
from beamsweep.solvers.calculix.deck import CalculixDeck
from beamsweep.solvers.calculix.solver import CalculiX
from beamsweep.solvers.steps import keeps_falling
from beamsweep.solvers.templating import Templates
from tests.solvers.references import HARDENING
from tests.solvers.solving import case_of


@pytest.mark.calculix
def test_a_closer_look_finds_no_lower_a_peak(tmp_path, monkeypatch):
    """This beam hardens for long. One long step across that stretch would leave its peak 2% low."""
    monkeypatch.setattr(passes, "SLACK", 0.003)  # so that one pass is not enough
    girder = Section.symmetric(1800, 550, 50, 20)
    welds = ResidualStress("eccs-welded")
    beam = Beam(girder, 8000, HARDENING, welds, load=MIDSPAN_POINT, load_height="bottom-flange")
    solver = CalculiX()
    case = case_of(solver, beam)
    solver.solve(case, Templates(), Attempt(tmp_path))

    first, second, *_ = reading.histories(CalculixDeck(case), tmp_path)
    assert second.factors.max() == pytest.approx(first.factors.max(), rel=0.005)


@pytest.mark.calculix
def test_one_more_step_after_a_sudden_fall_finds_the_peak_that_a_second_pass_would(tmp_path, monkeypatch):
    welds = ResidualStress("eccs-welded")
    beam = Beam(lookup("WWF1200x418"), 18_000, HARDENING, welds, load=Load(end_moments=(1, 0.5)))
    solver = CalculiX()
    case = case_of(solver, beam)

    def passes_in(folder):
        folder.mkdir()
        solver.solve(case, Templates(), Attempt(folder))
        return reading.histories(CalculixDeck(case), folder)

    [only] = passes_in(tmp_path / "default")
    assert only.factors.argmax() == len(only.factors) - 2
    monkeypatch.setattr(passes, "SLACK", 0.002)
    _, *closer = passes_in(tmp_path / "closer")
    assert only.factors.max() == pytest.approx(closer[-1].factors.max(), rel=0.002)


@pytest.mark.parametrize(("last", "expected"), [(85, True), (91, True), (94, False), (97, False)])
def test_a_fall_onto_a_plateau_does_not_bound_the_peak(last, expected):
    assert keeps_falling(np.arange(4.0), np.array([90, 100, 95, last])) is expected
