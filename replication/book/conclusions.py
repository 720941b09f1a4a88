"""Findings, and the page that sets each beside its claim, its map and our own choices."""

from collections.abc import Mapping

import pandas as pd

from replication._util import validation
from replication._util.formatting import capitalised, listed
from replication.book.outputs import show
from replication.book.parameters import caveat
from replication.book.prose import say
from replication.figures.maps import draw
from replication.sources import conclusions as sources
from replication.sources.conclusions import Conclusion, Multiverse

#: Everything that has conclusions: the documents, the cod's record, and the comparison of rules.
TOPICS = sources.TOPICS | {"rules": "Harvest rules for the cod"}


def conclusions(topic: str) -> dict[str, Conclusion]:
    """The conclusions of one of the ``TOPICS``, by name. Nothing is computed until needed."""
    validation.one_of("topic", topic, TOPICS)
    if topic in sources.TOPICS:
        return sources.conclusions(topic)
    # Every notebook imports this module, and few of them need the comparison.
    from replication.comparison.cod.conclusions import CONCLUSIONS

    return {entry.id.partition(".")[2]: entry for entry in CONCLUSIONS}


def tally() -> pd.DataFrame:
    """Each conclusion's ``topic``, ``title`` and ``analyses``, and in how many it ``holds``."""
    rows = {
        entry.id: (topic, entry.title, len(holds), int(holds.sum()))
        for name, topic in TOPICS.items()
        for entry in conclusions(name).values()
        if entry.multiverse
        for holds in [entry.multiverse.analyses["holds"]]
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["topic", "title", "analyses", "holds"])


def show_finding(conclusion: Conclusion) -> None:
    """Show a finding as a call-out: its headline, then its evidence and its limit."""
    say("> @{finding}", finding=f"{caveat()} {conclusion.finding}".lstrip())


def show_conclusions(
    source: str, chapter: int, first: int = 1, elsewhere: Mapping[str, str] | None = None
) -> None:
    """Show one document's conclusions. The ``first`` map of the page has that number.

    ``elsewhere`` has, by id, a Markdown link to each map that another page draws.
    """
    elsewhere = elsewhere or {}
    drawn = [
        entry.id
        for topic in list(TOPICS)[: list(TOPICS).index(source) + 1]
        for entry in conclusions(topic).values()
        if entry.caption and entry.id not in elsewhere
    ]
    numbers = {name: f"{chapter}.{place}" for place, name in enumerate(drawn, first)}
    maps = {name: f"Figure {number}" for name, number in numbers.items()} | dict(elsewhere)
    for entry in conclusions(source).values():
        say(
            "**The claim: @{entry.title}** (@{entry.location}). @{entry.claim}@{pointer}",
            entry=entry,
            pointer=f" {maps[entry.id]} maps it." if entry.id in maps else "",
        )
        show_finding(entry)
        if entry.multiverse:
            say("@{fold}", fold=_choices(entry.multiverse))
        if entry.id in numbers:
            show(draw(entry), entry.caption, entry.finding.evidence, number=numbers[entry.id])


def _choices(multiverse: Multiverse) -> str:
    """A fold with each of our choices, and how often the claim holds under each option."""
    analyses, lines = multiverse.analyses, []
    for name, choice in multiverse.choices.items():
        groups = analyses.groupby(name, sort=False)["holds"]
        options = "<br>".join(
            f"{capitalised(str(label))}: {_count(holds)}" for label, holds in groups
        )
        lines.append(f"| {capitalised(choice.term)} | {options} |")
    turns = listed([f"the {term}" for term in multiverse.turns_on])
    return "\n".join(
        [
            f"<details><summary>Our choices: the claim holds in {_count(analyses['holds'])} "
            "analyses</summary>\n",
            f"{multiverse.test} " + (f"The answer turns on {turns}.\n" if turns else "\n"),
            "| Choice | Options, and the analyses in which the claim holds |\n|---|---|",
            *lines,
            "\n</details>",
        ]
    )


def _count(holds: "pd.Series[bool]") -> str:
    return f"{holds.sum()} of {len(holds)}"
