"""The one table of harvest control rules, each made from the growth law that a manager believes."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
import pandas as pd

from replication._util import validation
from replication._util.caching import cached_by_value
from replication.comparison.fleets import OpenAccess, Unmanaged
from replication.comparison.quotas import feedback_quota, pulse_rule
from replication.models import (
    ConstantCatch,
    ConstantEffort,
    ConstantEscapement,
    Growth,
    HockeyStick,
    NetRevenue,
    Rule,
    RuleFactory,
)
from replication.models.rules import catches_of, started
from replication.simulation.closed_loop import ManagementProcedure
from replication.solvers import optimal_feedback, optimal_steady_state
from replication.sources.roughgarden.targets import RECOMMENDED

#: Rules by name. A bare rule or factory stands for the procedure that leaves it as it is.
Candidates = Mapping[str, ManagementProcedure | Rule | RuleFactory]


@dataclass(frozen=True)
class Terms:
    """What a rule may need besides a growth law. The feedback rule's year has ``steps`` steps."""

    revenue: NetRevenue | None
    discount_rate: float
    steps: int


@dataclass(frozen=True)
class Entry:
    """How to ``make`` a rule, and the ``document`` that it comes from, if any.

    The last two fields are those of its management procedure. :func:`document_rules` gives the bare
    rule, without them.
    """

    make: Callable[[Growth, Terms], Rule]
    document: str = ""
    needs_revenue: bool = False
    all_or_nothing: bool = False
    max_change: float | None = None


def _steady_state(belief: Growth, terms: Terms) -> tuple[float, float]:
    """The stock and catch of the greatest rent, or of MSY if there are no prices."""
    stock = belief.msy_stock
    if terms.revenue is not None:
        stock = optimal_steady_state(belief, terms.revenue).stock
    return stock, max(float(belief(stock)), 0.0)


def _revenue(terms: Terms) -> NetRevenue:
    if terms.revenue is None:
        raise ValueError("this rule needs a net revenue")
    return terms.revenue


def _catch(belief: Growth, terms: Terms) -> Rule:
    return ConstantCatch(_steady_state(belief, terms)[1])


def _escapement(belief: Growth, terms: Terms) -> Rule:
    stock, catch = _steady_state(belief, terms)
    return ConstantEscapement(max(stock - catch, 0.0))


def _pulses(belief: Growth, terms: Terms) -> Rule:
    return pulse_rule(belief, _revenue(terms), terms.discount_rate)


def _effort(belief: Growth, terms: Terms) -> Rule:
    return effort_for(belief, _steady_state(belief, terms)[0])


def _feedback(belief: Growth, terms: Terms) -> Rule:
    rule = optimal_feedback(belief, _revenue(terms), terms.discount_rate)
    return feedback_quota(rule, terms.steps)


def hockey_stick(belief: Growth, _: Terms | None = None) -> HockeyStick:
    """The harvest rate of MSY, cut in proportion once the stock is below Bmsy."""
    return HockeyStick(belief.msy / belief.msy_stock, 0.0, belief.msy_stock)


def forty_ten(belief: Growth, _: Terms | None = None) -> HockeyStick:
    """The harvest rate of MSY above 40% of :math:`K`, falling to nothing at 10%."""
    return HockeyStick(belief.msy / belief.msy_stock, 0.1 * belief.K, 0.4 * belief.K)


#: Every rule that sets a quota. Partial escapement may be tuned to take only part of the surplus.
TABLE = {
    "Constant catch": Entry(_catch, "Steinshamn"),
    "Constant escapement": Entry(_escapement, "Steinshamn", all_or_nothing=True),
    "Pulse fishing": Entry(_pulses, "Maroto and Moran", needs_revenue=True, all_or_nothing=True),
    "Constant effort": Entry(_effort, "Steinshamn; Lecture 12"),
    "3K/4 target": Entry(
        lambda belief, _: effort_for(belief, RECOMMENDED * belief.K), "Roughgarden and Smith"
    ),
    "Partial escapement": Entry(_escapement),
    "Optimal feedback": Entry(_feedback, "Grafton, Sandal and Steinshamn", needs_revenue=True),
    "Hockey stick": Entry(hockey_stick),
    "40-10": Entry(forty_ten),
    "40-10, limited": Entry(forty_ten, max_change=0.2),
}

_REPORTED_FIRST = (
    "Constant catch",
    "Constant effort",
    "Constant escapement",
    "3K/4 target",
    "Optimal feedback",
)

#: The document from which each rule comes, in the order in which reports list them.
SOURCES = {
    name: TABLE[name].document for name in (*_REPORTED_FIRST, *TABLE) if TABLE[name].document
} | {"Open access": "Lecture 12"}


@dataclass(frozen=True)
class _Factory:
    """An entry's rule on fixed terms. Equal factories share what they make, and its tuning."""

    make: Callable[[Growth, Terms], Rule]
    terms: Terms

    def __call__(self, belief: Growth) -> Rule:
        return _made(self, belief)


@cached_by_value(4096)
def _made(factory: _Factory, belief: Growth) -> Rule:
    return factory.make(belief, factory.terms)


def standard_procedures(
    revenue: NetRevenue, discount_rate: float
) -> Mapping[str, ManagementProcedure]:
    """The documents' rules and those that managers use, as procedures to tune and evaluate.

    Each rule is made on demand, since a trial may need one for every operating model. For the same
    reason the feedback rule's year has 24 steps, where :func:`document_rules` takes 1,000.
    """
    terms = Terms(revenue, discount_rate, steps=24)
    return MappingProxyType(
        {
            name: ManagementProcedure(
                _Factory(entry.make, terms),
                max_change=entry.max_change,
                all_or_nothing=entry.all_or_nothing,
            )
            for name, entry in TABLE.items()
        }
    )


def as_procedures(rules: Candidates) -> dict[str, ManagementProcedure]:
    """Each of ``rules`` as a management procedure."""
    validation.named(rules=rules)
    return {name: ManagementProcedure.of(rule) for name, rule in rules.items()}


def document_rules(
    growth: Growth, revenue: NetRevenue | None = None, discount_rate: float = 0.05
) -> dict[str, Rule]:
    """The rules named in ``SOURCES``, for a manager who believes in ``growth``.

    Constant catch, effort and escapement all hold the undiscounted optimal steady state, as in
    Steinshamn; that effort is the lecture's sole owner's too. Without a ``revenue`` that is the
    maximum sustainable yield, and the three rules that need economics are left out. The 3K/4 target
    is held by a constant fishing mortality, as in Roughgarden and Smith's simulation. Open access
    is no advice: it shows what happens without.
    """
    validation.non_negative(discount_rate=discount_rate)
    terms = Terms(revenue, discount_rate, steps=1000)
    rules = {
        name: TABLE[name].make(growth, terms)
        for name in SOURCES
        if name in TABLE and (revenue is not None or not TABLE[name].needs_revenue)
    }
    return rules if revenue is None else rules | {"Open access": open_access(growth, revenue)}


def effort_for(growth: Growth, target: float) -> ConstantEffort:
    """The fishing mortality :math:`f(x)/x` that holds the stock at ``target``."""
    validation.positive(target=target)
    return ConstantEffort(max(float(growth(target)), 0.0) / target)


def open_access(
    growth: Growth, revenue: NetRevenue, share: float | None = None, speed: float = 0.2
) -> OpenAccess:
    """A fleet that starts at the harvest rate ``share``, by default that of MSY.

    The lecture gives no speed of entry. ``speed`` is ours: the yearly growth of a small fleet on an
    unfished stock, before costs, at the price that the MSY would fetch.
    """
    if share is None:
        share = min(growth.msy / growth.msy_stock, 0.9)
    validation.between(0, 1, share=share)
    validation.positive(speed=speed)
    price = float(revenue.demand(growth.msy))
    if price <= 0:  # A linear demand curve can run out before the MSY.
        price = float(revenue.demand(0.0))
    return OpenAccess(revenue, -math.log1p(-share), speed / (price * growth.K))


def advised_catches(rules: Mapping[str, Rule], stock: float) -> pd.DataFrame:
    """The ``document`` and next year's ``catch``, at most ``stock``, for each rule with a quota."""
    validation.non_negative(stock=stock)
    rows = {}
    for name, rule in rules.items():
        if not isinstance(rule, Unmanaged):
            catch = catches_of(started(rule), np.array([stock], dtype=float)).item()
            rows[name] = {"document": SOURCES.get(name, ""), "catch": min(catch, stock)}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("rule")
