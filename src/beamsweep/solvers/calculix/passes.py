"""What each run of a case prescribes. CalculiX cannot be steered, so a later run learns from the last."""

import math
from dataclasses import dataclass, replace

import numpy as np

from beamsweep.beam.slenderness import slenderness
from beamsweep.beam.statics import is_uniform, reverses
from beamsweep.solvers.calculix.deck import CalculixDeck
from beamsweep.solvers.calculix.drive import early_softening
from beamsweep.solvers.calculix.first_yield import first_yield, peaks_at_first_yield
from beamsweep.solvers.calculix.history import History
from beamsweep.solvers.spacing import Array

MOST_PASSES = 5
SLACK = 0.008  # another pass is run where the steps leave room for a peak this much higher
LAST_TARGET = 300  # far beyond any limit of twist or strain
_SHORT_HOLDING_STEP = 0.025

# Shares of the elastic displacement that the spring takes up.
_CAUTIOUS = 0.6
_USUAL = 0.9
_CLOSE = 0.97
_CLOSEST = 0.995

# The first steps, as multiples of the reference factor were the beam to stay straight.
_MARKS = (0, 0.35, 0.6, 0.78, 0.93, 1.08)
_MARKS_FOR_A_SHARP_TURN = (0, 0.4, 0.68, 0.86, 0.98, 1.08, 1.2)
_MARKS_FOR_AN_EARLY_PEAK = (0, 0.35, 0.54, 0.63, 0.7, 0.77, 0.84, 0.93, 1.04, 1.18)
# The same, as multiples of the control at first yield.
_MARKS_ROUND_FIRST_YIELD = (0, 0.6, 0.85, 0.96, 1.01, 1.06)
# The shares of beam theory's estimates that the control has reached by then, as measured on Kabir's beams.
_SOFTENING_SHARE = 0.82
_BUCKLING_SHARE = 0.38


@dataclass(frozen=True)
class Schedule:
    """The driven node's displacements, in units of the elastic one at the reference factor."""

    cancelled: float  # the share of the elastic displacement that the spring takes up
    targets: tuple[float, ...]
    linear_start: bool = False  # whether the residual stress is taken up without large displacements
    holding_step: float = 0.25  # the largest share of a held force that one increment applies


def first_schedule(deck: CalculixDeck, cancelled: float | None = None) -> Schedule:
    beam, refine = deck.beam, deck.settings.mesh.refine
    turns_sharply = beam.residual_stress is None and deck.gauges.largest_initial_bow < beam.length / 5000
    if cancelled is None:
        # Beam theory gives the flexibility closely enough for the larger share under uniform moment only.
        cancelled = _CLOSE if turns_sharply and is_uniform(beam) and deck.solid else _USUAL

    softening = early_softening(deck.model)
    uncancelled = 1 - cancelled
    marks: tuple[float, ...] = _MARKS
    unit = uncancelled + softening
    if peaks_at_first_yield(beam, deck.model.grid.element):
        marks = _MARKS_ROUND_FIRST_YIELD
        moment, by_buckling = first_yield(beam)
        in_plane = (uncancelled + _SOFTENING_SHARE * softening) * moment
        unit = (in_plane + _BUCKLING_SHARE * by_buckling) / deck.reference
    elif turns_sharply:
        marks = _MARKS_FOR_A_SHARP_TURN
    elif softening and _peaks_soon_after_yield(deck):
        marks = _MARKS_FOR_AN_EARLY_PEAK
    steps = math.ceil((len(marks) - 1) * refine)
    factors = np.interp(np.linspace(0, len(marks) - 1, steps + 1)[1:], range(len(marks)), marks)
    targets = (unit * factors).tolist()
    # A step's first iteration is elastic, and must stay well below the critical load.
    if targets[0] > 0.6 * uncancelled:
        targets.insert(0, 0.45 * uncancelled)
    return Schedule(cancelled, _continued(targets, refine))


def _peaks_soon_after_yield(deck: CalculixDeck) -> bool:
    """A welded beam of middling slenderness does, well below the reference factor."""
    return deck.in_shear and not reverses(deck.beam) and slenderness(deck.beam) < 1.3


def as_written(deck: CalculixDeck, schedule: Schedule) -> Schedule:
    """After a held force, the driven node stands still for one increment.

    If a step begins by moving a support, CalculiX's first iteration applies the held force a second time.
    That yields a heavily loaded member so far that no later iteration recovers.
    """
    if not deck.beam.axial:
        return schedule
    return replace(schedule, targets=(0.0, *schedule.targets))


def next_schedule(history: History, schedule: Schedule) -> Schedule | None:
    """Gives None where the run has found its answer, or where another would fare no better."""
    if history.force_carried is not None:  # a long step may have been at fault, and says little of the limit
        return replace(schedule, holding_step=_SHORT_HOLDING_STEP) if schedule.holding_step > 0.1 else None
    if len(history.factors) < 3:
        return _after_early_failure(history, schedule)
    if history.has_fallen:
        if history.slack <= SLACK / history.deck.settings.mesh.refine:
            return None
        top = int(history.factors.argmax())
        return _with_closer_steps(history, schedule, start=top - 1, end=float(history.control[top + 1]))
    if history.jumped_at is not None:
        return _with_closer_steps(history, schedule, start=len(history.factors) - 1, end=history.jumped_at)
    if history.ending:
        return None
    return _with_more_cancelled(history, schedule)


def _after_early_failure(history: History, schedule: Schedule) -> Schedule | None:
    if not len(history.factors) and history.deck.beam.residual_stress:
        # On a very slender beam, the first iteration can overshoot so far that no other recovers.
        return None if schedule.linear_start else replace(schedule, linear_start=True)
    if schedule.cancelled <= _CAUTIOUS:
        return None
    # The spring may have cancelled more than all of the elastic displacement.
    return replace(schedule, cancelled=_CAUTIOUS, targets=first_schedule(history.deck, _CAUTIOUS).targets)


def _with_closer_steps(history: History, schedule: Schedule, start: int, end: float) -> Schedule:
    """Takes five steps from the step `start` to the control `end`."""
    approach = _approach(history.control, history.factors, start)
    closer = np.linspace(history.control[start], end, 6)[1:].tolist()
    return replace(schedule, targets=_continued([*approach, *closer], history.deck.settings.mesh.refine))


def _with_more_cancelled(history: History, schedule: Schedule) -> Schedule | None:
    """Follows a path that turned back on itself, under a control that goes on rising for longer."""
    cancelled = _CLOSEST if schedule.cancelled > 0.95 else _CLOSE
    if schedule.cancelled >= cancelled:
        return None
    factors = history.factors
    control = history.control - (cancelled - schedule.cancelled) * factors / history.deck.reference
    rising = np.flatnonzero(control[1:] > np.maximum.accumulate(control)[:-1]) + 1
    if len(rising) < 2 or rising[0] > 1:
        return None
    usable = [0, *rising]
    targets = _approach(control[usable], factors[usable], last=len(rising))
    targets.append(1.03 * targets[-1])
    refine = 2 * history.deck.settings.mesh.refine
    return replace(schedule, cancelled=cancelled, targets=_continued(targets, refine))


def _approach(control: Array, factors: Array, last: int) -> list[float]:
    """A few of the steps up to `last`, which shorten toward it: each step's guess repeats the one before."""
    if last == 0:
        return []
    kept = [last]
    following_step = (control[last] - control[last - 1]) / 2
    for i in range(last - 1, 0, -1):
        step_if_skipped = control[kept[-1]] - control[i - 1]
        rise_if_skipped = factors[kept[-1]] - factors[i - 1]
        if i == 1 or step_if_skipped > 3 * following_step or rise_if_skipped > 0.35 * factors.max():
            following_step = control[kept[-1]] - control[i]
            kept.append(i)
    return [float(control[i]) for i in reversed(kept)]


def _continued(first_targets: list[float], refine: float) -> tuple[float, ...]:
    """Goes on in ever longer steps."""
    targets = [0.0, *first_targets]
    step = targets[-1] - targets[-2]
    while targets[-1] < LAST_TARGET:
        step = min(1.6 * step, 0.25 * targets[-1] / refine)
        targets.append(targets[-1] + step)
    return tuple(targets[1:])
