"""Every rule on northern cod, under each biology, for a manager who may believe another."""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np
import pandas as pd

from replication import data
from replication._util import validation
from replication._util.caching import cached_by_value
from replication.comparison.fleets import RecordedCatch, Unmanaged
from replication.comparison.quotas import Projected
from replication.comparison.rules import document_rules
from replication.comparison.scoring import (
    NOISES,
    Outcome,
    draw_shocks,
    mean_and_error,
    present_value,
    run_rule,
)
from replication.models import CriticalDepensation, Growth, Logistic, Rule, RuleFactory
from replication.models.rules import rule_for
from replication.sources.grafton.paper import PAPER as GRAFTON

__all__ = ["BIOLOGIES", "cod_rules", "tournament", "worst_cases"]

FIRST_YEAR, YEARS, DISCOUNT_RATE = 1962, 50, 0.05

#: By default a run opens at this share of the true K, as the stock of 1962 was of Grafton et al.'s.
OPENING_SHARE = 2977 / GRAFTON.K


def depensatory(law: Growth) -> Growth:
    """A law with the same K and MSY, under which a stock below 5% of K cannot recover."""
    shape = CriticalDepensation(1.0, law.K, 0.05 * law.K)
    return CriticalDepensation(law.msy / shape.msy, shape.K, shape.minimum)


#: Three laws for divisions 2J3KL, in kt. The last is ours: it has the first's K and MSY.
BIOLOGIES: dict[str, Growth] = {
    "Grafton": GRAFTON.growth,
    "Roughgarden": Logistic(1.0, 1000.0),
    "Depensatory": depensatory(GRAFTON.growth),
}


@cached_by_value(64)
def cod_rules(belief: Growth) -> Mapping[str, Rule]:
    """The documents' rules for a manager who believes in ``belief``, and the recorded catch."""
    catches = data.load("northern-cod", "schijns-2021")["catch"].loc[FIRST_YEAR:]
    rules = document_rules(belief, GRAFTON.revenue, DISCOUNT_RATE)
    return MappingProxyType(
        rules | {"Historical catch": RecordedCatch(tuple(catches.iloc[:YEARS]))}
    )


def tournament(
    own_rules: Mapping[str, Rule | RuleFactory] | None = None,
    *,
    sigma: float = 0.3,
    lag: int = 1,
    projected: bool = False,
    noises: tuple[str, ...] = NOISES,
    biologies: Mapping[str, Growth] = BIOLOGIES,
    replicates: int = 1000,
    seed: int = 0,
    start: float = OPENING_SHARE,
) -> pd.DataFrame:
    """Score every rule for each pair of a true and a believed biology, on common random numbers.

    Each of ``own_rules`` is a rule, or makes one from the believed law. With ``projected``, the
    manager carries the old survey forward before using it. Money is in million dollars, at the
    prices and costs of Grafton et al. Runs open at ``start`` times the true K, and collapse is a
    stock below a tenth of it. No rule is tuned: :func:`~replication.comparison.tune` does that.

    The columns are those of :func:`~replication.score_rules`, and ``regret``: the share
    of the best present value under that truth, whatever the rule and belief, that is forgone.
    """
    validation.positive(start=start)
    if own_rules:
        validation.named(rules=own_rules)
    if projected and lag != 1:
        raise ValueError("a projected survey needs a lag of 1")
    shocks = draw_shocks(sigma, YEARS, replicates, seed, noises)
    rows = []
    for truth_name, truth in biologies.items():
        runs = {}
        for belief_name, belief in biologies.items():
            own = {name: rule_for(rule, belief) for name, rule in (own_rules or {}).items()}
            for name, rule in {**cod_rules(belief), **own}.items():
                # A fleet acts on the sea as it is, whatever the manager believes.
                if isinstance(rule, Unmanaged):
                    rule = cod_rules(truth).get(name, rule)
                elif projected:
                    rule = Projected(rule, belief)
                paths = run_rule(rule, truth, start * truth.K, YEARS, shocks, lag)
                value = present_value(paths, GRAFTON.revenue, DISCOUNT_RATE)
                scores = Outcome.of(paths, value).scores(truth.K / 10)
                runs[belief_name, name] = np.broadcast_to(value, replicates), scores
        best = max((value for value, _ in runs.values()), key=np.mean)
        for (belief_name, name), (value, scores) in runs.items():
            regret, error = mean_and_error((best - value) / best.mean())
            case = {"truth": truth_name, "belief": belief_name, "rule": name}
            rows.append(case | scores | {"regret": regret, "regret_se": error})
    return pd.DataFrame(rows).set_index(["truth", "belief", "rule"]).sort_index()


def worst_cases(results: pd.DataFrame) -> pd.DataFrame:
    """Each rule's greatest ``regret`` and ``collapse_risk`` in a tournament, with their errors."""
    columns = {}
    for score in ("regret", "collapse_risk"):
        worst = results.loc[results[score].groupby("rule", sort=False).idxmax()]
        for name in (score, f"{score}_se"):
            columns[name] = worst[name].droplevel(["truth", "belief"])
    return pd.DataFrame(columns).sort_values("regret")
