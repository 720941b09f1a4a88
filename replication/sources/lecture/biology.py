"""The lecture's four growth laws, and the yield that each level of effort sustains."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from replication._util import validation
from replication._util.arrays import Values
from replication.models import CriticalDepensation, Depensatory, Growth, ThresholdLogistic
from replication.models.dynamics import stock_under
from replication.solvers.steady import stock_roots
from replication.sources.lecture.paper import PAPER, Fishery

#: The lecture's example of critical depensation: its :math:`g`, and :math:`S_{MIN}/S_{MAX}`.
CRITICAL_RATE, MINIMUM_SHARE = 0.07, 0.3


@dataclass(frozen=True)
class WeakDepensation(Growth):
    """:math:`G(S) = gS(1 + kS/S_{MAX})(1 - S/S_{MAX})`, depensatory if ``strength`` :math:`k > 1`.

    This law is ours. The lecture's yield curve doubles back only from an effort :math:`E_D`,
    which is zero under its own depensatory laws and :math:`g/e` under this one.
    """

    strength: float = 6.0

    def __call__(self, stock: Values) -> Values:
        return self.r * stock * (1 + self.strength * stock / self.K) * (1 - stock / self.K)

    def slope(self, stock: Values) -> Values:
        k, share = self.strength, stock / self.K
        return self.r * (1 + 2 * (k - 1) * share - 3 * k * share**2)

    @property
    def msy_stock(self) -> float:
        k = self.strength
        return self.K * (k - 1 + (k**2 + k + 1) ** 0.5) / (3 * k)


def growth_laws(fishery: Fishery = PAPER, alpha: float = 2.0) -> dict[str, Growth]:
    """The laws of the lecture's figures a to d. It gives no parameters for b and c."""
    minimum = MINIMUM_SHARE * fishery.K
    return {
        "logistic": fishery.growth,
        "threshold": ThresholdLogistic(fishery.r, fishery.K, minimum),
        "depensation": Depensatory(fishery.r, fishery.K, alpha),
        "critical depensation": CriticalDepensation(CRITICAL_RATE, fishery.K, minimum),
    }


def unfished_path(growth: Growth, stock: float, years: int) -> pd.Series:
    """The stock in each year from 1, under the lecture's :math:`S_{t+1} = S_t + G(S_t)`."""
    validation.non_negative(stock=stock)
    validation.whole(1, years=years)
    stocks = stock_under([0.0] * (int(years) - 1), growth, stock)
    return pd.Series(stocks, pd.RangeIndex(1, len(stocks) + 1, name="year"), name="stock")


def steady_stocks(growth: Growth, catchability: float, effort: float) -> list[tuple[float, bool]]:
    """Each positive stock at which :math:`G(S) = eES`, in order, and whether it is stable."""
    validation.positive(catchability=catchability, effort=effort)
    return stock_roots(lambda stock: growth(stock) - catchability * effort * stock, growth)


def yield_curve(growth: Growth, catchability: float, points: int = 2001) -> pd.DataFrame:
    """The ``effort`` and ``harvest`` that hold each ``stock`` steady, and whether it is ``stable``.

    A steady state is stable if the catch line is steeper than the growth curve, :math:`eE > G'`.
    """
    validation.positive(catchability=catchability)
    validation.whole(2, points=points)
    stock = np.linspace(0, growth.K, points)[1:]
    stock = stock[growth(stock) >= 0]
    share_caught = growth(stock) / stock
    return pd.DataFrame(
        {
            "stock": stock,
            "effort": share_caught / catchability,
            "harvest": growth(stock),
            "stable": share_caught > growth.slope(stock),
        }
    )


def greatest_effort(growth: Growth, catchability: float) -> float:
    """:math:`E_{MAX}`, beyond which no stock survives: the peak of :math:`G(S)/(eS)`."""
    validation.positive(catchability=catchability)
    peaks = stock_roots(lambda stock: growth.slope(stock) - growth(stock) / stock, growth)
    rates = [growth(stock) / stock for stock, falls in peaks if falls]
    # Without depensation, growth per head is greatest in an empty sea.
    return float(max([*rates, growth.slope(0.0)])) / catchability
