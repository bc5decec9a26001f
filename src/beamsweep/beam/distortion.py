"""How near residual stress alone brings the web to buckling."""

import math

from beamsweep.beam.member import Beam
from beamsweep.beam.residual import stress_profiles


def web_prestress(beam: Beam) -> float:
    """Find the web's largest residual compression, over the critical stress of a simply supported plate."""
    s = beam.section
    steel = beam.material
    critical = math.pi**2 * steel.e / (3 * (1 - steel.nu**2)) * (s.tw / s.h) ** 2
    compression = -min(stress for _, stress in stress_profiles(beam)["web"])
    return compression / critical
