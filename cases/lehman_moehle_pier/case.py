"""Turchetti et al. (2023): a bridge pier under a lifetime of earthquakes."""

import numpy as np

from quakelife.harness import Inputs, Quantities, Reference, Result, Run, stream
from quakelife.lifetime import MarkovChain, simulated_exceedance

from .calibration import calibration, scatter_calibration
from .figures import NAMES, SWEPT, exceedance, regression_figures, sample_figures, sweep_figures
from .markov import shock_dependent
from .model import compact, full_size, live, magnitude_law, paper_pier, part
from .pier_checks import cyclic_tests, pier_properties, printed_pier, softening
from .solver_checks import agreement, freshness, materials, spectra
from .tables import (
    REGRESSIONS,
    fit_all,
    live_shifts,
    pool_spread,
    rm2_held,
    table_5,
    tables_3_and_4,
    variation_at_failure,
)

# Kept in other files.
__all__ = [
    "agreement",
    "calibration",
    "cyclic_tests",
    "materials",
    "paper_pier",
    "pier_properties",
    "printed_pier",
    "scatter_calibration",
    "shock_dependent",
    "softening",
    "spectra",
]


def recurrence(inputs: Inputs) -> Quantities:
    return {"event_rate": magnitude_law(inputs).rate}


def study(inputs: Inputs, run: Run) -> Quantities:
    results = run.once(live)
    medians = {f"median_{name}": np.median(x[:, -1]) for name, x in results.demands.items()}
    return {
        "analyses": results.analyses,
        "collapsed": results.collapsed,
        "unconverged_share": results.unconverged / results.analyses,
        "mean_intensity": results.intensity.mean(),
        **medians,
        **run.once(stored if run.profile == "full" else freshness),
    }


def stored(inputs: Inputs, run: Run) -> Quantities:
    """What the full profile leaves for the quick one."""
    spread = {name: np.array(half) for name, half in run.once(pool_spread).items()}
    return {"sequences": Reference(compact(run.once(live))), "pool_spread": Reference(spread)}


def regressions(inputs: Inputs, run: Run) -> Quantities:
    """Tables 3 and 4. The quick profile moves the stored values as far as its live rows moved."""
    data, spread = run.once(full_size), run.once(pool_spread)
    intensity, damage = data.intensity, data.damage
    if run.profile == "full":
        intensity, damage = run.once(live).intensity, run.once(live).demands["damage"]
    models = fit_all(intensity, damage)
    values = tables_3_and_4(models)
    if run.profile == "quick":
        shifts, errors = live_shifts(inputs, run)
        values = {name: value + shifts[name] for name, value in values.items()}
        spread = {name: np.hypot(spread[name], 2 * errors[name]) for name in values}
    others = min(values[f"{name}_beta"] for name in REGRESSIONS if name != "rm3")
    return {
        **{name: Result(value, sampling_error=spread[name]) for name, value in values.items()},
        "rm3_beta_over_next_best": values["rm3_beta"] / others,
        **rm2_held(intensity, damage, inputs.low_break_point),
        **sample_figures(inputs, data),
        **regression_figures(intensity, damage, models),
    }


def methods(inputs: Inputs, run: Run) -> Quantities:
    """Table 5, and the ranking of the methods for each period."""
    data, spread, life = run.once(full_size), run.once(pool_spread), inputs.years[0]
    found = table_5(data, life, (*REGRESSIONS, "rm2_printed", "markov"))
    for years in inputs.years:
        error = {name: data.distances(name, years).mean for name in REGRESSIONS}
        markov = data.distances("markov", years, 1000).mean
        found[f"markov_over_best_regression_{years:g}"] = markov / min(error.values())
        found[f"rm3_over_next_best_{years:g}"] = error.pop("rm3") / min(error.values())
    chain = MarkovChain.fit(data.damage, data.levels)
    failure = simulated_exceedance(data.damage, 1, data.rate, life)
    found |= {
        "sbm_cov_at_failure": variation_at_failure(inputs, data),
        **{f"failure_{end}": getattr(failure, end) for end in ("probability", "low", "high")},
        "failure_spread_over_pools": spread["failure_probability"],
        "markov_after_inspection": chain.conditional(5, start=0.51)[-1, -1],
        "markov_with_empty_rows": data.distances("markov", life, 50).mean,
    }
    fitted = {NAMES[name]: data.curves(name, life)[0] for name in REGRESSIONS}
    return {
        **{name: Result(x, sampling_error=spread.get(name, 0.0)) for name, x in found.items()},
        "fig_10": exceedance("Fig. 10. The regressions", data, life, fitted),
    }


def sweeps(inputs: Inputs, run: Run) -> Quantities:
    """The distances against the numbers of sequences and of shocks, at the paper's size."""
    data = part(run.once(full_size), slice(int(inputs.paper_sequences)))
    life, found = inputs.years[0], {}

    def ratio(name: str, method: str, years: float, *sizes: tuple[int, ...]) -> None:
        above, below = (data.distances(method, years, *size) for size in sizes)
        found[f"{method}_{name}"] = above.mean / below.mean
        if years == life:  # the paper shows the largest distance for this period only
            found[f"{method}_{name}_max"] = above.max / below.max

    for years in inputs.years:
        for method, many, few in ("rm3", 5000, 500), ("markov", 1000, 200):
            ratio(f"{many}_over_{few}_sequences_{years:g}", method, years, (many,), (few,))
    for method, many, few in ("rm3", 10, 20), ("markov", 20, 10):
        ratio(f"{many}_over_{few}_shocks", method, life, *((SWEPT[method], n) for n in (many, few)))
    return found | {
        "simulation_distance_at_10_shocks": data.distances("simulation", life, shocks=10).mean,
        **(sweep_figures(data, *inputs.years) if run.drawing else {}),
    }


def last_thousand(inputs: Inputs, run: Run) -> Quantities:
    """What sequences 4,001 to 5,000 change. The least of 39 draws is the 2.5 % point."""
    data, rng, changes = run.once(full_size), stream(int(inputs.seed), "last thousand"), []
    for _ in range(39):
        rows = rng.choice(len(data.damage), int(inputs.paper_sequences), replace=False)
        [fewer], [all_of_them] = (
            part(data, some).curves("simulation", inputs.years[0]) for some in (rows[:-1000], rows)
        )
        changes.append(np.abs(fewer / all_of_them - 1).max())
    usual = np.median(changes)
    return {"change_from_4000_to_5000": Result(usual, sampling_error=usual - min(changes))}
