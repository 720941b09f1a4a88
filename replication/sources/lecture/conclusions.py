"""The lecture's conclusions, and where in its own model each of them holds."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from replication.sources.conclusions import Conclusion, Multiverse, require
from replication.sources.lecture import analyses, choices, experiments, policies
from replication.sources.lecture.fleet import Fleet
from replication.sources.lecture.paper import PAPER
from replication.sources.lecture.regimes import steady_states

# Steady states, as shares, depend on the parameters only through the break-even share and i/g.
_BREAK_EVEN = [n / 100 for n in range(1, 100)]
_EXAMPLE = round(PAPER.break_even, 2)
_SPREADS = [n / 20 for n in range(21)]


def _rent_map() -> pd.DataFrame:
    rows = []
    for spread in _SPREADS:
        fleet = Fleet(PAPER, spread=spread)
        table, best = fleet.compare(), fleet.efficient
        kept = table["rent"] / best.rent
        works = np.allclose(kept[["Tax on effort", "Quotas, traded"]], 1)
        rows.append({"spread": spread, **kept, "holds": works and kept["Dearer effort"] < 1})
    return pd.DataFrame(rows)


def _read_rent(table: pd.DataFrame) -> Mapping[str, object]:
    require(table["holds"].all(), "taxes and traded quotas keep the whole rent")
    equal = table.set_index("spread").loc[0.0]
    require(equal["Open access"] == equal["Dearer effort"] == 0, "equal boats keep no rent")
    states = steady_states(PAPER)
    owner, crowd = states["sole_owner"], states["open_access"]
    require(np.isclose(crowd.effort, 2 * owner.effort), "open access uses twice the effort")
    require(crowd.harvest < owner.harvest, "open access lands less fish")
    return {"loss": 1 - crowd.harvest / owner.harvest}


def _read_rent_analyses(table: pd.DataFrame) -> Mapping[str, object]:
    require(table["holds"].all(), "only taxes and traded quotas keep the whole rent")
    require(table[["open", "dear"]].lt(0.5).all(axis=None), "the others waste most of it")
    unequal = table["spread"].map(choices.RENT["spread"].options) > 0
    require((table["open"][unequal] > 0).all(), "unequal boats keep some rent under open access")
    return {}


def _discounting_map() -> pd.DataFrame:
    rows = []
    for share, rate in product(_BREAK_EVEN, np.arange(81) / 200):
        states = steady_states(replace(PAPER, discount_rate=rate).breaking_even_at(share))
        best = states["present_value"]
        beyond = best.effort > states["msy"].effort * (1 + 1e-9)
        rows.append((share, rate, best.stock / PAPER.K, beyond))
    return pd.DataFrame(rows, columns=["break_even", "discount_rate", "stock", "holds"])


def _read_discounting(table: pd.DataFrame) -> Mapping[str, object]:
    grid = table.pivot(index="discount_rate", columns="break_even", values="holds").astype(int)
    require(
        (np.diff(grid, axis=0) >= 0).all() and (np.diff(grid, axis=1) <= 0).all(),
        "a higher rate or a lower cost never works the other way",
    )
    return {"rate": grid.index[grid[_EXAMPLE] == 0].max()}


def _read_discounting_analyses(table: pd.DataFrame) -> Mapping[str, object]:
    measure = table["measure"].map(choices.DISCOUNTING["measure"].options)
    by_effort = table["holds"][measure == "effort"]
    require(by_effort.iloc[0], "the lecture is right in its own example")
    require(table["holds"][measure == "stock"].all(), "an impatient owner's stock stays low")
    extinct = table["extinct"][measure == "effort"]
    require(extinct.any(), "the stock may die out")
    return {
        "models": len(extinct),
        "emptied": extinct.sum(),
        "fallen": (~by_effort & ~extinct).sum(),
    }


def _regulation_map() -> pd.DataFrame:
    rows = []
    for share, way in product(_BREAK_EVEN, np.arange(1, 40) / 20):
        fishery = PAPER.breaking_even_at(share)
        before = policies.open_access(fishery)
        after = policies.dearer_effort(fishery, way * policies.efficient_charge(fishery))
        lower = after.harvest < before.harvest * (1 - 1e-9)
        rows.append(
            (share, way / 2, after.stock > before.stock, after.harvest / before.harvest, lower)
        )
    return pd.DataFrame(rows, columns=["break_even", "cut", "more_fish", "harvest", "holds"])


def _read_regulation(table: pd.DataFrame) -> Mapping[str, object]:
    require(table["more_fish"].all(), "dearer effort always raises the stock")
    efficient = table[table["cut"] == 0.5].set_index("break_even")
    require(efficient["holds"].is_monotonic_increasing, "the harvest falls where fishing is dear")
    require(efficient["harvest"][_EXAMPLE] > 1, "the steady harvest of the example rises")
    # To the fleet a tax is the same rise in cost, so the catch follows the same path.
    least = experiments.transition(PAPER)["least_harvest"]
    require(least < 0.99 * policies.open_access(PAPER).harvest, "the harvest falls at first")
    return {
        "share": efficient.index[~efficient["holds"]].max(),
        "gain": efficient["harvest"][_EXAMPLE] - 1,
    }


def _read_regulation_analyses(table: pd.DataFrame) -> Mapping[str, object]:
    # A small rise may drive out none of eight unequal boats, and then nothing changes.
    cut = table["effort"] < 1 - 1e-9
    require((table["stock"][cut] > 1).all(), "a smaller fleet always leaves more fish")
    require(not table["holds"].any(), "the steady harvest of the example does not fall")
    return {}


CONCLUSIONS = (
    Conclusion(
        id="lecture.rent",
        title="Taxes or quotas end the waste of open access",
        claim="Open access draws in effort until no profit is left. A tax or transferable quotas "
        "can restore the efficient fishery, while rules that make fishing dearer cannot.",
        location="Slides on open access and on public policy",
        compute=_rent_map,
        caption="The share of the greatest rent that each policy keeps in the lecture's example. "
        "The lecture's boats are all alike, as at the left edge. The rest is our own fleet of "
        "eight boats, with the tax and the regulation set anew for each spread of costs.",
        headline="The lecture is right: a fishery open to all wastes its profit. A tax or "
        "tradable quotas recover it, but costly restrictions do not.",
        wording="In its example, an open fleet fishes twice as hard as a sole owner. That thins "
        "the stock, so it catches {loss:.0%} less and earns nothing. A tax collects the profit, "
        "whereas banning efficient equipment spends it on higher costs.",
        limit="These are long-run results for identical boats. If costs differ, the cheaper boats "
        "keep some profit anyway.",
        read=_read_rent,
        multiverse=Multiverse(
            "The claim holds if, in the steady state, a tax and traded quotas each earn the "
            "greatest possible rent, while open access and dearer effort earn less.",
            choices.RENT,
            analyses.rent,
            _read_rent_analyses,
        ),
    ),
    Conclusion(
        id="lecture.discounting",
        title="Impatient owners fish past the MSY",
        claim="The lower the cost of fishing and the higher the discount rate, the more likely it "
        "is that the efficient effort exceeds that of the maximum sustainable yield.",
        location="Slide “Efficient allocations”",
        compute=_discounting_map,
        caption="Where the effort of greatest present value exceeds that of the MSY, at "
        "the lecture's growth rate. Fishing is dearer to the right.",
        headline="Even a sole owner fishes the stock below its most productive size, if fishing "
        "is cheap enough and interest rates are high enough.",
        wording="The lecture is right about its own example: above {rate:.0%} interest, the owner "
        "fishes harder than the largest sustainable catch requires.",
        limit="In other models, the measure of overfishing matters. High interest leaves a small "
        "stock, or none, in all {models} that we tried. In {emptied} the stock dies out. "
        "In {fallen} more, fish grow so scarce that fishing effort falls back.",
        read=_read_discounting,
        multiverse=Multiverse(
            "The claim holds if the owner passes the MSY as the interest rate rises, "
            "does so sooner when the cost is halved, and stays past it at every higher rate up to "
            f"{analyses.RATES[-1]:.0%}. The slide speaks of effort, but in the lecture's example "
            "more effort and a smaller stock are the same thing, so we try both.",
            choices.DISCOUNTING,
            analyses.discounting,
            _read_discounting_analyses,
        ),
    ),
    Conclusion(
        id="lecture.regulation",
        title="Dearer fishing lowers the long-run catch",
        claim="Raising the marginal cost of effort results in a lower harvest and a larger stock.",
        location="Slide “Raising the real cost of fishing”",
        compute=_regulation_map,
        caption="Where dearer effort lowers the steady harvest under open access. A cut of one "
        "half brings effort to the efficient level.",
        headline="Shrinking a fleet by making fishing dearer leaves more fish in the sea, but in "
        "the long run it need not lower the catch.",
        wording="The lecture says that the catch falls. In its example, halving the fleet does "
        "that at first, but the stock recovers and the catch ends {gain:.0%} higher.",
        limit="Halving a fleet lowers the catch for good only if over {share:.0%} of the unfished "
        "stock was left.",
        read=_read_regulation,
        multiverse=Multiverse(
            "The claim holds if dearer effort gives the lecture's open-access example a larger "
            "steady stock and a smaller steady catch. We count only steady states, because the "
            "slide goes on to the efficient catch, which the lecture defines as a sustainable one.",
            choices.REGULATION,
            analyses.regulation,
            _read_regulation_analyses,
        ),
    ),
)
