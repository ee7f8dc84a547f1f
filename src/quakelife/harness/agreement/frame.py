"""The native frame against independent solutions."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from quakelife.common.arrays import FloatArray
from quakelife.motion.record import Record
from quakelife.structures.frame.description import Frame
from quakelife.structures.frame.opensees.analysis import FrameAnalysis
from quakelife.structures.frame.shocks import ground_steps

__all__ = ["elastic_sway", "shortcut_errors"]


def shortcut_errors(frame: Frame, sequence: Sequence[Record]) -> dict[str, list[float]]:
    """The relative error of each shock's own native peaks, against OpenSeesPy, up to a collapse.

    Demands are running maxima, which would hide a weak shock that follows a strong one. Errors
    are listed under "elastic", "yielding" and "after_yield".
    """
    from quakelife.structures.frame.native import NativeAnalysis  # Numba is slow to load

    ours, theirs = NativeAnalysis(frame), FrameAnalysis(frame)
    errors: dict[str, list[float]] = {"elastic": [], "yielding": [], "after_yield": []}
    before = ours.plastic_load
    for record, peaks in zip(sequence, chain.from_iterable(ours.run(sequence)), strict=True):
        after = ours.plastic_load
        kind = "yielding" if any(after != before) else "after_yield" if any(after) else "elastic"
        errors[kind].append(float(np.abs(peaks / theirs.shock(record) - 1).max()))
        if not peaks[1:].max() < frame.collapse_drift:
            break
        before = after
    return errors


def elastic_sway(frame: Frame, record: Record) -> FloatArray:
    """Floor sways (floors, steps) if nothing yields, by Newmark's average acceleration rule.

    For a linear mode that rule is the bilinear transform of its transfer function.
    """
    from scipy.signal import lfilter  # slow to load

    elastic, ground = frame.elastic, ground_steps(frame, record)
    rate, modal = 2 / ground.dt, []
    for omega in elastic.frequencies:
        drag = 2 * frame.damping * omega * rate
        poles = [rate**2 + drag + omega**2, 2 * (omega**2 - rate**2), rate**2 - drag + omega**2]
        modal.append(lfilter([-1.0, -2.0, -1.0], poles, ground.acceleration))
    participation = elastic.masses @ elastic.modes
    sway: FloatArray = elastic.modes * participation @ np.array(modal)
    return sway
