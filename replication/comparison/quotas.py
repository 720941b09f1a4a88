"""The optimal policies as yearly quotas, and a manager who allows for an old survey."""

import math
from dataclasses import dataclass, field

import numpy as np

from replication._util import validation
from replication._util.arrays import Array
from replication.models import (
    ConstantPrice,
    EffortCost,
    Growth,
    HarvestRule,
    NetRevenue,
    Rule,
    RuleFactory,
)
from replication.models.rules import catches_of, started
from replication.solvers.cycles import optimal_cycle
from replication.solvers.feedback import REACH, FeedbackRule
from replication.sources.maroto.paper import PAPER as HERRING


@dataclass(frozen=True, eq=False)
class YearlyQuota:
    """A catch interpolated between ``stocks``."""

    stocks: Array = field(repr=False)
    catches: Array = field(repr=False)

    def __call__(self, stock: Array) -> Array:
        return np.interp(stock, self.stocks, self.catches)


def feedback_quota(rule: FeedbackRule, steps: int = 1000) -> YearlyQuota:
    """What ``rule`` would land in a year from each stock: its rate changes as the stock does."""
    validation.whole(1, steps=steps)
    opening = np.linspace(0, REACH * rule.growth.K, 1601)
    rates, stock, catch = rule(opening), opening.copy(), np.zeros_like(opening)
    for _ in range(steps):
        taken = np.minimum(np.interp(stock, opening, rates) / steps, stock)
        stock, catch = np.maximum(stock + rule.growth(stock) / steps - taken, 0.0), catch + taken
    return YearlyQuota(opening, catch)


@dataclass(frozen=True)
class Pulses:
    """Wait until the stock passes ``threshold``, then fish it and its growth to ``escapement``."""

    growth: Growth
    threshold: float
    escapement: float

    def __call__(self, stock: Array) -> Array:
        surplus = stock + np.maximum(self.growth(stock), 0.0) - self.escapement
        return np.where(stock > self.threshold, np.maximum(surplus, 0.0), 0.0)


def pulse_rule(growth: Growth, revenue: NetRevenue, discount_rate: float) -> Pulses:
    """Maroto and Moran's optimal cycle, for an owner who has their herring's returns to effort.

    The price and the cost of the MSY are those of ``revenue``.
    """
    cost = revenue.cost(growth.msy, growth.msy_stock) / growth.msy ** (1 / HERRING.alpha)
    price, closed = float(revenue.demand(growth.msy)), Pulses(growth, math.inf, growth.K)
    if price <= 0:  # A linear demand curve can run out before the MSY.
        return closed
    schooling = NetRevenue(ConstantPrice(price), EffortCost(cost, 1.0, HERRING.alpha, 0.0))
    if schooling(growth.K, growth.K) <= 0:  # If taking every fish does not pay, no pulse does.
        return closed
    beta = math.exp(-min(max(discount_rate, 1e-4), 100))  # The cycle needs some discounting.
    cycle = optimal_cycle(growth, schooling, beta, growth.K)
    fished = [x for x, catch in zip(cycle.stocks, cycle.harvests, strict=True) if catch > 0]
    rested = [x for x in cycle.stocks if x < min(fished, default=0.0)]
    return Pulses(growth, (max(rested) + min(fished)) / 2 if rested else 0.0, cycle.min_stock)


@dataclass(frozen=True)
class Projected:
    """Apply ``rule`` to last year's survey, carried forward by ``growth`` and last year's quota.

    A survey far above the believed :math:`K` is carried down towards it, which caps the quota.
    """

    rule: Rule | RuleFactory
    growth: Growth

    def start(self) -> HarvestRule:
        """Return a fresh rule for one simulation with a lag of one year."""
        order = started(self.rule, self.growth)
        quota: Array | None = None

        def project(survey: Array) -> Array:
            nonlocal quota
            stock = survey
            if quota is not None:  # In the first year the survey is fresh.
                for _ in range(4):
                    stock = np.maximum(stock + (self.growth(stock) - quota) / 4, 0.0)
            quota = catches_of(order, stock)
            return quota

        return project
