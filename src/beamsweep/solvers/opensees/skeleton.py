"""The ladder's nodes, and the elastic parts and fixities that join and hold them."""

import math
from typing import NamedTuple

from beamsweep.beam.imperfection import initial_shape, is_symmetric
from beamsweep.beam.member import Beam
from beamsweep.beam.section import Section
from beamsweep.cases.case import Settings
from beamsweep.solvers.opensees.numbering import ALL_DOFS, LINES, WEB, line_levels, node_number
from beamsweep.solvers.opensees.posts import Post
from beamsweep.solvers.opensees.stations import stations, tributary_shares


class Spring(NamedTuple):
    """It resists the difference between two nodes' movements in one degree of freedom."""

    start: int
    end: int
    dof: int
    stiffness: float


class Skeleton:
    """It starts with the three nodes of each station, numbered as `node_number` says."""

    def __init__(self, beam: Beam, settings: Settings) -> None:
        self.beam = beam
        # A member that is held against twist all along has nothing to distort its web.
        self.distorts = settings.web_distortion and beam.plane != "minor"
        self.half = settings.mesh.symmetry and is_symmetric(beam)
        self.x = stations(beam, settings.mesh, self.half)
        self.widths: tuple[float, ...] = tuple((tributary_shares(self.x) * beam.length).tolist())
        self.shape = initial_shape(beam, self.x)

        self.nodes: list[tuple[float, float, float]] = []
        self.posts: list[Post] = []
        self.arms: list[Post] = []  # these run along z, and so need axes of their own
        self.fixed: dict[int, set[int]] = {}
        self.springs: list[Spring] = []
        for station in range(len(self.x)):
            for level in line_levels(self.section(station)):
                self.add_node(station, level)

    @property
    def last(self) -> int:
        return len(self.x) - 1

    def section(self, station: int) -> Section:
        return self.beam.section.at(self.x[station])

    def add_node(self, station: int, level: float, beyond: float = 0.0, aside: float = 0.0) -> int:
        """Add a node at a height above the bottom face. The section turns rigidly about the web's centre."""
        soffit = self.beam.section.soffit(self.x[station])
        centre = line_levels(self.section(station))[WEB]
        twist = float(self.shape.twist[station])
        arm = level - centre
        x = self.x[station] * self.beam.length + beyond
        y = soffit + centre + arm * math.cos(twist) + float(self.shape.camber[station])
        z = float(self.shape.lateral[station]) + twist * (soffit + centre) + arm * math.sin(twist)
        y -= aside * math.sin(twist)
        z += aside * math.cos(twist)
        self.nodes.append((x, y, round(z, 9) + 0.0))  # adding zero turns -0.0 into 0.0
        return len(self.nodes)

    def fix(self, node: int, *dofs: int) -> None:
        self.fixed.setdefault(node, set()).update(dofs)

    def fix_section(self, station: int, *dofs: int) -> None:
        for line in LINES:
            self.fix(node_number(station, line), *dofs)

    def restrain(self, node: int, dof: int, stiffness: float) -> None:
        """Hold a node to the ground, with any stiffness from 0 to infinity."""
        if math.isinf(stiffness):
            self.fix(node, dof)
        elif stiffness:
            self.nodes.append(self.nodes[node - 1])
            ground = len(self.nodes)
            self.fix(ground, *ALL_DOFS)
            self.springs.append(Spring(ground, node, dof, stiffness))
