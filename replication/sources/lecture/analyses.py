"""One analysis of each of the lecture's conclusions, under one combination of our choices."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from replication.models import EffortCost, Growth
from replication.solvers.steady import optimal_steady_state
from replication.sources.lecture.fleet import Fleet
from replication.sources.lecture.paper import PAPER

#: The interest rates that we try.
RATES = np.geomspace(0.001, 0.4, 15)


def rent(spread: float, boats: int, proportional: bool) -> Mapping[str, object] | None:
    """The share of the greatest rent that ``open`` access and ``dear`` effort keep.

    The claim ``holds`` if both fall short of it, and a tax and traded quotas do not. Boats that
    are alike are analysed once, since neither of the other choices can then matter.
    """
    if spread == 0 and (boats != Fleet.boats or proportional):
        return None
    fleet = Fleet(PAPER, boats, spread)
    kept = fleet.compare(proportional)["rent"] / fleet.efficient.rent
    recovered = np.allclose(kept[["Tax on effort", "Quotas, traded"]], 1)
    wasted = (kept[["Open access", "Dearer effort"]] < 1 - 1e-9).all()
    return {
        "open": kept["Open access"],
        "dear": kept["Dearer effort"],
        "holds": bool(recovered and wasted),
    }


def discounting(
    growth: Growth, elasticities: tuple[float, float], measure: str
) -> Mapping[str, object]:
    """Whether an owner is past the MSY, by the ``measure`` of effort or of stock.

    The claim ``holds`` if the owner passes it within :data:`RATES`, does so sooner once the cost is
    halved, and never comes back at a higher rate or the lower cost. ``rate`` is where the stock
    passes that of MSY, and ``extinct`` says if the highest rate leaves no fish. The cost
    has these ``elasticities``, and is scaled so that the MSY costs as much to land as it
    would at the lecture's cost.
    """
    peak = growth.msy, growth.msy_stock
    form = EffortCost(1.0, PAPER.catchability, *elasticities)
    scale = PAPER.revenue.cost(*peak) / form(*peak)
    usual, cheaper = (
        replace(PAPER.revenue, cost=replace(form, unit_cost=cost)) for cost in (scale, scale / 2)
    )

    states = [[optimal_steady_state(growth, net, i) for i in RATES] for net in (usual, cheaper)]
    stock = np.array([[state.stock for state in row] for row in states])
    effort = np.array([[state.effort for state in row] for row in states])
    past = {"effort": effort > form.effort(*peak), "stock": stock < growth.msy_stock}[measure]
    never_back = (past[:, 1:] >= past[:, :-1]).all() and (past[1] >= past[0]).all()
    return {
        # At the peak G' is zero, so the golden rule gives the rate.
        "rate": float(usual.d_stock(*peak) / usual.d_harvest(*peak)),
        "extinct": bool(stock[0, -1] == 0),
        "holds": bool(never_back and 0 < past[0].sum() < past[1].sum()),
    }


def regulation(rise: float | None, spread: float) -> Mapping[str, object]:
    """The steady ``effort``, ``stock`` and ``harvest`` after the cost of effort rises.

    Each is a multiple of its level under open access, and the claim ``holds`` if the stock is
    higher and the harvest lower.
    """
    fleet = Fleet(PAPER, spread=spread)
    before = fleet.open_access
    after = fleet.dearer_effort(fleet.charge if rise is None else rise * PAPER.cost)
    return {
        "effort": after.effort / before.effort,
        "stock": after.stock / before.stock,
        "harvest": after.harvest / before.harvest,
        "holds": after.stock > before.stock and after.harvest < before.harvest * (1 - 1e-9),
    }
