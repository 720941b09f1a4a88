"""The conclusions of Grafton et al., across assessments, discount rates and our own choices."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from replication.history import records
from replication.solvers.feedback import FeedbackRule
from replication.sources.conclusions import Conclusion, Multiverse, require
from replication.sources.grafton import choices, experiments, history
from replication.sources.grafton.paper import MORATORIUM, PAPER

#: The year of the assessment that the paper used.
THEIRS = 1994
_RATES = (0.0, 0.05, 0.1, 0.15, 0.25)
# Two of the assessments begin in 1983.
_PERIODS = {"1962–82": (1962, 1982), "1983–91": (1983, 1991)}


@cache
def _rule(assessment: int, measure: str, growth: str, rate: float) -> FeedbackRule:
    paper = replace(PAPER, discount_rate=rate)
    return experiments.reassessed(paper, records.cod(measure)[assessment], growth).rule


@cache
def _judged(series: tuple[int, str], growth: str) -> dict[Any, Any] | None:
    """The undiscounted rule against the record, unless the curve is impossible or a repeat."""
    assessment, measure = series
    biomass = records.cod(measure)[assessment]
    too_short = growth != "printed" and biomass[history.record().index].isna().any()
    if too_short or (assessment, growth) == (THEIRS, "rescaled"):
        return None
    rule = _rule(assessment, measure, growth, 0.0)
    (row,) = experiments.judged({"": rule}, biomass).to_dict("records")
    return row | {"theirs": assessment == THEIRS}


def _overfishing_map() -> pd.DataFrame:
    rows, catch = [], history.record()["catch"]
    for period, (assessment, column), rate in product(_PERIODS, records.cod().items(), _RATES):
        first, last = _PERIODS[period]
        biomass = column.loc[first:last]
        if biomass.notna().all():
            rule = _rule(assessment, "biomass", "printed", rate)
            over = int((catch[biomass.index] > rule(biomass)).sum())
            rows.append((period, assessment, rate, over, len(biomass)))
    table = pd.DataFrame(rows, columns=["period", "assessment", "discount_rate", "over", "years"])
    return table.assign(holds=table["over"] > table["years"] / 2)


def _read_overfishing(table: pd.DataFrame) -> Mapping[str, object]:
    require(table["holds"].all(), "most years were overfished at every rate")
    early, late = (set(table[table["period"] == period]["assessment"]) for period in _PERIODS)
    later = table[table["assessment"] != THEIRS]
    require((later["over"] == later["years"]).all(), "the later assessments spare no year")
    require(len(late - early) == 2, "two assessments miss the early years")
    return {"rate": _RATES[-1], "begin": _PERIODS["1983–91"][0]}


def _overfishing(series: tuple[int, str], growth: str, strict: bool) -> Mapping[str, object] | None:
    if (row := _judged(series, growth)) is None:
        return None
    spared = row["years"] - row["overfished"]
    return row | {"holds": spared <= 1 if strict else spared < row["overfished"]}


def _read_overfishing_choices(table: pd.DataFrame) -> Mapping[str, object]:
    theirs, later = table[table["theirs"]], table[~table["theirs"]]
    require(table["holds"].all(), "the cod was overfished in every analysis")
    require((theirs["overfished"] == theirs["years"] - 1).all(), "their data spare just one year")
    require((later["overfished"] == later["years"]).all(), "the later assessments spare none")
    return {"over": theirs["overfished"].iloc[0], "years": theirs["years"].iloc[0]}


def _closure_map() -> pd.DataFrame:
    rows = []
    for measure in ("biomass", "spawning_biomass"):
        for (assessment, column), rate in product(records.cod(measure).items(), _RATES):
            rule = _rule(assessment, measure, "printed", rate)
            year = history.last_closure(rule, column.dropna().loc[: MORATORIUM + 3])
            rows.append((measure, assessment, rate, year))
    table = pd.DataFrame(rows, columns=["measure", "assessment", "discount_rate", "closure"])
    return table.assign(holds=table["closure"] < MORATORIUM)


def _read_closure(table: pd.DataFrame) -> Mapping[str, object]:
    theirs, later = table[table["assessment"] == THEIRS], table[table["assessment"] != THEIRS]
    years = theirs["closure"]
    require(theirs["holds"].all(), "the rule closes early on the paper's assessment")
    require(years.iloc[0] < years.iloc[1:].min(), "discounting delays the closure")
    require(later["closure"].min() >= MORATORIUM - 1, "it was at most a year late on newer ones")
    return {"real": MORATORIUM, "first": later["closure"].min(), "last": later["closure"].max()}


def _closure(series: tuple[int, str], growth: str, warning: int) -> Mapping[str, object] | None:
    row = _judged(series, growth)
    return row and row | {"holds": row["closure"] <= MORATORIUM - warning}


def _read_closure_choices(table: pd.DataFrame) -> Mapping[str, object]:
    theirs, later = table[table["theirs"]], table[~table["theirs"]]
    require(theirs["holds"].all(), "the closure came too late on the paper's assessment")
    require((theirs["closure"] == MORATORIUM - 3).all(), "it came three years too late")
    require(later["closure"].min() >= MORATORIUM - 1, "it was at most a year late on the latest")
    return {"theirs": theirs["closure"].iloc[0]}


def _gain_map() -> pd.DataFrame:
    rows = []
    for rate, same_luck in product(_RATES, (False, True)):
        rents = history.replay(_rule(THEIRS, "biomass", "printed", rate), same_luck)
        values = np.exp(-rate * np.arange(len(rents))) @ rents[["rent", "actual_rent"]].to_numpy()
        rows.append((rate, same_luck, values[0] / values[1] - 1))
    table = pd.DataFrame(rows, columns=["discount_rate", "same_luck", "gain"])
    return table.assign(holds=table["gain"] > history.SUBSTANTIAL)


def _read_gain(table: pd.DataFrame) -> Mapping[str, object]:
    require(table[table["discount_rate"] == 0]["holds"].all(), "the undiscounted gain is large")
    gains = table[~table["same_luck"]].set_index("discount_rate")["gain"]
    require(gains.is_monotonic_decreasing, "discounting shrinks the gain")
    return {"rate": _RATES[1], "discounted": gains[_RATES[1]]}


@cache
def _gained(assessment: int, growth: str, deviations: str, yearly: bool) -> float:
    rule = _rule(assessment, "biomass", growth, 0.0)
    rents = history.counterfactual(rule, records.cod()[assessment], deviations, yearly).sum()
    return float(rents["rent"] / rents["actual_rent"] - 1)


def _gain(
    required: float, series: tuple[int, str], deviations: str, yearly: bool
) -> Mapping[str, object]:
    gain = _gained(*series, deviations, yearly)
    return {"gain": gain, "theirs": series[0] == THEIRS, "holds": gain > required}


def _read_gain_choices(table: pd.DataFrame) -> Mapping[str, object]:
    short, strictest = table[~table["holds"]], max(choices.GAIN.options.values())
    require(len(short) == 1, "just one analysis falls short")
    require((short["gain"] > 0.9 * strictest).all(), "it only just misses the strictest test")
    theirs, later = table[table["theirs"]]["gain"], table[~table["theirs"]]["gain"]
    require(theirs.round(1).nunique() == 1, "one round figure describes the gain on their data")
    require(later.min() > 2 * theirs.max(), "the gain is far larger on the newer assessment")
    return {
        "about": round(theirs.iloc[0], 1),
        "least": theirs.min(),
        "most": theirs.max(),
        "strictest": strictest,
    }


CONCLUSIONS = (
    Conclusion(
        "grafton.overfishing",
        "The cod was overfished for decades",
        "Over much of 1962–91 the fishery was economically overexploited: the catch exceeded the "
        "optimal one in every year but one, and the result is robust to the discount rate.",
        "Abstract, and Model Results",
        _overfishing_map,
        "The years in which the catch exceeded what the paper's rule allows at each assessment's "
        "biomass. The growth curve is the printed one. As in the paper, the cost of fishing is "
        "tied to the biomass of 1989, so it changes with the assessment.",
        "On their data the catch was too high in {over} of {years} years, and on later assessments "
        "in every year. Most years remain overfished at discount rates up to {rate:.0%}.",
        _read_overfishing,
        headline="The authors are right: for decades the catch was above its most profitable "
        "level, on every estimate of the stock that goes back so far.",
        limit="The optimum rests on prices that we could not check. Two of the later assessments "
        "go back only to {begin}.",
        multiverse=Multiverse(
            "The claim holds if the catch exceeded the rule's in enough of the years that the "
            "assessment covers.",
            {"series": choices.ASSESSMENT, "growth": choices.GROWTH, "strict": choices.MOST_YEARS},
            _overfishing,
            _read_overfishing_choices,
        ),
    ),
    Conclusion(
        "grafton.closure",
        "The cod fishery was closed too late",
        "Given the stock development that actually took place, a moratorium should have been "
        "instituted three years before that of 1992.",
        "Abstract, and Concluding Remarks",
        _closure_map,
        "The year in which the paper's rule last closes the fishery, on each assessment's total "
        "biomass and on its spawners alone. Some series also have a closure in the 1970s. The "
        "growth curve is the printed one, and the cost is tied to each series' biomass of 1989. "
        "Our copies of the assessments of 2021 and 2024 are unverified.",
        "An assessment estimates how many fish there were each year. On theirs, the most "
        "profitable policy calls for a final closure in {theirs}, and Canada waited until {real}. "
        "On newer ones the stock crashes suddenly, and that closure comes between {first} and "
        "{last}.",
        _read_closure,
        headline="By the stock assessment the authors used, Canada closed its cod fishery three "
        "years too late; by newer ones, at most a year late.",
        limit="All these assessments use data that managers did not yet have, and the newer ones "
        "share a disputed model. A manager who cares less for future profits may close later.",
        multiverse=Multiverse(
            "The claim holds if the rule's last closure begins before the real moratorium, by "
            "the warning required. The paper's assessment and the latest get half of the analyses "
            "each. The other later ones, and the spawners alone, are in the map.",
            {"series": choices.ACCOUNT, "growth": choices.REFIT, "warning": choices.WARNING},
            _closure,
            _read_closure_choices,
        ),
    ),
    Conclusion(
        "grafton.gain",
        "A catch rule would have earned much more",
        "Had the feedback rule been followed from 1962, the economic benefits would have been "
        "very substantial.",
        "Interpretation, and Figure 6",
        _gain_map,
        "The present value in 1962 of the rule's net revenue over 1962–91, against that of the "
        "real catches, both at the rate for which the rule is set. The model and the assessment "
        "are the paper's. On the dashed line, growth misses the curve each year as it really did.",
        "Our analyses of their data give {least:.0%} to {most:.0%}, and newer data, which imply "
        "dearer fishing, give far more. Overfishing pays first and costs later, so discounting at "
        "{rate:.0%} a year cuts the gain to {discounted:.0%}.",
        _read_gain,
        headline="On the authors' model and data, thirty years of their catch rule would have "
        "earned about {about:.0%} more than the real catches, before discounting.",
        limit="The model's managers always know the size of the stock. The authors call the "
        "benefit “very substantial”. Before discounting, only one of our analyses falls short, "
        "even if the gain required is a full {strictest:.0%}.",
        multiverse=Multiverse(
            "The claim holds if the rule's undiscounted net revenue over 1962–91 exceeds that of "
            "the real catches by the gain required.",
            {
                "required": choices.GAIN,
                "series": choices.REPLAYED,
                "deviations": choices.DEVIATIONS,
                "yearly": choices.TIME_STEP,
            },
            _gain,
            _read_gain_choices,
        ),
    ),
)
