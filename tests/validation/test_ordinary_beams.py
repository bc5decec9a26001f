"""OpenSees against CalculiX on the seeded samples of scripts/compare_solvers.py."""

import pandas as pd
import pytest

import beamsweep
from beamsweep.solvers.opensees.warnings import warnings
from beamsweep.study.loader import load_study
from scripts.compare_solvers import CHECKING_SEED, side_by_side, summary, table_path
from scripts.ordinary_beams import sample_study
from tests.validation.studies import among


def test_todays_warnings_catch_the_beams_of_the_second_seed_on_which_the_solvers_part():
    table = pd.read_csv(table_path(CHECKING_SEED))
    cases = load_study(sample_study(CHECKING_SEED)).cases
    assert table["case_id"].tolist() == [case.case_id for case in cases]
    errors = table["ratio"] - 1
    trusted = errors[[not warnings(case.beam) for case in cases]].dropna().abs()
    after_solving = table["warnings"].str.contains("large twist|above the elastic", na=False)
    has_peaks = table["status_opensees"].eq("peak") & table["status_calculix"].eq("peak")
    assert has_peaks.mean() > 0.85
    assert abs(errors[has_peaks].mean()) < 0.015  # a load at a limit of strain or twist is no strength
    assert len(trusted) > 0.75 * len(table)
    assert (trusted <= 0.03).mean() >= 0.95
    assert trusted[~after_solving].max() <= 0.05


@pytest.mark.opensees
@pytest.mark.calculix
def test_beams_solved_afresh_give_the_kept_comparison(tmp_path):
    kept = pd.read_csv(table_path(1))
    kept = kept[kept["load"].eq("uniform-moment") & kept["supports"].eq("fork")].tail(2)
    opensees, calculix = (
        beamsweep.run(
            sample_study(1), tmp_path, solver=solver, only=[among(kept)], jobs=1, report=False, progress=False
        )
        for solver in ("opensees", "calculix")
    )
    table = side_by_side(opensees, calculix)
    for column in ("m_opensees_knm", "m_calculix_knm"):
        assert table[column].tolist() == pytest.approx(kept[column].tolist(), rel=0.005)
    assert summary(table).startswith("2 of 2 beams")
