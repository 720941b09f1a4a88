"""A multiverse analysis: one question, answered under every combination of our own choices."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import Any

import pandas as pd

from replication._util.sharing import shared


@dataclass(frozen=True)
class Choice:
    """Something that the document leaves open, and that we had to settle.

    ``term`` is what a sentence calls it, such as "number of boats". ``options`` maps a label for
    the reader to the value that the analysis is given. The first is the one that the chapter uses.
    """

    term: str
    options: Mapping[str, Any]

    def __post_init__(self) -> None:
        if len(self.options) < 2:
            raise ValueError(f"the choice of {self.term} needs at least one alternative")


@dataclass(frozen=True)
class Multiverse:
    """The analyses of one claim.

    ``test`` says in a sentence what counts as the claim holding. ``analyse`` takes one value of
    each of the ``choices`` as a keyword. It returns ``holds`` and any other results, or ``None``
    for a combination that makes no sense. ``read(analyses)`` gives the numbers that the finding
    quotes from them, and refuses whatever the finding asserts and they do not bear out.
    """

    test: str
    choices: Mapping[str, Choice]
    analyse: Callable[..., Mapping[str, object] | None]
    read: Callable[[pd.DataFrame], Mapping[str, object]]

    @cached_property
    def analyses(self) -> pd.DataFrame:
        """A row an analysis, the chapter's first: each choice's label, and then the results."""
        return shared(_analyse_all, self.analyse, self.choices)

    @property
    def turns_on(self) -> list[str]:
        """The terms of the choices that can change the answer by themselves, the most potent first.

        A choice's potency is how often two analyses that differ in it alone disagree.
        """
        potency = {}
        for name, choice in self.choices.items():
            answers: dict[tuple[str, ...], list[bool]] = {}
            for row in self.analyses.to_dict("records"):
                others = tuple(row[other] for other in self.choices if other != name)
                answers.setdefault(others, []).append(row["holds"])
            changed = [a != b for group in answers.values() for a, b in combinations(group, 2)]
            if any(changed):
                potency[choice.term] = sum(changed) / len(changed)
        return sorted(potency, key=lambda term: -potency[term])


def _analyse_all(
    analyse: Callable[..., Mapping[str, object] | None], choices: Mapping[str, Choice]
) -> pd.DataFrame:
    rows = []
    for labels in product(*(choice.options for choice in choices.values())):
        chosen = dict(zip(choices, labels, strict=True))
        values = {name: choices[name].options[label] for name, label in chosen.items()}
        if (results := analyse(**values)) is not None:
            rows.append({**chosen, **results})
    return pd.DataFrame(rows)
