"""The search for the best cycle of waits and catches."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from replication._util import validation
from replication._util.arrays import Array
from replication.models import ConstantPrice, Growth, NetRevenue
from replication.models.dynamics import after_growth
from replication.solvers.cycles.plans import Plan, Pulse, best_plan, unfished_paths
from replication.solvers.errors import ConvergenceError
from replication.solvers.yearly import largest_stock

__all__ = ["Cycle", "optimal_cycle"]

#: A smaller share of K counts as extinction: its present value is lost in rounding.
SMALLEST = 1e-10

_SCAN = np.append(np.geomspace(SMALLEST, 0.02, 300, endpoint=False), np.linspace(0.02, 1, 300))
# Multiples of each escapement to try in turn. The first set is wide and dense enough to find a
# better approach that waits a year more or less; the others narrow in.
_FACTORS = [
    np.geomspace(0.55, 1.8, 41),
    *(1 + np.linspace(-0.04, 0.04, 9) / 4**n for n in range(6)),
]
_SAME = 1e-3  # escapements this close, relatively, are one escapement not quite converged


@dataclass(frozen=True)
class Cycle:
    """Where an optimal plan ends up, and the plan's present ``value`` from its first stock.

    ``stocks`` are the opening stocks of one turn of the cycle, from the lowest, and ``harvests``
    are the catches of the same years.
    """

    stocks: tuple[float, ...]
    harvests: tuple[float, ...]
    value: float

    @property
    def min_stock(self) -> float:
        """The lowest stock of the cycle."""
        return self.stocks[0]

    @property
    def extinct(self) -> bool:
        """Whether the plan takes the last fish."""
        return self.min_stock == 0

    @property
    def period(self) -> int:
        """The years after which the pattern of fishing repeats: 1 if steady, 0 after extinction.

        A grid can alternate between two neighbouring escapements. That does not lengthen it.
        """
        fished = [harvest > 0 for harvest in self.harvests]
        shifts = range(1, len(fished) + 1)
        return 0 if self.extinct else next(n for n in shifts if fished[n:] + fished[:n] == fished)


def optimal_cycle(
    growth: Growth, revenue: NetRevenue, beta: float, initial_stock: float, floor: float = 0.0
) -> Cycle:
    r"""Solve problem (4) of Maroto and Moran, in the units of ``growth`` and ``revenue``.

    The price must be constant and the returns to effort constant or increasing; cost may depend
    on the stock. A catch must lose no money and leave at least ``floor``.

    With :math:`f(x) = x + F(x)`, a cycle of :math:`n` years that leaves :math:`y` satisfies
    :math:`\beta^n (f^n)'(y) = 1` when cost is free of the stock. Those escapements compete with
    the floor and with extinction, and the pulses that lead to the cycle are refined with it until
    the value is good to about nine digits, though two approaches that tie to about five may be
    confused. Less than :math:`10^{-10} K` counts as extinction.

    >>> from replication.models import Logistic
    >>> cycle = optimal_cycle(Logistic(0.5, 100), NetRevenue(ConstantPrice(1)), 0.8, 80)
    >>> cycle.period, round(cycle.min_stock, 6)
    (1, 25.0)
    """
    validation.between(0, 1, beta=beta)
    validation.non_negative(initial_stock=initial_stock, floor=floor)
    if type(revenue.demand) is not ConstantPrice or revenue.cost.effort_elasticity < 1:
        raise ValueError(
            "optimal_cycle needs a constant price and an effort_elasticity of 1 or more; "
            "solve_bellman takes any revenue"
        )
    top = largest_stock(growth)
    stationary = _stationary_escapements(growth, revenue, beta, top * _SCAN)

    def plan_among(escapements: Iterable[float], periods: Iterable[int]) -> Plan:
        tried = np.array([*escapements, *(y for n in periods for y in stationary.get(n, ()))])
        allowed = np.append(tried[tried > max(floor, SMALLEST * top)], floor)
        return best_plan(growth, revenue, beta, initial_stock, np.unique(allowed))

    spread = np.geomspace(1, max(stationary, default=1), 40).round().astype(int)
    plan = plan_among(np.linspace(0, top, 33), spread.tolist())
    for factors in _FACTORS:
        pulses = plan.approach + plan.turn
        plan = plan_among(
            np.outer([pulse.escapement for pulse in pulses], factors).flat,
            {pulse.years + change for pulse in pulses for change in range(-2, 3)},
        )
    if not plan.turn:
        left = plan.approach[-1].escapement if plan.approach else initial_stock
        return Cycle((_resting_stock(growth, left),), (0.0,), plan.value)
    return _year_by_year(growth, _polished(growth, revenue, beta, floor, plan.turn), plan.value)


def _marginal_gains(growth: Growth, revenue: NetRevenue, beta: float, paths: Array) -> Array:
    """What one more fish left earns, net of its price today, in a cycle of each length (rows).

    It is NaN where the cycle's catch would lose money.
    """
    opening, catch = paths[:-1], paths[1:] - paths[0]
    with np.errstate(all="ignore"):
        compounded = np.cumprod(beta * (1 + growth.slope(opening)), axis=0)
        a_year_before = beta * np.vstack([np.ones_like(paths[0]), compounded[:-1]])
        gains = revenue.d_harvest(catch, opening) * (compounded - 1)
        gains += revenue.d_stock(catch, opening) * a_year_before
        return np.where((catch > 0) & (revenue(catch, opening) >= 0), gains, np.nan)


def _stationary_escapements(
    growth: Growth, revenue: NetRevenue, beta: float, scan: Array
) -> dict[int, list[float]]:
    """For each period, the escapements at which the marginal gain falls through zero."""
    gains = _marginal_gains(growth, revenue, beta, unfished_paths(growth, scan))
    found: dict[int, list[float]] = {}
    for row, i in np.argwhere((gains[:, :-1] > 0) & (gains[:, 1:] <= 0)).tolist():
        escapement = np.interp(0, -gains[row, i : i + 2], scan[i : i + 2])
        found.setdefault(row + 1, []).append(float(escapement))
    # A chaotic growth law has hundreds of roots for a long period. The lowest few will do.
    return {period: roots[:3] for period, roots in found.items()}


def _polished(
    growth: Growth, revenue: NetRevenue, beta: float, floor: float, turn: list[Pulse]
) -> list[Pulse]:
    """A turn that repeats one pulse, as that pulse with its first-order condition met exactly."""
    years, near = turn[0].years, min(pulse.escapement for pulse in turn)
    if any(pulse.years != years or pulse.escapement > near * (1 + _SAME) for pulse in turn):
        return turn

    def gain(escapement: float) -> float:
        path = np.array(_grown(growth, escapement, years))[:, None]
        return float(_marginal_gains(growth, revenue, beta, path)[-1, 0])

    low, high = max(near * (1 - _SAME), floor), near * (1 + _SAME)
    if gain(low) > 0 > gain(high):
        near = float(brentq(gain, low, high, xtol=1e-14 * near))
    return [Pulse(years, near)]


def _grown(growth: Growth, stock: float, years: int) -> list[float]:
    path = [stock]
    for _ in range(years):
        path.append(max(path[-1] + float(growth(path[-1])), 0.0))
    return path


def _year_by_year(growth: Growth, turn: list[Pulse], value: float) -> Cycle:
    stocks: list[float] = []
    harvests: list[float] = []
    for last, pulse in zip([turn[-1], *turn], turn, strict=False):
        *opening, available = _grown(growth, last.escapement, pulse.years)
        stocks += opening
        harvests += [0.0] * (pulse.years - 1) + [available - pulse.escapement]
    low = int(np.argmin(stocks))
    return Cycle((*stocks[low:], *stocks[:low]), (*harvests[low:], *harvests[:low]), value)


def _resting_stock(growth: Growth, stock: float) -> float:
    """Where a stock ends if it is never fished again."""
    last = unfished_paths(growth, np.array([float(stock)]))[-1]
    if last[0] < growth.msy_stock and after_growth(growth, last)[0] <= last[0]:
        return 0.0
    if growth.slope(float(growth.K)) < -2:
        raise ConvergenceError("no catch pays, and at this r the unfished stock never settles")
    return growth.K
