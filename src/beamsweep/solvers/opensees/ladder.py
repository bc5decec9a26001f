"""The ladder: three lines of plate elements, tied by posts. It holds all that the template prints."""

from itertools import pairwise
from typing import NamedTuple

from beamsweep.beam.loading import loading
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import properties
from beamsweep.cases.case import Settings
from beamsweep.solvers.opensees.fibres import PlateFibres, fibre_sections
from beamsweep.solvers.opensees.loads import nodal_loads
from beamsweep.solvers.opensees.numbering import BOTTOM, LINES, TOP, WEB, node_number
from beamsweep.solvers.opensees.posts import ladder_posts
from beamsweep.solvers.opensees.restraints import add_restraints
from beamsweep.solvers.opensees.skeleton import Skeleton
from beamsweep.solvers.path import has_axial_force


class PlateElement(NamedTuple):
    start: int
    end: int
    section: int
    initial_twist: float


class ShearTie(NamedTuple):
    start: int
    end: int
    inertia: float


class Ladder(Skeleton):
    def __init__(self, beam: Beam, settings: Settings) -> None:
        super().__init__(beam, settings)
        self.mesh = settings.mesh
        self.sections: list[PlateFibres] = []
        self.plates: list[PlateElement] = []
        self.shear_ties: list[ShearTie] = []
        self.posts += ladder_posts(beam, self.x, self.widths, self.distorts)
        self._add_plates()
        if _stiffness_in_plane_matters(beam):
            self._add_shear_ties()
        add_restraints(self)
        applied = loading(beam)
        self.held = nodal_loads(self, applied.held)
        self.growing = nodal_loads(self, applied.growing)

    def plate_fibres(self, bay: int, line: int) -> PlateFibres:
        """Only a tapered beam has sections of its own in each bay."""
        first = len(LINES) * bay if self.beam.section.taper else 0
        return self.sections[first + line]

    def _add_plates(self) -> None:
        for left, (start, end) in enumerate(pairwise(self.x)):
            right = left + 1
            if self.beam.section.taper or not self.sections:
                self.sections += fibre_sections(self.beam, (start + end) / 2, self.mesh)
            first_section = len(self.sections) - len(LINES) + 1
            twist = float(self.shape.twist[left] + self.shape.twist[right]) / 2
            # The element measures twist from its first node, which errs in proportion to its length and its
            # own major-axis moment. Half the web runs each way, which cancels that.
            runs = ((BOTTOM, right, left), (WEB, right, left), (WEB, left, right), (TOP, left, right))
            for line, first, second in runs:
                nodes = node_number(first, line), node_number(second, line)
                self.plates.append(PlateElement(*nodes, section=first_section + line, initial_twist=twist))

    def _add_shear_ties(self) -> None:
        """A flange's force is constant in a bay, which leaves all of the shear to the web's line.

        That makes the ladder too flexible in its plane, and lets it buckle in shear once the web yields.
        A tie with the flanges' part of the inertia gives each bay the stiffness of beam theory.
        """
        for left, (start, end) in enumerate(pairwise(self.x)):
            section = self.beam.section.at((start + end) / 2)
            inertia = properties(section).ix - section.tw * section.h**3 / 12
            self.shear_ties.append(ShearTie(node_number(left, WEB), node_number(left + 1, WEB), inertia))


def _stiffness_in_plane_matters(beam: Beam) -> bool:
    """Say whether the deflection in the web's plane changes the moments, or is all that the member does."""
    is_restrained = beam.supports.left.major_bending or beam.supports.right.major_bending
    return has_axial_force(beam) or beam.plane == "major" or bool(is_restrained)
