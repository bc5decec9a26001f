"""Sharing work among beams that differ only in their flaws: residual stresses and imperfections.

Most studies sweep those, and neither theory, nor the built-in codes, nor most of a mesh depends on them.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, wraps
from typing import Concatenate, ParamSpec, TypeVar

from beamsweep.beam.member import L_OVER_1000, Beam

Others = ParamSpec("Others")
Value = TypeVar("Value")

FLAWS = frozenset({"residual_stress", "imperfection", "local_imperfection"})


@lru_cache(maxsize=16)
def with_default_flaws(beam: Beam) -> Beam:
    return replace(beam, residual_stress=None, imperfection=L_OVER_1000, local_imperfection=None)


def whatever_the_flaws(
    function: Callable[Concatenate[Beam, Others], Value],
) -> Callable[Concatenate[Beam, Others], Value]:
    """Cache a function of a beam, which then never sees that beam's own flaws."""
    cached: Callable[..., Value] = lru_cache(maxsize=256)(function)

    @wraps(function)
    def shared(beam: Beam, /, *others: Others.args, **named: Others.kwargs) -> Value:
        return cached(with_default_flaws(beam), *others, **named)

    return shared
