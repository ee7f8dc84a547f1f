"""The native pier's material laws, and the arithmetic on lanes that they are written in."""

from dataclasses import replace

import numba
import numpy as np
import pytest

from quakelife.common.lanes import load, store, total
from quakelife.harness.agreement.pier import material_gaps
from quakelife.structures import Pier
from quakelife.structures.pier.materials import bar_steel, core_concrete
from quakelife.structures.pier.native.elementary import exp, log
from quakelife.structures.pier.native.specimen import stresses
from quakelife.structures.pier.native.structs import pack
from quakelife.structures.pier.opensees import specimen as pier_specimen
from quakelife.study import Engine

COLUMN = Pier(
    height=3.0,
    diameter=0.6,
    cover=0.025,
    bars=22,
    bar_diameter=0.016,
    spiral_diameter=0.0065,
    spiral_pitch=0.04,
    concrete_strength=35e6,
    steel_yield=500e6,
    steel_ultimate=650e6,
    spiral_yield=500e6,
    axial_load=600e3,
    mass=60e3,
)


@pytest.fixture(scope="module")
def engine():
    with Engine(jobs=1) as running:
        yield running


@pytest.mark.parametrize(
    "change",
    [
        {"materials": "paper", "tensile_strain": 0.000125},
        {"buckling_length": 0.04, "concrete_strength": 80e6},
        {"buckling_length": 0.8},
    ],
)
def test_random_cycles_agree_with_opensees(engine, change):
    gaps = material_gaps(replace(COLUMN, **change), 24, seed=1, engine=engine)
    assert set(gaps) == {"core", "cover", "steel"}
    assert max(gaps.values()) < 1e-7


@pytest.mark.parametrize("material", ["core", "cover", "steel"])
def test_leaps_pauses_and_equal_ranges_agree_with_opensees(engine, material):
    rng = np.random.default_rng(1)
    histories = np.round(rng.normal(size=(203, 40)) * np.geomspace(1e-3, 0.06, 203)[:, None], 3)
    reference = engine.call(pier_specimen.stresses, COLUMN, material, histories)
    assert stresses(COLUMN, material, histories) == pytest.approx(reference, abs=20)  # Pa


@pytest.mark.parametrize(("materials", "left"), [("paper", 0), ("tested", 0.564)])
def test_the_core_peaks_at_its_strength_and_crushes_to_its_friction(materials, left):
    pier = replace(COLUMN, materials=materials)
    law = core_concrete(pier)
    strains = -np.array([[law.peak_strain, 1.01 * law.crushing_strain, law.peak_strain]])
    assert stresses(pier, "core", strains)[0] / law.strength == pytest.approx([-1, -left, 0], 1e-3)


def test_a_bar_lasts_as_long_as_coffin_and_manson_say():
    law, strain_range = bar_steel(COLUMN), 0.04
    cycles = (strain_range / law.fatigue_strain) ** (1 / law.fatigue_exponent)
    history = np.tile([0, strain_range], 60)
    peaks = stresses(COLUMN, "steel", history[None])[0, 1::2]
    # Peak n, from zero, ends n + 1/2 cycles.
    assert np.argmax(peaks < 100) == np.ceil(cycles - 0.5)


def test_exp_and_log_are_as_accurate_as_stated():
    @numba.njit
    def evaluate(rows):
        for row in rows:
            store(row.exp, exp(load(row.x)))
            store(row.log, log(load(row.log)))
            row.sum = total(load(row.x))

    x = np.linspace(-30, 30, 4000).reshape(-1, 8)
    rows = pack(*({"x": row, "exp": row, "log": np.exp(row), "sum": 0.0} for row in x))
    evaluate(rows)
    np.testing.assert_allclose(rows["exp"], np.exp(x), rtol=2e-14)
    np.testing.assert_allclose(rows["log"], x, rtol=2e-14, atol=1e-15)
    np.testing.assert_allclose(rows["sum"], x.sum(axis=1), rtol=1e-13)
