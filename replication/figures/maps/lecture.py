"""Where the conclusions of Lecture 12 hold."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from replication.figures.maps.regions import mark, shade
from replication.figures.style import BLUE, GREEN, GREY, VERMILION, legend_below, panels, styled
from replication.sources.lecture.paper import PAPER

_BREAK_EVEN = "Share of the unfished stock at which a boat breaks even"


@styled
def rent(table: pd.DataFrame) -> Figure:
    """The rent that each policy keeps, against the spread of costs."""
    figure, (axes,) = panels(height=3.6)
    lines = {
        "Tax on effort": ("Tax, or traded quotas", GREEN, "-"),
        "Quotas, fixed": ("Quotas that cannot be traded", BLUE, "--"),
        "Open access": ("Open access", GREY, "-."),
        "Dearer effort": ("Dearer effort", VERMILION, ":"),
    }
    for column, (label, colour, style) in lines.items():
        axes.plot(table["spread"], table[column], style, color=colour, label=label)
    _in_percent(axes, "Spread of the boats' costs, either side of the mean", "Rent kept")
    legend_below(figure, columns=2)
    return figure


@styled
def discounting(table: pd.DataFrame) -> Figure:
    """The costs and interest rates at which the owner passes the MSY effort."""
    figure, (axes,) = panels(height=3.6)
    shade(axes, table, "break_even", "discount_rate", ("Past the MSY", "Short of it"))
    axes.axvline(PAPER.break_even, color=GREY, ls="--", lw=1.2, label="The lecture's example")
    _in_percent(axes, _BREAK_EVEN, "Interest rate")
    legend_below(figure)
    return figure


@styled
def regulation(table: pd.DataFrame) -> Figure:
    """The costs and cuts in effort at which the steady harvest falls."""
    figure, (axes,) = panels(height=3.6)
    shade(axes, table, "break_even", "cut", ("Harvest falls", "Harvest rises"))
    axes.axhline(0.5, color=GREY, ls="--", lw=1.2, label="_Effort halved")
    mark(axes, PAPER.break_even, 0.5, "The lecture's example")
    _in_percent(axes, _BREAK_EVEN, "Cut in effort")
    legend_below(figure)
    return figure


def _in_percent(axes: Axes, across: str, up: str) -> None:
    axes.set(xlabel=across, ylabel=up)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
