"""Strain one fibre of a pier, through the same code that its sections use."""

import numpy as np

from quakelife.common.arrays import FloatArray
from quakelife.common.lanes import load, store
from quakelife.common.lanes.vector import WIDTH
from quakelife.structures.pier.description import Pier
from quakelife.structures.pier.native import section
from quakelife.structures.pier.native.compile import entry
from quakelife.structures.pier.native.model import Model, build
from quakelife.structures.pier.native.structs import Structs, every_lane, pack


def stresses(pier: Pier, material: str, histories: FloatArray) -> FloatArray:
    """Stress (Pa) in the "core", "cover" or "steel" along each row of strains."""
    column, strips, bars = build(pier)
    specimen = {
        "core": Model(column, strips[:1], bars[:0]),
        "cover": Model(column, strips[-1:], bars[:0]),
        "steel": Model(column, strips[:0], bars[:1]),
    }[material]
    area = specimen.strips["area"].sum() + specimen.bars["area"].sum()
    result = np.empty(histories.shape)
    steps = pack({"strain": every_lane(0.0), "force": every_lane(0.0)}).repeat(len(result.T))
    for first in range(0, len(histories), WIDTH):
        rows = histories[first : first + WIDTH]
        steps["strain"][:, : len(rows)] = rows.T
        _stretch(specimen.copy(), steps)
        result[first : first + WIDTH] = steps["force"].T[: len(rows)] / area
    return result


@entry
def _stretch(model: Model, steps: Structs) -> None:
    for step in steps:
        strain, straight = load(step.strain), load(0.0)
        for _ in range(2):  # the second reading shows a bar that broke on accepting the first
            store(step.force, section.respond(model, strain, straight)[0].force)
            section.commit_concrete(model, strain, straight, True)
            section.commit_bars(model, strain, straight)
