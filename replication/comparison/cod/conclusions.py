"""Three claims about which rule would have saved the cod, each tried under our other choices."""

from dataclasses import replace
from functools import cache
from typing import Literal

import pandas as pd

from replication.comparison.cod import choices
from replication.comparison.cod.canada import (
    NEARLY_ALWAYS,
    TAKEOVER,
    FiftyPerCentRule,
    fixed_share,
    on_the_survey,
    safe_rate,
)
from replication.comparison.cod.replay import ACCOUNTS, CALIBRATION, Replay, Scaling
from replication.comparison.cod.scenarios import (
    COMPARED,
    after_the_crash,
    reference_evaluation,
    reference_rules,
    reference_scenarios,
)
from replication.comparison.equal_risk import at_equal_risk
from replication.comparison.evaluation import StrategyEvaluation, performance_table
from replication.comparison.rules import standard_procedures
from replication.history import records
from replication.simulation.closed_loop import ManagementProcedure
from replication.sources.conclusions import Conclusion, Multiverse, require

CATCH, EFFORT, ESCAPEMENT, PULSES, FEEDBACK, STICK = COMPARED
CLOSURE = "No fishing"
#: The lead that counts as clear, as a share of the value under perfect information.
CLEAR = 0.02
#: The autumns on which the real survey is scaled, if it is used; and a lasting bias.
Errors = tuple[range | None, float]
Floor = tuple[float, int] | None


def _earnings(evaluation: StrategyEvaluation) -> dict[str, object]:
    """Each rule's value at equal risk, as a share of that under perfect information."""
    rules = standard_procedures(evaluation.test.revenue, evaluation.test.discount_rate)
    equal = at_equal_risk(evaluation, {name: rules[name] for name in COMPARED})
    earned = 1 - performance_table(equal, evaluation.test)["regret"]
    lead = earned[[FEEDBACK, STICK]].max() - earned.drop([FEEDBACK, STICK]).max()
    return {name: earned[name] for name in COMPARED} | {"lead": lead, "holds": lead >= CLEAR}


def _shape() -> pd.DataFrame:
    scenarios = reference_scenarios(reference_evaluation())
    scenarios["Twenty years"] = scenarios["Reference"].where(years=20)
    names = ("Reference", "Linear demand", "Twenty years")
    return pd.DataFrame([{"scenario": name, **_earnings(scenarios[name])} for name in names])


def _read_shape(table: pd.DataFrame) -> dict[str, object]:
    usual, glut = table.iloc[0], table.iloc[1]
    require(list(table["holds"]) == [True, True, False], "the lead is clear only in the long run")
    require(usual[STICK] > usual[FEEDBACK] > usual[STICK] - 0.02, "the feedback rule is close")
    require(glut[STICK] < glut[FEEDBACK] - 0.05, "a glut spoils the hockey stick")
    return {"stick": usual[STICK], "effort": usual[EFFORT], "catch": usual[CATCH]}


def _analyse_shape(
    models: str, risk: float, start: float, estimator: Literal["averaged", "filtered"]
) -> dict[str, object]:
    fit = "ar1" if models == "crash" else models
    evaluation = reference_evaluation(start, added_risk=risk, process_error=fit)
    evaluation = evaluation.where(manager=replace(evaluation.test.manager, estimator=estimator))
    return _earnings(after_the_crash(evaluation) if models == "crash" else evaluation)


def _read_shape_analyses(analyses: pd.DataFrame) -> dict[str, object]:
    mild, bold = analyses["models"].str.startswith("Milder"), analyses["risk"] == "None"
    usual = analyses["models"] == analyses["models"].iloc[0]
    require(analyses["lead"][~mild & ~bold].min() > 0, "they earn most if the risk must be low")
    require(analyses["holds"][usual & ~bold].all(), "the lead is clear in the usual years")
    gap = analyses[[FEEDBACK, STICK]].max(axis=1) - analyses[EFFORT]
    require(gap[mild | (usual & bold)].max() < 2 * CLEAR, "a constant share comes close")
    return {}


def _replay(account: str, first: int, scaling: Scaling, autumns: range | None) -> Replay:
    return Replay(account, first, scaling, autumns is not None, autumns or CALIBRATION)


def _in_kt(floor: Floor, replay: Replay) -> float | None:
    return None if floor is None else floor[0] * float(replay.record["biomass"][floor[1]])


@cache
def _safe_rate(survey: Errors, floor: Floor, scaling: Scaling) -> float | None:
    replay = _replay("Overfishing", TAKEOVER, scaling, survey[0])
    scenario = on_the_survey(reference_evaluation().test, bias=survey[1])
    return safe_rate(replay, scenario, _in_kt(floor, replay))


def _analyse_canada(
    survey: Errors, policy: tuple[float, bool], floor: Floor, scaling: Scaling
) -> dict[str, object]:
    (autumns, bias), (rate, limited) = survey, policy
    replay = _replay("Overfishing", TAKEOVER, scaling, autumns)
    rule = fixed_share(rate)
    if limited:
        rule = ManagementProcedure(FiftyPerCentRule(rate, records.cod_landings()[TAKEOVER - 1]))
    scenario = on_the_survey(reference_evaluation().test, bias)
    saved = replay.outcomes({"Policy": rule}, scenario, _in_kt(floor, replay))["saved"].item()
    safe = _safe_rate(survey, floor, scaling)
    return {"saved": saved, "safe_rate": safe, "holds": saved >= NEARLY_ALWAYS}


def _canada() -> pd.DataFrame:
    surveys, policies = (choices.CANADA[name].options for name in ("survey", "policy"))
    (random, *_, high), (target, slow, _) = surveys.values(), policies.values()
    cases = {"Target": (random, target), "Slow cuts": (random, slow), "Too high": (high, target)}
    return pd.DataFrame(
        {"case": name, **_analyse_canada(*case, None, "share")} for name, case in cases.items()
    )


def _read_canada(table: pd.DataFrame) -> dict[str, object]:
    target, slow, high = table["saved"]
    require(list(table["holds"]) == [True, False, False], "the target leaves no room for error")
    require(0.5 < slow < 0.65, "slow cuts save little more than half")
    require(high == 0, "no run survives a lasting overestimate")
    return {"first": TAKEOVER, "last": ACCOUNTS["Overfishing"][1], "target": target}


def _read_canada_analyses(analyses: pd.DataFrame) -> dict[str, object]:
    high = analyses["survey"].str.endswith("too high")
    require(not analyses["holds"][high].any(), "no reading of the policy survives that error")
    real = analyses[analyses["survey"].isin(list(choices.REAL_SURVEYS))]
    saved = real.groupby("survey")["saved"].first()
    require(saved.min() < 0.1 and saved.max() > 0.9, "the real survey's scale decides")
    require(analyses["safe_rate"].notna().all(), "some harvest rate is always safe")
    return {"safe": analyses["safe_rate"].min()}


def _analyse_deaths(
    scaling: Scaling, first: int, autumns: range | None, floor: Floor
) -> dict[str, object]:
    replay = _replay("Natural deaths", first, scaling, autumns)
    rules = {**reference_rules(), CLOSURE: fixed_share(0.0)}
    scenario = reference_evaluation().test
    saved = replay.outcomes(rules, scenario, _in_kt(floor, replay))["saved"]
    holds = bool(saved.drop(CLOSURE).max() >= NEARLY_ALWAYS)
    return {name: saved[name] for name in rules} | {"holds": holds}


def _deaths() -> pd.DataFrame:
    scalings = choices.DEATHS["scaling"].options.values()
    return pd.DataFrame(
        {"scaling": s, **_analyse_deaths(s, TAKEOVER, None, None)} for s in scalings
    )


def _read_deaths(table: pd.DataFrame) -> dict[str, object]:
    fixed = table.iloc[1]
    require(list(table["holds"]) == [False, True], "the way in which the fish died decides")
    require(fixed[CATCH] == 1, "a small constant catch saves every run")
    require(fixed[STICK] == fixed[list(COMPARED)].min(), "the most profitable rule does worst")
    require(0.4 < fixed[STICK] < 0.6, "it saves about half")
    return {"year": TAKEOVER}


def _read_deaths_analyses(analyses: pd.DataFrame) -> dict[str, object]:
    share = analyses["scaling"].str.startswith("A share")
    require((analyses["holds"] == ~share).all(), "the way in which the fish died decides")
    require(analyses[CLOSURE][share].max() == 0, "a closure saves no run")
    require(analyses[STICK][~share].max() == 1, "with some surveys the hockey stick is safe")
    return {}


CONCLUSIONS = (
    Conclusion(
        id="rules.shape",
        title="A rule that cuts back gradually earns clearly most",
        claim="At the same risk of collapse, a rule earns most if it takes a gradually smaller "
        "share of a smaller stock.",
        location="modern practice",
        compute=_shape,
        caption="",
        headline="If the risk of collapse must be low, the rules that earn most take a gradually "
        "smaller share of the stock as it falls.",
        wording="Over fifty simulated years, such a rule earns {stick:.0%} of what a manager with "
        "perfect information could. Always taking the same share earns {effort:.0%}, and always "
        "taking the same catch earns {catch:.0%}.",
        limit="The lead depends on the severity of bad years. A constant share comes close "
        "if they are mild. With the usual bad years, it comes close if we look only twenty years "
        "ahead, or set no limit on risk. If large catches glut the market, the rule must also cap "
        "the catch.",
        read=_read_shape,
        multiverse=Multiverse(
            "The claim holds if the hockey stick or Grafton et al.'s feedback rule earns clearly "
            "more than every other rule: by a fiftieth of the value under perfect information.",
            choices.SHAPE,
            _analyse_shape,
            _read_shape_analyses,
        ),
    ),
    Conclusion(
        id="rules.canada",
        title="Canada's own policy would have saved the cod",
        claim="If the cod was overfished, taking a fifth of it a year, as Canada meant to, would "
        "have prevented the collapse.",
        location="the policy of the time",
        compute=_canada,
        caption="",
        headline="If the cod was overfished, Canada's own target of catching a fifth a year could "
        "have saved it, but left little room for error.",
        wording="Replayed from {first} to {last} with counts that are right on average, it saves "
        "the stock in {target:.0%} of our simulations. If quotas always rise at once but fall only "
        "slowly, it saves little more than half. If counts are always two thirds too high, it "
        "saves none. Catching {safe:.0%} a year saved it at least nine times in ten, whichever "
        "errors we assumed.",
        limit="We know that safe level only with hindsight, and the replay ends with the stock "
        "still falling. We do not know the error of the survey in those years well enough to say "
        "whether the target was safe.",
        read=_read_canada,
        multiverse=Multiverse(
            "The claim holds if the policy saves the stock in at least nine runs out of ten.",
            choices.CANADA,
            _analyse_canada,
            _read_canada_analyses,
        ),
    ),
    Conclusion(
        id="rules.deaths",
        title="A rule could have outlasted the natural deaths",
        claim="Even if a surge of natural deaths killed the cod, a good rule would have saved it.",
        location="a common hope",
        compute=_deaths,
        caption="",
        headline="If a surge of natural deaths killed a set share of the cod, not even closing "
        "the fishery would have saved it.",
        wording="If the surge killed a set weight instead, a large enough stock could have "
        "survived. From {year}, a small constant catch then saves it in every simulation. The "
        "rule that earns most in ordinary times saves only about half, unless the survey errs on "
        "the low side.",
        limit="The record does not show the way in which the fish died. If they were in fact "
        "caught and not reported, an enforced quota would have spared them.",
        read=_read_deaths,
        multiverse=Multiverse(
            "The claim holds if one of the six tuned rules saves the stock in at least nine runs "
            "out of ten.",
            choices.DEATHS,
            _analyse_deaths,
            _read_deaths_analyses,
        ),
    ),
)
