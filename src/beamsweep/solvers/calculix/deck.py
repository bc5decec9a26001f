"""Everything that the CalculiX templates print."""

from collections.abc import Iterator

from beamsweep.beam.residual import through_wall_stress
from beamsweep.beam.slenderness import reference_factor
from beamsweep.beam.statics import is_uniform
from beamsweep.cases.case import Case
from beamsweep.solvers.base import beam_of
from beamsweep.solvers.calculix import drive
from beamsweep.solvers.calculix.load_tie import load_tie
from beamsweep.solvers.fe.density import Element, is_solid_beam_in_shear
from beamsweep.solvers.fe.equations import X, reduced
from beamsweep.solvers.fe.gauges import Gauges
from beamsweep.solvers.fe.model import BeamModel
from beamsweep.solvers.fe.plate_buckling import slender_plates
from beamsweep.solvers.path import has_axial_force

# Which of an element's two Gauss points across its strip each of the eight integration points lies on.
_ACROSS = (0, 0, 1, 1, 0, 0, 1, 1)
# How far each lies towards a tube's outer face, over half the thickness.
_OUTWARD = (3**-0.5,) * 4 + (-(3**-0.5),) * 4


def element_of(case: Case) -> Element:
    return "shell8" if case.settings.mesh.element == "shell" else "solid"


class CalculixDeck:
    def __init__(self, case: Case) -> None:
        self.beam = beam_of(case)
        self.settings = case.settings
        self.buckling = case.settings.analysis == "buckling"
        element = element_of(case)
        self.solid = element == "solid"
        self.in_shear = is_solid_beam_in_shear(self.beam, element)
        self.model = BeamModel(self.beam, case.settings.mesh, element, buckling=self.buckling)
        self.coordinates = self.model.nodes(swept=not self.buckling, waved=not self.buckling)
        self.gauges = Gauges(self.model, self.coordinates)
        self.reference = reference_factor(self.beam)
        self.equations = self.model.equations
        if not self.buckling:
            self._add_drive()

    def _add_drive(self) -> None:
        """Ties the load pattern to the node LOAD. The module `drive` says how that is driven."""
        model = self.model
        self.arm = 1 / sum(map(abs, model.loads.values()))  # the load factor over the spring's force
        self.load_node = model.attachments.add_helper("LOAD", X)
        self.drive_node = model.attachments.add_helper("DRIVE", X)

        followers = [self.load_node]
        if self.beam.axial:  # this takes up what the held force does to the pattern, and is then fixed
            followers.append(model.attachments.add_helper("ORIGIN", X))
        pattern = {dof: force * self.arm for dof, force in model.loads.items()}
        ties = load_tie(model, pattern, followers)
        self.equations = reduced([*model.equations, *ties], model.fixed)

        share_of_span = 0.5 if model.half else 1.0
        self.flexibility = drive.flexibility(self.beam) * share_of_span * self.arm**2  # at LOAD, in mm/N
        self.unit = self.flexibility * self.reference / self.arm  # LOAD's travel to the reference factor

    @property
    def residual_tolerance(self) -> float:
        """The largest residual over the mean nodal force.

        In a beam it acts through a plate's thickness and hardly moves the peak, unless that plate buckles.
        A column needs it small.
        """
        refine = self.settings.mesh.refine
        if is_uniform(self.beam) and not has_axial_force(self.beam) and refine >= 1:
            return 0.1 / refine**5
        if self.in_shear and refine >= 1:
            return (0.04 if slender_plates(self.beam) else 0.3) / refine**3
        return 0.005 / refine

    @property
    def holding_times(self) -> tuple[float, float]:
        """The times at which the step of the held force starts and ends. Without one, they are the same."""
        start = 1.0 if self.beam.residual_stress else 0.0
        return start, start + 1 if self.beam.axial else start

    @property
    def element_count(self) -> int:
        return self.model.grid.element_count

    @property
    def spare_node(self) -> int:
        """The first number that no node has."""
        return len(self.coordinates) + len(self.model.helpers) + 1

    def initial_strains(self) -> Iterator[tuple[int, int, float, float]]:
        """Element, integration point, and the strains along and across the span that leave the stress."""
        steel = self.beam.material
        at_outer_face = through_wall_stress(self.beam)
        for part in self.model.parts:
            for element, stresses in zip(part.numbers.tolist(), part.stress.tolist(), strict=True):
                if not (any(stresses) or at_outer_face):
                    continue
                at_points = [
                    stresses[side] + outward * at_outer_face
                    for side, outward in zip(_ACROSS, _OUTWARD, strict=True)
                ]
                strains = {stress: steel.strain_at(stress, part.plate) for stress in set(at_points)}
                for point, stress in enumerate(at_points, 1):
                    elastic = stress / steel.e
                    plastic = strains[stress] - elastic
                    yield element, point, -strains[stress], steel.nu * elastic + plastic / 2
