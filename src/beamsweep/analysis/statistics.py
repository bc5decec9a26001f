"""Descriptive statistics, and measures of how much an input moves a result."""

from collections.abc import Sequence
from math import exp, nan

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

MOST_DEGREE = 8
FRACTILE_CASES = 20  # with fewer, none is expected below the 5% fractile
SHARE_CASES_AN_INPUT = 8  # what `first_order_shares` needs for its lowest degree
RATIO_STATISTICS = ("count", "mean", "sd", "cov", "lognormal_mean", "min", "max", "share_below_1")


def describe(values: ArrayLike) -> dict[str, float]:
    """Describe the finite values. The SD is the sample's, and the lognormal mean is exp(mean ln x)."""
    x = np.asarray(values, dtype=float)
    x = x[np.isfinite(x)]
    if not len(x):
        return dict.fromkeys(RATIO_STATISTICS, nan) | {"count": 0}
    mean = float(x.mean())
    sd = float(x.std(ddof=1)) if len(x) > 1 else nan
    return {
        "count": len(x),
        "mean": mean,
        "sd": sd,
        "cov": sd / abs(mean) if mean else nan,
        "lognormal_mean": exp(np.log(x).mean()) if x.min() > 0 else nan,
        "min": float(x.min()),
        "max": float(x.max()),
        "share_below_1": float((x < 1 - 1e-12).mean()),
    }


def keys_of(frame: pd.DataFrame, columns: Sequence[str]) -> "pd.Series[int]":
    """Number the rows, alike where all the columns agree. Empty cells agree with each other."""
    keys = np.zeros(len(frame), dtype=np.int64)
    for column in columns:
        levels, values = pd.factorize(frame[column], use_na_sentinel=False)
        keys = pd.factorize(keys * len(values) + levels)[0]
    return pd.Series(keys, index=frame.index)


def first_rows(keys: "pd.Series[int]") -> dict[int, int]:
    """Map each key to the first row that has it."""
    firsts = keys.drop_duplicates()
    return dict(zip(firsts.tolist(), firsts.index.tolist(), strict=True))


def lowest_row(values: "pd.Series[float]") -> int:
    return int(values.index[int(values.argmin())])


def variance_share(result: "pd.Series[float]", level: "pd.Series[int]") -> float:
    """Give the share of the variance that the levels explain alone, less what chance would explain."""
    count = len(result)
    levels = level.nunique()
    if count <= levels or not result.var() > 0:
        return nan
    within = ((result - result.groupby(level).transform("mean")) ** 2).sum() / (count - levels)
    return max(float(1 - within / result.var()), 0.0)


def first_order_shares(inputs: pd.DataFrame, result: "pd.Series[float]") -> list[float]:
    """Estimate each input's first-order Sobol index, from one fit of a polynomial in the rank of each.

    What the fit leaves over would lend every input a share by chance, which is taken off.
    """
    count, width = inputs.shape
    degree = min(MOST_DEGREE, count // (4 * width))
    if degree < 2:
        return [nan] * width
    ranks = (2 * inputs.rank().to_numpy() - 1) / count - 1
    terms = np.polynomial.legendre.legvander(ranks, degree)[:, :, 1:]
    terms -= terms.mean(axis=0)
    y = ((result - result.mean()) / result.std(ddof=0)).to_numpy()
    weights = np.linalg.lstsq(terms.reshape(count, -1), y)[0].reshape(width, degree)
    parts = (terms * weights).sum(axis=2)
    chance = degree * (y - parts.sum(axis=1)).var() / (count - 1 - width * degree)
    return [min(max(share - chance, 0.0), 1.0) for share in parts.var(axis=0).tolist()]
