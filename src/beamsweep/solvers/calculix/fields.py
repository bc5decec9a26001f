"""Displacements, stresses and plastic strains of the whole model, from a run with `Settings.fields`."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from beamsweep.solvers.calculix import dat
from beamsweep.solvers.calculix.deck import CalculixDeck
from beamsweep.solvers.calculix.reading import JOBS, best_pass, histories
from beamsweep.solvers.fe.surface import mid_surface
from beamsweep.solvers.fe.vtu import write_vtu
from beamsweep.solvers.snapshot import Snapshot
from beamsweep.solvers.spacing import Array

# A rounded curve has plastic strain from the start, so steel counts as yielded from this much on.
YIELDED_STRAIN = 1e-4


@dataclass(frozen=True)
class SolvedState:
    displacement: Array  # [node, direction]
    stress: Array | None = None  # [element, integration point, (xx, yy, zz, xy, xz, yz)]
    plastic_strain: Array | None = None  # equivalent, as [element, integration point]


def at_time(deck: CalculixDeck, file: Path, time: float) -> SolvedState:
    printed = {
        heading.quantity: np.array(list(rows))
        for heading, rows in dat.blocks(file)
        if heading.time == time and heading.set_name in ("BEAM", "PLATES")
    }
    plastic_strain = printed.get("equivalent plastic strain")  # a user's template may not print it
    if plastic_strain is not None:
        plastic_strain = plastic_strain.reshape(deck.element_count, -1)
    stress = printed["stresses"].reshape(deck.element_count, -1, 6)
    return SolvedState(printed["displacements"], stress, plastic_strain)


def at_peak(deck: CalculixDeck, folder: Path) -> SolvedState:
    """A buckling run gives its lowest mode, with a largest movement of 1 mm."""
    if not deck.buckling:
        history = best_pass(histories(deck, folder))
        return at_time(deck, history.file, float(history.times[history.factors.argmax()]))
    lowest = dat.lowest_mode(folder / f"{JOBS[0]}.dat", "BEAM")
    if lowest is None:
        return SolvedState(np.zeros_like(deck.coordinates))
    _, shape = lowest
    return SolvedState(shape / abs(shape).max())


def von_mises(stress: Array) -> Array:
    normal, shear = stress[..., :3], stress[..., 3:]
    differences = normal - np.roll(normal, 1, axis=-1)
    return np.asarray(np.sqrt((differences**2).sum(axis=-1) / 2 + 3 * (shear**2).sum(axis=-1)))


def write_model(deck: CalculixDeck, folder: Path | None, path: Path) -> None:
    """Writes a VTU file, with the state at the peak if a `folder` is given. A half model stays a half."""
    at_nodes, at_elements = {}, {}
    if folder is not None:
        peak = at_peak(deck, folder)
        at_nodes["displacement_mm"] = peak.displacement
        if peak.stress is not None:
            at_elements["stress_along_span_mpa"] = peak.stress[..., 0].mean(axis=1)
            at_elements["von_mises_mpa"] = von_mises(peak.stress).max(axis=1)
        if peak.plastic_strain is not None:
            at_elements["plastic_strain"] = peak.plastic_strain.max(axis=1)
    write_vtu(path, deck.model, deck.coordinates, at_nodes, at_elements)


def snapshot(deck: CalculixDeck, folder: Path) -> Snapshot:
    peak = at_peak(deck, folder)
    # Integration points go along an element first, then across it, and last through its thickness.
    yielded = np.zeros((deck.element_count, 2, 2))
    if peak.plastic_strain is not None:
        yielded = (peak.plastic_strain > YIELDED_STRAIN).reshape(-1, 2, 2, 2).mean(axis=1)
    surface = mid_surface(deck.model.grid, deck.coordinates, peak.displacement, yielded)
    if deck.model.point_symmetric:
        return surface.inverted(centre=np.array([deck.beam.length / 2, 0.0, 0.0]))
    return surface.mirrored() if deck.model.half else surface
