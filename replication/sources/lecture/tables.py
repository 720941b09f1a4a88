"""The table that takes other parameters."""

import pandas as pd

from replication.sources.interface import Key, Table
from replication.sources.lecture.paper import PAPER, Fishery
from replication.sources.lecture.regimes import equilibria


def _equilibria_table(**settings: float) -> pd.DataFrame:
    return equilibria(Fishery(**settings)).reset_index()


TABLES = (
    Table(
        "lecture-equilibria",
        "Steady states at MSY, sole ownership, open access and greatest present value",
        {
            "r": Key(PAPER.r, "a year", "intrinsic growth rate, g"),
            "price": Key(PAPER.price, "money a unit of fish", "price of fish, P"),
            "cost": Key(PAPER.cost, "money a unit of effort", "cost of effort, w"),
            "discount_rate": Key(PAPER.discount_rate, "a year", "interest rate, i (our choice)"),
            "K": Key(PAPER.K, "units of fish", "unfished stock, S_MAX"),
            "catchability": Key(PAPER.catchability, "a unit of effort", "catchability, e"),
        },
        _equilibria_table,
    ),
)
