"""Harvest control rules: functions from an array of stocks to an array of yearly catches.

The simulator passes one stock a replicate and keeps each catch between zero and what is there,
so ``lambda stock: 0.2 * stock`` is a complete rule. A *factory* makes a rule from the growth law
that the manager believes, as ``lambda belief: ConstantEffort(belief.r / 2)`` does. Either will do
wherever a growth law is at hand.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, TypeGuard, runtime_checkable

import numpy as np

from replication._util import validation
from replication._util.arrays import Array
from replication.models.growth import Growth

HarvestRule = Callable[[Array], Array]


@runtime_checkable
class RuleWithMemory(Protocol):
    """A rule that depends on the past, such as a fleet that grows with its profits."""

    def start(self) -> HarvestRule:
        """Return a fresh rule for one simulation, to be called once a year, in order."""


Rule = HarvestRule | RuleWithMemory
RuleFactory = Callable[[Growth], Rule]

_A_RULE = "a function from an array of stocks to their catches, such as lambda stock: 0.2 * stock"
_EITHER = (
    f"{_A_RULE}, or a factory that makes one from a growth law, such as "
    "lambda belief: ConstantEffort(belief.r / 2)"
)
# What a function raises when it gets a growth law for a stock, or a stock for a growth law.
_WRONG_ARGUMENT = (TypeError, AttributeError)


def has_memory(rule: object) -> TypeGuard[RuleWithMemory]:
    """Whether ``rule`` must be started. The class of such a rule is a factory, and no rule."""
    return isinstance(rule, RuleWithMemory) and not isinstance(rule, type)


def require_rule(rule: object) -> None:
    """Refuse what can be neither a rule nor a factory."""
    if not _is_rule(rule):
        hint = ": give its recipe, or use performance_table" if hasattr(rule, "recipe") else ""
        raise ValueError(f"a harvest rule must be {_EITHER}; not a {type(rule).__name__}{hint}")


def _is_rule(rule: object) -> bool:
    return callable(rule) or has_memory(rule)


def rule_for(recipe: Rule | RuleFactory, belief: Growth) -> Rule:
    """The rule that a factory makes from ``belief``; or ``recipe`` itself, if it is a rule."""
    require_rule(recipe)
    if has_memory(recipe):
        return recipe
    function: Any = recipe
    try:
        made = function(belief)
    except (*_WRONG_ARGUMENT, ValueError) as error:
        _try_as_rule(function, belief, error)
        return function
    if isinstance(made, np.ndarray):
        return function
    if not _is_rule(made):
        raise ValueError(
            f"a factory must return a harvest rule, not {type(made).__name__}; "
            "for a fixed catch or harvest rate, use ConstantCatch or ConstantEffort"
        )
    return made


def _try_as_rule(function: HarvestRule, belief: Growth, as_factory: Exception) -> None:
    try:
        answer = function(np.array([belief.msy_stock]))
    except _WRONG_ARGUMENT as error:
        if isinstance(as_factory, ValueError):  # It is a factory, and has said what is wrong.
            raise as_factory from None
        raise ValueError(
            f"a harvest rule must be {_EITHER}. This one fails on stocks ({error}), and on a "
            f"growth law ({as_factory})"
        ) from as_factory
    if _is_rule(answer):
        raise as_factory


def started(rule: Rule | RuleFactory, belief: Growth | None = None) -> HarvestRule:
    """``rule``, ready for the first year of one simulation. A factory needs a ``belief``."""
    require_rule(rule)
    if has_memory(rule):
        if not callable(fresh := rule.start()):
            raise ValueError(f"a rule's start() must return {_A_RULE}")
        return fresh
    function: Any = rule
    settled = False

    # The first year's call tells a rule from a factory: a trial call would upset one that counts.
    def catches(stock: Array) -> Array:
        nonlocal function, settled
        if settled:
            return function(stock)
        settled, fault = True, None
        try:
            if not _is_rule(answer := function(stock)):
                return answer
        except _WRONG_ARGUMENT as error:
            fault = error
        if belief is None:
            raise ValueError(
                f"the rule here must be {_A_RULE}; call a factory with a growth law first"
                + (f". On stocks this one fails: {fault}" if fault else "")
            ) from fault
        function = started(rule_for(function, belief))
        return function(stock)

    return catches


def catches_of(rule: HarvestRule, stock: Array) -> Array:
    """A rule's answer as one catch a stock, none below zero."""
    try:
        answer = rule(stock)
    except ValueError as error:
        if "truth value of an array" not in str(error):
            raise
        raise ValueError(
            "a harvest rule gets an array of stocks: use np.where for if, and np.maximum for max"
        ) from error
    try:
        catch = np.asarray(answer, dtype=float)
    except TypeError:
        raise ValueError(
            f"a harvest rule must return catches, not {type(answer).__name__}"
        ) from None
    if catch.shape not in ((), stock.shape) or not np.isfinite(catch).all():
        raise ValueError("a harvest rule must return one finite catch for each stock")
    return np.maximum(catch, 0.0, out=np.empty(stock.shape))


@dataclass(frozen=True)
class ConstantCatch:
    """:math:`h = y`, whatever the stock."""

    catch: float

    def __post_init__(self) -> None:
        validation.non_negative(catch=self.catch)

    def __call__(self, stock: Array) -> Array:
        return np.full_like(stock, self.catch, dtype=float)


@dataclass(frozen=True)
class ConstantEffort:
    """:math:`h = F x`: a harvest control rule that takes the same fraction of any stock.

    Call it with stocks to get their yearly catches, in the same unit.

    :param rate: :math:`F`, a year. It is the harvest rate, or in continuous time the fishing
        mortality.

    >>> import numpy as np
    >>> ConstantEffort(0.25)(np.array([400, 1000]))
    array([100., 250.])
    """

    rate: float

    def __post_init__(self) -> None:
        validation.non_negative(rate=self.rate)

    def __call__(self, stock: Array) -> Array:
        return self.rate * stock


@dataclass(frozen=True)
class ConstantEscapement:
    r""":math:`h = \max(x - w, 0)`: take all but the ``escapement`` :math:`w`."""

    escapement: float

    def __post_init__(self) -> None:
        validation.non_negative(escapement=self.escapement)

    def __call__(self, stock: Array) -> Array:
        return np.maximum(stock - self.escapement, 0.0)


@dataclass(frozen=True)
class HockeyStick:
    """A harvest control rule whose harvest rate falls in a straight line when the stock is low.

    Call it with stocks to get their yearly catches, in the same unit. With its corners at 10% and
    40% of :math:`K` it is the 40-10 rule, as the package SAMtool defines it.

    :param rate: the harvest rate of a healthy stock, a year.
    :param closed_below: the limit reference point: the stock below which nothing is caught.
    :param full_above: the trigger: the stock above which the full ``rate`` is taken.

    >>> import numpy as np
    >>> HockeyStick(0.2, closed_below=100, full_above=400)(np.array([100, 250, 800]))
    array([  0.,  25., 160.])
    """

    rate: float
    closed_below: float
    full_above: float

    def __post_init__(self) -> None:
        validation.non_negative(rate=self.rate, closed_below=self.closed_below)
        validation.between(self.closed_below, np.inf, full_above=self.full_above)

    def __call__(self, stock: Array) -> Array:
        ramp = (stock - self.closed_below) / (self.full_above - self.closed_below)
        return self.rate * np.clip(ramp, 0.0, 1.0) * stock
