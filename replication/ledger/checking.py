"""Holding our findings against the published claims."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from replication import sources
from replication._util import paths, validation
from replication._util.sharing import shared
from replication.ledger import causes, verdicts
from replication.ledger.printing import Printing
from replication.ledger.published import Claim, format_of, read_claims, write_claims
from replication.sources.interface import Finding

PUBLISHED = paths.DATA / "published"

_MIXED = ("published", "computed", "alternative")


def check(*names: str, published: Path = PUBLISHED) -> pd.DataFrame:
    """Recompute every result that the documents print, and give each a verdict.

    :param names: the documents to check, by default all five: ``lecture``, ``roughgarden``,
        ``grafton``, ``maroto`` and ``steinshamn``.
    :param published: the folder that holds the printed values.
    :returns: a row for each claim, with its ``published`` and ``computed`` values in the document's
        own ``unit``, the ``tolerance`` and the ``verdict``. ``regression`` is empty where a row is
        as on record, and otherwise says what changed.

    >>> claims = check("lecture")
    >>> bool((claims["regression"] == "").all())
    True
    """
    ledgers = [
        compare(name, shared(sources.load(name).findings), published=published)
        for name in _chosen(names)
    ]
    return pd.concat(ledgers, ignore_index=True)


def compare(
    source: str, findings: Mapping[str, Finding], *, published: Path = PUBLISHED
) -> pd.DataFrame:
    """The ledger of one source for ``findings`` that you computed, say from other parameters."""
    validation.one_of("source", source, sources.TITLES)
    path = published / f"{source}.csv"
    claims = read_claims(path)
    unmatched = {claim["id"] for claim in claims} ^ set(findings)
    if unmatched:
        raise ValueError(
            f"{source}: every claim needs one finding and every finding one claim; "
            f"unmatched: {', '.join(sorted(unmatched))}"
        )
    rows = [_judged(source, claim, findings[claim["id"]]) for claim in claims]
    # Format 1 names its causes in the notes, where their choices cannot be counted.
    rows = causes.weigh(rows, findings, must_be_named=format_of(path) != 1)
    for claim, row in zip(claims, rows, strict=True):
        row["regression"] = _regression(claim, row["verdict"], row["computed"])
    return _frame(rows)


def on_record(*names: str) -> pd.DataFrame:
    """The claims with their recorded verdicts, computing nothing.

    ``computed`` is filled only for rows that are not reproduced. :func:`~replication.check` holds
    both.
    """
    rows = [
        _described(name, claim)
        | {
            "computed": verdicts.parse(claim["recorded"]) if claim["recorded"] else None,
            "verdict": claim["verdict"],
        }
        for name in _chosen(names)
        for claim in read_claims(PUBLISHED / f"{name}.csv")
    ]
    return _frame(rows)


def record(ledger: pd.DataFrame, *, published: Path = PUBLISHED) -> None:
    """Put the verdicts of ``ledger``, and our values where not reproduced, on record."""
    rows = {row["id"]: row for row in ledger.to_dict("records")}
    for source in ledger["source"].unique():
        path = published / f"{source}.csv"
        claims = read_claims(path)
        for claim in claims:
            verdict, value = rows[claim["id"]]["verdict"], rows[claim["id"]]["computed"]
            claim["verdict"] = verdict
            claim["recorded"] = "" if verdict == "reproduced" else _as_text(value)
        write_claims(path, claims)


def _chosen(names: tuple[str, ...]) -> list[str]:
    for name in names:
        validation.one_of("source", name, sources.TITLES)
    return list(dict.fromkeys(names or sources.TITLES))


def _described(source: str, claim: Claim) -> dict[str, Any]:
    return {
        "id": claim["id"],
        "source": source,
        "location": claim["location"],
        "quantity": claim["quantity"],
        "unit": claim["unit"],
        "printed": claim["published"],
        "published": verdicts.parse(claim["published"]),
        "computed": None,
        "alternative": None,
        "tolerance": None,
        "rule": claim["rule"],
        "reason": verdicts.RULES[claim["rule"]],
        "verdict": "",
        "note": claim["note"],
        "section": claim["section"],
        "misprint": claim["misprint"],
        "kind": claim["kind"],
        "printing": claim["printing"],
    }


def _judged(source: str, claim: Claim, finding: Finding) -> dict[str, Any]:
    printing = Printing.parse(claim["printing"])
    judgement = verdicts.judge(claim["published"], claim["rule"], finding, printing)
    alternative = verdicts.plain(finding.alternative)
    if finding.span and alternative is None:
        alternative = " to ".join(dict.fromkeys(f"{end:.4g}" for end in finding.span))
    return _described(source, claim) | {
        "computed": verdicts.plain(finding.value),
        "alternative": alternative if judgement.verdict in ("explained", "differs") else None,
        "tolerance": judgement.tolerance,
        "verdict": judgement.verdict,
        "counter_example": finding.counter_example,
    }


def _regression(claim: Claim, verdict: str, value: float | str | None) -> str:
    if verdict != claim["verdict"]:
        return f"the verdict was {claim['verdict'] or 'not on record'} and is now {verdict}"
    if verdict != "reproduced" and verdicts.has_moved(claim["recorded"], value):
        return f"our value moved from {claim['recorded']} to {_as_text(value)}"
    return ""


def _as_text(value: float | str | None) -> str:
    return f"{value:.6g}" if isinstance(value, float) else value or ""


def _frame(rows: list[dict[str, Any]]) -> pd.DataFrame:
    # Claims are numbers or words, so these columns must keep Python's own types.
    frame = pd.DataFrame(rows)
    for column in _MIXED:
        frame[column] = pd.Series([row[column] for row in rows], dtype=object)
    return frame
