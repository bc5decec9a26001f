"""A later pass looks more closely at the path of the one before, and must not stray from it."""

import pytest

from beamsweep.beam.details import ResidualStress
from beamsweep.beam.load import MIDSPAN_POINT
from beamsweep.beam.member import Beam
from beamsweep.beam.section import Section
from beamsweep.runner.process.attempt import Attempt
from beamsweep.solvers.calculix import passes, reading
from beamsweep.solvers.calculix.deck import CalculixDeck
from beamsweep.solvers.calculix.solver import CalculiX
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
