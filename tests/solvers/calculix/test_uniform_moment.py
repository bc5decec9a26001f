"""A plain beam under uniform moment has the leanest mesh, which must cost it no accuracy."""

from dataclasses import replace

import pytest

from beamsweep.beam.details import ResidualStress, Stiffeners
from beamsweep.beam.load import Load
from beamsweep.beam.material import Material
from beamsweep.beam.member import Beam
from beamsweep.beam.residual import stress_profiles
from beamsweep.beam.section import Section
from beamsweep.cases.case import Mesh
from beamsweep.solvers.calculix.solver import CalculiX
from beamsweep.solvers.fe.model import BeamModel
from tests.solvers.references import GIRDER, HARDENING
from tests.solvers.solving import case_of, peak

SOLVER = CalculiX()
WELDED = Beam(GIRDER, 6000, HARDENING, ResidualStress("eccs-welded"))
HOGGING = Load(end_moments=(-1, -1))


def strips_of(beam, plate, **mesh):
    section = BeamModel(beam, Mesh(**mesh), "solid").grid.section
    return [strip for strip in section.strips if strip.plate == plate]


@pytest.mark.parametrize(("beam", "compressed"), [(WELDED, "top"), (replace(WELDED, load=HOGGING), "bottom")])
def test_the_compression_flange_has_a_line_at_each_corner_of_its_pattern(beam, compressed):
    lines = [strip.t[0] for strip in strips_of(beam, compressed)]
    assert lines == pytest.approx([-1, -0.25, -0.15, -16 / 300, 16 / 300, 0.15, 0.25])


def test_a_mesh_that_is_asked_for_is_the_same_in_both_flanges():
    top, bottom = (strips_of(WELDED, plate, flange=3) for plate in ("top", "bottom"))
    assert [strip.t for strip in bottom] == [strip.t for strip in top]


@pytest.mark.parametrize("plate", ["top", "bottom"])
def test_a_flame_cut_edge_keeps_its_line(plate):
    """Smeared over the outstand, this narrow block of tension moves the peak by up to 1%."""
    beam = Beam(Section.symmetric(1800, 500, 30, 20), 6000, HARDENING, ResidualStress("flame-cut"))
    edge_of_block, _ = stress_profiles(beam)[plate][1]
    assert strips_of(beam, plate)[0].t == pytest.approx((-1, edge_of_block))


def test_the_methods_say_how_lean_the_mesh_may_be():
    assert "A stocky web had as few as 2" in SOLVER.method(case_of(SOLVER, WELDED))
    assert "as few as" not in SOLVER.method(case_of(SOLVER, WELDED, web=8))


@pytest.mark.calculix
def test_hogging_is_sagging_upside_down():
    assert peak(SOLVER, replace(WELDED, load=HOGGING)) == pytest.approx(peak(SOLVER, WELDED), rel=0.002)


@pytest.mark.calculix
def test_a_beam_that_twists_far_has_enough_elements_along_it():
    """With the usual six, its peak is over 1% too high."""
    end_plates = Stiffeners(supports=True, thickness=12)
    beam = Beam(Section.symmetric(1100, 310, 30, 30), 21_500, Material(460), stiffeners=end_plates)
    assert peak(SOLVER, beam) == pytest.approx(peak(SOLVER, beam, along=20), rel=0.01)
