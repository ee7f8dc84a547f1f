"""What the paper prints of a sample, and how much of that is the luck of its pool of records."""

import numpy as np
from scipy.special import stdtrit

from quakelife.harness import FloatArray, Inputs, Run
from quakelife.lifetime import DamageRegression, Sweeps, bootstrap_errors, empirical_conditional

from .model import compact, full_size, live, part

REGRESSIONS = ("rm1", "rm2", "rm3", "rm4")
LETTERS = {"lr": "ab", "rm1": "abcd", "rm2": "efgh", "rm3": "ilmn", "rm4": ""}  # of Table 4


def fit_all(intensity: FloatArray, damage: FloatArray) -> dict[str, DamageRegression]:
    return {name: DamageRegression.fit(intensity, damage, name) for name in REGRESSIONS}


def tables_3_and_4(models: dict[str, DamageRegression]) -> dict[str, float]:
    fits = {"lr": models["rm1"].first} | {name: model.later for name, model in models.items()}
    found = {"rm2_break_point": models["rm2"].break_point}
    for name, fit in fits.items():
        found |= {f"{name}_{c}": x for c, x in zip(LETTERS[name], fit.coefficients, strict=False)}
        found |= {f"{name}_beta": fit.beta, f"{name}_r2": fit.r2}
    return found


def live_shifts(inputs: Inputs, run: Run) -> tuple[dict[str, float], dict[str, float]]:
    """Tables 3 and 4 from the live rows, less those from the same rows as stored; and its error.

    The stored rows are a control variate: both sides share their records, so a few rows show
    what a changed solver does to the whole study.
    """
    now, before = compact(run.once(live)), run.reference("sequences")
    count, names = len(now["damage"]), ("intensity", "damage")
    paired = np.stack(
        [each[name][:count] for each in (now, before) for name in names], 1, dtype=float
    )

    def shifts(rows: FloatArray) -> dict[str, float]:
        new, old = (tables_3_and_4(fit_all(rows[:, i], rows[:, i + 1])) for i in (0, 2))
        return {name: new[name] - old[name] for name in new}

    if np.array_equal(paired[:, :2], paired[:, 2:], equal_nan=True):  # then every resample is, too
        return (zeros := shifts(paired)), zeros
    return shifts(paired), bootstrap_errors(shifts, paired, np.arange(count), int(inputs.seed), 20)


def table_5(data: Sweeps, years: float, methods: tuple[str, ...] = REGRESSIONS) -> dict[str, float]:
    found = {name: vars(data.distances(name, years)) for name in methods}
    return {f"{name}_delta_{kind}": x for name in found for kind, x in found[name].items()}


def variation_at_failure(inputs: Inputs, data: Sweeps) -> float:
    """The coefficient of variation of Eq. 4 at D = 1 and 20 shocks, for the paper's sample size."""
    share = empirical_conditional(data.damage, 1)[-1]
    return float(np.sqrt((1 - share) / share / inputs.paper_sequences))


def pool_spread(inputs: Inputs, run: Run) -> dict[str, float]:
    """Half the 95 % prediction interval for one more pool, around the value from all of them."""
    if run.profile == "quick":
        return {name: float(half) for name, half in run.reference("pool_spread").items()}
    count, values = int(inputs.pools), []
    for first in range(count):
        one = part(run.once(full_size), slice(first, None, count))
        values.append(
            tables_3_and_4(fit_all(one.intensity, one.damage))
            | table_5(one, inputs.years[0])
            | {"sbm_cov_at_failure": variation_at_failure(inputs, one)}
            | {"failure_probability": one.curves("simulation", inputs.years[0])[0][-1]}
        )
    factor = stdtrit(count - 1, 0.975) * np.sqrt(1 + 1 / count)
    return {name: factor * np.std([each[name] for each in values], ddof=1) for name in values[0]}


def rm2_held(intensity: FloatArray, damage: FloatArray, break_point: float) -> dict[str, float]:
    """The continuous RM2 with its break point given, over the shocks that leave the pier up."""
    standing, logs = np.isfinite(damage[:, 1:]), np.log(damage)
    x = np.log(np.maximum(intensity[:, 1:][standing] / break_point, 1))
    before, after = logs[:, :-1][standing], logs[:, 1:][standing]
    terms = np.column_stack([np.ones_like(x), before, x, before * x])
    coefficients, [misfit], *_ = np.linalg.lstsq(terms, after)
    found = dict(zip("efgh", coefficients, strict=True), r2=1 - misfit / after.size / after.var())
    return {f"rm2_held_{name}": value for name, value in found.items()}
