"""Each warning comes with its cause, and goes with its cure. tests/validation checks the calibration."""

from dataclasses import replace

import pytest

from beamsweep.beam.details import ResidualStress, Stiffeners, Supports
from beamsweep.beam.load import MIDSPAN_POINT, UDL, Load
from beamsweep.beam.material import Material, RambergOsgood
from beamsweep.beam.member import Beam
from beamsweep.beam.section import Section
from beamsweep.solvers.opensees.warnings import warnings

STEEL = Material(350)
ORDINARY = Beam(Section.symmetric(500, 200, 16, 10), 5000, STEEL)
THIN_BOTTOM_FLANGE = Section(500, 200, 16, 10, bf_bottom=300, tf_bottom=8)
THIN_WEB = Section.symmetric(1000, 300, 25, 9)
HOGGING = Load(end_moments=(-1, -1))


@pytest.mark.parametrize(
    ("words", "changes", "cure"),
    [
        ("a flange", {"section": Section.symmetric(500, 300, 10, 10)}, {"length": 20_000}),
        ("a flange", {"section": THIN_BOTTOM_FLANGE, "load": HOGGING}, {"load": ORDINARY.load}),
        ("the web (h/w", {"section": THIN_WEB}, {"length": 15_000}),
        (
            "residual stress alone",
            {
                "section": replace(THIN_WEB, tw=4),
                "length": 50_000,
                "residual_stress": ResidualStress("eccs-welded"),
            },
            {"residual_stress": None},
        ),
        ("high shear", {"load": Load(end_moments=(1, -0.7)), "length": 2100}, {"length": 9000}),
        ("double curvature", {"load": Load(end_moments=(-0.8, 1)), "length": 9000}, {"plane": "major"}),
        ("double curvature", {"load": Load(end_moments=(1, -1)), "length": 9000}, {"load": ORDINARY.load}),
        ("thin web in shear", {"section": THIN_WEB, "length": 12_000, "load": UDL}, {"load": ORDINARY.load}),
        (
            "point load with no stiffener",
            {"load": MIDSPAN_POINT, "load_height": "top-flange"},
            {"stiffeners": Stiffeners(loads=True)},
        ),
        (
            "cantilever's tip",
            {"supports": Supports(cantilever=True), "load": UDL, "load_height": "top-flange", "length": 7000},
            {"stiffeners": Stiffeners(positions=(1.0,))},
        ),
        ("short, deep span", {"length": 1200}, {"length": 2000}),
        ("rounded curve", {"material": Material(350, curve=RambergOsgood(7))}, {"material": STEEL}),
        (
            "thick flanges",
            {"section": Section.symmetric(600, 150, 40, 10), "length": 15_000},
            {"length": 2000},
        ),
    ],
)
def test_a_warning_and_its_cure(words, changes, cure):
    beam = replace(ORDINARY, **changes)
    (warning,) = warnings(beam)
    assert words in warning
    assert warnings(replace(beam, **cure)) == []
