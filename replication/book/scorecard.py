"""The pages made from the whole ledger: the scorecard and the list of misprints."""

import base64
from decimal import Decimal

import pandas as pd
from markupsafe import Markup

from replication._util.formatting import html_table
from replication.book.claims import Row, badge, described, printed, recomputed, remark
from replication.book.outputs import numbered, show_html, show_table
from replication.book.prose import say
from replication.ledger import scores
from replication.ledger.verdicts import KINDS, VERDICTS
from replication.sources import TITLES, load

_FILTER = (
    "const card = this.closest('.scorecard');"
    "const [source, verdict, kind] = [...card.querySelectorAll('select')].map(menu => menu.value);"
    "const words = card.querySelector('input').value.toLowerCase();"
    "let shown = 0;"
    "card.querySelectorAll('tbody tr').forEach(row => {"
    " const link = row.querySelector('a');"
    " row.hidden = !(link.dataset.claim.startsWith(source)"
    "  && link.dataset.verdict.startsWith(verdict)"
    "  && link.dataset.kind.startsWith(kind)"
    "  && (link.dataset.claim + row.textContent).toLowerCase().includes(words));"
    " shown += !row.hidden; });"
    "card.querySelector('output').textContent = shown;"
)


def tally(ledger: pd.DataFrame, kind: str = "number") -> pd.DataFrame:
    """The number of claims of one ``kind`` with each verdict, a row a document."""
    counts = scores(ledger, kind).reindex(list(TITLES), fill_value=0)
    return counts.rename(index=TITLES).rename_axis(index="Document", columns=None)


def show_totals(
    ledger: pd.DataFrame, caption: str, kind: str = "number", *, number: str | None = None
) -> None:
    """Show the tally of one ``kind`` with its totals."""
    counts = tally(ledger, kind).rename(columns=str.capitalize)
    counts["All"] = counts.sum(axis="columns")
    counts.loc["All five"] = counts.sum()
    show_table(counts, caption, number=number)


def show_causes(ledger: pd.DataFrame, caption: str, *, number: str | None = None) -> None:
    """Show each cause that was tried on a scored row, with its fitted choices and its digits."""
    tried = ledger[(ledger["cause"] != "") & (ledger["kind"] != "derived")]
    rows = []
    for (source, cause), group in tried.groupby(["source", "cause"], sort=False):
        first = group.to_dict("records")[0]
        fitted = remark(f"Fitted: {first['fitted']}.") if first["fitted"] else ""
        rows.append(
            (
                Markup("{}<br>{}.{}").format(_link(first, TITLES[str(source)]), cause, fitted),
                f"{(group['verdict'] == 'explained').sum()} of {len(group)}",
                len(first["fitted"].split("; ")) if first["fitted"] else 0,
                int(first["digits"]),
            )
        )
    header = ("Cause", "Results", "Choices", "Digits")
    title = numbered("Table", number, caption)
    show_html(html_table(header, rows, (False, True, True, True), title))


def show_exceptions(*, number: str) -> None:
    """Say which numbers no change of an input upsets, and why."""
    rows = [row for source in TITLES for row in load(source).PROOFS.exceptions.items()]
    if not rows:
        say("No number needs an exception to the first of these.")
        return
    say(f"Table {number} lists the exceptions to the first of these.")
    table = pd.DataFrame(rows, columns=["Results", "Reason"])
    show_table(table, "Numbers that no change of an input upsets.", number=number)


def show_scorecard(ledger: pd.DataFrame) -> None:
    """Show every claim, with filters, a download and a link to the section that treats it."""
    records = ledger.to_dict("records")
    rows = [
        (
            Markup("{}<br>{}").format(_link(row, TITLES[row["source"]]), described(row)),
            printed(row),
            Markup("{}{}").format(recomputed(row), remark(_allowance(row))),
            badge(row["verdict"]),
        )
        for row in records
    ]
    header = ("Result", "Printed", "Ours", "Verdict")
    show_html(
        Markup(
            '<div class="scorecard"><div class="filters" oninput="{}">{}{}{}'
            '<label>Containing <input type="search" autocomplete="off"></label></div>'
            "<p><output>{}</output> of {} results. "
            '<a download="scorecard.csv" href="data:text/csv;base64,{}">Download them all as CSV'
            "</a>.</p>{}</div>"
        ).format(
            _FILTER,
            _menu("Document", TITLES),
            _menu("Verdict", {verdict: verdict for verdict in VERDICTS}),
            _menu("Kind", {kind: kind for kind in KINDS}),
            len(rows),
            len(rows),
            base64.b64encode(_as_csv(ledger).encode("utf-8-sig")).decode("ascii"),
            html_table(header, rows, (False, True, True, False), "", "claims"),
        )
    )


def show_misprints(ledger: pd.DataFrame, source: str) -> None:
    """Show one document's suspected misprints, each with its evidence."""
    marked = ledger[(ledger["source"] == source) & (ledger["misprint"] != "")]
    item = Markup("<li><strong>{}.</strong> {} {}</li>\n")
    items = [
        item.format(row["location"], row["misprint"], _link(row, "See the calculation."))
        for row in marked.drop_duplicates("misprint").to_dict("records")
    ]
    listing = Markup('<ul class="misprints mathjax_ignore tex2jax_ignore">{}</ul>')
    show_html(listing.format(Markup().join(items)) if items else Markup("<p>We found none.</p>"))


def _link(row: Row, text: str) -> Markup:
    template = Markup(
        '<a href="{}.ipynb#{}" data-claim="{}" data-verdict="{}" data-kind="{}">{}</a>'
    )
    fields = ("source", "section", "id", "verdict", "kind")
    return template.format(*(row[field] for field in fields), text)


def _allowance(row: Row) -> str:
    if not row["tolerance"] > 0:
        return ""
    if row["printing"].startswith("cut") and row["rule"] == "digit":
        return "cut, not rounded"
    if not isinstance(row["computed"], float):
        return ""
    rounded = f"{row['tolerance']:.3g}"
    plain = rounded if "e" in row["printed"].lower() else f"{Decimal(rounded):,f}"
    return f"±{plain.replace('-', '−')} allowed"


def _menu(label: str, choices: dict[str, str]) -> Markup:
    option = Markup('<option value="{}">{}</option>')
    options = Markup().join(option.format(*pair) for pair in ({"": "all"} | choices).items())
    return Markup('<label>{} <select autocomplete="off">{}</select></label>').format(label, options)


def _as_csv(ledger: pd.DataFrame) -> str:
    # Rounded, so that the page is the same on every machine.
    def rounded(value: object) -> object:
        return f"{round(value, 14) + 0.0:.5g}" if isinstance(value, float) else value

    table = ledger.drop(columns=["published", "regression"]).rename(
        columns={"printed": "published"}
    )
    for column in ("computed", "alternative", "tolerance"):
        table[column] = table[column].map(rounded, na_action="ignore")
    table["digits"] = table["digits"].astype("Int64")
    return table.to_csv(index=False, lineterminator="\n")
