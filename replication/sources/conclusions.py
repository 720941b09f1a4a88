"""A conclusion, what we found when we put it to the test, and the calculations behind the words."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import NamedTuple

import pandas as pd

from replication import sources
from replication._util import validation
from replication._util.sharing import shared
from replication.sources.multiverse import Choice, Multiverse

__all__ = [
    "TOPICS",
    "Choice",
    "Conclusion",
    "Multiverse",
    "Summary",
    "conclusions",
    "require",
]

#: What has conclusions: the five documents, and the record of the cod itself.
TOPICS = sources.TITLES | {"cod": "The cod's collapse"}


class Summary(NamedTuple):
    """A finding in words: a ``headline`` to remember, its ``evidence``, and its ``limit``."""

    headline: str
    evidence: str
    limit: str

    def __str__(self) -> str:
        return f"**{self.headline}** {self.evidence} {self.limit}"


@dataclass(frozen=True)
class Conclusion:
    """One conclusion, tried in two ways.

    ``id`` is ``source.name``. ``claim`` says it in the authors' sense, ``title`` says it briefly,
    and ``location`` says where.

    The *map* varies the document's own parameters. ``compute()`` gives it: a row a case, with a
    true or false column ``holds``. ``caption`` says what its figure shows, if it has one. The
    ``multiverse`` keeps the document's parameters, and varies the choices that we made.

    ``headline``, ``wording`` (the evidence) and ``limit`` have no digits of their own.
    ``read(map)`` and the multiverse's ``read`` fill their fields, and call :func:`require` for
    whatever else the words assert.
    """

    id: str
    title: str
    claim: str
    location: str
    compute: Callable[[], pd.DataFrame]
    caption: str
    wording: str
    read: Callable[[pd.DataFrame], Mapping[str, object]]
    headline: str = ""
    limit: str = ""
    multiverse: Multiverse | None = None

    @cached_property
    def map(self) -> pd.DataFrame:
        """The map, computed once."""
        return shared(self.compute)

    @property
    def finding(self) -> Summary:
        """What we found. The book says no more of the conclusion than this."""
        fields = dict(self.read(self.map))
        if self.multiverse:
            fields |= self.multiverse.read(self.multiverse.analyses)
        return Summary(*(t.format_map(fields) for t in (self.headline, self.wording, self.limit)))

    @property
    def sentence(self) -> str:
        """The :attr:`finding` as plain text."""
        return " ".join(filter(None, self.finding))


def require(condition: object, wording: str) -> None:
    """Refuse to give a sentence whose ``wording`` the calculations do not bear out."""
    if not condition:
        raise ValueError(f"the calculation does not bear out that {wording}")


def conclusions(source: str) -> dict[str, Conclusion]:
    """The conclusions of a document, or of ``"cod"``, by name. Nothing is computed until needed."""
    validation.one_of("source", source, TOPICS)
    module = import_module(f"{sources.__name__}.{source}.conclusions")
    return {entry.id.partition(".")[2]: entry for entry in module.CONCLUSIONS}
