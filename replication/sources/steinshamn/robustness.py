"""Beyond the paper: its conclusions under other cycles, other noise and other fisheries."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from replication._util import validation
from replication._util.arrays import Array
from replication.models import EffortCost, PellaTomlinson
from replication.sources.steinshamn.disturbances import correlated_uniform, sine_cycle, sobol_noise
from replication.sources.steinshamn.outcomes import STATISTICS, run_strategies
from replication.sources.steinshamn.paper import PAPER, STRATEGIES, Fishery, Paper

_CATCH, _EFFORT, _ESCAPEMENT = range(3)


def memories(paper: Paper = PAPER) -> dict[str, float]:
    r"""The share :math:`\phi` of a small excess of stock that is still there a year later.

    It is :math:`1 + f'(x^*)` less the share that the strategy catches: 0, :math:`z^*` or 1.
    """
    target = paper.fishery.target
    unfished = 1 + float(paper.growth.slope(target.stock))
    return dict(zip(STRATEGIES, (unfished, unfished - target.effort, unfished - 1), strict=True))


def by_phase(paper: Paper, cycle: int, amplitude: float, phases: Array) -> pd.DataFrame:
    """The statistics when the cycle starts at each of ``phases``, by phase and strategy."""
    starts = np.hstack([sine_cycle(cycle, amplitude, paper.years, phase) for phase in phases])
    outcomes = run_strategies(paper.fishery, starts)
    return pd.concat(
        pd.DataFrame({"phase": phases, "strategy": strategy, **outcome.statistics})
        for strategy, outcome in outcomes.items()
    ).reset_index(drop=True)


def over_all_starts(paper: Paper) -> pd.DataFrame:
    """Tables 1 to 3, averaged over the years of the cycle in which a run could start."""
    tables = {
        (n, a): by_phase(paper, n, a, np.arange(n) / n).groupby("strategy").mean()
        for n, a in product(paper.cycles, paper.amplitudes)
    }
    return pd.concat(tables, names=["cycle", "amplitude"]).drop(columns="phase").reset_index()


def by_cycle(paper: Paper, cycles: Iterable[int], amplitude: float) -> pd.DataFrame:
    """:func:`by_phase` at twelve starts of each cycle, with the column ``cycle``."""
    starts = np.arange(12) / 12
    tables = (by_phase(paper, n, amplitude, starts).assign(cycle=n) for n in cycles)
    return pd.concat(tables, ignore_index=True)


def by_correlation(
    paper: Paper, correlations: Iterable[float], amplitude: float, pairs: int = 2000, seed: int = 0
) -> pd.DataFrame:
    """The average statistics under autocorrelated noise, and the share of runs that end unstable.

    Each has its standard error under ``_error``.
    """
    rows = []
    for correlation in correlations:
        noise = correlated_uniform(correlation, amplitude, paper.years, pairs, seed)
        for strategy, outcome in run_strategies(paper.fishery, noise).items():
            unstable = (outcome.stock[-1] < paper.growth.msy_stock).astype(float)
            row = {"correlation": correlation, "strategy": strategy}
            for name, values in (outcome.statistics | {"unstable": unstable}).items():
                paired = values.reshape(2, pairs).mean(axis=0)
                row |= {name: paired.mean(), f"{name}_error": paired.std(ddof=1) / pairs**0.5}
            rows.append(row)
    return pd.DataFrame(rows)


def by_noise_share(
    paper: Paper, shares: Iterable[float], amplitude: float, pairs: int = 2000, seed: int = 0
) -> pd.DataFrame:
    """The stock's average standard deviation when a four-year cycle is mixed with noise.

    The disturbance keeps the variance of the pure cycle, and each of ``shares`` of it is
    independent uniform noise. There is a row a share and a column a strategy.
    """
    cycle = sine_cycle(4, amplitude, paper.years)
    noise = np.sqrt(3) * (correlated_uniform(0.0, 1.0, paper.years, pairs, seed) - 1)
    rows = {share: noisy_cycle(paper.fishery, cycle, noise, share) for share in shares}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("noise_share")


def noisy_cycle(fishery: Fishery, cycle: Array, noise: Array, share: float) -> dict[str, float]:
    """Each strategy's average s.d. of the stock, when ``noise`` takes part of a ``cycle``'s place.

    The noise has a variance of one, and is scaled to make up ``share`` of the cycle's variance.
    """
    validation.between(0, 1, closed=True, share=share)
    mixed = 1 + np.sqrt(1 - share) * (cycle - 1) + np.sqrt(share) * cycle.std() * noise
    outcomes = run_strategies(fishery, mixed).items()
    return {name: float(outcome.stock[:-1].std(axis=0).mean()) for name, outcome in outcomes}


def noise_limit(paper: Paper, rival: str, seed: int = 0) -> float:
    """The share of noise in a four-year cycle at which ``rival`` overtakes constant catch."""
    validation.one_of("rival", rival, STRATEGIES[1:])
    cycle = sine_cycle(4, max(paper.amplitudes), paper.years)
    noise = sobol_noise(0.0, paper.years, seed)

    @cache
    def lead(share: float) -> float:
        spreads = noisy_cycle(paper.fishery, cycle, noise, share)
        return spreads[rival] - spreads["catch"]

    if not lead(0.0) > 0 > lead(1.0):
        raise ValueError(f"noise does not make constant {rival} overtake constant catch here")
    return float(brentq(lead, 0.0, 1.0, xtol=1e-4))


def conclusions(fishery: Fishery, pairs: int = 500, seed: int = 0) -> dict[str, bool]:
    """Whether each of six conclusions of Table 5 holds for ``fishery``, in the paper's design.

    Cycles are tried at both amplitudes, and random disturbances at the larger.
    """
    designs = list(product(PAPER.cycles, PAPER.amplitudes))
    cycles = [sine_cycle(length, amplitude, PAPER.years) for length, amplitude in designs]
    noise = correlated_uniform(0.0, max(PAPER.amplitudes), PAPER.years, pairs, seed)
    outcomes = run_strategies(fishery, np.hstack([*cycles, noise])).values()

    def best(statistic: str) -> Array:
        """The best strategy in each cycle and, last, on average over the random runs."""
        runs = np.array([outcome.statistics[statistic] for outcome in outcomes])
        cases = np.column_stack([runs[:, : len(cycles)], runs[:, len(cycles) :].mean(axis=1)])
        return (cases.argmin if statistic.startswith("sd") else cases.argmax)(axis=0)

    sd_stock, sd_revenue, mean_stock, mean_revenue = map(best, STATISTICS)
    short = len(PAPER.amplitudes)
    return {
        "short_cycles": bool(np.all(sd_stock[:short] == _CATCH)),
        "long_cycles": bool(np.all(sd_stock[short:] == _ESCAPEMENT)),
        "steady_revenue": bool(np.all(sd_revenue == _CATCH)),
        "cycle_stock": bool(np.all(mean_stock[:-1] == _CATCH)),
        "cycle_revenue": bool(np.all(mean_revenue[:-1] == _EFFORT)),
        "random_means": bool(mean_stock[-1] == mean_revenue[-1] == _ESCAPEMENT),
    }


def conclusion_map(
    rates: Iterable[float], break_evens: Iterable[float], seed: int = 0
) -> pd.DataFrame:
    """:func:`conclusions` over :math:`r` and :math:`c/(pK)`, on which alone the rankings depend."""
    rows = []
    for r, share in product(rates, break_evens):
        fishery = with_break_even(PAPER, r, share).fishery
        rows.append({"r": r, "break_even": share, **conclusions(fishery, seed=seed)})
    return pd.DataFrame(rows).set_index(["r", "break_even"])


def with_break_even(paper: Paper, r: float, break_even: float) -> Paper:
    """The fishery with the growth rate ``r``, and a cost at which ``break_even`` of K just pays."""
    return replace(paper, r=r, cost=break_even * paper.price * paper.K)


def retargeted(paper: Paper, factor: float) -> Fishery:
    """The fishery aimed at ``factor`` times its best stock."""
    return replace(paper.fishery, target_stock=min(factor * paper.fishery.target.stock, paper.K))


def skewed(paper: Paper, shape: float) -> Fishery:
    """The fishery under Pella and Tomlinson's growth, with the same K and MSY."""
    r = paper.growth.msy / PellaTomlinson(1.0, paper.K, shape).msy
    return replace(paper.fishery, growth=PellaTomlinson(r, paper.K, shape))


def cobb_douglas(paper: Paper, effort: float, stock: float) -> Fishery:
    """The fishery with these elasticities in equation (2), at the same cost of the steady catch."""
    target = paper.fishery.target
    unit = EffortCost(1.0, effort_elasticity=effort, stock_elasticity=stock)
    cost = replace(unit, unit_cost=paper.cost * target.effort / unit(target.harvest, target.stock))
    return replace(paper.fishery, revenue=replace(paper.revenue, cost=cost))
