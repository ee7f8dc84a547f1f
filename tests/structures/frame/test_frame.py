from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from quakelife import InputError
from quakelife.common.units import G
from quakelife.harness.agreement.frame import elastic_sway, shortcut_errors
from quakelife.motion import Record
from quakelife.structures import Frame, Outcome, history, shake
from quakelife.structures.frame import native
from quakelife.structures.frame.opensees import analysis as reference
from quakelife.structures.frame.opensees.properties import frame_pushover, free_vibration
from quakelife.structures.frame.shocks import ground_steps

FIELDS = {
    "storey_heights": (2.1, 2.1),
    "spans": (4.0,),
    "floor_masses": 20e3,
    "modulus": 23.7e9,
    "column_depth": 0.4,
    "column_width": 0.4,
    "column_moment": 150e3,
    "column_tension": 1e6,
    "column_compression": 5e6,
    "beam_depth": 0.4,
    "beam_width": 0.3,
    "beam_moment": 150e3,
}
BACKENDS = ("native", "opensees")


def frame(**changes):
    return Frame(**FIELDS | changes)


def irregular():
    return frame(
        storey_heights=(4, 3, 3),
        spans=(5, 3),
        floor_masses=(30e3, 25e3, 15e3),
        column_depth=(0.5, 0.45, 0.4),
        beam_moment=(180e3, 150e3, 120e3),
    )


def burst(strength, seed=1):
    return Record(strength * np.random.default_rng(seed).normal(size=150) * np.hanning(150), 0.01)


@pytest.mark.parametrize("building", [frame(damping=0.02), irregular()])
def test_free_vibration_has_the_period_and_damping_asked_for(building):
    period, damping = free_vibration(building)
    assert period == pytest.approx(building.period, rel=0.003)
    assert damping == pytest.approx(building.damping, rel=0.005)


def test_gravity_state_agrees_between_back_ends():
    building = irregular()
    analysis = reference.FrameAnalysis(building)
    assert analysis.spring_forces() == pytest.approx(building.elastic.gravity_forces, abs=1e-3)
    assert analysis.sway() == pytest.approx(building.elastic.gravity_sway, rel=1e-6)


@pytest.mark.parametrize("mass", [5e3, 40e3])
def test_column_mechanism_gains_strength_from_axial_force(mass):
    portal = frame(storey_heights=3, floor_masses=mass, beam_moment=5e6, hardening=1e-4)
    curve = frame_pushover(portal, 0.09)
    # On the tension side of the diamond, what one column loses to overturning the other gains.
    moment = 150e3 * (1 + mass * G / 2 / 1e6)
    assert curve.shear[-1] == pytest.approx((4 * moment - mass * G * 0.09) / 3, rel=0.005)


def test_column_mechanism_loses_strength_above_the_balance_point():
    squat = {"column_tension": 1e6, "column_compression": 1e6, "beam_moment": 5e6}
    portal = frame(storey_heights=3, floor_masses=80e3, hardening=1e-4, beam_depth=1, **squat)
    moment = 150e3 * (1 - 80e3 * G / 2 / 1e6)
    expected = (4 * moment - 80e3 * G * 0.06) / 3
    assert frame_pushover(portal, 0.06).shear[-1] == pytest.approx(expected, rel=0.01)


def test_beam_mechanism_matches_limit_analysis():
    curve = frame_pushover(frame(beam_moment=80e3, hardening=1e-4, floor_masses=1e3), 0.08)
    work = 4 * 80e3 + 2 * 150e3 * (1 + 1e3 * G / 1e6) - 1e3 * G * (0.04 + 0.08)
    assert curve.shear[-1] == pytest.approx(work / (2.1 / 3 + 4.2 * 2 / 3), rel=0.005)


def test_yield_displacement_of_a_bilinear_curve_is_its_knee():
    curve = frame_pushover(frame(), 1e-3)
    with pytest.raises(InputError, match="has not yielded"):
        _ = curve.yield_displacement
    sway = np.arange(11.0)
    assert replace(
        curve, displacement=sway, shear=np.interp(sway, [0, 3, 10], [0, 6, 7])
    ).yield_displacement == pytest.approx(3)


@pytest.mark.parametrize("building", [frame(), irregular()])
def test_back_ends_agree_before_during_and_after_yield(building):
    sequence = [burst(size, seed) for seed, size in enumerate([0.5, 14, 0.4, 20, 1, 0.2])]
    errors = shortcut_errors(building, sequence)
    assert [len(errors[kind]) for kind in ("elastic", "yielding", "after_yield")] == [1, 2, 3]
    assert max(max(values) for values in errors.values()) < 1e-8


def test_both_back_ends_first_yield_where_the_linear_solution_says():
    elastic, record = frame().elastic, burst(1)
    forces = elastic.spring_forces @ elastic_sway(frame(), record)
    room = elastic.strengths - elastic.gravity_forces
    first_yield = 1 / (np.array([forces.min(axis=1), forces.max(axis=1)]) / room).max()
    for factor, kind in ((0.999, "elastic"), (1.001, "yielding")):
        scaled = record.scaled(factor * first_yield)
        assert shortcut_errors(frame(), [scaled])[kind] == [pytest.approx(0, abs=1e-8)]
        analysis = reference.FrameAnalysis(frame())
        analysis.shock(scaled)
        locked_in = np.abs(analysis.spring_forces() - elastic.gravity_forces).max()
        assert (locked_in > 1) == (kind == "yielding")


def test_back_ends_agree_whatever_the_batch_and_state_carries_over():
    a, b, c, weak = burst(14), burst(16, 2), burst(18, 3), burst(1, 4)
    batch = [[a, weak, b], [b, a, weak], [weak, a, c], [a, weak, b]]
    fast, plain = (shake(frame(), batch, backend) for backend in BACKENDS)
    for name, values in plain.demands.items():
        assert fast.demands[name] == pytest.approx(values, rel=1e-8)
        assert np.array_equal(values[0], values[3])
    top = fast.demands["top_displacement"]
    assert abs(top[0, -1] / top[1, -1] - 1) > 0.01  # the same records in another order
    assert fast.demands["roof_drift"] == pytest.approx(top / 4.2)
    assert (fast.demands["storey_drift"] >= fast.demands["roof_drift"]).all()
    assert np.array_equal(shake(frame(), batch[2:3]).demands["top_displacement"], top[2:3])


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_pulse_in_the_last_sample_is_felt_in_full(backend):
    portal = frame(storey_heights=3, damping=0, time_step=0.001)
    top = shake(portal, [[Record([0.0, 1.0], 0.002)]], backend).demands["top_displacement"]
    assert top[0, 0] == pytest.approx(0.002 * portal.period / (2 * np.pi), rel=0.002)


@pytest.mark.parametrize(
    ("dt", "step"), [(0.02, 0.005), (0.035, 0.005), (0.012, 0.004), (1e-3, 1e-3)]
)
def test_record_intervals_are_cut_into_equal_steps(dt, step):
    assert ground_steps(frame(), Record([1.0, 1.0], dt)).dt == pytest.approx(step)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("limit", "strength"), [(0.1, 400), (5e-4, 1.5)], ids=["plastic", "elastic"]
)
def test_collapse_is_infinite_and_lasts(backend, limit, strength):
    sequence = [burst(0.1), burst(strength), burst(0.1)]
    result = shake(frame(collapse_drift=limit), [sequence], backend)
    assert result.outcome.tolist() == [[Outcome.STANDING, Outcome.COLLAPSED, Outcome.COLLAPSED]]
    assert np.isinf(result.demands["storey_drift"]).tolist() == [[False, True, True]]


def random_frame(rng, storeys, bays):
    def draw(low, high, size=storeys):
        return np.exp(rng.uniform(np.log(low), np.log(high), size))

    while True:
        with suppress(InputError):  # it yields under gravity
            return frame(
                storey_heights=draw(2.5, 5),
                spans=draw(3, 8, bays) if rng.random() < 0.6 else (5,) * bays,
                floor_masses=draw(5e3, 60e3),
                column_depth=draw(0.3, 0.8),
                column_moment=draw(80e3, 600e3),
                column_tension=draw(1e5, 3e6),
                column_compression=draw(8e5, 8e6),
                beam_depth=draw(0.3, 0.9),
                beam_moment=draw(80e3, 900e3),
                hardening=draw(1e-4, 0.3, None),
                damping=rng.choice([0, 0.02, 0.2]),
                time_step=rng.choice([0.02, 0.05]),
            )


def noise(rng, low, high, count):
    return [Record(size * rng.normal(size=30), 0.05) for size in rng.uniform(low, high, count)]


@pytest.mark.parametrize("seed", range(8))
def test_back_ends_agree_on_random_frames(seed):
    rng = np.random.default_rng(seed)
    errors = shortcut_errors(random_frame(rng, 1 + seed % 4, 1 + seed % 3), noise(rng, 15, 40, 2))
    assert errors["yielding"]
    assert np.max([gap for gaps in errors.values() for gap in gaps]) < 1e-6


def test_native_steps_converge_on_random_frames_up_to_collapse():
    rng, outcomes = np.random.default_rng(1), set()
    for _ in range(60):
        building = random_frame(rng, rng.integers(1, 6), rng.integers(1, 4))
        outcomes |= set(shake(building, [noise(rng, 2, 30, 3)]).outcome[0])
    assert outcomes == {Outcome.STANDING, Outcome.COLLAPSED}


def test_a_remembered_linear_solution_is_used_only_where_it_is_right(monkeypatch):
    rng = np.random.default_rng(1)
    sequence = [burst(20), *(burst(size, n) for n, size in enumerate(rng.uniform(0.2, 4, 200)))]
    linear = native.NativeAnalysis._linear
    remembered = list(native.NativeAnalysis(irregular()).run(sequence))
    monkeypatch.setattr(native.NativeAnalysis, "_linear", lambda *args: linear(*args) + np.inf)
    plain = list(native.NativeAnalysis(irregular()).run(sequence))
    assert len(remembered) < len(plain) == len(sequence)
    assert np.vstack(remembered) == pytest.approx(np.vstack(plain), rel=1e-9)


def test_a_weak_record_is_solved_once(monkeypatch):
    calls, march = [], native.march
    monkeypatch.setattr(native, "march", lambda *args: calls.append(1) or march(*args))
    native._linear_solutions.cache_clear()
    for _ in range(2):
        top = shake(frame(), [[burst(0.5), burst(1), burst(0.5)]]).demands["top_displacement"][0]
    assert len(calls) == 2
    assert top == pytest.approx(top[0] * np.array([1, 2, 2]))


def test_remembered_solutions_follow_a_changed_record_and_are_bounded(monkeypatch):
    record = burst(0.5)
    before = shake(frame(), [[record]]).demands["roof_drift"]
    monkeypatch.setattr(native, "KEPT_NUMBERS", 0)
    record.acceleration[:] *= 1.01
    assert shake(frame(), [[record]]).demands["roof_drift"] == pytest.approx(1.01 * before)
    assert len(native._linear_solutions(frame())) == 1


@pytest.mark.parametrize("backend", BACKENDS)
def test_history_starts_at_rest_and_spans_the_record(backend):
    portal = frame(storey_heights=3, spans=(5, 3), damping=0, time_step=0.0004)
    sway = history(portal, Record(np.ones(101), 0.002), backend)
    omega, time = 2 * np.pi / portal.period, np.linspace(0, 0.2, 501)
    assert sway.shape == (1, 501)
    assert sway[0] * omega**2 == pytest.approx(np.cos(omega * time) - 1, abs=3e-4)


def test_history_holds_its_last_values_after_a_collapse():
    ours, theirs = (history(irregular(), burst(400), backend) for backend in BACKENDS)
    assert ours == pytest.approx(theirs, abs=1e-8)
    drifts = np.abs(irregular().elastic.sway_measures[1:] @ ours).max(axis=0)
    fall = np.argmax(drifts >= 0.1)
    assert 0 < fall < 250
    assert (ours[:, fall] == ours[:, fall:].T).all()


def test_an_overflow_is_not_an_answer():
    result = shake(frame(), [[Record([1e308, 1e308, -1e308], 0.01)], [burst(1)]])
    assert result.outcome[0, 0] != Outcome.STANDING
    assert result.outcome[1, 0] == Outcome.STANDING


def only_two_iterations(monkeypatch):
    monkeypatch.setattr(reference, "NEWTON", (("Newton",), 2))
    monkeypatch.setattr(reference, "FALLBACKS", ((("ModifiedNewton", "-initial"), 2),))


@pytest.mark.parametrize("backend", BACKENDS)
def test_an_unconverged_step_is_not_accepted_and_is_not_collapse(backend, monkeypatch):
    whole = history(frame(), burst(30))
    monkeypatch.setattr(native, "ROUNDS", 1)
    only_two_iterations(monkeypatch)
    monkeypatch.setattr(reference, "HALVINGS", 0)
    result = shake(frame(), [[burst(1), burst(30), burst(1)], [burst(1)] * 3], backend)
    assert result.outcome.tolist() == [[0, Outcome.UNCONVERGED, Outcome.UNCONVERGED], [0, 0, 0]]
    assert np.isnan(result.demands["roof_drift"]).tolist() == [[False, True, True], [False] * 3]
    sway = history(frame(), burst(30), backend)
    failed = np.isnan(sway[0]).argmax()
    assert failed > 1
    assert np.isnan(sway[:, failed:]).all()
    assert sway[:, :failed] == pytest.approx(whole[:, :failed], abs=1e-9)


def test_halving_rescues_steps_and_keeps_the_clock(monkeypatch):
    expected = reference.FrameAnalysis(frame()).shock(burst(20))
    only_two_iterations(monkeypatch)
    monkeypatch.setattr(reference, "NEWTON", (("Newton",), 4))
    monkeypatch.setattr(reference, "HALVINGS", 12)
    peaks = reference.FrameAnalysis(frame()).shock(burst(20))
    assert peaks == pytest.approx(expected, rel=0.02)
    assert peaks != pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"storey_heights": ()}, "storey_heights must be a number or a flat list"),
        ({"spans": (4, -1)}, "spans must be a positive number, got -1"),
        ({"floor_masses": (1e3, 1e3, 1e3)}, "floor_masses needs 1 value or 2"),
        ({"beam_moment": float("nan")}, "beam_moment must be a positive number"),
        ({"modulus": (1e9, 2e9)}, "modulus must be one number"),
        ({"damping": 5}, "damping must be a ratio"),
        ({"hardening": 0}, "hardening must be a ratio from 1e-4"),
        ({"time_step": 0}, "time_step must be from"),
        ({"modulus": 23.7e3}, "buckles under its own weight"),
        ({"beam_moment": (150e3, 150)}, "a beam of storey 2 yields under gravity"),
        ({"column_compression": (1e5, 5e6)}, "a column of storey 1 yields under gravity"),
        ({"spans": (4,) * 400}, "at most 600 joints"),
    ],
)
def test_impossible_frames_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        frame(**changes)
