"""The patterns against their definitions, and their way onto a mesh."""

from dataclasses import replace

import numpy as np
import pytest

from beamsweep.beam.details import ResidualStress
from beamsweep.beam.material import Material
from beamsweep.beam.member import Beam
from beamsweep.beam.residual import balance, balancing_shift, corners, fit, stress_profiles, with_steps
from beamsweep.beam.section import Delta, Section

BEAM = Beam(Section.symmetric(1200, 300, 25, 16), 8000, Material(350))
DELTA = replace(Section.symmetric(590, 300, 25, 13), delta=Delta(200, 180, 14))
R = 1150 * 16 / (2 * 300 * 25)


def stressed(*args, section=BEAM.section, **fields):
    return replace(BEAM, section=section, residual_stress=ResidualStress(*args, **fields))


def stress_at(beam, plate, t):
    return np.interp(t, *np.array(stress_profiles(beam)[plate]).T)


@pytest.mark.parametrize(
    ("pattern", "flange_centre", "tip", "web_centre", "web_end"),
    [
        ("galambos-ketter", 105 * 7500 / 25900, -105, 105 * 7500 / 25900, 105 * 7500 / 25900),
        ("eccs-rolled", 105, -105, -105, 105),
        ("eccs-welded", 350, -87.5, -87.5, 350),
        ("best-fit-prawel", 175, -87.5, -61.6, 350),
        ("young", 100 * (0.7 + R), -165 * (1 - R / 1.2), -100 * (1.5 + R / 1.2), 100 * (0.7 + R)),
        ("flame-cut", 350, 245, -87.5, 350),
    ],
)
def test_patterns_at_the_plates_centres_and_edges(pattern, flange_centre, tip, web_centre, web_end):
    beam = stressed(pattern)
    for flange in ("top", "bottom"):
        assert stress_at(beam, flange, [-1, 0, 1]) == pytest.approx([tip, flange_centre, tip])
    assert stress_at(beam, "web", [-1, 0, 1]) == pytest.approx([web_end, web_centre, web_end])


def test_a_squat_rolled_section_has_the_higher_stresses():
    assert stress_at(stressed("eccs-rolled", section=Section.symmetric(300, 300, 19, 11)), "top", 1) == -175


@pytest.mark.parametrize(
    "pattern", ["galambos-ketter", "eccs-rolled", "eccs-welded", "best-fit-prawel", "flame-cut"]
)
def test_patterns_balance_as_they_stand(pattern):
    assert balancing_shift(stressed(pattern)) < 0.001


def test_each_plate_of_a_delta_girder_balances_by_itself():
    for profile in stress_profiles(stressed("delta-welded", section=DELTA)).values():
        assert sum(fit(profile, -1, 1)) / 2 == pytest.approx(0, abs=1e-9)
        assert max(stress for _, stress in profile) == 350


def test_the_shift_of_an_unbalanced_pattern_is_its_mean_stress():
    beam = stressed(flange=((0, -0.2), (1, -0.2)))
    assert balancing_shift(beam) == pytest.approx(0.2 * 15000 / 33400)


def test_scale_a_whole_plate_and_a_bottom_flange_of_its_own():
    beam = stressed(scale=0.5, flange=((-1, -0.4), (1, 0.4)), bottom_flange=((0, 0.2), (1, -0.2)))
    assert stress_at(beam, "top", [-1, 1]) == pytest.approx([-70, 70])
    assert stress_at(beam, "bottom", [-1, 0, 1]) == pytest.approx([-35, 35, -35])
    assert stress_at(beam, "web", 0.3) == 0


def test_a_fitted_line_keeps_the_force_and_moment_of_a_step():
    step = ((-1, 0), (0, 0), (0, 100), (1, 100))
    assert fit(step, -1, 1) == pytest.approx((-25, 125))
    assert fit(step, 0, 0.5) == pytest.approx((100, 100))


def test_a_narrow_ramp_becomes_a_step_with_the_same_force():
    weld = ((-1, -100), (-0.3, -100), (-0.2, 300), (0.2, 300), (0.3, -100), (1, -100))
    stepped = with_steps(weld, widest_ramp=0.11)
    assert [t for t, _ in stepped] == pytest.approx([-1, -0.25, -0.25, 0.25, 0.25, 1], abs=1e-6)
    assert fit(stepped, -0.25, 0.25) == pytest.approx((300, 300), abs=0.01)
    assert fit(stepped, -1, 1) == pytest.approx((0, 0), abs=0.01)


@pytest.mark.parametrize(
    "profile",
    [
        ((-1, 0), (0, 0), (0.2, 100), (1, 100)),  # too wide
        ((-1, 0), (0, 50), (0.1, 100), (1, 100)),  # part of a longer slope
    ],
)
def test_other_slopes_stay(profile):
    assert with_steps(profile, widest_ramp=0.11) == profile


def test_corners_are_where_the_pattern_kinks():
    profile = stress_profiles(stressed("eccs-welded"))["top"]
    assert corners(profile, 1.0) == [-0.25, -0.15, 0, 0.15, 0.25]


def test_balancing_leaves_no_force_or_moment_and_stays_below_yield():
    random = np.random.default_rng(1)
    y, z, area = random.uniform(1, 100, (3, 60))
    stress = np.where(y > 90, 350, random.uniform(-250, 50, 60))
    balanced = balance(stress, area, y, z, np.full(60, 350.0))
    assert abs(balanced).max() <= 350 * (1 + 1e-9)
    assert np.stack([area, area * y, area * z]) @ balanced == pytest.approx([0, 0, 0], abs=1e-4)
