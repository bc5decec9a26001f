"""Naming a code, its settings, and codes from other packages."""

import sys

import pytest

import beamsweep
from beamsweep.codes import registry
from beamsweep.codes.choice import CodeChoice
from beamsweep.errors import SetupError, StudyError
from tests.codes.beams import answer, beam, read_entry

PLUGIN = """
from beamsweep.codes.base import Code, Option, Resistance

OPTIONS = {"knm": Option(bounds=(0, 9))}
FLAT = Code("Flat", lambda beam, choice: Resistance(choice.number("knm", 1) * 1e6), OPTIONS)
FAULTY = Code("Faulty", lambda beam, choice: 1 / 0)
OF_SWEEP = Code("Of the sweep", lambda beam, choice: Resistance(1e6 * beam.imperfection.amplitude.of(0)))
"""
ENTRY_POINTS = """
[beamsweep.codes]
flat = other_codes:FLAT
faulty = other_codes:FAULTY
of-sweep = other_codes:OF_SWEEP
missing = other_codes:MISSING
eccs = other_codes:FLAT
"""


@pytest.mark.parametrize("name", ["csa-s16-19", "CSA S16:19", "csa_s16_19"])
def test_spellings(name):
    assert read_entry(name).column == "csa_s16_19"


def test_a_variant_survives_the_results_folder():
    choice = read_entry(
        {"code": "CSA S16-14", "Load-Height Rule": None, "moment_factor": "Wong Driver", "as": "CSA plain"}
    )
    assert choice.column == "csa_plain"
    assert dict(choice.options) == {"load_height_rule": "none", "moment_factor": "wong-driver"}
    assert CodeChoice.from_json(choice.to_json()) == choice


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("aisc-360", "Did you mean aisc-360-10 or aisc-360-16 or aisc-360-22"),
        ("csa-s16-91", "Did you mean csa-s16-19"),
        (7, "7 is not a known code"),
        (["eccs"], "is not a code"),
        ("en1993-1-1", "Did you mean en1993-2005-general or en1993-2005-special or en1993-2022\\?"),
        ("EN 1993-1-1:2005", "Did you mean en1993-2005-general or en1993-2005-special\\?"),
        ("EC3", "Did you mean en1993-2005-general"),
        ("EN 1993-1-4:2006", "Did you mean en1993-1-4\\?"),
        ({"as": "mine"}, "needs `code`"),
        ({"code": "eccs", "moment_facter": 1}, "Did you mean moment_factor"),
        ({"code": "eccs", "alpha": 0.3}, "alpha is not a setting of eccs"),
        ({"code": "eccs", "n": 99}, "from 0.5 to 10"),
        ({"code": "eccs", "n": float("nan")}, "from 0.5 to 10"),
        ({"code": "eccs", "load_height_rule": "helwg"}, "Did you mean helwig"),
        ({"code": "eccs", "as": "max"}, "cannot label"),
        ({"code": "eccs", "n": 2, "N": 3}, "is repeated"),
    ],
)
def test_a_wrong_entry_is_refused_with_a_hint(entry, message):
    with pytest.raises(StudyError, match=message):
        read_entry(entry)


@pytest.fixture
def other_package(tmp_path, monkeypatch):
    (tmp_path / "other_codes.py").write_text(PLUGIN)
    (info := tmp_path / "other_codes-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Name: other-codes\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(ENTRY_POINTS)
    monkeypatch.syspath_prepend(tmp_path)
    registry._installed.cache_clear()
    yield
    sys.modules.pop("other_codes", None)
    registry._installed.cache_clear()
    registry.code_named.cache_clear()


def test_codes_of_another_package(other_package):
    assert answer("flat", beam(), knm=3).moment == 3e6
    assert answer("flat", beam(), knm=0).reason == "flat failed: ValueError: its resistance is 0.0"
    assert answer("faulty", beam()).reason == "faulty failed: ZeroDivisionError: division by zero"
    assert registry.code_named("eccs").title == "ECCS"
    with pytest.raises(SetupError, match="does not load"):
        read_entry({"code": "missing"})


def test_a_code_that_reads_the_imperfection_is_given_each_cases_own(other_package, tmp_path):
    study = {
        "name": "sweeps",
        "solver": "none",
        "base": {"section": "IPE 300", "length": "5 m", "material": "S355"},
        "sweep": {"imperfection": ["3 mm", "7 mm"]},
        "codes": ["eccs", "of-sweep", {"as": "mine", "formula": "2 * m_of_sweep"}],
    }
    table = beamsweep.run(study, tmp_path / "out", report=False, progress=False)
    assert table["m_of_sweep_knm"].tolist() == [3, 7]
    assert table["m_mine_knm"].tolist() == [6, 14]
