"""Ledger rows as tables, with printed and recomputed values side by side."""

from collections.abc import Hashable, Mapping
from decimal import Decimal
from fnmatch import fnmatchcase
from typing import Any

import pandas as pd
from markupsafe import Markup

from replication._util.formatting import frame_table, html_table, number
from replication.book.outputs import numbered, show_html
from replication.book.parameters import caveat
from replication.ledger.verdicts import VERDICTS

Row = Mapping[Hashable, Any]

#: A mark for each verdict, so that colour never carries it alone.
MARKS = dict(zip(VERDICTS, "✓≈✗?", strict=True))


def show_tally(ledger: pd.DataFrame) -> None:
    """Show how many printed numbers, and how many statements, have each verdict.

    Derived rows, which only restate inputs or other rows, are not counted.
    """
    kinds = ledger.get("kind", pd.Series("number", ledger.index))
    lines = []
    for kind, noun in (("number", "printed number"), ("statement", "statement")):
        counts = ledger.loc[kinds == kind, "verdict"].value_counts()
        badges = [badge(name, _counted(counts[name], name)) for name in VERDICTS if name in counts]
        if total := counts.sum():
            lines.append(
                Markup("<strong>{} {}:</strong> {}").format(
                    total, noun if total == 1 else f"{noun}s", Markup(" &ensp;").join(badges)
                )
            )
    show_html(Markup('<p class="tally">{}{}</p>').format(Markup("<br>").join(lines), caveat()))


def show_section(
    ledger: pd.DataFrame,
    section: str,
    caption: str,
    notes: bool = False,
    *,
    number: str | None = None,
    fold: bool = True,
) -> None:
    """Show the claims of one ``section`` of a chapter, named without its source."""
    rows = ledger[ledger["section"] == ledger["source"] + f"-{section}"]
    show_claims(rows, caption=caption, notes=notes, number=number, fold=fold)


def show_claims(
    ledger: pd.DataFrame,
    *patterns: str,
    caption: str,
    notes: bool = True,
    number: str | None = None,
    fold: bool = True,
) -> None:
    """Show the claims whose ids match ``patterns``, such as ``"grafton.limit.*"``, or all.

    If all are reproduced the table folds to one line, unless ``fold`` is false.
    """
    chosen = select(ledger, *patterns)
    rows = [
        (described(row, notes), printed(row), recomputed(row), badge(row["verdict"]))
        for row in chosen.to_dict("records")
    ]
    header = ("Result", "Printed", "Ours", "Verdict")
    title = numbered("Table", number, caption) + caveat()
    folded = fold and (chosen["verdict"] == "reproduced").all()
    table = html_table(header, rows, (False, True, True, False), "" if folded else title, "claims")
    show_html(_folded(title, len(rows), table) if folded else table)


def show_side_by_side(
    ledger: pd.DataFrame,
    layout: pd.DataFrame,
    caption: str,
    *,
    number: str | None = None,
    fold: bool = True,
) -> None:
    """Show a document's table in its own shape: each claim id in ``layout`` becomes two values.

    If all are reproduced the table folds to one line, unless ``fold`` is false.
    """
    rows = {row["id"]: row for row in ledger.to_dict("records")}
    prefixes = tuple(f"{source}." for source in ledger["source"].unique())
    seen = []

    def pair(cell: object) -> object:
        if not (isinstance(cell, str) and cell.startswith(prefixes)):
            return cell
        if cell not in rows:
            raise ValueError(f"no claim has the id {cell!r}")
        row = rows[cell]
        seen.append(row["verdict"])
        mark = "" if row["verdict"] == "reproduced" else f" {MARKS[row['verdict']]}"
        return Markup('<span class="theirs">{}</span> / <span class="ours {}">{}{}</span>').format(
            printed(row), row["verdict"], recomputed(row), mark
        )

    cells = layout.map(pair)
    marks = [f"{MARKS[verdict]} {verdict}" for verdict in VERDICTS[1:] if verdict in seen]
    key = f"Reproduced unless marked: {', '.join(marks)}." if marks else "All are reproduced."
    title = numbered("Table", number, caption) + caveat()
    if fold and not marks:
        show_html(_folded(title, len(seen), frame_table(cells, "Each pair is printed / ours.")))
    else:
        show_html(frame_table(cells, title + f" Each pair is printed / ours. {key}"))


def select(ledger: pd.DataFrame, *patterns: str) -> pd.DataFrame:
    """The rows whose ids match, pattern by pattern. A pattern that matches none is an error."""
    parts = []
    for pattern in patterns or ("*",):
        parts.append(ledger[[fnmatchcase(claim, pattern) for claim in ledger["id"]]])
        if parts[-1].empty:
            raise ValueError(f"no claim matches {pattern!r}")
    return pd.concat(parts).drop_duplicates("id")


def badge(verdict: str, text: str | None = None) -> Markup:
    """A verdict with its mark."""
    template = Markup('<span class="verdict {}" style="white-space:nowrap">{} {}</span>')
    return template.format(verdict, MARKS[verdict], text or verdict)


def described(row: Row, notes: bool = True) -> Markup:
    """What a claim is, where it stands, and its note."""
    unit = f" ({row['unit']})" if row["unit"] else ""
    derived = "; derived, not scored" if row.get("kind") == "derived" else ""
    text = Markup('{}{} <em class="where">{}{}</em>').format(
        row["quantity"], unit, row["location"], derived
    )
    note = row["note"] if notes else ""
    if note and row["alternative"] == "yes":
        note += " Read that way, it holds."
    elif note and row["alternative"] is not None:
        note += f" Computed that way, it is {_like_printed(row['alternative'], row)}."
    if note:
        text += remark(note)
    if notes and (example := row.get("counter_example")):
        fold = Markup(
            "<details><summary><small>A case where it fails</small></summary>{}</details>"
        )
        text += fold.format(remark(example))
    return text


def remark(text: str) -> Markup:
    """Small print on a line of its own in a table's cell."""
    return Markup('<small class="remark" style="display:block">{}</small>').format(text)


def printed(row: Row) -> str:
    """The published value, with the digits that it was printed with."""
    return _like_printed(row["published"], row, extra_digits=0)


def recomputed(row: Row) -> str:
    """Our value, to one digit more than the printed one."""
    return _like_printed(row["computed"], row)


def _counted(count: int, verdict: str) -> str:
    return f"{count} {'differ' if verdict == 'differs' and count > 1 else verdict}"


def _folded(title: Markup, count: int, table: Markup) -> Markup:
    verdict = badge("reproduced", f"All {count} reproduced" if count > 1 else "Reproduced")
    return Markup(
        '<details class="all-reproduced mathjax_ignore tex2jax_ignore">'
        "<summary>{} {}</summary>{}</details>"
    ).format(title, verdict, table)


def _like_printed(value: object, row: Row, extra_digits: int = 1) -> str:
    if not isinstance(value, float) or isinstance(row["published"], str):
        return "−" if value == "-" else number(value)
    digits = Decimal(row["printed"]).as_tuple()
    if row["rule"] == "exact":
        return number(int(value)) if value.is_integer() else number(value, ".2g")
    if "e" in row["printed"].lower():
        return number(value, f".{len(digits.digits) - 1 + extra_digits}e")
    # A last-bit difference between machines must not tip a tie such as 349.125 either way.
    steady = float(f"{value:.11g}")
    return number(steady, f",.{max(-int(digits.exponent), 0) + extra_digits}f")
