"""What the lecture leaves open in each of its conclusions, and the ways in which we settle it."""

from replication.sources.lecture import biology
from replication.sources.multiverse import Choice

#: The lecture does not say what is taxed, but a tax on landings does just what one on effort does.
RENT = {
    "spread": Choice(
        "spread of the boats' costs",
        {"None, as in the lecture": 0.0, "±25%": 0.25, "±50%": 0.5},
    ),
    "boats": Choice("number of boats", {"Eight": 8, "Nine": 9, "A thousand": 1000}),
    "proportional": Choice(
        "form of regulation",
        {"Adds the same cost to every boat": False, "Raises every boat's cost in proportion": True},
    ),
}

#: The lecture states its model of present value for any growth law and any cost. A cost's option is
#: the elasticity of the catch to effort, and then to the stock. The two measures agree under the
#: logistic law and the cost of its example, where more effort always means a smaller stock.
DISCOUNTING = {
    "growth": Choice(
        "growth law", {name.capitalize(): law for name, law in biology.growth_laws().items()}
    ),
    "elasticities": Choice(
        "form of the cost",
        {
            "Catch in proportion to effort and to the stock": (1.0, 1.0),
            "Fish school: catch follows the square root of the stock": (1.0, 0.5),
            "Boats crowd: catch follows effort to the power 0.8": (0.8, 1.0),
        },
    ),
    "measure": Choice(
        "measure of overfishing",
        {
            "More effort than the MSY needs, as the slide says": "effort",
            "A smaller stock than the MSY needs": "stock",
        },
    ),
}

#: The slide is about steady states: it goes on to the "efficient catch", which the lecture defines
#: as a sustainable yield. So the horizon is no choice. A rise of ``None`` is the efficient one.
REGULATION = {
    "rise": Choice(
        "rise in cost", {"Until effort is efficient": None, "By a tenth": 0.1, "Doubled": 1.0}
    ),
    "spread": RENT["spread"],
}
