import math
from dataclasses import replace

import numpy as np
import pytest

from quakelife.common.errors import InputError
from quakelife.common.opensees import opensees
from quakelife.motion.record import Record
from quakelife.structures import Outcome, push, pushover, shake
from quakelife.structures.pier import mesh
from quakelife.structures.pier.opensees import analysis, model
from quakelife.structures.pier.opensees.solver import Solver, UnconvergedError


def burst(strength, seed=1):
    noise = np.random.default_rng(seed).normal(size=300)
    return Record(strength * noise * np.hanning(300), 0.01)


def shaken(pier):
    return analysis.ShakenPier(opensees(), pier, pushover(pier, "opensees"))


class Faulty:
    """OpenSeesPy, except that `analyze` fails whenever `fails(dt, algorithm)`."""

    def __init__(self, fails):
        self.fails, self.current = fails, None

    def __getattr__(self, name):
        return getattr(opensees(), name)

    def algorithm(self, name, *options):
        self.current = name
        opensees().algorithm(name, *options)

    def analyze(self, steps, *dt):
        return -3 if dt and self.fails(*dt, self.current) else opensees().analyze(steps, *dt)


# Under gravity the core's tangent is up to 2 % below the initial modulus that `period` uses.
@pytest.mark.parametrize(("axial_load", "tolerance"), [(0, 1e-8), (653.86e3, 0.01)])
def test_period_matches_the_eigenvalue(column_815, axial_load, tolerance):
    ops, pier = opensees(), replace(column_815, axial_load=axial_load)
    Solver(ops, pier)
    period = 2 * math.pi / math.sqrt(ops.eigen("-fullGenLapack", 1)[0])
    assert period == pytest.approx(pier.period, rel=tolerance)


@pytest.mark.parametrize("damping", [0.02, 0.05])
def test_free_vibration_decays_at_the_stated_damping(column_815, damping):
    pier = replace(column_815, damping=damping)
    column, history = shaken(pier), []
    column.excite(0.002, np.full(20, 0.1))
    for _ in range(round(4 * pier.period / 0.002)):
        history.append(column.solver.advance(column.attempt, 0.002)[0])
    u = np.array(history)
    peaks = np.flatnonzero((u[1:-1] > u[:-2]) & (u[1:-1] > u[2:])) + 1
    assert np.diff(peaks)[-1] * 0.002 == pytest.approx(pier.period, rel=0.01)
    assert math.log(u[peaks[-2]] / u[peaks[-1]]) / (2 * math.pi) == pytest.approx(damping, rel=0.01)


def test_the_last_sample_of_a_path_series_acts(column_815):
    column = shaken(column_815)
    column.excite(0.01, np.array([0.0, 0.0, 1.0]))
    assert column.displacement == pytest.approx(-(0.01**2) / 4, rel=0.01)


def test_a_then_b_then_a_agree_in_a_folder_with_a_space(column_815, tmp_path, monkeypatch):
    (folder := tmp_path / "my records").mkdir()
    monkeypatch.chdir(folder)
    first = shake(column_815, [[burst(8)], [burst(12, seed=2)], [burst(8)]], "opensees")
    shake(replace(column_815, bars=11), [[burst(5)]], "opensees")
    again = shake(column_815, [[burst(8)]], "opensees")
    damage = first.demands["damage"][:, 0]
    assert damage[0] == damage[2] == again.demands["damage"][0, 0] != damage[1]
    assert not list(folder.iterdir())  # records travel as values


def test_state_carries_over_and_the_pier_rests_between_shocks(column_815):
    column = shaken(column_815)
    assert column.undergo(burst(15)) == Outcome.STANDING
    residual, work = column.displacement, column.work
    assert abs(residual) > 1e-3
    assert abs(column.force) < 20
    column.undergo(burst(0))
    assert column.displacement == pytest.approx(residual, abs=1e-4)
    assert column.work == pytest.approx(work, rel=1e-4)
    demands = shake(column_815, [[burst(15), burst(15)]], "opensees").demands
    assert demands["energy"][0, 0] == pytest.approx(work, rel=0.02)
    assert demands["damage"][0, 1] > demands["damage"][0, 0] > 0.2


def test_an_elastic_shock_dissipates_nothing(column_815):
    demands = shake(column_815, [[burst(0.05)]], "opensees").demands
    strain_energy = mesh.lateral_stiffness(column_815) * demands["displacement"] ** 2 / 2
    assert demands["energy"] < 0.02 * strain_energy


def test_collapse_lasts_to_the_end_of_the_sequence(column_815):
    response = shake(
        column_815, [[burst(1), Record(np.full(300, 5.0), 0.01), burst(1)]], "opensees"
    )
    assert response.outcome.tolist() == [[Outcome.STANDING, Outcome.COLLAPSED, Outcome.COLLAPSED]]
    assert np.isposinf(response.demands["damage"]).tolist() == [[False, True, True]]


@pytest.mark.parametrize(
    ("fails", "tolerance"),
    [(lambda dt, algorithm: algorithm == "Newton", 1e-5), (lambda dt, algorithm: dt > 0.007, 0.03)],
    ids=["another algorithm", "shorter steps"],
)
def test_a_failed_step_is_retried(column_815, monkeypatch, fails, tolerance):
    expected = shake(column_815, [[burst(3)]], "opensees").demands["damage"]
    monkeypatch.setattr(analysis, "opensees", lambda: Faulty(fails))
    damage = shake(column_815, [[burst(3)]], "opensees").demands["damage"]
    assert damage == pytest.approx(expected, rel=tolerance)


def test_a_step_that_never_converges_is_not_a_collapse(column_815, monkeypatch):
    monkeypatch.setattr(analysis, "opensees", lambda: Faulty(lambda *_: opensees().getTime() > 1))
    response = shake(column_815, [[burst(3), burst(3)]], "opensees")
    assert response.outcome.tolist() == [[Outcome.UNCONVERGED] * 2]
    assert np.isnan(response.demands["damage"]).all()


def test_success_reported_on_nan_is_not_accepted(column_815):
    solver = Solver(Faulty(lambda *_: False), column_815)
    solver.ops.nodeDisp = lambda *_: math.nan
    with pytest.raises(UnconvergedError):
        solver.advance(lambda _: 0, 0.01)


def test_bar_slip_equals_a_zero_length_section(column_815):
    """The same pier from OpenSees' own Lobatto rule, on a section that stands for the slip."""
    pier, path = column_815, np.linspace(0, 0.09, 76)[1:]
    expected = push(pier, path, "opensees")
    ops, slip = opensees(), mesh.strain_penetration(pier)
    model.start_model(ops, pier)
    for node, height in enumerate([0.0, 0.0, mesh.elements(pier)[0].length, pier.height]):
        ops.node(node, 0.0, height)
    ops.fix(0, 1, 1, 1)
    ops.fix(1, 1, 0, 0)
    model.define_section(ops, pier)
    # Its deformations are an opening and a rotation, so its materials read slip for strain.
    for tag, law in ((11, model.core_concrete(pier)), (12, model.cover_concrete(pier))):
        strains = "peak_strain", "crushing_strain", "tensile_strain"
        scaled = {name: slip * getattr(law, name) for name in strains}
        model.define_concrete(ops, tag, replace(law, modulus=law.modulus / slip, **scaled))
    steel = model.bar_steel(pier)
    sides = {
        side: tuple((slip * strain, stress) for strain, stress in getattr(steel, side))
        for side in ("tension", "compression")
    }
    model.define_steel(ops, 13, 14, replace(steel, **sides))
    ops.section("Fiber", 2)
    for tag, cut in ((11, mesh.core_fibres), (12, mesh.cover_fibres), (13, mesh.bar_fibres)):
        for y, area in zip(cut(pier).y, cut(pier).area, strict=True):
            ops.fiber(float(y), 0.0, float(area), tag)
    ops.element("zeroLengthSection", 3, 0, 1, 2, "-orient", 0, 1, 0, -1, 0, 0)
    ops.geomTransf("PDelta", 1)
    for tag, points in ((1, 3), (2, 5)):
        ops.beamIntegration("Lobatto", tag, model.SECTION, points)
        ops.element("forceBeamColumn", tag, tag, tag + 1, 1, tag)
    for tag, series, load in ((1, "Constant", (0.0, -pier.axial_load)), (2, "Linear", (1e9, 0.0))):
        ops.timeSeries(series, tag)
        ops.pattern("Plain", tag, tag)
        ops.load(3, *load, 0.0)
    ops.system("FullGeneral")
    ops.test("NormUnbalance", 0.1, 50)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.integrator("DisplacementControl", 3, 1, path[0])
    assert ops.analyze(path.size) == 0
    assert ops.eleForce(2, 4) == pytest.approx(expected[-1], rel=1e-5)


@pytest.mark.filterwarnings("ignore::quakelife.ValidityWarning")
@pytest.mark.parametrize(
    ("change", "limit"),
    [
        ({"height": 2.4384}, "core crushing"),
        ({"height": 2.4384, "bars": 11}, "bar fracture"),
        ({"axial_load": 4e6}, "loss of strength"),
        ({"axial_load": 0, "height": 20}, "drift"),
    ],
)
def test_each_limit_can_end_a_pushover(column_815, change, limit):
    curve = pushover(replace(column_815, **change), "opensees")
    assert curve.limit == limit
    assert curve.displacement[-1] == curve.ultimate_displacement
    assert 0.8 < curve.yield_force / curve.force.max() <= 1
    if limit == "loss of strength":
        assert curve.force[-1] == pytest.approx(curve.force.max() / 2)


def test_a_pushover_that_loses_equilibrium_says_so(column_815, monkeypatch):
    def brittle(pier, path):
        states = np.zeros((path.size, 3))
        states[:, 0] = np.where(path < 0.1, np.minimum(1e7 * path, 1e5), np.nan)
        return states

    monkeypatch.setattr("quakelife.structures.pier.opensees.push", brittle)
    curve = pushover.__wrapped__(column_815, "opensees")
    assert curve.limit == "loss of equilibrium"
    assert curve.ultimate_displacement == pytest.approx(0.1, abs=0.0013)
    assert curve.yield_force == pytest.approx(1e5, rel=1e-3)


def test_push_is_symmetric_and_does_not_depend_on_sampling(column_815):
    coarse = push(column_815, [0.1, 0.1, -0.1], "opensees")
    fine = push(
        column_815, -np.r_[np.linspace(0, 0.1, 51), np.linspace(0.1, -0.1, 101)], "opensees"
    )
    assert coarse == pytest.approx(-fine[[50, 51, -1]], rel=2e-3)


@pytest.mark.parametrize("path", [[], [[0.1]], [math.nan], [445]])
def test_push_refuses_a_bad_path(column_815, path):
    with pytest.raises(InputError, match="displacements"):
        push(column_815, path, "opensees")


@pytest.mark.parametrize(("name", "height"), [("815", 4.8768), ("415", 2.4384)])
def test_the_whole_measured_history(column_815, shared_data, name, height):
    table = np.loadtxt(shared_data / "lehman" / f"{name}.csv", delimiter=",", skiprows=1)
    path, actuator = table[:, 0] / 1e3, table[:, 1] * 1e3
    measured = actuator - column_815.axial_load * np.sin(np.arctan(path / (height + 0.45)))
    shear = push(replace(column_815, height=height), path)
    assert np.abs(shear).max() == pytest.approx(np.abs(measured).max(), rel=0.1)
    assert np.trapezoid(shear, path) == pytest.approx(np.trapezoid(measured, path), rel=0.2)
