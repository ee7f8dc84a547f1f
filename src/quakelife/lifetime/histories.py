"""Checks shared by the estimators that learn from damage histories."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from quakelife.common.arrays import FloatArray, checked, positive
from quakelife.common.errors import InputError, ValidityWarning


def damage_histories(damage: ArrayLike) -> FloatArray:
    """Damage after each shock, shape (sequences, shocks). Collapse is inf.

    NaN marks an analysis that did not converge. Leaving it out would bias a probability low, so
    it and the rest of its sequence count as collapse, with a warning.
    """
    histories = checked("damage", damage, "zero or more", lambda d: ~(d < 0))
    if histories.ndim != 2 or not histories.size:
        raise InputError(f"damage must have shape (sequences, shocks), got {histories.shape}")
    unknown = np.logical_or.accumulate(np.isnan(histories), axis=1)
    if count := unknown[:, -1].sum():
        message = f"{count} of {len(unknown)} sequences did not converge and count as collapses"
        warnings.warn(message, ValidityWarning, stacklevel=3)
    histories = np.where(unknown, np.inf, histories)
    if (falls := histories[:, 1:] < histories[:, :-1]).any():
        row = falls.any(axis=1).argmax()
        raise InputError(f"damage must be cumulative, but it falls along sequence {row}")
    return histories


def rising_levels(name: str, levels: ArrayLike) -> FloatArray:
    values = np.atleast_1d(positive(name, levels))
    if values.ndim != 1 or not values.size or (np.diff(values) <= 0).any():
        raise InputError(f"{name} must be one row of rising damage levels")
    return values


def share_reaching(histories: FloatArray, thresholds: ArrayLike) -> FloatArray:
    """Row n is the share of histories at or above each threshold after n shocks, from none."""
    levels = positive("thresholds", thresholds)
    rising, places = np.unique(levels, return_inverse=True)
    below = np.full((histories.shape[1] + 1, rising.size), count := len(histories))
    for row, column in zip(below[1:], histories.T, strict=True):
        reached = np.searchsorted(rising, column, side="right")  # how many levels, by each history
        row[:] = np.bincount(reached, minlength=rising.size + 1).cumsum()[:-1]
    return np.asarray((count - below[:, places.reshape(levels.shape)]) / count)
