"""The series that tell the two stocks' histories, side by side and never joined. Masses in kt."""

from collections.abc import Mapping

import pandas as pd

from replication.data import load

COD = "northern-cod"
HERRING = "north-sea-herring"

#: The dataset's name for each assessment of the cod's total biomass, by the year it was made.
COD_ASSESSMENTS = {
    1994: "rivard-1994",
    2016: "dfo-2018-ages",
    2021: "dfo-2021",
    2024: "dfo-2025",
    2025: "dfo-2026",
}
#: Likewise for the herring.
HERRING_ASSESSMENTS = {2011: "hawg-2011", 2017: "hawg-2017", 2022: "ices-2022"}


def _side_by_side(stock: str, names: Mapping[int, str], variable: str) -> pd.DataFrame:
    records = {made: load(stock, name) for made, name in names.items()}
    columns = {made: record[variable] for made, record in records.items() if variable in record}
    if not columns:
        raise ValueError(f"no assessment of {stock} gives {variable!r}")
    return pd.DataFrame(columns).dropna(how="all").rename_axis(columns="assessment")


def cod(variable: str = "biomass") -> pd.DataFrame:
    """One variable by year, with a column for each assessment that gives it, named by its year."""
    spawners = {2016: "dfo-2018"} if variable == "spawning_biomass" else {}
    return _side_by_side(COD, COD_ASSESSMENTS | spawners, variable)


def herring(variable: str = "biomass") -> pd.DataFrame:
    """As :func:`cod`, for the North Sea herring."""
    return _side_by_side(HERRING, HERRING_ASSESSMENTS, variable)


def cod_landings() -> "pd.Series[float]":
    """DFO's reported landings, 1954-2023."""
    return load(COD, "dfo-landings")["catch"]
