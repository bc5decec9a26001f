"""The 3-D models against statics and geometry, without a solver."""

from dataclasses import replace

import numpy as np
import pytest

from beamsweep.beam.details import (
    Brace,
    InclinedStiffeners,
    LocalImperfection,
    ResidualStress,
    Size,
    Stiffeners,
    Supports,
)
from beamsweep.beam.load import AXIAL, MIDSPAN_POINT, TIP_POINT, UDL, Load
from beamsweep.beam.material import Material
from beamsweep.beam.member import Beam
from beamsweep.beam.section import Delta, Section
from beamsweep.cases.case import Mesh
from beamsweep.solvers.fe import scope
from beamsweep.solvers.fe.equations import reduced
from beamsweep.solvers.fe.model import BeamModel

SECTION = Section.symmetric(600, 200, 20, 10)
BEAM = Beam(SECTION, 6000, Material(350))
AREA = 2 * 200 * 20 + 560 * 10
WHOLE = Mesh(symmetry=False)
ELEMENTS = ("solid", "shell8", "shell4")
LEGS = InclinedStiffeners(location=0.2, angle=45, width=80, thickness=10)
DELTA = replace(SECTION, delta=Delta(bd=130, hd=80, td=8))


def volumes(model, part):
    """By the Jacobian at each brick's centre, which is exact for a prism."""
    corners = model.grid.nodes[part.nodes[:, :8] - 1]
    signs = np.array([(a, b, c) for c in (-1, 1) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
    return np.linalg.det(signs.T @ corners / 4)


@pytest.mark.parametrize(
    ("changes", "volume"),
    [
        ({}, AREA * 6000),
        ({"load": UDL, "residual_stress": ResidualStress("eccs-welded")}, AREA * 6000),
        ({"section": replace(SECTION, taper=((0, 600), (1, 300)))}, (AREA - 1500) * 6000),
        ({"section": DELTA}, (AREA + 2 * 100 * 8) * 6000),
        ({"stiffeners": Stiffeners(supports=True, thickness=12)}, AREA * 6000 + 2 * 12 * 190 * 560),
        ({"inclined_stiffeners": LEGS}, AREA * 6000 + 8 * 80 * 10 * 560 * 2**0.5),
    ],
)
def test_bricks_fill_the_steel(changes, volume):
    model = BeamModel(replace(BEAM, **changes), WHOLE, "solid")
    each = np.concatenate([volumes(model, part) for part in model.parts])
    assert each.min() > 0
    assert each.sum() == pytest.approx(volume, rel=1e-3)


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize(
    "changes",
    [{"section": DELTA}, {"inclined_stiffeners": LEGS, "stiffeners": Stiffeners(True, thickness=12)}],
)
def test_added_plates_are_welded_to_the_web_and_a_flange(element, changes):
    model = BeamModel(replace(BEAM, **changes), WHOLE, element)
    nodes = {part.name: set(part.nodes.ravel().tolist()) for part in model.parts}
    added = nodes.keys() - {"TOP", "WEB", "BOTTOM"}
    assert added
    for name in added:
        assert nodes[name] & nodes["WEB"]
        assert nodes[name] & nodes["TOP"]
    assert len(np.unique(model.grid.nodes.round(2), axis=0)) == len(model.grid.nodes)


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize(
    ("changes", "total", "position"),
    [
        ({"load": UDL}, 8 / 6000, 3000),
        ({"load": UDL, "inclined_stiffeners": LEGS}, 8 / 6000, 3000),
        ({"load": MIDSPAN_POINT}, 4 / 6000, 3000),
        ({"load": Load(points=(0.25,))}, 16 / 3 / 6000, 1500),
        ({"load": TIP_POINT, "supports": Supports(cantilever=True)}, 1 / 6000, 6000),
    ],
)
@pytest.mark.parametrize(("height", "level"), [("top-flange", 300), ("shear-centre", 0), (-450.0, -450)])
def test_loads_have_the_right_resultant(element, changes, total, position, height, level):
    model = BeamModel(replace(BEAM, load_height=height, **changes), WHOLE, element)
    forces = np.array(list(model.loads.values()))
    places = model.grid.nodes[[node - 1 for node, _ in model.loads]]
    assert forces.sum() == pytest.approx(-total)
    assert forces @ places / forces.sum() == pytest.approx([position, level, 0], abs=1e-4)


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize(
    ("section", "pattern"), [(SECTION, "flame-cut"), (replace(SECTION, bf_bottom=140), "young")]
)
def test_residual_stresses_balance(element, section, pattern):
    model = BeamModel(replace(BEAM, section=section, residual_stress=ResidualStress(pattern)), WHOLE, element)
    stress = np.concatenate([part.stress[: len(part.stress) // model.grid.last] for part in model.parts])
    force = stress.mean(axis=1) @ [strip.area for strip in model.grid.section.strips]
    assert abs(stress).max() > 100
    assert force == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("element", ELEMENTS)
def test_imperfections_have_their_stated_sizes(element):
    waves = LocalImperfection(web=Size(1 / 140, relative=True), flange=Size(2.0))
    model = BeamModel(replace(BEAM, local_imperfection=waves), Mesh(along=44, symmetry=False), element)
    straight = model.nodes(swept=False, waved=False)
    on_mid_plane = abs(straight[:, 1] - 290) < 1e-6
    assert (model.nodes(waved=False) - straight)[on_mid_plane, 2].max() == pytest.approx(6, rel=0.002)
    assert abs(model.nodes(swept=False) - straight).max(axis=0) == pytest.approx([0, 2, 4])


@pytest.mark.parametrize("element", ELEMENTS)
def test_each_equation_owns_its_first_term(element):
    braces = (Brace(0.25, "web"), Brace(0.5, "section"), Brace(0.75, "top-flange", stiffness=100))
    stiffeners = Stiffeners(supports=True, positions=(0.25, 0.5, 0.75))
    model = BeamModel(replace(BEAM, braces=braces, stiffeners=stiffeners), WHOLE, element)
    used = [dof for equation in model.equations for dof in equation]
    assert not model.fixed & set(used)
    assert all(used.count(next(iter(equation))) == 1 for equation in model.equations)


def test_elimination_keeps_the_constraints_and_drops_repeats():
    a, b, c, d = ((node, 1) for node in range(4))
    given = [{a: 1, b: -2}, {b: 1, c: -3, d: 5}, {a: 1, c: -6}]
    assert reduced(given, fixed={d}) == [{a: 1, c: -6}, {b: 1, c: -3}]


def test_a_slender_web_gets_a_finer_mesh_and_a_warning():
    stocky, slender = (Beam(Section.symmetric(1500, 400, 30, tw), 6000, Material(350)) for tw in (25, 8))
    assert BeamModel(slender, WHOLE, "solid").grid.last > 2 * BeamModel(stocky, WHOLE, "solid").grid.last
    assert not scope.warnings(stocky)
    assert "slender web" in scope.warnings(slender)[0]


@pytest.mark.parametrize(
    ("section", "load", "is_warned"),
    [
        # A plate buckles at 4 x 0.9 E (t / b)^2, which is a quarter of 350 MPa at b / t = 91.
        (Section.box(400, 400, 4, 4), AXIAL, True),
        (Section.box(320, 320, 4, 4), AXIAL, False),
        (Section.box(300, 400, 4, 8), UDL, True),
        (Section.symmetric(840, 400, 20, 8), AXIAL, True),
        (Section.symmetric(840, 400, 20, 8), UDL, False),
    ],
)
def test_a_plate_that_buckles_long_before_the_peak_is_warned_of(section, load, is_warned):
    warnings = scope.warnings(Beam(section, 3000, Material(350), load=load))
    assert any("fine mesh" in warning for warning in warnings) == is_warned


def test_the_study_can_set_the_mesh():
    grid = BeamModel(BEAM, Mesh(along=20, flange=3, web=6, symmetry=False), "shell8").grid
    assert (grid.last, len(grid.section.strips)) == (20, 4 * 3 + 6)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"section": DELTA, "stiffeners": Stiffeners(True, thickness=8)}, "ideal stiffeners"),
        ({"section": replace(SECTION, delta=Delta(200, 80, 8))}, "mesh.element: shell"),
        ({"inclined_stiffeners": LEGS, "load": Load(points=(0.25,))}, "among the inclined stiffeners"),
        ({"stiffeners": Stiffeners(positions=(0.5, 0.502), thickness=12)}, "within a stiffener"),
    ],
)
def test_what_cannot_be_meshed_is_refused(changes, cause):
    assert cause in scope.refusal(replace(BEAM, **changes), Mesh(), "solid")


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize("mesh", [Mesh(along=10_000, refine=20), Mesh(flange=5000, web=5000, along=100)])
def test_a_mesh_too_large_to_write_is_refused(element, mesh):
    assert "the limit is 500,000" in scope.refusal(BEAM, mesh, element)
    assert scope.refusal(BEAM, Mesh(refine=3), element) is None
