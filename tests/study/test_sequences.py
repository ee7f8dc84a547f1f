"""Sequences through the engine give what the back end gives, however they are shared out."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakelife import InputError
from quakelife.common.parts import tallied
from quakelife.engine.engine import InlineEngine
from quakelife.motion import Record, spectral_acceleration
from quakelife.structures import Oscillator, Outcome, Pier, shake
from quakelife.study import Engine, SequenceResults, chunks, draw_order, run_sequences, sequences

OSCILLATOR = Oscillator(0.5, 1.0, 6.0, steps_per_period=25)
RECORDS = [Record(row, 0.02) for row in np.random.default_rng(1).normal(0, 2, (5, 100))]
PIER = Pier(
    height=4.0,
    diameter=0.6,
    cover=0.025,
    bars=22,
    bar_diameter=0.016,
    spiral_diameter=0.006,
    spiral_pitch=0.03,
    concrete_strength=30e6,
    steel_yield=460e6,
    steel_ultimate=630e6,
    spiral_yield=600e6,
    axial_load=650e3,
    mass=65e3,
)


@pytest.fixture(scope="module")
def engine():
    with Engine(jobs=1, backend="opensees") as engine:
        yield engine


@pytest.mark.slow
def test_results_are_the_back_ends_for_any_number_of_workers(engine):
    order = draw_order(len(RECORDS), 23, 3, seed=1)
    direct = shake(OSCILLATOR, [[RECORDS[i] for i in row] for row in order], "opensees")
    intensity = np.array([spectral_acceleration(record, 0.5) for record in RECORDS])
    assert direct.demands["damage"].min() > 0
    with Engine(jobs=3, backend="opensees") as three:
        for results in (run_sequences(OSCILLATOR, RECORDS, order, e) for e in (engine, three)):
            np.testing.assert_array_equal(results.demands["damage"], direct.demands["damage"])
            np.testing.assert_array_equal(results.intensity, intensity[order])
            assert (results.collapsed, results.unconverged, results.analyses) == (0, 0, 69)


@pytest.mark.parametrize(
    ("first", "second"), [(OSCILLATOR, PIER), (PIER, replace(PIER, height=3.0))]
)
def test_a_model_gives_the_same_after_another_has_run_in_its_process(engine, first, second):
    a, b, again = (run_sequences(s, RECORDS, [[0, 1]], engine) for s in (first, second, first))
    np.testing.assert_array_equal(again.demands["damage"], a.demands["damage"])
    assert (a.demands["damage"] != b.demands["damage"]).all()
    assert (a.intensity != b.intensity).all()


def test_other_motions_are_not_answered_from_a_workers_memory(engine):
    doubled = [record.scaled(2) for record in RECORDS]
    once, twice = (run_sequences(OSCILLATOR, m, [[0]], engine) for m in (RECORDS, doubled))
    assert twice.intensity == pytest.approx(2 * once.intensity)


def test_a_users_sa_and_ours_are_never_taken_for_each_other():
    users = SimpleNamespace(function={"spectral_acceleration": lambda *_: 7.0}.get)

    def intensity(supplier):
        with tallied(supplier):
            return run_sequences(OSCILLATOR, RECORDS, [[3]], InlineEngine(1)).intensity.item()

    ours = float(spectral_acceleration(RECORDS[3], 0.5))
    assert [intensity(supplier) for supplier in (None, users, None)] == [ours, 7.0, ours]


def test_a_chunk_is_bounded_by_its_distinct_records(monkeypatch):
    monkeypatch.setattr(sequences, "CHUNK_RECORDS", 3)
    order = np.array([[0, 1], [1, 0], [0, 2], [3, 3], [4, 3]])
    study = chunks.Chunk(OSCILLATOR, 0.5, "native", RECORDS, "", np.arange(5), order)
    cutter = sequences._Cutter(study, study.sequences, InlineEngine(1), "", pace=1e3)
    assert [task.arguments[0].sequences.tolist() for task in cutter] == [[0, 1, 2], [3, 4]]


def test_a_collapse_is_counted_and_shown(engine, capsys):
    push = Record(np.full(200, 5.0), 0.01)
    results = run_sequences(PIER, [RECORDS[0].scaled(0.1), push], [[0, 1, 0]], engine)
    assert results.outcome.tolist() == [[Outcome.STANDING, Outcome.COLLAPSED, Outcome.COLLAPSED]]
    assert "1 collapsed, 0 did not converge" in capsys.readouterr().err


def test_collapse_and_non_convergence_are_counted_apart():
    outcome = np.array([[0, 0, 0], [0, 1, 1], [1, 1, 1], [0, 0, 2]], dtype=np.int8)
    results = SequenceResults(np.ones(outcome.shape), {}, outcome)
    assert (results.collapsed, results.unconverged, results.analyses) == (2, 1, 9)


def test_records_kept_in_a_worker_are_bounded(monkeypatch):
    monkeypatch.setattr(chunks, "KEPT_BYTES", 2 * RECORDS[0].acceleration.nbytes)
    recent = chunks._RecentShocks()
    for index, record in enumerate(RECORDS):
        recent.put(index, (record, 1.0))
    assert [index for index in range(5) if recent.get(index)] == [3, 4]


@given(st.integers(1, 50), st.integers(1, 8), st.integers(1, 8))
def test_drawing_more_leaves_earlier_draws_alone(pool, rows, shocks):
    larger = draw_order(pool, 8, 8, seed=1)
    assert (draw_order(pool, rows, shocks, seed=1) == larger[:rows, :shocks]).all()


def test_draws_are_uniform_and_follow_the_seed():
    order = draw_order(4, 200, 50, seed=1)
    assert np.bincount(order.ravel()) == pytest.approx([2500] * 4, abs=4 * 43)  # 4 sigma
    assert (order != draw_order(4, 200, 50, seed=2)).mean() == pytest.approx(0.75, abs=0.02)


@pytest.mark.parametrize("order", [[[5]], [[-1]], [0, 1], [[]], [[0.5]], [[0], [0, 1]]])
def test_a_bad_order_is_refused(engine, order):
    with pytest.raises(InputError, match="order"):
        run_sequences(OSCILLATOR, RECORDS, order, engine)
