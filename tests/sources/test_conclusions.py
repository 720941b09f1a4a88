"""Each finding is tied to its map and to the analyses of our own choices."""

import re
import string

import pytest

from replication.book.conclusions import TOPICS, conclusions
from replication.figures.maps import draw
from replication.sources.conclusions import Choice, Multiverse

pytestmark = pytest.mark.shares_results
every_topic = pytest.mark.parametrize("topic", TOPICS)
YEARS = r"\b(?:1[5-9]|20)\d\d(?:s|–\d+)?\b"


@every_topic
def test_every_number_in_a_finding_is_computed(topic):
    assert 2 <= len(conclusions(topic)) <= 4
    for entry in conclusions(topic).values():
        pieces = list(string.Formatter().parse(entry.headline + entry.wording + entry.limit))
        assert not re.search(r"\d", "".join(words for words, *_ in pieces)), entry.id
        fields = {field.partition("[")[0] for _, field, *_ in pieces if field}
        read = [*entry.read(entry.map), *entry.multiverse.read(entry.multiverse.analyses)]
        assert sorted(fields) == sorted(read), entry.id
        assert not re.search(r"\b(nan|inf)\b", entry.sentence), entry.id


@every_topic
def test_a_finding_is_a_short_headline_with_its_evidence_and_its_limit(topic):
    for entry in conclusions(topic).values():
        assert all(part.endswith(".") for part in entry.finding), entry.id
        headline = entry.finding.headline
        assert len(headline.split()) <= 25, headline
        assert len(re.findall(r"\d[\d,.]*", headline)) <= 2, headline
        for sentence in re.split(r"(?<!al\.)(?<=\.) (?=[A-Z])", entry.sentence):
            assert len(sentence.split()) <= 32, sentence
            assert len(re.findall(r"\d[\d,.]*", re.sub(YEARS, "", sentence))) <= 3, sentence


@every_topic
def test_a_finding_does_not_survive_the_opposite_result(topic):
    for entry in conclusions(topic).values():
        tried = (entry.read, entry.map), (entry.multiverse.read, entry.multiverse.analyses)
        for read, table in tried:
            assert table["holds"].dtype == bool, entry.id
            found = dict(read(table))
            try:
                opposite = dict(read(table.assign(holds=~table["holds"])))
            except ValueError as refusal:
                assert "does not bear out" in str(refusal), entry.id
            else:
                assert str(opposite) != str(found), entry.id


@every_topic
def test_a_finding_names_the_choice_on_which_it_most_turns(topic):
    for entry in conclusions(topic).values():
        multiverse, (headline, _, limit) = entry.multiverse, entry.finding
        for name, choice in multiverse.choices.items():
            assert set(multiverse.analyses[name]) == set(choice.options), (entry.id, name)
        for term in multiverse.turns_on[:1]:
            assert term.lower() in f"{headline} {limit}".lower(), (entry.id, term)


@every_topic
def test_every_map_is_drawn_with_labelled_axes(topic):
    for entry in conclusions(topic).values():
        if entry.caption:
            assert any(axes.get_xlabel() for axes in draw(entry).axes), entry.id


def test_every_combination_is_analysed_and_the_deciding_choices_are_found():
    digits = {"none": 0, "one": 1, "two": 2}
    choices = {name: Choice(f"{name} digit", digits) for name in ("idle", "units", "tens")}

    def analyse(idle, units, tens):
        return None if idle == units == tens == 2 else {"holds": 10 * tens + units > 10}

    multiverse = Multiverse("It is above ten.", choices, analyse, dict)
    assert (len(multiverse.analyses), multiverse.analyses["holds"].sum()) == (26, 14)
    assert multiverse.analyses.iloc[0].tolist() == ["none", "none", "none", False]
    assert multiverse.turns_on == ["tens digit", "units digit"]
    with pytest.raises(ValueError, match="at least one alternative"):
        Choice("seed", {"zero": 0})
