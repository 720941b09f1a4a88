"""Our findings on the lecture's conditions for the greatest present value.

Each is held against wealth that is maximised, and differentiated, directly.
"""

import math
from collections.abc import Mapping

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import LinearConstraint, minimize, minimize_scalar

from replication._util.arrays import Array
from replication.sources.lecture import wealth
from replication.sources.lecture.paper import Fishery


def conditions(fishery: Fishery) -> Mapping[str, object]:
    """Whether each printed condition holds in ``fishery``."""
    i, growth, K = fishery.discount_rate, fishery.growth, fishery.K
    search = minimize_scalar(
        lambda target: -wealth.wealth(fishery, K, float(target)),
        bounds=(fishery.break_even * K, K),
        options={"xatol": 1e-10 * K},
    )
    best = float(search.x)
    more, less = (wealth.wealth(fishery, best * (1 + side), best) for side in (1e-7, -1e-7))
    shadow_price = (more - less) / (2e-7 * best)

    def benefit_less_cost(stock: float) -> float:
        price = wealth.net_price(fishery, stock)
        cost_saved = fishery.revenue.d_stock(growth(stock), stock)
        return price * growth.slope(stock) + cost_saved - i * price

    below, above = (best + fishery.break_even * K) / 2, (best + K) / 2
    drift, printed_drift, _ = shadow_price_drift(fishery, best, above)
    return {
        "shadow.net-price": math.isclose(
            shadow_price, wealth.net_price(fishery, best), rel_tol=1e-3
        ),
        "shadow.steady-state": abs(benefit_less_cost(best)) < 1e-3 * i * shadow_price,
        "shadow.motion": math.isclose(drift, printed_drift, rel_tol=1e-3),
        "shadow.invest": benefit_less_cost(below) > 0 > benefit_less_cost(above),
        "shadow.hotelling": _rises_at_interest(i),
    }


def shadow_price_drift(fishery: Fishery, target: float, stock: float) -> tuple[float, float, float]:
    r""":math:`dp/dt` on the way down to ``target``: measured, as printed, and its cost term.

    The fleet lands at most twice the MSY, so that the way down takes time, and the
    stock's effect on cost, :math:`\partial C/\partial S`, is at work along it.
    """
    i, growth, most = fishery.discount_rate, fishery.growth, 2 * fishery.growth.msy

    def way_down(level: float, state: Array) -> list[float]:
        """The years taken, and the present value earned, for each unit of stock."""
        years = 1 / (growth(level) - most)
        return [years, years * math.exp(-i * state[0]) * fishery.revenue(most, level)]

    def value(start: float) -> float:
        path = solve_ivp(way_down, (start, target), [0, 0], "DOP853", rtol=1e-12, atol=1e-14)
        years, earned = path.y[:, -1]
        return float(earned + math.exp(-i * years) * wealth.wealth(fishery, target, target))

    step = 2e-3 * (stock - target)
    less, here, more = (value(stock + side) for side in (-step, 0, step))
    price, curvature = (more - less) / (2 * step), (more - 2 * here + less) / step**2
    cost_term = -fishery.revenue.d_stock(most, stock)
    printed = (i - growth.slope(stock)) * price + cost_term
    return curvature * (growth(stock) - most), printed, cost_term


def _rises_at_interest(rate: float) -> bool:
    """Whether the best plan for a stock that does not grow has a net price that rises at ``rate``.

    The price is 1 and the cost H²/2, whatever the stock. The plan is found by search.
    """
    times = np.linspace(0, 1 / rate, 6)
    weights = np.exp(-rate * times)

    def loss(harvests: Array) -> float:
        return -float(weights @ (harvests - harvests**2 / 2))

    whole_stock = LinearConstraint(np.ones((1, 6)), 4.2, 4.2)
    plan = minimize(loss, np.full(6, 0.7), method="SLSQP", constraints=whole_stock, tol=1e-14)
    return bool(np.allclose(np.diff(np.log(1 - plan.x)) / np.diff(times), rate, rtol=1e-3))
