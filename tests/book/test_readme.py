"""Every finding in the README is one that the code gives."""

import io
import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from replication import check, ledger
from replication._util import paths
from replication.book.conclusions import TOPICS, conclusions
from replication.figures import collapses
from replication.figures.style import to_png
from replication.history import records
from replication.sources.grafton import regression
from replication.sources.maroto import original

README = (paths.ROOT / "README.md").read_text(encoding="utf-8")
FOUND = README[README.index("## What we found") : README.index("## Using it")]
PARAGRAPHS = [" ".join(paragraph.split()) for paragraph in FOUND.split("\n\n")]


def says(words):
    return any(words in paragraph for paragraph in PARAGRAPHS)


@pytest.mark.shares_results
def test_each_finding_is_quoted_as_it_stands_and_every_topic_has_one():
    topic_of = {
        quoted: topic
        for topic in TOPICS
        for entry in conclusions(topic).values()
        for quoted in (str(entry.finding), f"**{entry.finding.headline}**")
    }
    quoted = [paragraph for paragraph in PARAGRAPHS if "**" in paragraph]
    assert [paragraph for paragraph in quoted if paragraph not in topic_of] == []
    assert {topic_of[paragraph] for paragraph in quoted} == set(TOPICS)


def test_the_totals_are_the_ledgers():
    counts = ledger.scores(ledger.on_record(), "number").sum()
    (totals,) = (paragraph for paragraph in PARAGRAPHS if "published numbers" in paragraph)
    assert list(map(int, re.findall(r"\d+", totals))) == [counts.sum(), *counts]


def test_maroto_and_morans_computation_is_as_told():
    printed, ours = original.precise_values(check("maroto")), original.ORIGINAL
    methods = [replace(ours, steps=ours.steps + more) for more in (0, -1, 1)]
    matched, *beside = original.sharpness(printed, methods)["matched"]
    assert says(f"grid of {ours.steps:,} steps, stopped after {ours.sweeps} iterations")
    assert says(f"gives {matched} of the {len(printed)} present values") and beside == [0, 0]


def test_graftons_regression_is_as_told():
    best = regression.search(check("grafton"), most=2).iloc[0]
    assert says("Leave out two years, {} and {},".format(*best["left_out"]))
    assert says(f"come within {np.ceil(1000 * best['gap']) / 10}%")


def test_the_picture_is_the_one_that_the_book_draws():
    def coarse(file):
        """Small enough that another machine's fonts make no difference."""
        return np.asarray(
            Image.open(file).convert("RGB").resize((48, 40), Image.Resampling.BOX), float
        )

    fresh = coarse(io.BytesIO(to_png(collapses.two_collapses())))
    assert collapses.README_PICTURE.relative_to(paths.ROOT).as_posix() in README
    assert coarse(collapses.README_PICTURE) == pytest.approx(fresh, abs=20), "run make notebooks"


def test_the_pictures_description_has_the_records_numbers():
    cod, herring = records.cod()[2025] / 1000, records.herring()[2022] / 1000
    assert f"from {cod[1962]:.1f} million tonnes in 1962" in collapses.ALT
    assert f"back to {cod[2024] / cod[1962]:.0%} of that by 2024" in collapses.ALT
    assert (
        f"from {herring.max():.1f} million tonnes to {herring[1977]:.1f} in 1977" in collapses.ALT
    )
    assert f"back to {herring[1987]:.0f} within ten years" in collapses.ALT
