"""The pictures of the whole study: the verdicts on the numbers, and on the conclusions."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from replication.figures.style import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    PALE,
    SKY,
    legend_below,
    panels,
    styled,
)

_FILLS = {
    "reproduced": (GREEN, ""),
    "explained": (SKY, ""),
    "differs": (ORANGE, "////"),
    "untestable": (PALE, ""),
}


@styled
def verdict_bars(counts: pd.DataFrame) -> Figure:
    """One bar a document, split by verdict. ``counts`` has a column a verdict."""
    figure, (axes,) = panels(height=2.5)
    totals = counts.sum(axis="columns")
    names = [str(name).replace(", Sandal and Steinshamn", " et al.") for name in counts.index]
    left = 0.0 * totals
    for verdict, (colour, hatch) in _FILLS.items():
        shares = counts[verdict] / totals
        axes.barh(
            names, shares, 0.78, left, color=colour, edgecolor="white", hatch=hatch, label=verdict
        )
        middles = left + shares / 2
        for row, (count, share, at) in enumerate(
            zip(counts[verdict], shares, middles, strict=True)
        ):
            # A count that its bar cannot hold stands beside it, if the bar is the last of its row.
            fits, is_last = share > 0.03, at + share / 2 > 1 - 1e-9
            text = str(count) if fits or (count and is_last) else ""
            place = at if fits else 1.02
            axes.text(place, row, text, ha="center", va="center", color=INK, size=10, weight="bold")
        left = left + shares
    axes.set(xlim=(0, 1), xlabel="Share of the document's printed numbers")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.invert_yaxis()
    axes.grid(False)
    legend_below(figure, columns=4)
    return figure


@styled
def conclusion_bars(counts: pd.DataFrame) -> Figure:
    """One bar a claim, from the table of ``sources.conclusions.tally``."""
    topics = counts.groupby("topic", sort=False)
    # The rows are close, since on paper a tall figure is shrunk, type and all.
    figure, (axes,) = panels(height=0.5 + 0.185 * (len(counts) + len(topics)))
    labels: list[str] = []
    for topic, claims in topics:
        rows = len(labels) + 1 + np.arange(len(claims))
        labels += [str(topic), *claims["title"]]
        held = claims["holds"] / claims["analyses"]
        axes.barh(rows, held, 0.7, color=BLUE, label="The claim holds")
        axes.barh(rows, 1 - held, 0.7, held, color=PALE, label="It does not")
        for row, holds, analyses in zip(rows, claims["holds"], claims["analyses"], strict=True):
            axes.text(1.04, int(row), f"{holds} of {analyses}", va="center", size=10)
    axes.set_yticks(range(len(labels)), labels, size=10)
    for label in axes.get_yticklabels():
        label.set_fontweight("bold" if label.get_text() in topics.groups else "normal")
    axes.set(xlim=(0, 1.5), ylim=(len(labels) - 0.4, -0.6), xticks=[])
    axes.tick_params(axis="y", length=0)
    axes.spines[:].set_visible(False)
    axes.grid(False)
    legend_below(figure, columns=2)
    return figure
