"""From a load-displacement path to an answer, by one rule for every solver."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Literal

import numpy as np

from beamsweep.beam.details import Limits
from beamsweep.beam.imperfection import mode_content
from beamsweep.beam.loading import loading
from beamsweep.beam.member import Beam
from beamsweep.beam.properties import plastic_moment, squash_load
from beamsweep.beam.statics import governing_section, total_load
from beamsweep.common.cell import Cell
from beamsweep.common.outcomes import Cause, Status
from beamsweep.solvers.base import Answer
from beamsweep.solvers.spacing import Array

CLEAR_FALL = 0.01  # a run stops once the load is this far below its highest
LEAST_FALL = 0.002  # where a run ends for another reason, a smaller fall is noise and not a peak
LEAST_MODE_CONTENT = 0.1  # an imperfection with less of the buckling mode gives too high a peak
NOISE = 1e-6  # mm: a smaller movement is the solver's rounding
SLIGHT = 0.1  # a movement below this share of the largest plays no part in the mode of failure

Ending = Literal["fall", "twist", "strain"]


@dataclass(frozen=True)
class Path:
    """One value for each converged step, from a load factor of 0, at which any held force is already on.

    Movements are the largest along the span, and count from the unloaded member.
    """

    factor: Array  # of `beam.loading`: a beam's moment in N.mm, or a column's force in N
    lateral: Array
    vertical: Array
    twist: Array
    strain: Array  # along the span, in the flanges
    yielding: Array  # the compression flange's most compressive strain, residual included, over fy / E

    def __len__(self) -> int:
        return len(self.factor)

    @property
    def moment(self) -> Array:
        return self.factor

    @classmethod
    def of_rows(cls, rows: list[list[float]]) -> "Path":
        """Make a path of the rows before the first that is not finite."""
        table = np.array(rows, dtype=float).reshape(len(rows), len(fields(cls)))
        finite = np.isfinite(table).all(axis=1)
        return cls(*table[np.logical_and.accumulate(finite)].T)

    @classmethod
    def from_curve(cls, curve: Mapping[str, Sequence[float]], beam: Beam) -> "Path":
        """Make a path of a stored curve, which does not say how near each step was to yield."""
        if beam.load.axial:
            factor = 1e3 * np.asarray(curve["n_kn"])
        else:
            factor = 1e6 * np.asarray(curve["m_knm"])
        return cls(
            factor=factor,
            lateral=np.asarray(curve["lateral_mm"]),
            vertical=np.asarray(curve["vertical_mm"]),
            twist=np.asarray(curve["twist_rad"]),
            strain=np.asarray(curve.get("strain", np.zeros_like(factor))),
            yielding=np.zeros_like(factor),
        )

    def until(self, index: float) -> "Path":
        """Cut the path at a step or, with a fraction, part of the way to the next."""
        series = [getattr(self, field.name) for field in fields(self)]
        whole_steps = int(index) + 1
        if index == int(index):
            return Path(*(values[:whole_steps] for values in series))
        steps = np.arange(len(self))
        kept = [*range(whole_steps), index]
        return Path(*(np.interp(kept, steps, values) for values in series))

    def fall(self) -> float:
        """Return how far the last load is below the highest, as a share of it."""
        return float(1 - self.factor[-1] / self.factor.max())

    def strength_step(self) -> int:
        """Return the step of the peak or, where the load has not fallen, the last one."""
        if self.fall() < LEAST_FALL:
            return len(self) - 1
        return int(self.factor.argmax())

    def curve(self, beam: Beam) -> dict[str, list[float]]:
        """Give the path by the table's column names, with only those loads that the member has."""
        applied = loading(beam)
        loads = {}
        if applied.moment_per_factor:
            loads["m_knm"] = (self.factor * applied.moment_per_factor / 1e6).tolist()
        if has_axial_force(beam):
            loads["n_kn"] = [applied.force(factor) / 1e3 for factor in self.factor.tolist()]
        return {
            **loads,
            "lateral_mm": self.lateral.tolist(),
            "vertical_mm": self.vertical.tolist(),
            "twist_rad": self.twist.tolist(),
            "strain": self.strain.tolist(),
        }


def has_axial_force(beam: Beam) -> bool:
    return beam.load.axial or bool(beam.axial)


def ending(path: Path, limits: Limits) -> tuple[float, Ending] | None:
    """Find where the path first meets a reason to stop. What a solver wrote after that never counts."""
    stops: list[tuple[float | None, Ending]] = [
        (_first_clear_fall(path.factor), "fall"),
        (_crossing(path.twist, limits.twist), "twist"),
        (_crossing(path.strain, limits.strain), "strain"),
    ]
    return min(((index, why) for index, why in stops if index is not None), default=None)


def counted(path: Path, limits: Limits) -> tuple[Path, Ending | None]:
    """Return the part of the path that counts, and why it ends there."""
    end = ending(path, limits)
    if end is None:
        return path, None
    index, why = end
    return path.until(index), why


def judge(whole: Path, beam: Beam, stopped_because: str, mode: str | None = None) -> Answer:
    """Turn a path into an answer.

    Args:
        whole: Every converged step.
        beam: The member that was solved.
        stopped_because: The solver's own account, used where the path shows neither a peak nor a limit.
        mode: How the member failed, unless it reached its plastic resistance or the strain limit. By
            default it is the `overall_mode` of the path.
    """
    path, end = counted(whole, beam.limits)
    if beam.axial and end and len(path) == 1:
        return _not_carried(beam, f"it passed the {_limit_in_words(end, beam.limits)} under it")
    failure = _why_no_answer(path, beam, end, stopped_because)
    if failure:
        return Answer(Status.FAILED, failure, curve=path.curve(beam), cause=Cause.CONVERGENCE)

    step = path.strength_step()
    if path.fall() < LEAST_FALL:
        status = Status.LIMIT
        message = f"still rising at the {_limit_in_words(end, beam.limits)}"
    else:
        status = Status.PEAK
        message = (
            "" if end else f"the {_growing(beam)} fell by only {path.fall():.1%} before {stopped_because}"
        )
    at_strain_limit = status == Status.LIMIT and end == "strain"
    if at_strain_limit or path.factor[step] >= _plastic_factor(beam):
        mode = "yielding"
    values = values_at(path, step, beam) | {"failure_mode": mode or overall_mode(path, beam)}

    warnings = []
    later = whole.factor[len(path) :].max(initial=0)
    if end == "fall" and later > path.factor[step]:
        warnings.append(f"the path rises again after this first peak, to {load_in_words(later, beam)}")
    content = mode_content(beam)
    if content < LEAST_MODE_CONTENT:
        warnings.append(
            f"only {content:.1%} of the imperfection is the buckling mode, which raises the {_growing(beam)}"
        )
    return Answer(status, message, values=values, curve=path.curve(beam), warnings=warnings)


def held_force_not_carried(beam: Beam, reached: float, stopped_because: str, peaked: bool = True) -> Answer:
    """Make the failure of a case that ended before all of its held force was on.

    Args:
        beam: The member that was solved.
        reached: The largest force that it carried, in N.
        stopped_because: The solver's own account.
        peaked: Whether the member was seen to fail. If not, the fault may be the solver's.
    """
    carried = f"{abs(reached) / 1e3:.4g} kN"
    if peaked:
        return _not_carried(beam, f"it fails at {carried}")
    message = (
        f"the member may not carry its axial force of {_held_force(beam)} alone: "
        f"it had reached {carried} when {stopped_because}"
    )
    return Answer(Status.FAILED, message, cause=Cause.CONVERGENCE)


def _not_carried(beam: Beam, how: str) -> Answer:
    message = f"the member cannot carry its axial force of {_held_force(beam)} alone: {how}"
    return Answer(Status.FAILED, message, cause=Cause.OVERLOAD)


def _held_force(beam: Beam) -> str:
    return f"{abs(beam.axial) / 1e3:.4g} kN"


def load_in_words(factor: float, beam: Beam) -> str:
    """Write a load factor as a column's force or a beam's moment, with its unit."""
    if beam.load.axial:
        return f"{factor / 1e3:.4g} kN"
    return f"{factor / 1e6:.4g} kN.m"


def _growing(beam: Beam) -> str:
    return "force" if beam.load.axial else "moment"


def _plastic_factor(beam: Beam) -> float:
    section = governing_section(beam)
    if beam.load.axial:
        return squash_load(section, beam.material)
    return plastic_moment(section, beam.material, beam.bending_axis)


def overall_mode(path: Path, beam: Beam) -> str:
    """Name the way in which the member as a whole moves from the step before its strength onward."""
    if beam.plane != "free":
        return "flexural"
    if not has_axial_force(beam):
        return "lateral-torsional"
    start = max(path.strength_step() - 1, 0)
    lateral, vertical, twist = (abs(m[-1] - m[start]) for m in (path.lateral, path.vertical, path.twist))
    from_twist = twist * governing_section(beam).ho / 2  # of a flange, where the section turns on its centre
    if not beam.load.axial:
        return "flexural" if lateral < SLIGHT * vertical else "lateral-torsional"
    if from_twist < SLIGHT * max(lateral, vertical):
        return "flexural"
    if max(abs(lateral - from_twist), vertical) < SLIGHT * from_twist:
        return "torsional"
    return "flexural-torsional"


def _why_no_answer(path: Path, beam: Beam, end: Ending | None, stopped_because: str) -> str | None:
    if len(path) < 3 or path.factor.max() <= 0:
        return f"no path: {stopped_because}"
    top = int(path.factor.argmax())
    highest = load_in_words(path.factor[top], beam)
    if path.fall() < LEAST_FALL:
        if end is None:
            return f"no peak: the {_growing(beam)} had not fallen from {highest} when {stopped_because}"
        return None
    bent_on = any(movement[-1] > movement[top] + NOISE for movement in (path.lateral, path.vertical))
    moved_on = bent_on or path.strain[-1] > path.strain[top]
    if path.fall() >= 1 or not moved_on:
        return f"no peak: at {highest} the solver turned back and unloaded the beam"
    return None


def _limit_in_words(end: Ending | None, limits: Limits) -> str:
    if end == "twist":
        return f"twist limit of {limits.twist:g} rad"
    return f"strain limit of {limits.strain:g}"


def values_at(path: Path, step: int, beam: Beam) -> dict[str, Cell]:
    """Give the table's values for a strength that is read at this step, apart from the mode of failure."""
    applied = loading(beam)
    factor = float(path.factor[step])
    first_yield = _first_yield(path, step)
    values: dict[str, Cell] = {
        "m_max_knm": _in_knm(applied.moment(factor)),
        "p_max_kn": factor * total_load(beam) / 1e3 if beam.load.transverse else None,
        "twist_at_peak_rad": float(path.twist[step]),
        "lateral_at_peak_mm": float(path.lateral[step]),
        "vertical_at_peak_mm": float(path.vertical[step]),
        "m_first_yield_knm": None if first_yield is None else _in_knm(applied.moment(first_yield)),
    }
    if has_axial_force(beam):
        values["n_max_kn"] = applied.force(factor) / 1e3
    if beam.load.axial:
        values["n_first_yield_kn"] = None if first_yield is None else first_yield / 1e3
    return values


def _in_knm(moment: float | None) -> float | None:
    return None if moment is None else moment / 1e6


def _first_clear_fall(factors: Array) -> float | None:
    fallen = np.flatnonzero(factors < (1 - CLEAR_FALL) * np.maximum.accumulate(factors))
    fallen = fallen[fallen > 1]
    return float(fallen[0]) if len(fallen) else None


def _crossing(values: Array, level: float) -> float | None:
    """Find the fractional step at which `values` first reach `level`."""
    reached = np.flatnonzero(values >= level)
    if not len(reached):
        return None
    after = int(reached[0])
    if after == 0:
        return 0.0
    return float(after - (values[after] - level) / (values[after] - values[after - 1]))


def _first_yield(path: Path, peak_step: int) -> float | None:
    """Find the load factor at which the compression flange first yields, if that is before the peak."""
    index = _crossing(path.yielding[: peak_step + 1], 1.0)
    if index is None:
        return None
    after = int(np.ceil(index))
    interpolated = float(np.interp(index, np.arange(len(path)), path.factor))
    if after < 2 or path.yielding[after - 1] <= path.yielding[after - 2]:
        return interpolated
    # Strain runs away once yielding starts, so the elastic steps before it point to the crossing better.
    y0, y1 = path.yielding[after - 2 : after]
    f0, f1 = path.factor[after - 2 : after]
    extrapolated = f1 + (f1 - f0) * (1 - y1) / (y1 - y0)
    return float((interpolated + min(extrapolated, path.factor[after])) / 2)
