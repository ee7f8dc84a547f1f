"""Steps that hold the solvers against independent solutions, and not against the paper."""

import warnings
from dataclasses import replace
from functools import partial

import numpy as np

from quakelife import G, ValidityWarning, hazard, lifetime
from quakelife.harness import Inputs, Quantities, Result, Run
from quakelife.harness.agreement import shortcut_errors
from quakelife.lifetime import RunningPeak, bootstrap_errors
from quakelife.study import run_sequences

from .figures import window_figure
from .integration import integrated, scenarios, slight_displacements
from .model import catalogue, frame, mainshocks, motions, shaken, shortest, windows
from .tables import DEMANDS, table_2


def closed_form(inputs: Inputs) -> Quantities:
    """Eq. 12 where one shock in 50 exceeds the limit, so that life is exponential; and Table 2."""
    life = lifetime.ShockCountLifetime(inputs.event_rate, RunningPeak([0.0, 2.0], [49, 1]))
    rate = inputs.event_rate / 50
    table = lifetime.ShockCountLifetime(inputs.event_rate, table_2(inputs, "drift"))
    with warnings.catch_warnings(action="ignore", category=ValidityWarning):  # it extrapolates
        mean_life = table.mean_life(inputs.drift_limits[0])
    return {
        "exponential_p_50": Result(life.failure_probability(50, 1), -np.expm1(-50 * rate)),
        "exponential_median": Result(life.median_life(1), np.log(2) / rate),
        "exponential_mean": Result(life.mean_life(1), 1 / rate),
        "table_2_median_life_drift": table.median_life(inputs.drift_limits[0]),
        "table_2_mean_life_drift": mean_life,
    }


def window_lengths(inputs: Inputs, run: Run) -> Quantities:
    """The frame is elastic up to Slight drift, so the integration rule has the exact answer."""
    rule = integrated(inputs, run.once(scenarios)[:, 0], inputs.zone_dimension)
    limit, seed, found = slight_displacements(inputs)[1], int(inputs.seed), {}
    for years, (demands, trains) in zip(map(int, inputs.windows), run.once(windows), strict=True):
        reached, name = demands["top"] >= limit, f"p_drift_slight_z22_window_{years}"
        error = bootstrap_errors(lambda r: {"p": r[:, 21].mean()}, reached, trains.group, seed)["p"]
        found[name] = Result(reached[:, 21].mean(), rule.exceedance(limit, 22), 3 * error)
        found[f"mean_top_z22_window_{years}"] = demands["top"][:, 21].mean()
    for demand in DEMANDS:
        damage = [demands[demand] for demands, _ in run.once(windows)]
        by_years = dict(zip(map(int, inputs.windows), damage, strict=True))
        found[f"fig_11_{demand}"] = window_figure(inputs, demand, by_years)
    return found


def aftershocks(inputs: Inputs, run: Run) -> Quantities:
    """The shortest window again: the same mainshocks and records, now with aftershocks."""
    omori = hazard.ModifiedOmori(*inputs.omori, inputs.magnitudes[0], inputs.aftershock_days)
    source = hazard.WithAftershocks(mainshocks(inputs), omori)
    events = source.catalogue(inputs.catalogue_years, int(inputs.seed))
    expected = omori.expected_count(run.once(catalogue).magnitude).sum()
    (clusters, _), (alone, _) = shaken(inputs, run, events, inputs.windows[0]), run.once(shortest)
    return {
        "aftershock_count": Result(len(events) - events.clusters, expected, 3 * expected**0.5),
        "aftershock_increase": clusters["top"][:, -1].mean() / alone["top"][:, -1].mean(),
        "mean_aftershock_day": 365.25 * np.mean(events.time - events.time[events.cluster]),
    }


def shortcut(inputs: Inputs, run: Run) -> Quantities:
    """Shock by shock, the sub-catalogues whose damage grows most in the middle of a train."""
    events, (demands, trains) = run.once(catalogue), run.once(shortest)
    pool, top = motions(inputs, events.magnitude, events.hypocentral_km), demands["top"]
    rows = np.unique(trains.group, return_index=True)[1]
    rows = rows[np.argsort(top[rows, 1] - top[rows, -3])[: run.settings["plain_sequences"]]]
    records = [[pool[index] for index in trains.order[row]] for row in rows]
    errors = run.engine.map(partial(shortcut_errors, frame(inputs)), records, "plain OpenSeesPy")
    found = {}
    for kind in errors[0]:
        values = np.concatenate([each[kind] for each in errors])
        found[f"shortcut_error_{kind}"] = Result(values.max(), snapshot=False)
        found[f"shocks_{kind}"] = values.size
    return found


def severe(inputs: Inputs, run: Run) -> Quantities:
    """What the catalogue never tries: an irregular frame, crushed hinges and collapse."""
    changed = ("storey_heights", "spans", "floor_masses", "column_compression")
    odd = replace(frame(inputs), **{name: getattr(inputs, f"severe_{name}") for name in changed})
    record = motions(inputs, np.array([5.5]), np.array([10.0]))[0]
    pool = [record.scaled(pga * G / record.pga) for pga in inputs.severe_pga]
    shake = partial(run_sequences, odd, pool, [range(len(pool))], run.engine)
    ours, plain = shake("native"), shake("opensees")
    pairs = {name: (ours.demands[name][0, -2], last[0, -2]) for name, last in plain.demands.items()}
    pairs["collapses"] = ours.collapsed + plain.collapsed, 2
    return {f"severe_{name}": Result(*pair) for name, pair in pairs.items()}
