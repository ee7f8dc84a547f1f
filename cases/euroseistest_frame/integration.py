"""The elastic response integrated over the source zone, and the calibration made on it."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from quakelife import G
from quakelife.harness import FloatArray, Inputs, Quantities, Result, Run
from quakelife.harness.agreement import elastic_sway
from quakelife.lifetime import RunningPeak

from .model import frame, mainshocks, motions


def scenarios(inputs: Inputs) -> FloatArray:
    """The elastic top displacement (cm) and the PGA (g) at each point of the integration rule."""
    sizes, distances, _ = mainshocks(inputs).scenarios(inputs.scenario_count)
    building, records = frame(inputs), motions(inputs, sizes, distances)[:]
    return np.array([(100 * abs(elastic_sway(building, r)[-1]).max(), r.pga / G) for r in records])


def integrated(inputs: Inputs, peaks: FloatArray, dimension: float) -> RunningPeak:
    zone = replace(mainshocks(inputs), dimension=dimension)
    return RunningPeak(peaks, zone.scenarios(inputs.scenario_count)[2])


def slight_displacements(inputs: Inputs) -> FloatArray:
    """The top displacement (cm) at the Slight limit of each demand."""
    return np.array([inputs.top_limits[0], inputs.drift_limits[0] * frame(inputs).height])


def calibration(inputs: Inputs, run: Run) -> Quantities:
    """The dimension sets the ratio of the two limits reached, and the scale their size."""
    peaks = run.once(scenarios)[:, 0]

    def shortfall(dimension: float) -> FloatArray:
        reached = integrated(inputs, peaks, dimension).level(inputs.calibration_targets, 22)
        return slight_displacements(inputs) / reached

    dimension = brentq(lambda d: np.diff(shortfall(d))[0], 0.1, 2.0)
    scale = inputs.motion_scale * shortfall(dimension)[0]
    mean, deviation = integrated(inputs, peaks, inputs.zone_dimension).moments(25)
    found = {"integrated_mean_top_z25": mean, "integrated_sd_top_z25": deviation}
    found["zone_dimension"] = Result(dimension, inputs.zone_dimension)
    return found | {"motion_scale": Result(scale, inputs.motion_scale)}
