"""What is timed: the shipped cases' own structures and records."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from quakelife.common.arrays import IntArray
from quakelife.common.units import G
from quakelife.harness.case import load_case
from quakelife.harness.discovery import find_cases
from quakelife.motion import SimulatedMotions, Site, StochasticModel
from quakelife.structures import Frame, Oscillator, Pier
from quakelife.study import draw_order

T = TypeVar("T")


@dataclass(frozen=True)
class PierStudy:
    pier: Pier
    motions: SimulatedMotions
    shocks: int
    quick_size: int
    seed: int

    def order(self, sequences: int) -> IntArray:
        return draw_order(len(self.motions), sequences, self.shocks, self.seed)


def sulmona_oscillator() -> Oscillator:
    case = load_case(*find_cases(["sulmona_epp_sdof"]))
    return case.function("oscillator")(case.inputs.values(None))


def pier_study() -> PierStudy:
    case = load_case(*find_cases(["lehman_moehle_pier"]))
    inputs = case.inputs.values(None)
    model = StochasticModel(site=Site.generic(inputs.vs30), scatter=inputs.scatter)
    law, seed = case.function("magnitude_law")(inputs), int(inputs.seed)
    motions = SimulatedMotions.on_disc(model, law, inputs.radius, int(inputs.pool), seed)
    pier, quick_size = case.function("paper_pier")(inputs), case.settings("quick")["sequences"]
    return PierStudy(pier, motions, int(inputs.shocks), quick_size, seed)


def cpu_seconds(work: Callable[[], T], repeats: int) -> tuple[float, T]:
    """The least processor time of `repeats` runs, and what `work` returns."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def office_frame(storeys: int) -> Frame:
    """Three bays, sized in proportion to the storey shear for a tenth of the weight at the base."""
    height, mass, level = 3.5, 80e3, np.arange(1, storeys + 1)
    weight = G * mass * level[::-1]
    shear = 0.1 * weight[0] * np.cumsum(level[::-1])[::-1] / level.sum()
    moment = 150e3 + shear * height / 8  # 150 kN m for gravity
    depth = 0.5 * (moment / 200e3) ** 0.25
    return Frame(
        storey_heights=(height,) * storeys,
        spans=(6.0,) * 3,
        floor_masses=mass,
        modulus=15e9,
        column_depth=depth,
        column_width=depth,
        column_moment=moment,
        column_tension=2.5 * moment / depth,
        column_compression=30e6 * depth**2,
        beam_depth=1.1 * depth,
        beam_width=0.7 * depth,
        beam_moment=moment,
    )
