"""An analysis as sentences and tables, for the terminal and the page alike."""

from dataclasses import dataclass

import pandas as pd

from replication._util.formatting import capitalised, listed, number
from replication.analysis import rounding
from replication.analysis.recommendation import Recommendation
from replication.analysis.result import Analysis
from replication.analysis.risks import YEARS
from replication.comparison import SOURCES
from replication.models import Growth
from replication.reading import Record

_NAMED = 8  # unused columns that the opening names
_HEADINGS = {
    "msy": "MSY",
    "msy_stock": "Bmsy",
    "status": "B/Bmsy",
    "fmsy": "Fmsy",
    "f_fmsy": "F/Fmsy",
    "quarter": "Quadrant",
    "Maximum sustainable yield": "Bmsy",
    "initial_share": "First stock ÷ K",
    "process_sd": "Process error (s.d.)",
    "process_correlation": "Process correlation (AR(1))",
    "observation_sd": "Observation error (s.d.)",
    "variance_kept": "Prior's variance kept",
    "share_of_K": "Share of K",
    "growth": "Growth a year",
    "collapse_risk": "Risk of collapse",
    "catch_variability": "Variability of catch",
    "catch_cv": "CV of catch",
    "revision": "Relative bias",
}
_RULES = {
    "Constant catch": "the same catch every year.",
    "Constant effort": "the same harvest rate every year.",
    "Constant escapement": "every fish above a set stock.",
    "3K/4 target": "the harvest rate that holds the stock at three quarters of K.",
    "Optimal feedback": "the most profitable catch, if nothing were uncertain.",
    "Pulse fishing": "nothing until the stock is large, then one great catch.",
    "Open access": "no quota; boats come and go with the profit.",
}
_BIAS = (
    "Relative bias is a refit's B/Bmsy over the whole record's for the same year, less one. Its "
    "mean over the refits is Mohn's rho."
)


@dataclass(frozen=True)
class Section:
    """A ``table`` with its ``title``, and the ``notes`` that are needed to read it."""

    title: str
    table: pd.DataFrame
    notes: list[str]


def count_of_advice(overview: pd.DataFrame) -> str:
    """A sentence on how the stocks of an overview fared."""
    sound, unread = overview["reliable"].sum(), (overview["years"] == "").sum()
    return (
        f"Stocks: {len(overview)}. With advice: {sound}. With a fit that cannot be trusted: "
        f"{len(overview) - sound - unread}. Not analysed: {unread}."
    )


def overview_table(overview: pd.DataFrame) -> pd.DataFrame:
    """An overview's numbers for people, by stock, with the advice first."""
    advice = ["advice_year", "recommended_catch", "collapse_risk"]
    columns = ["years", "unit", *advice, "status", "f_fmsy", "msy", "r", "K"]
    table = with_headings(overview[columns]).set_axis(pd.Index(overview["name"], name="Stock"))
    return rounded(table)


def remarks(overview: pd.DataFrame) -> list[str]:
    """Why each stock of an overview has no recommended catch, and its fallback if it has one."""

    def remark(reason: str, met: bool, catch: float, risk: float) -> str:
        found = reason if met else "No rule meets the limit on risk."
        if pd.notna(catch):
            found += f" Fallback: {rounding.figures(catch)}, at a risk of {rounding.risk(risk)}."
        return found.strip()

    rows = overview[["reason", "risk_attainable", "fallback_catch", "fallback_risk"]]
    return [remark(*row) for row in rows.fillna({"risk_attainable": True}).to_numpy()]


def tables(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """The analysis's tables by title, with headings for people. Empty ones are left out.

    The last two have the documents' rules alone.
    """
    found = {section.title: section.table for section in sections(analysis)}
    if not analysis.advice.empty:
        advice = analysis.advice.drop(columns=[] if any(analysis.advice["note"]) else "note")
        found[f"Each document's catch for {analysis.stock.index[-1]}"] = with_headings(advice)
        found["The rules' risks"] = with_headings(_without_errors(analysis.risks))
    return found


def sections(analysis: Analysis) -> list[Section]:
    """The report's tables with their notes: those on the advice, and then those on the fit."""
    return [*advice_sections(analysis), *fit_sections(analysis)]


def advice_sections(analysis: Analysis) -> list[Section]:
    """The rule to follow, unless that is a closure, and then the comparison of all rules."""
    best, growth = analysis.recommendation, analysis.growth
    if best is None or growth is None:
        return []
    ours = {"Recommended" if best.attainable else "No fishing": best}
    if best.fallback:
        ours["Fallback"] = best.fallback
    rules = [_rule(name, advice, growth) for name, advice in ours.items() if advice.rule.rate]
    return [*rules, _comparison(analysis, best, ours)]


def fit_sections(analysis: Analysis) -> list[Section]:
    """The estimates, their checks, and the reference points."""
    peels = analysis.retrospective
    how = "the state-space method" if analysis.method == "state-space" else "least squares"
    found = [
        (f"Fit: {analysis.model} growth, by {how}", analysis.all_estimates, []),
        *((title, table, []) for title, table in analysis.own_tables().items()),
        ("Retrospective check", peels, [_BIAS] if "revision" in peels else []),
        ("Reference points", analysis.reference_points, _two_msys(analysis)),
    ]
    return [Section(title, with_headings(t), notes) for title, t, notes in found if not t.empty]


def _rule(name: str, advice: Recommendation, growth: Growth) -> Section:
    """A hockey stick as a harvest rate for each stock, ending with this year's."""
    stick, figures = advice.rule, rounding.figures
    low, high = figures(stick.closed_below), figures(stick.full_above)
    times = stick.rate * growth.msy_stock / growth.msy
    full = "Fmsy" if advice.limited_by == "fmsy" else f"{times:.2f} times Fmsy"
    now = f"{figures(100 * advice.catch / advice.stock)}%" if advice.catch else "none"
    rates = {
        f"Above {high} (Bmsy)": f"{figures(100 * stick.rate)}% ({full})",
        f"From {high} down to {low}": "falls in a straight line",
        f"Below {low}": "none",
        f"{figures(advice.stock)}, as in {advice.year}": now,
    }
    table = pd.Series(rates, name="Harvest rate").rename_axis("Estimated stock").to_frame()
    note = (
        f"The rule is tuned for {advice.objective.replace('_', ' ')}. It never fishes above Fmsy, "
        "the rate that gives MSY, nor takes more than the largest catch on record "
        f"({figures(stick.max_catch)})."
    )
    return Section(f"The {name.lower()} rule", table, [note])


def _comparison(
    analysis: Analysis, best: Recommendation, ours: dict[str, Recommendation]
) -> Section:
    """Next year's catch and the scores of our rules, and of each document's."""
    scores = pd.DataFrame([advice.scores for advice in ours.values()], list(ours))
    table = _without_errors(pd.concat([scores, analysis.risks])).rename_axis("rule")
    catches = pd.Series({name: advice.catch for name, advice in ours.items()}).fillna(0)
    table.insert(0, f"catch_in_{best.year}", pd.concat([catches, analysis.advice["catch"]]))
    notes = []
    for name in analysis.risks.index:
        notes.append(f"{name} ({SOURCES[name]}): {_RULES[name]}")
        if warning := analysis.advice["note"].get(name):
            notes[-1] += f" Beware of its catch for {best.year}: {warning}."
    safe = analysis.risks[analysis.risks["collapse_risk"] <= best.risk_limit]
    if richer := list(safe.index[safe[best.objective] > best.scores[best.objective]]):
        notes.append(
            f"{listed(richer)} would give a higher {best.objective.replace('_', ' ')} within the "
            "limit on risk, but with no cap on the harvest rate or the catch."
        )
    notes.append("CV is the standard deviation of the catch over its mean.")
    table = with_headings(table.rename(columns={"catch_variability": "catch_cv"}))
    return Section(f"All rules, over the same {YEARS} years", table, notes)


def _without_errors(scores: pd.DataFrame) -> pd.DataFrame:
    return scores[[name for name in scores if not str(name).endswith("_se")]]


def _two_msys(analysis: Analysis) -> list[str]:
    """Why the curve behind the rules differs from the estimates, if a reader could see it."""
    if (law := analysis.growth) is None:
        return []
    estimates = analysis.all_estimates["estimate"]
    curve = {"msy": law.msy, "msy_stock": law.msy_stock, "fmsy": law.msy / law.msy_stock}
    gaps = [
        f"Its {_HEADINGS[name]} is {ours}, where the median of the draws is {theirs}."
        for name, value in curve.items()
        if (ours := rounding.figures(value)) != (theirs := rounding.figures(estimates[name]))
    ]
    why = "These points and the rules use one growth curve, which has the median parameters."
    return [" ".join([why, *gaps])] if gaps else []


def rounded(table: pd.DataFrame) -> pd.DataFrame:
    """A table with headings, as text: risks in per cent, and the rest to three figures."""

    def cell(value: object) -> str:
        return rounding.figures(value) if isinstance(value, float) else number(value)

    text = table.astype(object).map(cell).rename(index=cell)
    if (name := _HEADINGS["collapse_risk"]) in table:
        text[name] = [rounding.risk(share) for share in table[name]]
    return text


def with_headings(table: pd.DataFrame) -> pd.DataFrame:
    """``table`` with words in place of the names of its fields."""

    def heading(name: object) -> str:
        text = _HEADINGS.get(str(name), str(name).replace("_", " "))
        return text if text == "r" else capitalised(text)

    def label(name: object) -> object:
        if str(name).startswith("observation_sd of "):
            return str(name).replace("observation_sd", _HEADINGS["observation_sd"], 1)
        return _HEADINGS.get(str(name), name)

    named = table.rename(index=label, columns=heading)
    return named.rename_axis(heading(table.index.name or ""))


def what_was_read(analysis: Analysis) -> str:
    """Which column was read as what."""
    return describe(analysis.record)


def describe(record: Record) -> str:
    """Which column of a ``record`` was read as what, and which columns of numbers were not used."""
    names = list(record.series)
    roles = [
        f"{name!r} as the {role}"
        for role, name in record.columns.items()
        if role in ("year", "catch")
    ]
    kind = "indices" if len(names) > 1 else record.kind
    errors = "" if record.errors is None else " with standard errors"
    roles.append(f"{', '.join(map(repr, names))} as the {kind}{errors}")
    unit = record.unit or f"the file's unit of {'biomass' if record.kind == 'biomass' else 'catch'}"
    first, last = record.table.index[[0, -1]]
    unused = [repr(name[:60]) for name, role, _ in record.roles if role == "not used"]
    more = f" and {len(unused) - _NAMED} more" if len(unused) > _NAMED else ""
    rest = f" Not used: {', '.join(unused[:_NAMED])}{more}." if unused else ""
    return f"Read {', '.join(roles)}, for {first}-{last}. Amounts are in {unit}.{rest}"
