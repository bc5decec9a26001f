"""The steps of a case's first run, which are shortest where that kind of beam has been seen to peak.

They mostly decide the cost, since a run whose steps miss the peak is followed by another.
"""

import math

import numpy as np

from beamsweep.beam.slenderness import slenderness
from beamsweep.beam.statics import reverses
from beamsweep.solvers.calculix.deck import CalculixDeck
from beamsweep.solvers.calculix.drive import early_softening
from beamsweep.solvers.calculix.first_yield import first_yield, peaks_at_first_yield
from beamsweep.solvers.fe.density import is_plain_beam

Marks = tuple[float, ...]

# Multiples of the reference factor, were the beam to stay straight.
_USUAL = (0, 0.35, 0.6, 0.78, 0.93, 1.08)
_FOR_A_SHARP_TURN = (0, 0.4, 0.68, 0.86, 0.98, 1.08, 1.2)
_FOR_A_SHARP_PEAK = (0, 0.4, 0.66, 0.8, 0.87, 0.92, 0.96, 1.0, 1.04, 1.09, 1.17)
_FOR_AN_EARLY_PEAK = (0, 0.35, 0.53, 0.595, 0.65, 0.71, 0.78, 0.86, 0.97, 1.12)
_FOR_A_LATE_PEAK = (0, 0.35, 0.62, 0.68, 0.8, 1.0, 1.3, 1.65, 1.95, 2.3, 2.7, 3.2, 3.8)
# Multiples of the control at first yield.
_ROUND_FIRST_YIELD = (0, 0.55, 0.82, 0.98, 1.035, 1.07, 1.105, 1.15)
# The shares of beam theory's estimates that the control has reached by then, as measured on Kabir's beams.
_SOFTENING_SHARE = 0.82
_BUCKLING_SHARE = 0.38


def turns_sharply(deck: CalculixDeck) -> bool:
    """A beam that is all but perfect stays straight, and then buckles or yields all at once."""
    beam = deck.beam
    return beam.residual_stress is None and deck.gauges.largest_initial_bow < beam.length / 5000


def first_targets(deck: CalculixDeck, uncancelled: float) -> list[float]:
    """`uncancelled` is the share of the elastic displacement that the spring leaves in the control."""
    softening = early_softening(deck.model)
    if peaks_at_first_yield(deck.beam, deck.model.grid.element):
        marks: Marks = _ROUND_FIRST_YIELD
        moment, by_buckling = first_yield(deck.beam)
        in_plane = (uncancelled + _SOFTENING_SHARE * softening) * moment
        unit = (in_plane + _BUCKLING_SHARE * by_buckling) / deck.reference
    else:
        marks = _marks(deck, is_welded=softening > 0)
        unit = uncancelled + softening

    steps = math.ceil((len(marks) - 1) * deck.settings.mesh.refine)
    factors = np.interp(np.linspace(0, len(marks) - 1, steps + 1)[1:], range(len(marks)), marks)
    targets: list[float] = (unit * factors).tolist()
    # A step's first iteration is elastic, and must stay well below the critical load.
    if targets[0] > 0.6 * uncancelled:
        targets.insert(0, 0.45 * uncancelled)
    return targets


def _marks(deck: CalculixDeck, is_welded: bool) -> Marks:
    beam = deck.beam
    is_plain = is_plain_beam(beam, deck.model.grid.element)
    if turns_sharply(deck):
        if is_plain and 0.75 < slenderness(beam) < 1.3:  # it yields just as it buckles
            return _FOR_A_SHARP_PEAK
        return _FOR_A_SHARP_TURN
    if is_welded and deck.in_shear and not reverses(beam) and slenderness(beam) < 1.3:
        return _FOR_AN_EARLY_PEAK
    if is_welded and is_plain and slenderness(beam) <= 0.75:  # its path bends at yield, and climbs on
        return _FOR_A_LATE_PEAK
    return _USUAL
