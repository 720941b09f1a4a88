"""Growth laws: the surplus production :math:`f(x)` of a stock :math:`x`, in stock units a year."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np

from replication._util import validation
from replication._util.arrays import Array, Values


@dataclass(frozen=True)
class Growth(ABC):
    """A growth law with rate ``r`` (a year) and carrying capacity ``K`` (stock units).

    Call it with a stock, or an array of stocks, to get the surplus production.
    """

    #: Whether ``r`` is the same in any unit of stock, as a fit to an index or with priors needs.
    scale_free: ClassVar[bool] = True

    r: float
    K: float

    def __post_init__(self) -> None:
        validation.positive(**vars(self))

    @abstractmethod
    def __call__(self, stock: Values) -> Values:
        """Surplus production :math:`f(x)`."""

    @abstractmethod
    def slope(self, stock: Values) -> Values:
        """Marginal production :math:`f'(x)`, a year."""

    @property
    @abstractmethod
    def msy_stock(self) -> float:
        """The stock at which production peaks."""

    @property
    def msy(self) -> float:
        """The maximum sustainable yield."""
        return float(self(self.msy_stock))


@dataclass(frozen=True)
class Logistic(Growth):
    """Logistic growth, :math:`f(x) = r x (1 - x/K)`: the model of Schaefer (1954).

    Call it with a stock, or an array of stocks, to get the surplus production a year. ``msy`` is
    the maximum sustainable yield, and ``msy_stock`` is Bmsy, the stock that gives it.

    :param r: the intrinsic growth rate, a year.
    :param K: the carrying capacity. Its unit, such as kt, is that of every stock and catch.

    >>> cod = Logistic(r=0.3, K=3200)
    >>> round(cod(800)), cod.msy, cod.msy_stock
    (180, 240.0, 1600.0)
    """

    def __call__(self, stock: Values) -> Values:
        return self.r * stock * (1 - stock / self.K)

    def slope(self, stock: Values) -> Values:
        return self.r * (1 - 2 * stock / self.K)

    @property
    def msy_stock(self) -> float:
        return self.K / 2

    def path(self, stock: float, times: Array) -> Array:
        """The unfished stock at ``times``, growing continuously from ``stock``."""
        validation.positive(stock=stock)
        return self.K / (1 + (self.K / stock - 1) * np.exp(-self.r * times))

    def years_between(self, stock: float, target: float) -> float:
        """How long the unfished stock takes to grow to ``target``; zero if it is there already."""
        validation.positive(stock=stock)
        validation.between(0, self.K, target=target)
        if stock >= target:
            return 0.0
        return math.log(target * (self.K - stock) / (stock * (self.K - target))) / self.r


@dataclass(frozen=True)
class SkewedLogistic(Growth):
    r""":math:`f(x) = r x (1 - x/K)^\alpha`, from Grafton, Sandal and Steinshamn.

    The peak lies right of :math:`K/2` when :math:`\alpha < 1`. The paper stops at :math:`K`.
    Beyond it we use :math:`-r x (x/K - 1)^\alpha`, so that an overfull stock shrinks.
    """

    alpha: float

    def __call__(self, stock: Values) -> Values:
        room: Any = 1 - stock / self.K
        return self.r * stock * np.copysign(abs(room) ** self.alpha, room)

    def slope(self, stock: Values) -> Values:
        share: Any = stock / self.K
        with np.errstate(divide="ignore"):  # The curve is vertical at K when alpha < 1.
            steepness = np.abs(1 - share) ** (self.alpha - 1)
        return self.r * steepness * (1 - (1 + self.alpha) * share)

    @property
    def msy_stock(self) -> float:
        return self.K / (1 + self.alpha)


@dataclass(frozen=True)
class PellaTomlinson(Growth):
    """:math:`f(x) = (r/p) x (1 - (x/K)^p)`, after Pella and Tomlinson (1969).

    ``shape`` is :math:`p`, and a shape of 1 is the logistic.
    """

    shape: float

    @staticmethod
    def shape_for(bmsy_k: float) -> float:
        r"""The shape at which Bmsy/K, which is :math:`(1 + p)^{-1/p}`, equals ``bmsy_k``.

        No positive shape puts the peak below :math:`K/e`. The shapes that the fits search, 0.02
        to 10, put it from 0.372 to 0.786 of K, and ``bmsy_k`` must lie in that range.

        >>> round(PellaTomlinson.shape_for(0.4), 3), round(PellaTomlinson.shape_for(0.5), 3)
        (0.188, 1.0)
        """
        from scipy.special import lambertw  # Slow to load, and no other law needs SciPy.

        validation.between(0.372, 0.786, closed=True, bmsy_k=bmsy_k)
        log = math.log(bmsy_k)
        # Lambert's principal branch gives the false root, p = 0.
        return float(lambertw(bmsy_k * log, -1, tol=1e-14).real) / log - 1

    def __call__(self, stock: Values) -> Values:
        return self.r / self.shape * stock * (1 - (stock / self.K) ** self.shape)

    def slope(self, stock: Values) -> Values:
        return self.r / self.shape * (1 - (1 + self.shape) * (stock / self.K) ** self.shape)

    @property
    def msy_stock(self) -> float:
        return self.K * (1 + self.shape) ** (-1 / self.shape)


@dataclass(frozen=True)
class Depensatory(Growth):
    r""":math:`f(x) = r x^\alpha (1 - x/K)`, Lecture 12's figure c.

    With :math:`\alpha > 1` growth per head falls as the stock gets small. The unit of ``r``
    then depends on the unit of the stock.
    """

    scale_free = False

    alpha: float

    def __call__(self, stock: Values) -> Values:
        return self.r * stock**self.alpha * (1 - stock / self.K)

    def slope(self, stock: Values) -> Values:
        with np.errstate(divide="ignore"):  # The curve is vertical at 0 when alpha < 1.
            scale: Any = np.power(stock, self.alpha - 1)
        return self.r * scale * (self.alpha - (1 + self.alpha) * stock / self.K)

    @property
    def msy_stock(self) -> float:
        return self.K * self.alpha / (1 + self.alpha)


@dataclass(frozen=True)
class _WithMinimum(Growth):
    """A law under which a stock below ``minimum`` shrinks even when unfished."""

    minimum: float

    def __post_init__(self) -> None:
        super().__post_init__()
        validation.between(0, self.K, minimum=self.minimum)


@dataclass(frozen=True)
class ThresholdLogistic(_WithMinimum):
    """:math:`f(x) = r (x - m)(1 - x/K)` with ``minimum`` :math:`m`, Lecture 12's figure b."""

    def __call__(self, stock: Values) -> Values:
        return self.r * (stock - self.minimum) * (1 - stock / self.K)

    def slope(self, stock: Values) -> Values:
        return self.r * (self.K + self.minimum - 2 * stock) / self.K

    @property
    def msy_stock(self) -> float:
        return (self.K + self.minimum) / 2


@dataclass(frozen=True)
class CriticalDepensation(_WithMinimum):
    """:math:`f(x) = r x (x/m - 1)(1 - x/K)` with ``minimum`` :math:`m`, Lecture 12's figure d."""

    def __call__(self, stock: Values) -> Values:
        return self.r * stock * (stock / self.minimum - 1) * (1 - stock / self.K)

    def slope(self, stock: Values) -> Values:
        m, K = self.minimum, self.K
        return self.r * (2 * (K + m) * stock - 3 * stock**2 - m * K) / (m * K)

    @property
    def msy_stock(self) -> float:
        m, K = self.minimum, self.K
        return (K + m + (K**2 - K * m + m**2) ** 0.5) / 3


#: The laws that can be fitted, by the name that ``model=`` and ``--model`` take.
GROWTH_LAWS: dict[str, type[Growth]] = {
    "logistic": Logistic,
    "skewed": SkewedLogistic,
    "pella-tomlinson": PellaTomlinson,
    "depensatory": Depensatory,
}

SCALE_FREE_LAWS = {name: law for name, law in GROWTH_LAWS.items() if law.scale_free}


def stacked(law: type[Growth], values: dict[str, Array]) -> Growth:
    """One growth law whose parameters are arrays, so that a call serves every draw."""
    growth = object.__new__(law)  # The constructor takes single numbers only.
    vars(growth).update({field.name: values[field.name] for field in fields(law)})
    return growth
