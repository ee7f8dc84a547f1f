"""One core: each native solver beside its rivals, on the same records and time steps."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from workloads import cpu_seconds, office_frame, pier_study, sulmona_oscillator

from quakelife import UnavailableError
from quakelife.common.arrays import FloatArray
from quakelife.harness.agreement import elastic_sway
from quakelife.motion import Record, fema_p695, spectral_acceleration
from quakelife.structures import Frame, Oscillator, shake
from quakelife.structures.frame.native import NativeAnalysis
from quakelife.structures.frame.shocks import ground_steps
from quakelife.structures.pier.stepping import ground_motion

SCALES = np.geomspace(0.05, 3, 64)  # an incremental dynamic analysis, from elastic to ruin
SLOW = slice(10, None, 21)  # the scales that OpenSeesPy runs too; its time is compared per step
REPEATS = 3


def oscillator() -> dict[str, float]:
    # One step a sample, because sdof cannot take shorter ones.
    system, records = replace(sulmona_oscillator(), steps_per_period=1), fema_p695()
    steps = sum(system.loading(record)[0].size - 1 for record in records)

    rivals: list[tuple[Callable[..., ArrayLike], FloatArray]] = [
        (system.peak_ductility, SCALES),
        (system.peak_ductility, SCALES[:1]),
        (partial(system.peak_ductility, backend="opensees"), SCALES[SLOW]),
        (partial(_sdof_ductility, system), SCALES),
    ]
    # They take turns on each record, so that a change in the machine's load falls on all.
    turns = [[cpu_seconds(partial(f, r, x), REPEATS) for f, x in rivals] for r in records]
    seconds = np.sum([[spent for spent, _ in turn] for turn in turns], axis=0)
    native, alone, opensees, sdof = 1e9 * seconds / [steps * x.size for _, x in rivals]
    ours, _, reference, theirs = (np.array([turn[i][1] for turn in turns]) for i in range(4))
    return {
        "oscillator_vs_opensees": opensees / native,
        "oscillator_vs_sdof": sdof / native,
        "oscillator_native_ns_per_step": native,
        "oscillator_native_alone_ns_per_step": alone,
        "oscillator_opensees_ns_per_step": opensees,
        "oscillator_sdof_ns_per_step": sdof,
        "oscillator_largest_gap_to_opensees": np.abs(ours[:, SLOW] / reference - 1).max(),
        "oscillator_median_gap_to_sdof": np.median(np.abs(ours / theirs - 1)),
    }


def _sdof_ductility(system: Oscillator, record: Record, scales: FloatArray) -> list[float]:
    try:
        import sdof
    except ImportError:
        raise UnavailableError("the sdof package is not installed; `tox -e bench` has it") from None

    ground, omega = system.loading(record)[0], system.circular_frequency
    properties = {"k": omega**2, "c": 2 * system.damping * omega, "m": 1.0}
    properties |= {"fy": system.yield_acceleration, "out": np.empty((ground.size, 3))}
    histories = (sdof.integrate(-scale * ground, record.dt, **properties)[0] for scale in scales)
    return [np.abs(history).max() / system.yield_displacement for history in histories]


def pier() -> dict[str, float]:
    study = pier_study()
    sample = [study.motions[index] for index in range(200)]
    intensity = [spectral_acceleration(record, study.pier.period) for record in sample]
    strongest = [sample[index] for index in np.argsort(intensity)[-6:]]
    typical = [[study.motions[index] for index in row] for row in study.order(1).tolist()]

    def both(sequences: list[list[Record]]) -> tuple[float, float, float]:
        for backend in ("native", "opensees"):  # imports, compiles, and does the pushover
            shake(study.pier, [[sample[0]]], backend)
        native, ours = cpu_seconds(lambda: shake(study.pier, sequences), REPEATS)
        opensees, theirs = cpu_seconds(lambda: shake(study.pier, sequences, "opensees"), REPEATS)
        standing = np.isfinite(theirs.demands["damage"])
        ratios = ours.demands["damage"][standing] / theirs.demands["damage"][standing]
        return native, opensees, np.abs(ratios - 1).max()

    native, opensees, gap = both(typical)
    native_strong, opensees_strong, gap_strong = both([[record] for record in strongest])
    steps = sum(ground_motion(study.pier, record)[1].size for row in typical for record in row)
    one_record, _ = cpu_seconds(
        lambda: [spectral_acceleration(study.motions[i], study.pier.period) for i in range(200)],
        REPEATS,
    )
    motion, analysis = one_record / 200, native / (len(typical) * study.shocks)
    return {
        "pier_vs_opensees": opensees / native,
        "pier_vs_opensees_strong_shocks": opensees_strong / native_strong,
        "pier_native_us_per_step": 1e6 * native / steps,
        "pier_opensees_us_per_step": 1e6 * opensees / steps,
        "pier_largest_gap_to_opensees": max(gap, gap_strong),
        "pier_native_ms_per_shock": 1e3 * analysis,
        "motion_ms_per_record": 1e3 * motion,
        "motion_share": motion / (motion + analysis),
    }


def frame() -> dict[str, float]:
    building = office_frame(4)
    batch = _yielding(building)[::8]
    for backend in ("native", "opensees"):  # imports and compiles
        shake(building, [[Record(np.ones(2), 0.01)]], backend)
    native, ours = cpu_seconds(lambda: shake(building, batch), REPEATS)
    opensees, theirs = cpu_seconds(lambda: shake(building, batch, "opensees"), 1)
    steps = sum(ground_steps(building, record).acceleration.size for [record] in batch)
    ratios = [ours.demands[name] / values for name, values in theirs.demands.items()]
    return {
        "frame_vs_opensees": opensees / native,
        "frame_native_us_per_step": 1e6 * native / steps,
        "frame_opensees_us_per_step": 1e6 * opensees / steps,
        "frame_largest_gap_to_opensees": np.abs(np.array(ratios) - 1).max(),
    }


def storeys() -> dict[str, float]:
    def ms_per_record(building: Frame) -> float:
        batch = _yielding(building)
        return 1e3 * cpu_seconds(lambda: shake(building, batch), REPEATS)[0] / len(batch)

    times = {count: ms_per_record(office_frame(count)) for count in (2, 4, 20)}
    exponent = np.polyfit(np.log(list(times)), np.log(list(times.values())), 1)[0]
    named = {f"frame_ms_per_record_{count}_storeys": time for count, time in times.items()}
    return named | {"frame_storey_exponent": exponent}


def _yielding(building: Frame) -> list[list[Record]]:
    """The P695 records, each scaled to a drift of 2 % in the worst storey if nothing yielded."""
    batch, analysis = [], NativeAnalysis(building)
    for record in fema_p695():
        drifts = building.elastic.sway_measures[1:] @ elastic_sway(building, record)
        batch.append([record.scaled(0.02 / np.abs(drifts).max())])
        next(analysis.run(batch[-1]))
        if not analysis.plastic_load.any():
            raise RuntimeError(f"{record.name} leaves the frame elastic")
    return batch
