"""Our findings on the lecture's growth curves, formulas, worked example and table of signs."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from replication.models import CriticalDepensation, Depensatory, Growth
from replication.solvers.entry import EntryExit
from replication.solvers.steady import open_access_state, optimal_steady_state, steady_state
from replication.sources.interface import Cause, Finding
from replication.sources.lecture import biology, statics
from replication.sources.lecture.fisheries import in_every_fishery
from replication.sources.lecture.paper import Fishery
from replication.sources.statements import each_for_all

_ONE_FOR_TWO = Cause("A 1 is printed for a 2")


def same(ours: ArrayLike, theirs: ArrayLike) -> bool:
    """Whether two routes to a result agree to the precision of a numerical search."""
    return bool(np.allclose(ours, theirs, rtol=1e-6, atol=0))


def growth_and_yield(fishery: Fishery) -> Mapping[str, object]:
    """Whether growth, and the yield that effort sustains, have their shapes in ``fishery``."""
    laws = biology.growth_laws(fishery)
    stocks = np.linspace(0, fishery.K, 1001)[1:-1]
    turns = np.diff(np.sign(np.diff(fishery.growth(stocks))))
    shrinking = stocks < biology.MINIMUM_SHARE * fishery.K * (1 - 1e-9)
    with_minimum = [laws["threshold"], laws["critical depensation"]]
    depensatory = [laws["depensation"], laws["critical depensation"]]

    e, shares = fishery.catchability, np.linspace(0.1, 0.9, 9)
    efforts = shares * biology.greatest_effort(fishery.growth, e)
    held = np.array([biology.steady_stocks(fishery.growth, e, E)[-1][0] for E in efforts])
    harvests = e * efforts * held
    return {
        "growth.hump": turns[turns != 0].tolist() == [-2],
        "growth.minimum": all(
            np.all((law(stocks) < -1e-12 * fishery.K) == shrinking) for law in with_minimum
        ),
        "growth.depensation": all(
            np.all(np.diff((law(stocks) / stocks)[:100]) > 0) for law in depensatory
        ),
        "yield.same-form": same(harvests, fishery.growth(shares * fishery.K)),
        "yield.more-effort-less-fish": harvests[-1] < harvests[4] and held[-1] < held[4],
    }


def depensation(seed: int) -> dict[str, Finding]:
    """The two branches of the yield curve, under both of the lecture's laws and under ours.

    The effort lies a random ``way`` along the distance from E_D to E_MAX.
    """

    def checks(r: float, K: float, alpha: float, minimum: float, way: float) -> dict[str, bool]:
        laws = (
            Depensatory(r, K, alpha),
            CriticalDepensation(r, K, minimum * K),
            biology.WeakDepensation(r, K),
        )
        outcomes = [_branch_checks(law, way) for law in laws]
        return {name: all(outcome[name] for outcome in outcomes) for name in outcomes[0]}

    ranges = {
        "r": (0.02, 2.0),
        "K": (0.1, 100.0),
        "alpha": (1.5, 3.0),
        "minimum": (0.05, 0.7),
        "way": (0.1, 0.9),
    }
    found = each_for_all(checks, ranges, draws=6, seed=seed)
    count = 2 if found["equilibria"].value else "varies"
    found["equilibria"] = replace(found["equilibria"], value=count)
    return {f"depensation.{name}": finding for name, finding in found.items()}


def _branch_checks(law: Growth, way: float) -> dict[str, bool]:
    """With a catchability of 1, so that effort is the share of the stock caught a year."""
    doubling, greatest = max(law.slope(0.0), 0.0), biology.greatest_effort(law, 1)
    effort = doubling + way * (greatest - doubling)
    pair, touching, beyond = (
        biology.steady_stocks(law, 1, E) for E in (effort, (1 - 1e-5) * greatest, 1.001 * greatest)
    )
    fixed_fleet = EntryExit(law, catchability=1, price=1, cost=0, speed=0)
    path = fixed_fleet.path(0.99 * pair[0][0], effort, years=500 / effort, points=2)
    return {
        "equilibria": len(pair) == 2,
        "upper-stable": pair[-1][1],
        "lower-unstable": not pair[0][1],
        "collapse": path["stock"].iloc[-1] < 1e-6 * law.K,
        "branches-meet": len(touching) == 2 and touching[1][0] - touching[0][0] < 0.01 * law.K,
        "none-beyond": not beyond,
    }


def formulas(seed: int) -> dict[str, Finding]:
    """Each formula as printed, against a numerical solution, in random fisheries."""
    found = in_every_fishery(_formula_checks, seed)
    mended = found.pop("substitution-with-2").value
    found["substitution"] = replace(found["substitution"], alternative=mended, cause=_ONE_FOR_TWO)
    return {f"formula.{name}": finding for name, finding in found.items()}


def _formula_checks(fishery: Fishery) -> dict[str, bool]:
    g, K, e, P, w = fishery.r, fishery.K, fishery.catchability, fishery.price, fishery.cost
    owner = optimal_steady_state(fishery.growth, fishery.revenue)
    crowd = open_access_state(fishery.growth, fishery.revenue)
    E = crowd.effort
    S = biology.steady_stocks(fishery.growth, e, E)[-1][0]
    return {
        "steady-stock": same(S, K * (1 - e * E / g)),
        "steady-harvest": same(fishery.growth(S), e * E * K - e**2 * E**2 * K / g),
        "msy-effort": same(_peak_effort(fishery), g / (2 * e)),
        "owner-effort": same(owner.effort, g / (2 * e) * (1 - w / (P * e * K))),
        "substitution": same(owner.stock, K * (1 - 1 / 2 + w / (1 * P * e * K))),
        "substitution-with-2": same(owner.stock, K * (1 - 1 / 2 + w / (2 * P * e * K))),
        "owner-stock": same(owner.stock, (P * e * K + w) / (2 * P * e)),
        "owner-harvest": same(owner.harvest, g / 4 * (K - w**2 / (P**2 * e**2 * K))),
        "open-effort": same(crowd.effort, g / e * (1 - w / (P * e * K))),
        "open-stock": same(crowd.stock, w / (P * e)),
        "open-harvest": same(crowd.harvest, g * w / (P * e) * (1 - w / (P * e * K))),
    }


def _peak_effort(fishery: Fishery) -> float:
    """The effort of the maximum sustainable yield, found by search."""
    peak = minimize_scalar(
        lambda stock: -fishery.growth(float(stock)),
        bounds=(0, fishery.K),
        options={"xatol": 1e-10 * fishery.K},
    )
    return steady_state(fishery.growth, fishery.revenue, float(peak.x)).effort


def example(fishery: Fishery) -> dict[str, Finding]:
    """The worked example and the factors in its working, from the numerical solvers."""
    owner = optimal_steady_state(fishery.growth, fishery.revenue)
    crowd = open_access_state(fishery.growth, fishery.revenue)
    values = {
        f"example.{regime}-{outcome}": getattr(state, outcome)
        for regime, state in (("owner", owner), ("open", crowd))
        for outcome in ("effort", "stock", "harvest")
    } | {
        "working.greatest-effort": biology.greatest_effort(fishery.growth, fishery.catchability),
        "working.effort-share": owner.effort / _peak_effort(fishery),
        "working.msy": fishery.growth.msy,
        "working.harvest-share": owner.harvest / fishery.growth.msy,
    }
    return {name: Finding(value) for name, value in values.items()}


def rankings(fishery: Fishery) -> Mapping[str, object]:
    """Whether the regimes compare in ``fishery`` as the lecture says that they always do."""
    owner = optimal_steady_state(fishery.growth, fishery.revenue)
    efforts = owner.effort * np.array([0.999, 1.001])
    stocks = [biology.steady_stocks(fishery.growth, fishery.catchability, E) for E in efforts]
    low, high = (fishery.price * fishery.growth(found[-1][0]) for found in stocks)
    marginal_revenue = (high - low) / (efforts[1] - efforts[0])
    crowd = open_access_state(fishery.growth, fishery.revenue)
    return {
        "ranking.owner-below-msy": owner.effort < _peak_effort(fishery),
        "ranking.owner-margin": same(marginal_revenue, fishery.cost) and owner.rent > 0,
        "ranking.open-above-owner": crowd.effort > owner.effort,
    }


def either_side(fishery: Fishery) -> dict[str, Finding]:
    """Whether some costs put open access beyond the MSY effort, and some short of it."""
    cases = [fishery.breaking_even_at(z) for z in statics.BREAK_EVEN_SHARES]
    peak = _peak_effort(fishery)
    sides = {open_access_state(case.growth, case.revenue).effort > peak for case in cases}
    return {"ranking.open-either-side": Finding(len(sides) == 2)}


def table_of_signs(fishery: Fishery) -> dict[str, Finding]:
    """The twelve signs of the comparative statics under open access."""
    signs = statics.signs(fishery)
    cells = {
        f"statics.{outcome}.{field}": str(signs.loc[outcome, symbol])
        for outcome in statics.OUTCOMES
        for symbol, field in statics.PARAMETERS.items()
    }
    return {name: Finding(0.0 if mark == "0" else mark) for name, mark in cells.items()}
