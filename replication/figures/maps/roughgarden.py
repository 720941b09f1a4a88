"""Where the conclusions of Roughgarden and Smith hold."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from replication.figures.maps.regions import mark, shade
from replication.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    VERMILION,
    legend_below,
    panels,
    styled,
)
from replication.sources.roughgarden.cod_growth import plausible_range
from replication.sources.roughgarden.paper import PAPER

_RATE = "Growth rate r, a year"


@styled
def dome(table: pd.DataFrame) -> Figure:
    """The growth rates and costs at which the economic target is unstable."""
    figure, (axes,) = panels(height=3.6)
    shade(axes, table, "r", "break_even", ("Unstable", "Stable"))
    mark(axes, PAPER.r, PAPER.cost_coefficient / PAPER.K, "The paper's cod")
    axes.set(xlabel=_RATE, ylabel="Break-even stock, share of K")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    legend_below(figure)
    return figure


@styled
def margin(table: pd.DataFrame) -> Figure:
    """The growth rates and noise at which the recommended target earns more."""
    figure, (axes,) = panels(height=4)
    shade(axes, table, "r", "sigma", ("The margin pays", "It costs"))
    gain = table.pivot(index="sigma", columns="r", values="gain")
    lines = axes.contour(
        gain.columns, gain.index, gain, [-0.25, 0.25, 0.5], colors=GREY, linewidths=0.8
    )
    lines.set_label("_Gain from the margin")
    signed = {level: f"{level:+.0%}".replace("-", "−") for level in lines.levels}
    clear_of_stars = [(0.7, 0.33), (0.85, 0.55), (1.1, 0.47)]
    axes.clabel(lines, fmt=signed, fontsize=9, colors=INK, manual=clear_of_stars)
    _cod_band(axes)
    axes.axvline(
        4 * PAPER.discount_rate, color=GREY, ls=":", lw=1.2, label="_Four times the interest rate"
    )
    for sigma in PAPER.sigmas:
        mark(axes, PAPER.r, sigma, "The paper's four cases")
    axes.set(xlabel=_RATE, ylabel="Noise σ")
    legend_below(figure, columns=2)
    return figure


@styled
def cod_margin(table: pd.DataFrame) -> Figure:
    """What the recommended target adds, against the true growth rate, for each manager."""
    figure, (axes,) = panels(height=3.6)
    styles = ((INK, "-"), (GREEN, "--"), (VERMILION, "-."))
    managers = table.groupby("manager", sort=False)
    for (manager, rows), (colour, dashes) in zip(managers, styles, strict=True):
        axes.plot(rows["r"], rows["gain"], dashes, color=colour, label=manager)
    axes.axhline(0, color=GREY, lw=1)
    _cod_band(axes)
    axes.set(xlabel="True growth rate r, a year", ylabel="Gain from the margin")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    legend_below(figure, columns=2)
    return figure


@styled
def recovery(table: pd.DataFrame) -> Figure:
    """The length of the moratorium, against the growth rate."""
    figure, (axes,) = panels(height=3)
    axes.plot(table["r"], table["years"], color=BLUE, label="_Moratorium")
    _cod_band(axes)
    mark(axes, PAPER.r, table.set_index("r")["years"][PAPER.r], "The paper's forecast")
    axes.set(xlabel=_RATE, ylabel="Years of moratorium", ylim=(0, None))
    legend_below(figure)
    return figure


def _cod_band(axes: Axes) -> None:
    band = plausible_range()
    axes.axvspan(*band, fill=False, hatch="//", color=BLUE, alpha=0.3, label="Fitted to the cod")
