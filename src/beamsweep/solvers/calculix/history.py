"""One nonlinear run's increments, read from its .dat while that grows."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from beamsweep.solvers import path as load_path
from beamsweep.solvers.base import Answer
from beamsweep.solvers.calculix import sta
from beamsweep.solvers.calculix.blocks import Heading, Row
from beamsweep.solvers.calculix.dat import DatScanner
from beamsweep.solvers.calculix.deck import CalculixDeck
from beamsweep.solvers.fe.failure import judge
from beamsweep.solvers.fe.held_force import has_given_way, sound_steps
from beamsweep.solvers.spacing import Array
from beamsweep.solvers.steps import keeps_falling, slack


class _PrintedStep(NamedTuple):
    time: float
    control: float
    factor: float
    displacements: Array


class History:
    """The steps up to the first reason to stop, so that it does not matter when the run was ended.

    Step 0 has a load factor of 0, with any held force on. `control` is in the units of a schedule's targets.
    """

    def __init__(self, deck: CalculixDeck, file: Path) -> None:
        self.deck = deck
        self.file = file
        self.times = np.zeros(0)
        self.control = np.zeros(0)
        self.factors = np.zeros(0)
        self.displacements = np.zeros(0)
        self.ending: load_path.Ending | None = None
        self.jumped_at: float | None = None  # the control at which the beam left its branch
        self.force_carried: float | None = None  # of a held force, until all of it is on
        self._after_fall: _PrintedStep | None = None  # the first step that no longer counts
        self._failed_in_holding = False
        self._gave_way_in_holding = False

        self._bytes_read = 0
        self._scanner = DatScanner()
        self._heading = Heading("")
        self._drive: dict[str, float] = {}  # the driven node's displacement and force in this increment
        self._gauge_rows: list[Row] = []
        self._printed: list[_PrintedStep] = []
        if deck.beam.residual_stress is None:  # then the deck has no unloaded step
            at_rest = np.zeros((len(deck.gauges.nodes), 3))
            self._printed.append(_PrintedStep(time=0.0, control=0.0, factor=0.0, displacements=at_rest))
        self.update()

    def update(self) -> None:
        """Reads what has been printed since. An increment counts once its last gauge is there."""
        known = len(self._printed)
        for entry in self._scanner.scan(self._new_lines()):
            if isinstance(entry, Heading):
                self._heading = entry
                self._gauge_rows = []
            elif self._heading.set_name == "DRIVE":
                self._drive[self._heading.quantity] = entry[0]
            elif self._heading.set_name == "GAUGES":
                self._add_gauge(entry)
        if len(self._printed) > known:
            self._measure()

    def _new_lines(self) -> Iterator[str]:
        if not self.file.is_file():
            return
        with self.file.open("rb") as file:
            file.seek(self._bytes_read)
            for line in file:
                if not line.endswith(b"\n"):  # it is still being written
                    return
                self._bytes_read += len(line)
                yield line.decode("latin-1").rstrip()

    def _add_gauge(self, row: Row) -> None:
        deck = self.deck
        self._gauge_rows.append(row)
        if len(self._gauge_rows) != len(deck.gauges.nodes):
            return
        time = self._heading.time or 0.0
        displacements = np.array(self._gauge_rows)
        start, end = deck.holding_times
        if start < time <= end:  # the step of the held force prints nothing of DRIVE
            self._printed.append(_PrintedStep(time, control=0.0, factor=0.0, displacements=displacements))
        elif len(self._drive) == 2:
            control = self._drive.pop("displacements") / deck.unit
            factor = self._drive.pop("forces") * deck.arm
            self._printed.append(_PrintedStep(time, control, factor, displacements))

    def _growing_steps(self) -> list[_PrintedStep]:
        """The steps from a load factor of 0 on. There are none until a held force is soundly on."""
        deck = self.deck
        if not deck.beam.axial:
            return self._printed
        start, end = deck.holding_times
        holding = [step for step in self._printed if start <= step.time <= end]
        if not holding:
            return []
        shares = np.array([step.time - start for step in holding])
        displacements = np.array([step.displacements for step in holding])
        sound = sound_steps(deck.gauges, shares, displacements)
        self._gave_way_in_holding = has_given_way(shares, displacements)
        self._failed_in_holding = sound < len(holding)
        if self._failed_in_holding or holding[-1].time < end:
            self.force_carried = float(shares[sound - 1]) * deck.beam.axial
            return []
        self.force_carried = None
        at_rest = end + 1  # the next step begins with an increment that moves nothing
        return [holding[-1], *(step for step in self._printed if step.time > at_rest)]

    def _measure(self) -> None:
        gauges = self.deck.gauges
        steps = self._growing_steps()
        if not steps:
            return
        times, control, factors, displacements = map(np.array, zip(*steps, strict=True))
        jump = gauges.first_jump(factors, displacements)
        before_jump = gauges.path(factors[:jump], displacements[:jump])
        path, self.ending = load_path.counted(before_jump, self.deck.beam.limits)
        self.jumped_at = float(control[jump]) if jump and not self.ending else None

        count = len(path)
        self.times = times[:count]
        self.control = control[:count]
        self.factors = factors[:count]
        self.displacements = displacements[:count]
        if self.ending == "fall" and len(steps) > count:
            self._after_fall = steps[count]

    @property
    def has_fallen(self) -> bool:
        if len(self.factors) < 3:
            return False
        return bool(self.factors[-1] < (1 - load_path.LEAST_FALL) * self.factors.max())

    @property
    def has_answer(self) -> bool:
        return self.has_fallen or self.ending is not None

    @property
    def is_whole(self) -> bool:
        """Whether it has every increment that the .sta file, if there is one, lists as converged."""
        converged = sum(attempt.converged for attempt in sta.attempts(self.file.with_suffix(".sta")))
        return sum(step.time > 0 for step in self._printed) >= converged

    @property
    def has_ended(self) -> bool:
        return self.ending is not None or self.jumped_at is not None or self._failed_in_holding

    @property
    def _fell_at_once(self) -> bool:
        """Whether a beam in shear fell clearly in the step after its highest, as such beams often do."""
        return self.deck.in_shear and self.ending == "fall" and self.factors.argmax() == len(self.factors) - 2

    @property
    def lacks_step_after_fall(self) -> bool:
        """Whether one more step would bound the peak from the falling side too."""
        return self._fell_at_once and self._after_fall is None

    @property
    def slack(self) -> float:
        """How much higher than the highest step the peak may be, as a share of it."""
        if self._fell_at_once and self._after_fall:
            control = np.append(self.control, self._after_fall.control)
            factors = np.append(self.factors, self._after_fall.factor)
            if keeps_falling(control, factors):
                return slack(control, factors)
        return slack(self.control, self.factors)

    def answer(self, stopped_because: str, gave_up: bool) -> Answer:
        if self.force_carried is not None:
            peaked = self._failed_in_holding or (gave_up and self._gave_way_in_holding)
            return load_path.held_force_not_carried(
                self.deck.beam, self.force_carried, stopped_because, peaked=peaked
            )
        if self.jumped_at is not None:
            stopped_because = "the beam jumped to an unstable branch"
        return judge(self.deck.gauges, self.factors, self.displacements, stopped_because)
