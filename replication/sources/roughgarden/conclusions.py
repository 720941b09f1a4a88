"""The conclusions of Roughgarden and Smith: where each holds, and what we found."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from replication.models import Logistic
from replication.simulation.portfolio import simulate_portfolios
from replication.sources import grafton
from replication.sources.conclusions import Conclusion, Multiverse, require
from replication.sources.roughgarden import analyses, choices, risk
from replication.sources.roughgarden.cod_growth import fitted_range, plausible_range
from replication.sources.roughgarden.paper import PAPER
from replication.sources.roughgarden.targets import RECOMMENDED, ecological, economic

_RATES = [n / 20 for n in range(2, 25)]
_SIGMAS = [n / 20 for n in range(1, 17)]
_FORECAST = 9  # years of moratorium
_SIGMA = 0.6  # the noise, where a map shows one level
# Each manager's estimate of r, if it is not the true one, and the bias of the survey.
_MANAGERS = {
    "Is right on average": (None, 1.0),
    "Surveys 50% too high": (None, 1.5),
    "Uses the paper's growth rate": (PAPER.r, 1.0),
}
_BAND = "The band spans fits of r and K to 14 years or more of the cod's assessments."


def _dome_map() -> pd.DataFrame:
    """Note h's threshold, which the ledger holds against the numerical steady state."""
    cases = product(np.arange(5, 61) / 50, np.arange(121) / 400)
    table = pd.DataFrame(cases, columns=["r", "break_even"])
    table["threshold"] = 1 / (2 + table["r"] / PAPER.discount_rate)
    return table.assign(holds=table["break_even"] < table["threshold"])


def _read_dome(table: pd.DataFrame) -> Mapping[str, object]:
    own, theirs = PAPER.cost_coefficient / PAPER.K, grafton.PAPER.q / PAPER.price / PAPER.K
    require(table[table["break_even"] <= own]["holds"].all(), "it holds at the paper's costs")
    cod = table[table["r"] == PAPER.r]
    dearer = cod[cod["break_even"] >= theirs]["holds"]
    require(len(dearer) and not dearer.any(), "the costs of Grafton et al. make it stable")
    return {"multiple": int(cod["threshold"].iloc[0] / own), "rival": round(theirs / own, -1)}


def _read_dome_analyses(table: pd.DataFrame) -> Mapping[str, object]:
    require(table["holds"].all(), "the most profitable stock is unstable")
    require(np.ptp(table["factor"]) < 0.01, "a shortfall widens at one rate in every analysis")
    return {"widening": table["factor"].iloc[0] - 1}


def margin_map(replicates: int = 4000, seed: int = 0) -> pd.DataFrame:
    """The recommended target against the economic one, by ``r`` and ``sigma``.

    ``gain`` is the share by which the recommended portfolio is worth more after 50 years, and
    ``collapse`` the share of its runs that lose the stock.
    """
    parts = []
    for r in _RATES:
        growth = Logistic(r, PAPER.portfolio_K)
        runs = simulate_portfolios(
            growth,
            [economic(growth, PAPER.discount_rate).stock, ecological(growth).stock],
            _SIGMAS,
            discount_rate=PAPER.discount_rate,
            years=PAPER.years,
            replicates=replicates,
            seed=seed,
        )
        gain = runs.value[:, 1] / runs.value[:, 0] - 1
        columns = {"r": r, "sigma": _SIGMAS, "gain": gain, "collapse": runs.collapse[:, 1]}
        parts.append(pd.DataFrame(columns).assign(holds=gain > 0))
    return pd.concat(parts, ignore_index=True)


def _read_margin(table: pd.DataFrame) -> Mapping[str, object]:
    own = table[table["r"] == PAPER.r]
    require(own["holds"].is_monotonic_increasing and own["holds"].any(), "noise makes it pay")
    turn = own.iloc[own["holds"].argmax() - 1 :][:2]
    return {"noise": round(float(np.interp(0, turn["gain"], turn["sigma"])), 1)}


def _read_margin_analyses(table: pd.DataFrame) -> Mapping[str, object]:
    fine, crude = (rows for _, rows in table.groupby("step", sort=False))
    require(fine["holds"].all(), "it pays in the simulation that gives the paper's results")
    require(0 < crude["levels"].max() < fine["levels"].min(), "it pays less often in yearly steps")
    require((table["calm_gain"] < 0).all(), "it needs high uncertainty")
    require((table["fresh_levels"] < table["levels"]).all(), "it pays less with a fresh survey")
    return {}


def _cod_margin_map() -> pd.DataFrame:
    """The columns of ``risk.two_targets``, by ``manager`` and by the true growth rate ``r``."""
    rows = []
    for (manager, (belief, bias)), r in product(_MANAGERS.items(), np.arange(4, 21) / 20):
        found = risk.two_targets(
            replace(PAPER, r=r), _SIGMA, believed_r=belief, bias=bias, replicates=4000
        )
        rows.append({"manager": manager, "r": r, **found, "holds": found["gain"] > 0})
    return pd.DataFrame(rows)


def _read_cod_margin(table: pd.DataFrame) -> Mapping[str, object]:
    require(plausible_range()[1] < PAPER.r, "the cod grows more slowly than the paper's fish")
    cod = table[table["r"].between(*plausible_range())]
    right = cod["manager"] == next(iter(_MANAGERS))
    require((cod["holds"] != right).all(), "for the cod it takes a mistake to make the margin pay")
    return {}


def _read_cod_margin_analyses(table: pd.DataFrame) -> Mapping[str, object]:
    rate, bias, informed = table["wrong_rate"], table["bias"], table["informed_gain"]
    misled, huge = table[rate & (bias == 1)], table[rate & (bias > 1)]
    small = table[~rate & (bias == bias[~rate].min())]
    require((informed > 0).mean() < 0.1, "it nearly always costs a manager who is right")
    require(misled["holds"].all(), "it pays a manager who believes the paper's growth rate")
    require(misled["economic_risk"].min() > 0.9, "the economic target then loses the stock")
    require(misled["recommended_risk"].mean() < 0.25, "the margin then usually keeps it alive")
    require(misled["depletion"].median() < 0.3, "the stock is then often depleted")
    require(small["holds"].mean() < 0.5, "against a small error it usually loses money")
    require(huge["recommended_risk"].mean() > 0.5, "a huge error usually destroys the stock")
    return {"cost": round(-informed.median(), 1)}


def _recovery_map() -> pd.DataFrame:
    rows = []
    for r in sorted([*(np.arange(10, 121) / 100), *fitted_range(late_too=True)]):
        target = ecological(Logistic(r, PAPER.K))
        years = PAPER.years_to_mature + target.growth.years_between(PAPER.stock_1993, target.stock)
        rows.append((r, years, round(years) <= _FORECAST))
    return pd.DataFrame(rows, columns=["r", "years", "holds"])


def _read_recovery(table: pd.DataFrame) -> Mapping[str, object]:
    by_rate = table.set_index("r")
    fast = by_rate.loc[fitted_range(late_too=True)[1]]
    require(by_rate["holds"][PAPER.r] and not fast["holds"], "the forecast needs the paper's r")
    return {"years": by_rate["years"][PAPER.r], "soonest": fast["years"]}


def _read_recovery_analyses(table: pd.DataFrame) -> Mapping[str, object]:
    require(not table["holds"].any() and table["share"].max() < 0.5, "it was far from rebuilt")
    due = table[table["year"] == analyses.CLOSED + _FORECAST]
    return {
        "due": analyses.CLOSED + _FORECAST,
        "share": due[due["fished"]]["share"].max(),
        "unfished": due["share"].max(),
    }


_RICHER = (
    "The claim holds if, on average, the recommended target earns more over 50 years than the "
    "economic one."
)

CONCLUSIONS = (
    Conclusion(
        id="roughgarden.dome",
        title="The most profitable stock is unstable",
        claim="Unless the cost of a fish depends strongly on the stock, the economically optimal "
        "stock lies left of the peak of production, where it is unstable under a constant harvest.",
        location="Problem, and note h",
        compute=_dome_map,
        caption="Where the economic target lies below half of the unfished stock, at an interest "
        f"rate of {PAPER.discount_rate:.0%}.",
        headline="The authors are right that the most profitable stock is unstable under a fixed "
        "catch, unless scarce fish cost much more to catch.",
        wording="After one bad year, growth no longer covers the catch. The shortfall then "
        "widens, at first by about {widening:.0%} a year.",
        limit="As they note, stability would take fishing costs over {multiple} times their "
        "estimate. But the costs that Grafton et al. give for the cod are about {rival:.0f} times "
        "that estimate, so the cod may be an exception.",
        read=_read_dome,
        multiverse=Multiverse(
            "The claim holds if a small gap from the cod's economic target widens under a fixed "
            "catch.",
            choices.DOME,
            analyses.dome,
            _read_dome_analyses,
        ),
    ),
    Conclusion(
        id="roughgarden.margin",
        title="A wide safety margin pays if fish grow fast",
        claim="In a variable and uncertain environment, a productive fishery earns more in the "
        f"long run at a target near {RECOMMENDED:.0%} of the unfished stock than at the economic "
        "optimum.",
        location="Abstract, and Benefit",
        compute=margin_map,
        caption="Where the paper's fishery earns more over 50 years at the recommended target "
        f"than at the economic one, if the manager is right on average. Contours give the gain. "
        f"{_BAND} Left of the dotted line the paper advises no insurance.",
        headline="If the stock grows as fast as the authors assume, their safety margin can pay "
        "for itself, but only when uncertainty is high enough.",
        wording="In their simulation, each year's growth, count and catch vary by chance. Once "
        "they vary by more than about ±{noise:.0%}, the margin earns more than the stock size "
        "that is best on paper.",
        limit="Their managers use last year's count. The margin pays less often with this year's, "
        "or if the simulation takes a cruder time step.",
        read=_read_margin,
        multiverse=Multiverse(
            f"{_RICHER} Our copy of the paper garbles the equation for one year, so we try two "
            "time steps. Only the first gives the paper's printed results.",
            choices.MARGIN,
            analyses.margin,
            _read_margin_analyses,
        ),
    ),
    Conclusion(
        id="roughgarden.cod_margin",
        title="A margin pays if cod quotas are set too high",
        claim="The margin insures the Newfoundland cod against accidental overfishing. The authors "
        "simulate only fast growth and errors that average out. We extend their simulation to "
        "the growth that the record shows, and to errors that last.",
        location="Cost, and Application",
        compute=_cod_margin_map,
        caption="How much more the paper's fishery earns at the recommended target than at the "
        f"economic one, for three managers, with noise of ±{_SIGMA:.0%}. {_BAND}",
        headline="For the real cod, a wide safety margin pays mainly as insurance against being "
        "wrong.",
        wording="Long records show slower growth than the authors assumed. If the manager knows "
        "this, the margin typically costs {cost:.0%} of earnings in our simulations. If the "
        "manager trusts the authors' growth rate, the margin usually saves the stock, though "
        "often much depleted.",
        limit="The size of the error matters. If the only error is slightly high counts, the "
        "margin usually loses money. If growth and counts are both much overestimated, the stock "
        "is usually lost anyway.",
        read=_read_cod_margin,
        multiverse=Multiverse(
            f"{_RICHER} Every manager counted here overestimates the stock or its growth, and "
            "never learns. For one who is right on average, the margin almost never pays.",
            choices.COD_MARGIN,
            analyses.cod_margin,
            _read_cod_margin_analyses,
        ),
    ),
    Conclusion(
        id="roughgarden.recovery",
        title="The cod will rebuild in about nine years",
        claim="Under a moratorium, the Newfoundland cod will rebuild to the recommended stock in "
        "about nine years.",
        location="Abstract, and Application",
        compute=_recovery_map,
        caption="The paper's own calculation at other growth rates, with its carrying capacity. "
        + _BAND,
        headline="The cod was still far from rebuilt after the {years:.0f} years that the authors "
        "forecast.",
        wording="In {due} it stood at about {share:.0%} of their target, at best. Their "
        "arithmetic is right, but assumes fast growth: our fits to the cod's longer records give "
        "{soonest:.0f} years or more.",
        limit="The forecast assumed no fishing, and some went on. Without the reported catch, we "
        "estimate that the stock would still have reached only about {unfished:.0%} of the target.",
        read=_read_recovery,
        multiverse=Multiverse(
            "The claim holds if the assessed stock has reached the target when the time is up. A "
            "catch that is left in the sea grows, or dies, as the rest of the stock did each year.",
            choices.RECOVERY,
            analyses.recovery,
            _read_recovery_analyses,
        ),
    ),
)
