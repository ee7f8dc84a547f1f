"""Strain one of a pier's materials in OpenSeesPy."""

import numpy as np

from quakelife.common.arrays import FloatArray
from quakelife.common.opensees import opensees
from quakelife.structures.pier.description import Pier
from quakelife.structures.pier.opensees.model import BAR, CORE, COVER, start_model


def stresses(pier: Pier, material: str, histories: FloatArray) -> FloatArray:
    """Stress (Pa) in the "core", "cover" or "steel" along each row of strains."""
    ops = opensees()
    result = np.empty(histories.shape)
    for row, history in enumerate(histories.tolist()):
        start_model(ops, pier)
        ops.testUniaxialMaterial({"core": CORE, "cover": COVER, "steel": BAR}[material])
        for step, strain in enumerate(history):
            ops.setStrain(strain)
            result[row, step] = ops.getStress()
    return result
