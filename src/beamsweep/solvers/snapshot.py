"""A solved beam at its peak, as a surface that can be drawn."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Snapshot:
    """The plates' mid-surfaces over the whole span, in mm. x runs along the span, y up and z sideways."""

    points: NDArray[np.float64]  # a row of x, y and z for each point of the unloaded, imperfect beam
    quads: NDArray[np.int64]  # a row of four indices of points, in order around the quad
    displacement: NDArray[np.float64]  # a row for each point
    yielded: NDArray[np.float64]  # for each quad, the share of its steel that has yielded, from 0 to 1

    def mirrored(self) -> "Snapshot":
        """Return the whole span, given the left half of a symmetric beam."""
        midspan = int(self.points[:, 0].argmax())
        return self._with_image(flip=np.array([-1.0, 1.0, 1.0]), centre=self.points[midspan])

    def inverted(self, centre: NDArray[np.float64]) -> "Snapshot":
        """Return the whole span, given the left half of a beam that is symmetric about its centre."""
        return self._with_image(flip=np.full(3, -1.0), centre=centre)

    def _with_image(self, flip: NDArray[np.float64], centre: NDArray[np.float64]) -> "Snapshot":
        points = centre + (self.points - centre) * flip
        return Snapshot(
            points=np.concatenate([self.points, points]),
            quads=np.concatenate([self.quads, self.quads[:, ::-1] + len(self.points)]),
            displacement=np.concatenate([self.displacement, self.displacement * flip]),
            yielded=np.concatenate([self.yielded, self.yielded]),
        )
