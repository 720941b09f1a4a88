"""The paper's four conclusions, and where each holds."""

from dataclasses import replace
from functools import cache, partial
from itertools import product

import pandas as pd

from replication.sources.conclusions import Conclusion, Multiverse, require
from replication.sources.steinshamn import analyses, choices, robustness
from replication.sources.steinshamn.paper import PAPER
from replication.sources.steinshamn.rankings import SHORT

RATES = (0.1, 0.2, PAPER.r, 0.5, 0.6, 0.8, 1.0)
BREAK_EVENS = (0.05, 0.1, PAPER.break_even, 0.3, 0.4, 0.6, 0.8)
_noise_limit = cache(robustness.noise_limit)


@cache
def _atlas(seed: int) -> pd.DataFrame:
    return robustness.conclusion_map(RATES, BREAK_EVENS, seed)


def fisheries(*findings: str, seed: int = 0) -> pd.DataFrame:
    """Where all the named ``findings`` of ``robustness.conclusions`` hold."""
    return _atlas(seed)[list(findings)].all(axis="columns").rename("holds").reset_index()


def _up_to(table: pd.DataFrame) -> float:
    """The highest growth rate up to which the map holds at every cost."""
    unbroken = table.groupby("r")["holds"].all().cummin()
    require(unbroken[PAPER.r], "it holds for stocks like the paper's")
    require(not unbroken.all(), "it fails for some faster stock")
    return float(unbroken.index[unbroken].max())


def _read_speed(table: pd.DataFrame) -> dict[str, object]:
    return {"faster": _up_to(table) / PAPER.r}


def _read_stock(table: pd.DataFrame) -> dict[str, object]:
    _up_to(table)  # Both halves of the claim must hold for the paper's cod.
    return _read_speed(fisheries("short_cycles"))  # The headline is on short cycles alone.


def _read_stock_analyses(table: pd.DataFrame) -> dict[str, object]:
    require(table["holds"].all(), "the ranking holds however the cycle is drawn")
    require(table["income"].all(), "a constant catch steadies income too")
    _noise_limit(PAPER, "effort")  # This refuses unless noise ends the lead of constant catch.
    return {"short": SHORT}


def _read_revenue_analyses(table: pd.DataFrame) -> dict[str, object]:
    his = table["years"] == table["years"].iloc[0]
    require(table.loc[his, "holds"].all(), "it holds in every analysis at the paper's horizon")
    uncut = table[~his].iloc[0]
    require(uncut["exhausted"] and not uncut["holds"], "a century can exhaust the stock")
    typical = table["summary"].map(choices.INCOME["summary"].options) == "median"
    require(table.loc[typical, "holds"].all(), "it keeps its lead in a typical run")
    return {"years": PAPER.years, "ratio": table["ratio"].iloc[0]}


def irregular_cycles(seed: int = 0) -> pd.DataFrame:
    """Where constant catch still steadies the stock best, as noise blurs a four-year cycle."""
    shares = [n / 20 for n in range(11)]
    table = robustness.by_noise_share(PAPER, shares, max(PAPER.amplitudes), seed=seed)
    return table.assign(holds=table.idxmin(axis=1) == "catch").reset_index()


def _read_regularity(table: pd.DataFrame) -> dict[str, object]:
    kept, lost = (table.loc[table["holds"] == holds, "noise_share"] for holds in (True, False))
    require(kept.max() < lost.min(), "noise ends the lead of constant catch")
    return {}


def _read_regularity_analyses(table: pd.DataFrame) -> dict[str, object]:
    *_, most = choices.NOISY_CYCLE["share"].options
    lengths, cycles = (choices.NOISY_CYCLE[name].options.values() for name in ("years", "cycle"))
    regular = (analyses.leads_without_noise(*run) for run in product(lengths, cycles))
    require(all(regular), "a constant catch leads under every regular cycle")
    of_three = table[table["rivals"] == table["rivals"].iloc[0]]
    require(not of_three.loc[of_three["share"] == most, "holds"].any(), f"{most} ends its lead")
    effort, escapement = (_noise_limit(PAPER, rival) for rival in ("effort", "escapement"))
    brief, century = (_noise_limit(replace(PAPER, years=n), "effort") for n in (min(lengths), 100))
    require(century < effort < min(brief, escapement), "effort is first, and sooner in a long run")
    limits = {"effort": effort, "escapement": escapement, "brief": brief, "century": century}
    return {"years": PAPER.years, "few": min(lengths), **limits}


def _means() -> pd.DataFrame:
    runs = robustness.by_cycle(PAPER, (3, 4, 6, 8, 12), max(PAPER.amplitudes))
    by_case = partial(runs.pivot, index=["cycle", "phase"], columns="strategy")
    means = ("mean_stock", "mean_revenue")
    best = pd.DataFrame({name: by_case(values=name).idxmax(axis=1) for name in means})
    holds = (best["mean_stock"] == "catch") & (best["mean_revenue"] == "effort")
    return best.assign(holds=holds).reset_index()


def _read_means(table: pd.DataFrame) -> dict[str, object]:
    printed = table[table["cycle"].isin(PAPER.cycles)]
    require(printed.query("phase == 0")["holds"].all(), "it holds from the paper's start")
    lean = printed.query("phase == 0.5")[["mean_stock", "mean_revenue"]]
    require((lean == "escapement").all(axis=None), "escapement wins when bad years come first")
    return {}


def _read_means_analyses(table: pd.DataFrame) -> dict[str, object]:
    good = table[table["start"] == table["start"].iloc[0]]
    require(good["holds"].iloc[0], "it holds in the paper's own runs")
    others = good["mean_revenue"].iloc[1:]
    require((others != "effort").all(), "abrupt or very short cycles can cost effort its lead")
    return {"gap": good["gap"].iloc[0]}


_TRIED = (
    " Each dot is a fishery, run through all of the paper's cycles at both amplitudes and "
    "through 1,000 random runs at ±50%."
)

CONCLUSIONS = (
    Conclusion(
        "steinshamn.stock",
        "Constant catch is steadiest in short cycles",
        "Constant catch gives the steadiest stock under short cycles, and constant escapement "
        "under long cycles or random growth.",
        "Abstract, and Summary and Conclusions",
        partial(fisheries, "short_cycles", "long_cycles"),
        "Where both halves of the claim on the stock hold." + _TRIED,
        headline="Steinshamn is right: when good and bad years follow a short, regular cycle, a "
        "constant catch keeps both income and the stock steadiest.",
        wording="This holds for cycles of up to {short} years. It steadies the stock before each "
        "year's fishing, not after.",
        limit="If the cycle is long or blurred by chance, other strategies can steady the stock "
        "better, as he also says. They can also do better if the stock is costly to fish and "
        "grows over {faster:.1f} times as fast as his cod.",
        read=_read_stock,
        multiverse=Multiverse(
            "The claim holds if the stock's standard deviation is least under constant catch in "
            "every short cycle, and under constant escapement in every long one and under noise.",
            choices.CYCLES,
            analyses.stock,
            _read_stock_analyses,
        ),
    ),
    Conclusion(
        "steinshamn.regularity",
        "Constant catch wins in short, noisy cycles",
        "Where a short cycle can be safely demonstrated, a constant catch can be recommended for "
        "stability. The paper adds that the cycle must be strong beside the noise, without saying "
        "how strong. It never simulates the two together, so this test is ours.",
        "Implications for Management",
        irregular_cycles,
        "The paper's cod under a four-year cycle of ±50%, with part of its variance replaced by "
        "independent noise. Averages of 4,000 runs of 24 years.",
        headline="As Steinshamn warns, chance counts against a constant catch: it keeps the stock "
        "steadiest only if good and bad years come regularly enough.",
        wording="Over {years} years of a four-year cycle, constant fishing effort does better "
        "once chance causes {effort:.0%} of the ups and downs in growth. Leaving a constant "
        "amount in the sea beats a constant catch from {escapement:.0%}.",
        limit="The amount of chance needed depends on how long we watch. For constant effort to "
        "win over {few} years, chance must cause {brief:.0%} of the ups and downs. Over a century, "
        "{century:.0%} is enough.",
        read=_read_regularity,
        multiverse=Multiverse(
            "The claim holds if a constant catch gives the stock a lower standard deviation than "
            "its rivals do, when noise blurs a short cycle that is still plain to see. The amounts "
            "of noise are ours, and smaller ones would raise the count. It shows that the answer "
            "can go either way, and not how often the paper is right.",
            choices.NOISY_CYCLE,
            analyses.regularity,
            _read_regularity_analyses,
        ),
    ),
    Conclusion(
        "steinshamn.revenue",
        "A constant catch gives the steadiest income",
        "Constant catch always gives the steadiest net revenue, under cycles or random growth.",
        "Table 5",
        partial(fisheries, "steady_revenue"),
        "Where a constant catch gives the steadiest revenue." + _TRIED,
        headline="Over Steinshamn's {years} years a constant catch gives the steadiest income, as "
        "he says, whether growth is cyclical or random.",
        wording="In his most random setting, income varies {ratio:.1f} times as much with the next "
        "best strategy.",
        limit="Over a century, a catch that is never cut sometimes exhausts the stock, and the "
        "winner depends on the weight given to collapses. The result can also fail for fish that "
        "grow over {faster:.1f} times as fast as his cod.",
        read=_read_speed,
        multiverse=Multiverse(
            "The claim holds if net revenue has its least standard deviation under constant catch, "
            "in each of the paper's cycles and under both weak and strong noise.",
            choices.INCOME,
            analyses.revenue,
            _read_revenue_analyses,
        ),
    ),
    Conclusion(
        "steinshamn.means",
        "Under cycles, a constant effort earns most",
        "Under cycles, constant catch gives the highest mean stock and constant effort the "
        "highest mean revenue.",
        "Table 5",
        _means,
        "Cycles of ±50%, started at twelve points. The paper starts at 0, with the good years; "
        "0.5 starts with the bad ones. The letters name the strategy with the highest mean stock, "
        "then revenue: constant catch (C), effort (F) or escapement (S).",
        headline="Steinshamn's ranking of average stock and income depends on the start of the "
        "cycle: his runs all open with the good years.",
        wording="For those runs he is right: a constant catch keeps most fish and a constant "
        "fishing effort earns most, by {gap:.0%} or less. Start his cycles with the bad years, "
        "and leaving a constant amount in the sea wins on both.",
        limit="Even with the good years first, constant effort may not earn most if the cycle is "
        "abrupt or very short.",
        read=_read_means,
        multiverse=Multiverse(
            "The claim holds if constant catch has the highest mean stock, and constant effort the "
            "highest mean revenue, in every cycle and at both amplitudes. The test is strict: one "
            "exception fails it, however narrow.",
            choices.CYCLES,
            analyses.means,
            _read_means_analyses,
        ),
    ),
)
