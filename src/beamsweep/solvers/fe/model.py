"""A beam's whole 3-D model: the mesh with its ties, supports, braces and loads."""

import numpy as np

from beamsweep.beam.imperfection import is_symmetric
from beamsweep.beam.loading import Actions, loading
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import plastic_moment
from beamsweep.cases.case import Mesh
from beamsweep.solvers.fe import ends, loads, restraints
from beamsweep.solvers.fe.attachments import Attachments
from beamsweep.solvers.fe.density import Element, density
from beamsweep.solvers.fe.equations import Terms, Y, combine, reduced
from beamsweep.solvers.fe.imperfection import global_offsets, local_offsets
from beamsweep.solvers.fe.mesh import Grid
from beamsweep.solvers.fe.point_symmetry import is_point_symmetric, tie_midspan
from beamsweep.solvers.fe.root_torsion import add_root_springs
from beamsweep.solvers.fe.stations import stations
from beamsweep.solvers.fe.strips import cross_section
from beamsweep.solvers.fe.tubes import tube_section
from beamsweep.solvers.spacing import Array


class BeamModel:
    """What the decks print. `Attachments` says what helpers, springs and levers are."""

    def __init__(self, beam: Beam, mesh: Mesh, element: Element, buckling: bool = False) -> None:
        self.beam = beam
        solid = element == "solid"
        fineness = density(beam, mesh, element, buckling)
        divide = tube_section if beam.section.hollow else cross_section
        section = divide(beam, fineness, solid)
        # Half a span would hide the antisymmetric modes from a buckling run.
        may_halve = solid and not buckling and mesh.symmetry
        self.point_symmetric = may_halve and is_point_symmetric(beam, section)
        self.half = self.point_symmetric or (may_halve and is_symmetric(beam))
        self.grid = Grid(beam, section, stations(beam, fineness, solid, self.half), element)
        self.parts = self.grid.parts

        self.attachments = attachments = Attachments(mesh_nodes=len(self.grid.nodes))
        restraints.add_ideal_stiffeners(self.grid, attachments)
        self._ends = ends.add_ends(self.grid, attachments, self.half)
        if self.point_symmetric:
            tie_midspan(self.grid, attachments)
        elif self.half:
            ends.hold_plane_of_symmetry(self.grid, attachments)
        restraints.add_braces(self.grid, attachments)
        restraints.add_deck(self.grid, attachments)
        restraints.hold_in_plane(self.grid, attachments)
        add_root_springs(self.grid, attachments)
        self.loading = loading(beam)
        self.loads = self._nodal_forces(self.loading.growing)  # for a load factor of 1
        self.held_loads = self._nodal_forces(self.loading.held)

        self.helpers = attachments.helpers
        self.fixed = attachments.fixed
        self.springs = attachments.springs
        self.levers = attachments.levers
        self.equations = reduced(attachments.constraints, self.fixed)

    def _nodal_forces(self, actions: Actions) -> Terms:
        forces = [force for end in self._ends for force in ends.end_forces(self.grid, end, actions)]
        forces += loads.point_forces(self.grid, self.attachments, actions, self.half)
        forces += loads.uniform_forces(self.grid, actions)
        # Those for a moment of 1 N.mm are so small that `combine` would drop them.
        scale = 1 / abs(actions.axial) if actions.axial else self.beam.length
        scaled = combine(*((force * scale, shares) for force, shares in forces if force))
        return {dof: force / scale for dof, force in scaled.items()}

    def nodes(self, swept: bool = True, waved: bool = True) -> Array:
        """Coordinates, with the global imperfection if `swept` and the local one if `waved`."""
        nodes = self.grid.nodes
        if waved:
            nodes = nodes + local_offsets(self.grid)
        if swept:
            nodes = nodes + global_offsets(self.grid)
        return nodes

    @property
    def lever_bar(self) -> tuple[float, float]:
        """A lever's area, too stout to buckle, and a modulus that shortens it by 0.1% at the plastic moment.

        A stiffer bar keeps the iterations from converging as it leans.
        """
        section = self.beam.section
        area = section.d**2 / 4
        thrust = max(abs(self.loads[head, Y]) for _, head in self.levers)
        modulus = 1e3 * thrust * plastic_moment(section.at(0), self.beam.material) / area
        return float(area), modulus

    def spring_purpose(self, node: int) -> str:
        return self.attachments.spring_purposes[node]

    def helper_places(self, coordinates: Array) -> dict[int, list[float]]:
        """A lever leans with the imperfect web. The other helpers stand in a row before the left end."""
        places = {node: [-100.0 * i, 0.0, 0.0] for i, node in enumerate(self.helpers.values(), 1)}
        for node, around in self.attachments.stands_amid.items():
            places[node] = coordinates[np.array(around) - 1].mean(axis=0).tolist()
        return places
