"""A 3-D model's mesh in words, for the methods section of a paper."""

import math

from beamsweep.beam.member import Beam
from beamsweep.cases.case import Mesh
from beamsweep.solvers.fe.density import LEAST_WEB, Element, is_plain_beam, least_density


def mesh_sentences(beam: Beam, mesh: Mesh, element: Element, buckling: bool = False) -> list[str]:
    """What they say holds whatever the span and the section."""
    least = least_density(beam, element, buckling)

    def refined(count: float) -> int:
        return math.floor(count * mesh.refine + 1e-9) or 1

    if mesh.along:
        along = f"{refined(mesh.along)} elements along the span"
    else:
        along = f"{refined(least.per_segment)} elements along each unbraced segment"
    outstand = refined(mesh.flange or least.outstand)
    web = refined(mesh.web or least.web)
    if beam.section.shape == "chs":
        across = f"and {4 * outstand + 2 * web} round the tube"
    elif beam.section.hollow:
        across = f"{2 * outstand} across each flange and {web} over each web"
    else:
        across = f"{outstand} across each flange outstand and {web} over the web"
    sentences = [
        f"The mesh had about {along}, {across}, and more where the plates, the loads or the "
        "residual stresses called for them."
    ]
    if is_plain_beam(beam, element) and not (buckling or mesh.flange or mesh.web):
        sentences.append(
            f"A stocky web had as few as {refined(LEAST_WEB)} elements, and the tension flange "
            f"as few as {refined(1)} across each outstand."
        )
    if beam.section.hollow:
        sentences.append("Constraints kept the shape of the section at both ends, as diaphragms would.")
    if beam.section.fillet_radius and element == "solid":
        sentences.append("The root fillets were modelled as wedges of the same area.")
    elif beam.section.fillet_radius:
        sentences.append(
            "For the root fillets, the thickness at each junction was set to give the section's plastic "
            "modulus, and elastic springs along the junctions made up its torsion constant."
        )
    return sentences
