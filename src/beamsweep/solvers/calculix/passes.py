"""What each run of a case prescribes. CalculiX cannot be steered, so a later run learns from the last."""

from dataclasses import dataclass, replace

import numpy as np

from beamsweep.beam.statics import is_uniform
from beamsweep.solvers.calculix.deck import CalculixDeck
from beamsweep.solvers.calculix.first_steps import first_targets, turns_sharply
from beamsweep.solvers.calculix.history import History

MOST_PASSES = 5
SLACK = 0.008  # another pass is run where the steps leave room for a peak this much higher
LAST_TARGET = 300  # far beyond any limit of twist or strain
_SHORT_HOLDING_STEP = 0.025

# Shares of the elastic displacement that the spring takes up.
_CAUTIOUS = 0.6
_USUAL = 0.9
_CLOSE = 0.97
_CLOSEST = 0.995


@dataclass(frozen=True)
class Schedule:
    """The driven node's displacements, in units of the elastic one at the reference factor."""

    cancelled: float  # the share of the elastic displacement that the spring takes up
    targets: tuple[float, ...]
    linear_start: bool = False  # whether the residual stress is taken up without large displacements
    holding_step: float = 0.25  # the largest share of a held force that one increment applies


def first_schedule(deck: CalculixDeck, cancelled: float | None = None) -> Schedule:
    if cancelled is None:
        # Beam theory gives the flexibility closely enough for the larger share under uniform moment only.
        cancelled = _CLOSE if turns_sharply(deck) and is_uniform(deck.beam) and deck.solid else _USUAL
    targets = first_targets(deck, uncancelled=1 - cancelled)
    return Schedule(cancelled, _continued(targets, deck.settings.mesh.refine))


def as_written(deck: CalculixDeck, schedule: Schedule) -> Schedule:
    """After a held force, the driven node stands still for one increment.

    If a step begins by moving a support, CalculiX's first iteration applies the held force a second time.
    That yields a heavily loaded member so far that no later iteration recovers.
    """
    if not deck.beam.axial:
        return schedule
    return replace(schedule, targets=(0.0, *schedule.targets))


def can_stop(history: History) -> bool:
    """Reads on, and says whether further increments would be of no use. One is far cheaper than a pass."""
    history.update()
    if history.lacks_step_after_fall:
        return _has_found_peak(history)
    return history.has_ended


def _has_found_peak(history: History) -> bool:
    return history.slack <= SLACK / history.deck.settings.mesh.refine


def next_schedule(history: History, schedule: Schedule) -> Schedule | None:
    """Gives None where the run has found its answer, or where another would fare no better."""
    if history.force_carried is not None:  # a long step may have been at fault, and says little of the limit
        return replace(schedule, holding_step=_SHORT_HOLDING_STEP) if schedule.holding_step > 0.1 else None
    if len(history.factors) < 3:
        return _after_early_failure(history, schedule)
    if history.has_fallen:
        if _has_found_peak(history):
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
    """Takes five steps from the step `start` to the control `end`.

    It repeats every step before those. A long step through yielding can leave the rest of the path 3% low.
    """
    approach = history.control[1 : start + 1].tolist()
    closer = np.linspace(history.control[start], end, 6)[1:].tolist()
    return replace(schedule, targets=_continued([*approach, *closer], history.deck.settings.mesh.refine))


def _with_more_cancelled(history: History, schedule: Schedule) -> Schedule | None:
    """Follows a path that turned back on itself, under a control that goes on rising for longer."""
    cancelled = _CLOSEST if schedule.cancelled > 0.95 else _CLOSE
    if schedule.cancelled >= cancelled:
        return None
    control = history.control - (cancelled - schedule.cancelled) * history.factors / history.deck.reference
    rising = np.flatnonzero(control[1:] > np.maximum.accumulate(control)[:-1]) + 1
    if len(rising) < 2 or rising[0] > 1:
        return None
    targets = control[rising].tolist()
    targets.append(1.03 * targets[-1])
    refine = 2 * history.deck.settings.mesh.refine
    return replace(schedule, cancelled=cancelled, targets=_continued(targets, refine))


def _continued(start: list[float], refine: float) -> tuple[float, ...]:
    """Goes on in ever longer steps."""
    targets = [0.0, *start]
    step = targets[-1] - targets[-2]
    while targets[-1] < LAST_TARGET:
        step = min(1.6 * step, 0.25 * targets[-1] / refine)
        targets.append(targets[-1] + step)
    return tuple(targets[1:])
