"""The curated dataset: cod, herring, capelin and fish production, each assessment kept apart."""

import io
import json
from functools import lru_cache
from typing import Any

import pandas as pd

from replication._util.paths import DATA

_PROVENANCE = ("producer", "citation", "place_read", "licence", "caveats", "trust")


def _resources() -> dict[str, dict[str, Any]]:
    """The entries of ``datapackage.json``, by stock."""
    package = json.loads((DATA / "datapackage.json").read_text(encoding="utf-8"))
    return {resource["name"]: resource for resource in package["resources"]}


def load(stock: str, assessment: str | None = None) -> pd.DataFrame:
    """Read a stock's record from the curated dataset. Masses are in thousand tonnes (kt).

    :func:`~replication.data.catalogue` lists the names, and says what each series measures.

    :param stock: such as ``northern-cod`` or ``north-sea-herring``.
    :param assessment: one source of that stock's series, such as ``rivard-1994``.
    :returns: for one assessment, a row a year and a column for each variable, with NaN where the
        source gives no value. The ends of an interval for ``biomass`` are ``biomass_low`` and
        ``biomass_high``. With no assessment, every value of the stock in the columns
        ``assessment``, ``year``, ``variable``, ``value`` and ``unit``.
    :raises ValueError: if the stock or the assessment is unknown.

    >>> float(load("northern-cod", "rivard-1994").loc[1962, "biomass"])
    2977.0
    """
    resources = _resources()
    if stock not in resources:
        raise ValueError(f"unknown stock {stock!r}; choose from {', '.join(resources)}")
    return _parse((DATA / resources[stock]["path"]).read_bytes(), stock, assessment).copy()


@lru_cache(64)  # By the file's content, so that an edit is seen at once.
def _parse(content: bytes, stock: str, assessment: str | None) -> pd.DataFrame:
    tidy = pd.read_csv(io.BytesIO(content), dtype={"value": float})
    if assessment is None:
        return tidy
    rows = tidy[tidy["assessment"] == assessment]
    if rows.empty:
        known = ", ".join(tidy["assessment"].unique())
        raise ValueError(f"unknown assessment {assessment!r} of {stock}; choose from {known}")
    wide = rows.pivot(index="year", columns="variable", values="value")
    return wide[list(rows["variable"].unique())].rename_axis(columns=None)


def catalogue() -> pd.DataFrame:
    """One row for each series: what it measures, who produced it and where we read it.

    The columns are ``stock``, ``assessment``, ``variable``, ``unit``, ``first_year``,
    ``last_year``, ``years`` (how many have a value), ``description``, ``producer``, ``citation``,
    ``place_read``, ``licence``, ``caveats`` and ``trust``, which says how the values reached us:
    ``producer``, ``third party``, ``derived`` or ``digitised``.
    """
    rows = []
    for stock, resource in _resources().items():
        assessments = {entry["name"]: entry for entry in resource["assessments"]}
        series = load(stock).groupby(["assessment", "variable", "unit"], sort=False)["year"]
        for (assessment, variable, unit), years in series:
            entry = assessments[assessment]
            rows.append(
                {
                    "stock": stock,
                    "assessment": assessment,
                    "variable": variable,
                    "unit": unit,
                    "first_year": years.min(),
                    "last_year": years.max(),
                    "years": years.size,
                    "description": entry["variables"][variable],
                    **{key: entry.get(key) for key in _PROVENANCE},
                }
            )
    return pd.DataFrame(rows)
