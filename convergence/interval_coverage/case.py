"""How often each 95 % interval holds the truth, over many seeds."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammaincc, ndtr, ndtri
from scipy.stats import poisson

from quakelife.harness import FloatArray, Inputs, IntArray, Quantities, Result, stream
from quakelife.lifetime import (
    Analyses,
    Candidates,
    CompoundPoisson,
    Life,
    LifeSample,
    Repair,
    Tabulated,
    jackknife_interval,
    sample_lives,
    simulated_exceedance,
)
from quakelife.structures import Oscillator
from quakelife.study import IdaCurves, event_damage

BUDGET = 4000  # which the harder problems use up
CELLS, LEVELS = 64, 40  # of damage and intensity; the truth is on the same grids


def rate_above(inputs: Inputs, limit: FloatArray | float) -> FloatArray:
    """Strength exceeds s >= 1 at rate / s^slope, and the demand is lognormal about it."""
    k, beta, x = inputs.slope, inputs.dispersion, np.log(limit)
    beyond = np.exp((k * beta) ** 2 / 2 - k * x) * ndtr(x / beta - k * beta)
    return inputs.rate * (ndtr(-x / beta) + beyond)


def failure(inputs: Inputs, limit: FloatArray | float, share: float = 1.0) -> FloatArray:
    return -np.expm1(-share * inputs.years * rate_above(inputs, limit))


def solved(inputs: Inputs, probability: Callable[[float], object]) -> FloatArray:
    return np.array(
        [brentq(lambda x, p=p: probability(x) - p, 1, 1e4) for p in inputs.probabilities]
    )


def samples(inputs: Inputs, lives: list[Life], summed: bool = False) -> Iterator[LifeSample]:
    """New candidates for each seed. Summed demands are exponential, and known only roughly."""
    edges = np.geomspace(1, 1e-9, int(inputs.candidates) + 1)
    rarity, rates = np.sqrt(edges[1:] * edges[:-1]), -inputs.rate * np.diff(edges)
    for seed in range(1, int(inputs.seeds) + 1):
        known = -np.log(rarity) if summed else rarity ** (-1 / inputs.slope)
        blurred = known * stream(seed, "scatter").lognormal(0, inputs.dispersion, known.size)
        strength, demand = (blurred, known) if summed else (known, blurred)
        analyses = Analyses(lambda rows, d=demand: [d[row] for row in rows], summed)
        pool = Candidates(strength, rates)
        yield sample_lives(pool, inputs.years, lives, analyses, BUDGET, inputs.precision, seed)


def coverage(name: str, inputs: Inputs, ends: object, truth: FloatArray) -> dict[str, float]:
    """`ends` is shaped (seeds, probabilities, low and high)."""
    low, high = np.moveaxis(np.array(ends), -1, 0)
    held = ((low <= truth) & (truth <= high)).mean(axis=0)
    return {
        f"{name}_1e{np.log10(p):.0f}": x for p, x in zip(inputs.probabilities, held, strict=True)
    }


def importance_sampling(inputs: Inputs) -> Quantities:
    limits, truth = solved(inputs, lambda x: failure(inputs, x)), inputs.probabilities
    found, early, late = [], [], []
    for sample in samples(inputs, [Life(limit) for limit in limits]):
        for index, half in enumerate(failure(inputs, limits, 0.5)):
            time = sample.fates[index].failure
            before = time <= inputs.years / 2
            first = sample.probability(index, before)
            second = sample.probability(index, np.isfinite(time) & ~before, before)
            early.append(first.low <= half <= first.high)
            late.append(second.low <= half <= second.high)
        found.append([list(vars(sample.failure(index)).values()) for index in range(limits.size)])
    value, error, _, _ = np.moveaxis(np.array(found), -1, 0) / truth
    return {
        **coverage("sampled", inputs, np.array(found)[..., 2:], truth),
        "sampled_half_life": np.mean(early),
        "sampled_after_standing": np.mean(late),
        "mean_over_truth": Result(value.mean(), 1.0),
        "reported_over_actual_error": np.sqrt(np.mean(error**2) / np.mean((value - 1) ** 2)),
    }


def held(inputs: Inputs, limit: float, truth: float, summed: bool) -> float:
    found = [sample.failure(0) for sample in samples(inputs, [Life(limit)], summed)]
    return float(np.mean([each.low <= truth <= each.high for each in found]))


def one_at_a_time(inputs: Inputs) -> Quantities:
    pairs = zip(solved(inputs, lambda x: failure(inputs, x)), inputs.probabilities, strict=True)
    return {f"alone_1e{np.log10(p):.0f}": held(inputs, x, p, False) for x, p in pairs}


def accumulation(inputs: Inputs) -> Quantities:
    counts = np.arange(1, 100)
    chances = poisson.pmf(counts, inputs.rate * inputs.years)
    limits = solved(inputs, lambda x: chances @ gammaincc(counts, x))
    pairs = zip(limits, inputs.probabilities, strict=True)
    return {f"summed_1e{np.log10(p):.0f}": held(inputs, x, p, True) for x, p in pairs}


def repairs(inputs: Inputs) -> Quantities:
    """Instant repair: the repairs are a Poisson process that runs until the first failure."""
    limit, above = 20.0, 0.2
    fatal, mended = rate_above(inputs, limit), rate_above(inputs, above * limit)
    truth = (mended - fatal) * failure(inputs, limit) / fatal
    lives = [Life(limit, False, repair=Repair(above, 0)), Life(above * limit)]
    found = [sample.expectation(0, sample.fates[0].repairs) for sample in samples(inputs, lives)]
    return {"repair_count": np.mean([low <= truth <= high for _, low, high in found])}


def lives(inputs: Inputs) -> Quantities:
    """The median life, whose interval inverts that of the probability; and the days of waiting.

    A repair takes d years, so one is awaited for a share m d / (1 + m d) of the time alive.
    """
    limit, above, days = brentq(lambda x: failure(inputs, x) - 0.7, 1, 1e4), 0.7, 30
    fatal = rate_above(inputs, limit)
    busy = (rate_above(inputs, above * limit) - fatal) * days / 365.25
    waiting = 365.25 * busy / (1 + busy) * failure(inputs, limit) / fatal
    medians, waits = [], []
    for sample in samples(inputs, [Life(limit, False, repair=Repair(above, days))]):
        half = sample.probability(0, sample.fates[0].failure <= np.log(2) / fatal)
        _, low, high = sample.expectation(0, sample.fates[0].waiting)
        medians.append(half.low <= 0.5 <= half.high)
        waits.append(low <= waiting <= high)
    return {"sampled_median_life": np.mean(medians), "days_waiting": np.mean(waits)}


def simulation(inputs: Inputs) -> Quantities:
    limits, ends = solved(inputs, lambda x: failure(inputs, x)), []
    for seed in range(1, int(inputs.seeds) + 1):
        rng, shape = stream(seed, "sequences"), (int(inputs.sequences), 12)
        peaks = (1 + rng.pareto(inputs.slope, shape)) * rng.lognormal(0, inputs.dispersion, shape)
        damage = np.maximum.accumulate(peaks, axis=1)
        found = simulated_exceedance(damage, limits, inputs.rate, inputs.years)
        ends.append(np.transpose([found.low, found.high]))
    return coverage("counted", inputs, ends, inputs.probabilities)


def records_life(inputs: Inputs, residuals: FloatArray | None = None) -> CompoundPoisson:
    """Under records whose plastic ductility is lognormal; by default the whole population."""
    residuals = ndtri((np.arange(20_000) + 0.5) / 20_000) if residuals is None else residuals
    oscillator, edges = Oscillator(1.0, 1.0, 6.0), np.geomspace(1, 100, LEVELS + 1)
    excess = np.sqrt(edges[1:] * edges[:-1]) - 1
    ductility = 1 + np.outer(np.exp(inputs.dispersion * residuals), excess)
    curves = IdaCurves(oscillator, edges, ductility)
    damage = event_damage(curves, lambda s: inputs.rate * s**-inputs.slope, cells=CELLS)
    increment = Tabulated(damage.damage, damage.exceedance, CELLS)
    return CompoundPoisson(damage.rate, increment)


def held_by_jackknife(inputs: Inputs, of: Callable[[CompoundPoisson], FloatArray]) -> FloatArray:
    """For each number `of` a life, the share of sets of records whose interval holds the truth."""
    truth, hits = of(records_life(inputs)), []
    for seed in range(1, int(inputs.seeds) + 1):
        residuals = stream(seed, "records").standard_normal(int(inputs.records))

        def statistic(records: IntArray, residuals: FloatArray = residuals) -> FloatArray:
            return of(records_life(inputs, residuals[records]))

        low, high = jackknife_interval(statistic, residuals.size)
        hits.append((low <= truth) & (truth <= high))
    return np.mean(hits, axis=0)


def compound_poisson(inputs: Inputs) -> Quantities:
    """The probabilities come from the length of the life, as the same tables serve any length."""
    years = records_life(inputs).life_quantile(inputs.probabilities)
    shares = held_by_jackknife(
        inputs, lambda life: np.r_[-np.log1p(-life.failure_probability(years)), life.mean_life()]
    )
    names = [*(f"1e{np.log10(p):.0f}" for p in inputs.probabilities), "mean_life"]
    return {f"records_{name}": share for name, share in zip(names, shares, strict=True)}


def compound_updates(inputs: Inputs) -> Quantities:
    years = float(records_life(inputs).life_quantile(0.05))

    def numbers(life: CompoundPoisson) -> FloatArray:
        later = [life.after_inspection(years, 0.3), life.after_survival(years, years)]
        return np.r_[life.median_life(), -np.log1p(-np.r_[later, life.after_shocks(years, 1)])]

    names, shares = (
        ("median_life", "inspected", "stood", "shaken"),
        held_by_jackknife(inputs, numbers),
    )
    return {f"records_{name}": share for name, share in zip(names, shares, strict=True)}
