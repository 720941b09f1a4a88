"""The paper's four conclusions: a map of each without a grid, and what we found."""

import math
from functools import partial
from itertools import product

import pandas as pd

from replication.history.records import HERRING_ASSESSMENTS
from replication.sources.conclusions import Conclusion, Multiverse, require
from replication.sources.maroto import choices
from replication.sources.maroto.choices import PATIENT, SMALL_LOSS, floor_loss
from replication.sources.maroto.hindsight import peak_spawning_share, refitted, spawning_shares
from replication.sources.maroto.original import original_cycle
from replication.sources.maroto.paper import BETAS, FIGURE_BETA, PAPER
from replication.sources.maroto.plans import solve, solve_with_stock_effect, steady_value

OWN_CASE = "The paper"
#: The highest discount factor at which every case of the map dips.
_SURE = 0.89


def _rate(beta: float) -> float:
    return 1 / beta - 1


def _as_in_the_chapter(analyses: pd.DataFrame, *names: str) -> "pd.Series[bool]":
    """Which analyses take the chapter's option for each of the choices named."""
    return (analyses[list(names)] == analyses.iloc[0][list(names)]).all(axis="columns")


def _pulses() -> pd.DataFrame:
    rows = []
    for alpha, beta in product((1.0, 1.01, 1.02, 1.05, 1.1, PAPER.alpha, 2.0), BETAS):
        fishery = PAPER if alpha == PAPER.alpha else PAPER.with_returns(alpha)
        rows.append((alpha, beta, solve(fishery, beta).period))
    table = pd.DataFrame(rows, columns=["alpha", "beta", "period"])
    return table.assign(holds=table["period"] > 1)


def _read_pulses(table: pd.DataFrame) -> dict[str, object]:
    always = table.groupby("alpha")["holds"].all()
    least = always.index[always].min()
    require(always.any() and always.loc[least:].all(), "stronger returns keep the pulses")
    require(not table.query("alpha == 1")["holds"].any(), "constant returns give none")
    require(least - 1 < (PAPER.alpha - 1) / 4, "far weaker returns would do")
    return {}


def _weigh_pulses(analyses: pd.DataFrame) -> dict[str, object]:
    patient = _as_in_the_chapter(analyses, "betas")
    strictest = analyses["rival"].str.endswith("even zero")
    require((analyses["holds"] == (patient | ~strictest)).all(), "only the strictest test fails")
    require(analyses["gain"][patient].min() > 1 / 4, "a patient owner gains at least a quarter")
    failed = analyses[~analyses["holds"]].iloc[0]
    beta = failed["lowest_beta"]
    everything = PAPER.revenue(PAPER.x0 + PAPER.growth(PAPER.x0), PAPER.x0)
    require(math.isclose(steady_value(PAPER, beta), everything), "the rival takes every fish")
    return {
        "low": _rate(PATIENT[-1]),
        "high": _rate(PATIENT[0]),
        "impatient": _rate(beta),
        "gain": failed["gain"],
    }


def _danger() -> pd.DataFrame:
    cases = {
        OWN_CASE: partial(solve, PAPER),
        "Cost depends on the stock": partial(solve_with_stock_effect, PAPER),
    }
    cases |= {f"α = {alpha}": partial(solve, PAPER.with_returns(alpha)) for alpha in (1.1, 1.3)}
    for last_year, assessment in product((2001, 2002), HERRING_ASSESSMENTS):
        name = f"Assessment of {assessment}, to {last_year}"
        cases[name] = partial(solve, refitted(PAPER, assessment, last_year))
    betas = (0.85, 0.89, 0.9, 0.92, 0.94, 0.95, 0.96, 0.98)
    rows = [(name, b, plan(b).min_stock) for name, plan in cases.items() for b in betas]
    table = pd.DataFrame(rows, columns=["case", "beta", "lowest"])
    return table.assign(holds=table["lowest"] < PAPER.b_pa)


def _read_danger(table: pd.DataFrame) -> dict[str, object]:
    unbroken = table.pivot(index="beta", columns="case", values="holds").astype(bool).cummin()
    require(unbroken.iloc[0].all(), "the least patient owner breaches the mark in every case")
    edges = unbroken.apply(lambda holds: holds.index[holds].max())
    require(FIGURE_BETA <= edges[OWN_CASE] < unbroken.index.max(), "it holds in the paper's range")
    fails = edges.index[edges < FIGURE_BETA]
    require(len(fails) > len(edges) / 2, "most other estimates remove the dip")
    for variant in ("Assessment", "Cost"):
        require(fails.str.startswith(variant).any(), "other data or costs can remove the dip")
    lowest = table.set_index(["case", "beta"])["lowest"][OWN_CASE, FIGURE_BETA]
    require(lowest + PAPER.growth(lowest) > PAPER.b_pa, "the dip lasts one year")
    require(edges.min() == _SURE, "every variant dips at that rate")
    return {"rate": _rate(FIGURE_BETA), "lowest": lowest, "level": PAPER.b_pa, "sure": _rate(_SURE)}


def _weigh_danger(analyses: pd.DataFrame) -> dict[str, object]:
    require(analyses["holds"].all(), "the best plan dips throughout the paper's range")
    return {}


def _extinction() -> pd.DataFrame:
    # At 0.66 the remnant is too small to compute.
    betas = [n / 100 for n in (60, 62, 64, 65, *range(67, 77))]
    methods = {
        "lowest": partial(solve, PAPER),
        "original": partial(original_cycle, PAPER),
        "constant_returns": partial(solve, PAPER.with_returns(1.0)),
    }
    shares = {name: [plan(b).min_stock / PAPER.K for b in betas] for name, plan in methods.items()}
    table = pd.DataFrame({"beta": betas} | shares)
    return table.assign(holds=table["lowest"] == 0)


def _read_extinction(table: pd.DataFrame) -> dict[str, object]:
    beyond = 1 / table["beta"] - 1 >= PAPER.r
    require((table["holds"] == beyond).all(), "extinction needs a discount rate of r or more")
    require(((table["constant_returns"] == 0) == beyond).all(), "so it does under constant returns")
    printed = table.set_index("beta").loc[BETAS[0]]
    require(printed["original"] == 0, "the authors' method gives extinction")
    require(0 < printed["lowest"] < 0.02, "the best plan nearly wipes out the stock")
    return {"r": PAPER.r, "rate": _rate(BETAS[0])}


def _weigh_extinction(analyses: pd.DataFrame) -> dict[str, object]:
    strict = analyses[_as_in_the_chapter(analyses, "threshold")]
    require(not strict["holds"].any(), "the best plan spares a remnant")
    require(analyses["holds"].any(), "a loose definition counts the remnant as extinct")
    return {"remnant": analyses["remnant"].iloc[0]}


def _floor() -> pd.DataFrame:
    rows = [
        (floor, beta, floor_loss(beta, floor))
        for floor, beta in product((PAPER.b_pa, 1.56, 1.82, 2.08, 2.32), BETAS)
    ]
    table = pd.DataFrame(rows, columns=["floor", "beta", "loss"])
    return table.assign(holds=table["loss"].round(2) <= SMALL_LOSS)


def _read_floor(table: pd.DataFrame) -> dict[str, object]:
    present = table[table["floor"] == PAPER.b_pa].set_index("beta")
    patient = present.loc[BETAS[1] :]
    require(patient["holds"].all(), "the floor costs a patient owner little")
    shares = (float(spawning_shares().max()), peak_spawning_share())
    spawners = [floor_loss(beta, PAPER.b_pa / share) for beta, share in product(PATIENT, shares)]
    return {
        "rate": _rate(BETAS[0]),
        "impatient": present["loss"][BETAS[0]],
        "spawners": (min(spawners), max(spawners)),
    }


def _weigh_floor(analyses: pd.DataFrame) -> dict[str, object]:
    patient = analyses[_as_in_the_chapter(analyses, "betas")]
    require(patient["holds"].all(), "the floor costs a patient owner little")
    return {
        "low": _rate(PATIENT[-1]),
        "high": _rate(PATIENT[0]),
        "most": math.ceil(100 * patient["most"].max()) / 100,
    }


CONCLUSIONS = (
    Conclusion(
        "maroto.pulses",
        "A herring owner does best to fish in pulses",
        "With increasing returns to effort, a sole owner's best plan tends to be a cycle of "
        "closed years and large catches.",
        "Sections 1 and 3.2",
        _pulses,
        "The years between catches in the best plan. As α changes, the fleet that lands the "
        "maximum sustainable yield is kept the same.",
        headline="When large catches are cheaper by the tonne, a sole owner of the herring does "
        "best to fish in pulses, as the authors say.",
        wording="Far weaker economies of scale would be enough. At discount rates of {low:.0%} to "
        "{high:.0%}, one large catch every few years earns at least a quarter more than steady "
        "fishing.",
        limit="An impatient owner gains little: at {impatient:.0%}, pulses beat taking every fish "
        "at once by only {gain:.0%}. That fails our strictest definition of pulse fishing.",
        read=_read_pulses,
        multiverse=Multiverse(
            "The claim holds if the best plan is pulse fishing at every discount rate tried.",
            choices.PULSES,
            choices.analyse_pulses,
            _weigh_pulses,
        ),
    ),
    Conclusion(
        "maroto.danger",
        "A sole owner takes herring below safe limits",
        "Even a patient owner, with a discount factor of 0.85 to 0.94, takes the herring below "
        "its precautionary level.",
        "Section 3.2",
        _danger,
        "The lowest stock of the best cycle, in million tonnes, against the precautionary level "
        "of 1.3. The last six rows refit r and K from 1981. The steps of β are uneven.",
        headline="In the authors' model, even a fairly patient sole owner repeatedly fishes the "
        "herring below its safe level, as they say.",
        wording="An owner who discounts future profits by {rate:.0%} a year leaves {lowest:.1f} "
        "million tonnes after each large catch. Scientists set the safe level at {level:.1f} "
        "million tonnes of adults. The model counts young fish too, so it understates the danger, "
        "as the authors note.",
        limit="Judged by all fish, it is a close call: most other estimates of growth and "
        "costs keep this owner above the level. One who discounts by {sure:.0%} goes below it "
        "on every estimate that we tried.",
        read=_read_danger,
        multiverse=Multiverse(
            "The claim holds if the cycle goes below the precautionary level at every hundredth "
            "of the discount factor from 0.85 to 0.94.",
            choices.DANGER,
            choices.analyse_danger,
            _weigh_danger,
        ),
    ),
    Conclusion(
        "maroto.extinction",
        "Extinction pays at a discount rate of 41%",
        "Increasing returns make extinction optimal at discount rates of 41% and more, although "
        "the stock can grow by 53% a year.",
        "Abstract and section 3.2",
        _extinction,
        "The lowest stock of the best cycle, under increasing and constant returns, and of the "
        "cycle from the authors' method as we reconstruct it. The scale is logarithmic above "
        "0.01%.",
        headline="An impatient owner would nearly wipe out the herring, but taking the last fish "
        "needs more impatience than the authors say.",
        wording="They find extinction once future profits are discounted by {rate:.0%} a year, "
        "apparently because their computation is approximate. Solved exactly, their model needs "
        "{r:.0%}.",
        limit="Their warning of collapse stands, since at {rate:.0%} the owner leaves only "
        "{remnant:.0%} of the unfished stock. Only a loose definition of extinction would count "
        "that as extinct.",
        read=_read_extinction,
        multiverse=Multiverse(
            "The claim holds if the best plan at a discount factor of 0.71 leads to extinction.",
            choices.EXTINCTION,
            choices.analyse_extinction,
            _weigh_extinction,
        ),
    ),
    Conclusion(
        "maroto.floor",
        "Keeping the herring safe costs little",
        "A floor at the precautionary level keeps the stock safe without a significant loss of "
        "present value.",
        "Sections 3.2 and 4",
        _floor,
        "The share of the fishery's value that a floor on all fish costs. A small loss is one of "
        "up to 15%, which the paper calls small.",
        headline="Keeping the herring above its safe level costs a patient owner little, as the "
        "authors say.",
        wording="At discount rates of {low:.0%} to {high:.0%}, the fishery loses under {most:.0%} "
        "of its value.",
        limit="At a discount rate of {rate:.0%} it loses {impatient:.0%}. The paper also counts "
        "all fish towards a level that was set for adults. If only adults count, rough estimates "
        "of a patient owner's loss run from {spawners[0]:.0%} to {spawners[1]:.0%}.",
        read=_read_floor,
        multiverse=Multiverse(
            "The claim holds if the floor's cost is small at every discount rate tried.",
            choices.FLOOR,
            choices.analyse_floor,
            _weigh_floor,
        ),
    ),
)
