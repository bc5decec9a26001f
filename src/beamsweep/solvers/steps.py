"""What steps that are too long can do to a path: leave its branch, or step over its peak."""

import numpy as np

from beamsweep.solvers.spacing import Array


def first_jump(sweep: Array, moments: Array) -> int | None:
    """Find the first step that landed on the unstable branch, where the beam leans the other way."""
    for step in range(1, len(sweep)):
        was_growing = step > 1 and sweep[step - 1] > max(sweep[step - 2], 0.05)
        if moments[step] <= 0 or (was_growing and sweep[step] < 0):
            return step
    return None


def slack(control: Array, moment: Array) -> float:
    """Return how far a concave curve through the steps could rise above the highest, as a share of it."""
    top = int(moment.argmax())
    slopes = np.diff(moment) / np.diff(control)
    bound = moment[top]
    for step in (top - 1, top):
        if not 1 <= step < len(slopes):
            continue
        # Within a step, a concave curve lies below the lines through the steps on either side.
        x = np.linspace(control[step], control[step + 1], 41)
        roof = moment[step] + slopes[step - 1] * (x - control[step])
        if step + 1 < len(slopes):
            roof = np.minimum(roof, moment[step + 1] + slopes[step + 1] * (x - control[step + 1]))
        bound = max(bound, roof.max())
    return float(bound / moment[top] - 1)


def keeps_falling(control: Array, moment: Array) -> bool:
    """Say whether the last step is half as steep as the one before, or more. A plateau may follow a spike."""
    before, last = np.diff(moment[-3:]) / np.diff(control[-3:])
    return bool(last <= before / 2)
